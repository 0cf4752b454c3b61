"""How well a length-frequency sample suits the estimation of Z."""

from bisect import bisect_right
from typing import NamedTuple

import pandas as pd

from ..lengths import LengthFrequency, as_length_frequency
from ..terms import Term

FISH = Term("fish", "Fish measured", "", "Number of fish in all samples.", at_least=0)
MONTHS = Term(
    "months",
    "Months sampled",
    "",
    "Months over which the samples were collected. Blank counts them from the dates.",
    at_least=1,
    whole=True,
    span=(1, 12),
)

_FISH_FROM = (100, 500, 1000, 1500)
_MONTHS_FROM = (2, 4, 6, 12)
# 6 stands for the table's "5+".
_GRADES = ((0, 0, 0, 0, 0), (0, 0, 1, 2, 2), (1, 1, 2, 3, 4), (1, 2, 3, 4, 5), (2, 3, 4, 5, 6))
_WORDS = ("not usable", "poor", "fair", "good", "very good", "excellent", "excellent (5+)")


class SampleRating(NamedTuple):
    """`score` runs from 0 to 5, and `verdict` says it in words."""

    score: int
    verdict: str


def sample_rating(fish: float, months: int) -> SampleRating:
    """The rating of a sample of `fish` measured over `months`, for estimating Z.

    The table has columns for 1, 2, 4, 6 and 12 months; a number between two takes the lower. It
    assumes a wide range of lengths, allowance for gear selection, and monthly samples of like size.

    Pauly 1984, ICLARM Studies and Reviews 8, Table 5.5; after Munro and Thompson 1973.
    """
    row = bisect_right(_FISH_FROM, FISH.check(fish))
    grade = _GRADES[row][bisect_right(_MONTHS_FROM, MONTHS.check(months))]
    return SampleRating(min(grade, 5), _WORDS[grade])


def sampled_months(data: LengthFrequency | pd.DataFrame) -> int | None:
    """How many of the twelve calendar months have fish; None if the samples have no dates.

    `data` may be a DataFrame with `length_lower` or `length_mid`, `count` and optionally `date`, or
    in another layout of `LengthFrequency.from_frame`.
    """
    data = as_length_frequency(data)
    if not data.dates:
        return None
    sizes = data.counts.sum(axis=0)
    return len({day.month for day, size in zip(data.dates, sizes, strict=True) if size})
