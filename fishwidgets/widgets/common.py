"""Citations and kinds of data that methods of several topics share."""

from . import references

PAULY = references.PAULY_1984
MARSHALL = references.MARSHALL_1978
DOUBLEDAY = references.DOUBLEDAY_1975
FISAT = references.GAYANILO_2005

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
