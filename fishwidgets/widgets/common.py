"""Citations and kinds of data that methods of several topics share."""

PAULY = (
    "Pauly, D. 1984. Fish population dynamics in tropical waters: a manual for use with "
    "programmable calculators. ICLARM Studies and Reviews 8."
)
MARSHALL = (
    "Marshall, W.H. 1978. A programming language (APL) programs for the assessment of exploited "
    "fish stocks. CAFSAC Research Document 78/12."
)
DOUBLEDAY = (
    "Doubleday, W.G. 1975. A simple iterative solution to the catch equation. ICNAF Research "
    "Document 75/42."
)
FISAT = "Gayanilo, F.C., P. Sparre and D. Pauly. 2005. FiSAT II user's guide. FAO, Rome."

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
