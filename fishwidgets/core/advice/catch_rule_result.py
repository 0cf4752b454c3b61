"""The result of an ICES rule for a data-limited stock, and the terms of its inputs."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Annotated, ClassVar

import numpy as np
import pandas as pd

from ..results import Result, table
from ..terms import Term
from .indicators import Indicators

PREVIOUS_ADVICE = Term(
    "previous_advice",
    "Previous advice",
    "{catch}",
    "The catch that was last advised. With none, take the mean catch of the last three years.",
    above=0,
)
REFERENCE_LENGTH = Term(
    "reference_length",
    "Reference length",
    "{length}",
    "The mean length when F equals M. Blank is 0.75 Lc + 0.25 L∞.",
    above=0,
)
INDEX_TRIGGER = Term(
    "index_trigger",
    "Index trigger",
    "{index}",
    "Below this index the advice is cut further. Blank is 1.4 times the lowest index.",
    above=0,
)
TARGET_RATE = Term(
    "target_harvest_rate",
    "Target harvest rate",
    "",
    "Catch over index. Blank is its mean in the years when mean length was above the reference.",
    above=0,
)
MULTIPLIER = Term(
    "multiplier",
    "Safety multiplier",
    "",
    "The margin for safety. Blank is 0.95 or 0.9 by the growth constant for rfb, and 0.5 for chr.",
    above=0,
    at_most=2,
    span=(0.3, 1),
)
ADVICE = Term("advice", "Advice", "{catch}", "The highest catch advised, per year.")
UNCAPPED = ADVICE.but(
    name="uncapped_advice",
    label="Before the cap",
    help="Before the stability clause and the buffer.",
)
CHANGE = Term("change", "Change", "", "The advice over the previous advice, less 1.")
INDEX_RATIO = Term("index_ratio", "Index trend", "", "The last two years over the three before.")
LENGTH_RATIO = Term(
    "length_ratio", "Length over reference", "", "The last mean length over the reference."
)
SAFEGUARD = Term(
    "safeguard", "Low-stock safeguard", "", "The last index over the trigger, at most 1."
)


@dataclass(frozen=True, kw_only=True)
class AdvisedCatch(Result):
    """`factors` turn the previous advice into the new, in order. What a rule does not use is None."""

    suspects: ClassVar[str] = "the index, the lengths and the previous advice"

    advice: Annotated[float, ADVICE]
    uncapped_advice: Annotated[float, UNCAPPED]
    change: Annotated[float, CHANGE]
    index_ratio: Annotated[float | None, INDEX_RATIO] = None
    length_ratio: Annotated[float | None, LENGTH_RATIO] = None
    safeguard: Annotated[float | None, SAFEGUARD] = None
    reference_length: Annotated[float | None, REFERENCE_LENGTH] = None
    index_trigger: Annotated[float | None, INDEX_TRIGGER] = None
    target_harvest_rate: Annotated[float | None, TARGET_RATE] = None
    multiplier: Annotated[float | None, MULTIPLIER] = None
    previous_advice: float
    factors: Mapping[str, float]
    series: Indicators

    @table("From the previous advice to the new")
    def steps(self) -> pd.DataFrame:
        factors = [1.0, *self.factors.values()]
        return pd.DataFrame(
            {
                "step": ["Previous", *self.factors],
                "factor": factors,
                "catch": self.previous_advice * np.cumprod(factors),
            }
        )

    @table("The indicators by year")
    def years(self) -> pd.DataFrame:
        frame = pd.DataFrame(vars(self.series))
        frame["harvest_rate"] = frame["catch"] / frame["index"]
        if self.reference_length is not None:
            frame["length_ratio"] = frame["mean_length"] / self.reference_length
        return frame.dropna(axis=1, how="all")
