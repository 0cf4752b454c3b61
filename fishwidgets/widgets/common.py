"""Kinds of data that methods of several topics share."""

# What a newcomer may have. A method names the keys that it `suits`.
KINDS_OF_DATA = {
    "lengths": "Lengths",
    "ages": "Ages",
    "catch_at_age": "Catch by age or length",
    "catch_effort": "Catch and effort",
    "tags": "Tags",
    "survey": "Survey or gear trial",
    "parameters": "Only published values",
}

LENGTHS_MEANING = (
    "Numbers of fish by length class, or one row for each fish measured. A sample will do; it "
    "need not be the total catch."
)
