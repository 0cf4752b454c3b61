"""What the ICES rules for data-limited stocks read from an index, mean lengths and catches."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from .. import glossary as terms
from ..arrays import Floats, listed
from ..errors import InputError
from ..production.series import abundance_in, in_years, joined_index, years_of
from ..tables import as_frame, column, optional_column
from ..terms import Term

MEAN_LENGTH = Term(
    "mean_length", "Mean length", "{length}", "Of the fish caught above Lc.", above=0
)
RECENT_YEARS, EARLIER_YEARS = 2, 3


@dataclass(frozen=True, eq=False)
class Indicators:
    """A value for each year, or NaN."""

    year: Floats
    index: Floats
    catch: Floats
    mean_length: Floats

    def last(self, values: Floats) -> tuple[float, float]:
        """The last year in which there is one of these values, and that value."""
        row = np.flatnonzero(np.isfinite(values))[-1]
        return float(self.year[row]), float(values[row])

    @property
    def trend_years(self) -> Floats:
        """The five years that end with the last index."""
        return self.last(self.index)[0] + np.arange(1.0 - RECENT_YEARS - EARLIER_YEARS, 1)

    def index_means(self) -> tuple[float, float]:
        """Of the three earlier years and of the last two."""
        values = in_years(self.trend_years, self.year, self.index)
        if np.isnan(values).any():
            raise InputError(
                f"The trend needs an index in each year from {self.trend_years[0]:g} to "
                f"{self.trend_years[-1]:g}, but there is none in "
                f"{listed(self.trend_years[np.isnan(values)])}. Fill the gap, or use the chr rule."
            )
        return float(values[:EARLIER_YEARS].mean()), float(values[EARLIER_YEARS:].mean())

    def require_lengths(self, rule: str) -> None:
        if np.isnan(self.mean_length).all():
            raise InputError(
                f"The {rule} rule needs a column mean_length, of the fish caught above Lc. Add it, "
                "or use two_over_three, which needs only the index."
            )

    def target_rate(self, reference_length: float) -> tuple[float, Floats]:
        """The mean of catch over index in the years of large fish, and those years."""
        rate, large = self.catch / self.index, self.mean_length > reference_length
        if not large.any():
            raise InputError(
                f"No year has a mean length above the reference length of {reference_length:g} (the "
                f"highest is {np.nanmax(self.mean_length):g}), so none shows a safe harvest rate. "
                "Enter the target (target_harvest_rate), or check the reference length."
            )
        used = large & np.isfinite(rate)
        if not used.any():
            raise InputError(
                f"The target harvest rate needs a catch and an index in {listed(self.year[large])}, "
                "when the fish were large. Add them, or enter the target (target_harvest_rate)."
            )
        return float(rate[used].mean()), self.year[used]


def indicators_of(data: pd.DataFrame, separate: pd.DataFrame | None) -> Indicators:
    """A `separate` index may run on after the other data, as a survey often does."""
    data = as_frame(data, "data", "year")
    own_years = year = years_of(data)
    if separate is None:
        index = abundance_in(data, year, "Or give a second file: --set index=FILE.").index
    else:
        separate = as_frame(separate, "index", "year", "index")
        year = np.union1d(own_years, column(separate, terms.YEAR))
        index = joined_index(separate, year)[0].index
    if np.isnan(index).all():
        raise InputError("No year has an index. Enter it, or both the catch and the effort.")
    if (index == 0).any():
        raise InputError(
            f"The index is 0 in {listed(year[index == 0])}, but must be above 0. Leave it blank "
            "where it was not measured."
        )
    catch, length = (
        in_years(year, own_years, optional_column(data, term))
        for term in (terms.CATCH, MEAN_LENGTH)
    )
    return Indicators(year, index, catch, length)
