"""The series by which an assessment by age is reported: spawners, mean F and recruits."""

import numpy as np
import pandas as pd

from .. import glossary
from ..arrays import Floats, Mask
from ..errors import InputError
from ..terms import Term

FBAR_FIRST_AGE = glossary.AGE.but(
    name="fbar_first_age", label="Mean F from age", help="Blank is the youngest age."
)
FBAR_LAST_AGE = glossary.AGE.but(
    name="fbar_last_age", label="Mean F to age", help="Blank is the oldest age."
)
SPAWNING_TIME = Term(
    "spawning_time",
    "Spawning time",
    "",
    "The share of the year, and of its deaths, that has passed when spawners are counted.",
    at_least=0,
    at_most=1,
    span=(0, 1),
)
FBAR = Term(
    "fbar", "Final F of chosen ages", "/yr", "The plain mean of F over the chosen ages, last year."
)


def fbar_ages(ages: Floats, first: float | None, last: float | None) -> Mask:
    low = ages[0] if first is None else FBAR_FIRST_AGE.check(first)
    high = ages[-1] if last is None else FBAR_LAST_AGE.check(last)
    chosen = (ages >= low - 1e-6) & (ages <= high + 1e-6)
    if not chosen.any() or low < ages[0] - 1e-6 or high > ages[-1] + 1e-6:
        raise InputError(
            f"Mean F is asked for ages {low:g} to {high:g} (fbar_first_age, fbar_last_age), but the "
            f"catch has ages {ages[0]:g} to {ages[-1]:g}. Choose a range within those."
        )
    return chosen


def by_year_class(
    years: Floats, spawners: Floats, recruits: Floats, first_age: float
) -> pd.DataFrame | None:
    """Each year's spawners beside their own young, who recruit `first_age` years later."""
    lag = int(first_age)
    if lag >= len(years):
        return None
    paired = slice(len(years) - lag)
    frame = pd.DataFrame(
        {"year": years[paired], "spawners": spawners[paired], "recruits": recruits[lag:]}
    )
    known = np.minimum(frame["spawners"], frame["recruits"]) > 0
    return frame[known].reset_index(drop=True) if known.any() else None
