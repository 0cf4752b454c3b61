"""The recruitment pattern: dated lengths projected back along a growth curve onto one year."""

import calendar
from dataclasses import dataclass
from typing import Annotated

import numpy as np
import pandas as pd

from .. import glossary as terms
from ..arrays import Floats, floats
from ..doubt import Caution, implausible
from ..errors import InputError
from ..lengths import LengthFrequency, as_length_frequency
from ..results import Result, table
from ..terms import Term, check_choice
from ..von_bertalanffy import age_at_length
from .elefan_peaks import decimal_year

PEAK_MONTH = Term(
    "peak_month", "Peak month", "", "The twelfth of the year with most fish, 1 to 12.", whole=True
)
PEAK_PERCENT = Term(
    "peak_percent", "Share in that month", "%", "An even year has 8.3% in every month."
)
_FEWEST_MONTHS = 6
_MOST_SLOW = 0.25


@dataclass(frozen=True, kw_only=True)
class RecruitmentPattern(Result):
    peak_month: Annotated[int, PEAK_MONTH]
    peak_percent: Annotated[float, PEAK_PERCENT]
    percent: Floats

    @property
    def peak_name(self) -> str:
        return calendar.month_name[self.peak_month]

    @table("Share of the fish by month")
    def months(self) -> pd.DataFrame:
        above = self.percent - self.percent.min()
        rescaled = 100 * above / above.sum() if above.sum() > 1e-9 else np.zeros(12)
        return pd.DataFrame(
            {"month": np.arange(1, 13), "percent": self.percent, "percent_above_lowest": rescaled}
        )


def recruitment_pattern(
    data: LengthFrequency | pd.DataFrame,
    *,
    linf: float,
    k: float,
    t0: float = 0.0,
    pooling: str = "percent",
    projection: str = "interval",
) -> RecruitmentPattern:
    """The months in which the fish of dated samples were of age 0.

    `data` has dated lengths, and `linf` is in their unit. `k` is per year and `t0` in years.
    `pooling` is "percent", by which samples count equally, or "raw", by which fish do. `projection`
    is "interval", which spreads a class evenly between the dates that its limits give, or
    "midpoint". Classes that reach `linf` are left out.

    The table `months` has month (1 to 12), percent and percent_above_lowest.

    Pauly 1982; Moreau and Cuende 1991.
    """
    data = as_length_frequency(data)
    linf, k, t0 = terms.LINF.check(linf), terms.K.check(k), terms.T0.check(t0)
    check_choice("pooling", pooling, "percent", "raw")
    check_choice("projection", projection, "interval", "midpoint")
    if not data.dates:
        raise InputError("Fish are traced back from the day of capture, so samples need a date.")
    kept = data.upper < linf
    if data.plus_group:
        kept[-1] = False
    warnings = [*implausible(terms.K, k, "its unit"), *_too_long(data, kept, linf)]

    filled = np.flatnonzero(data.counts[kept].sum(axis=0))
    counts = data.counts[kept][:, filled]
    if pooling == "percent":
        counts = counts / counts.sum(axis=0)
    dates = [data.dates[i] for i in filled]
    caught = floats([decimal_year(day) % 1 for day in dates])

    def born(lengths: Floats) -> Floats:
        return caught - age_at_length(lengths[kept], linf, k, t0)[:, None]

    earliest, latest = born(data.upper), born(data.lower)
    if projection == "interval":
        in_month = _time_in_each_month(latest) - _time_in_each_month(earliest)
        by_month = (in_month * counts / (latest - earliest)).sum(axis=(1, 2))
    else:
        month = np.floor(12 * born(data.mid)).astype(int) % 12
        by_month = floats(np.bincount(month.ravel(), counts.ravel(), minlength=12))
    percent = 100 * by_month / by_month.sum()

    if (sampled := len({day.month for day in dates})) < _FEWEST_MONTHS:
        text = (
            f"The samples are from only {sampled} of the 12 calendar months. Fish of the sizes "
            "that are best caught in those months will pass for a pulse."
        )
        warnings.append(Caution("few_months", text))
    if (slow := counts[latest - earliest >= 1].sum() / counts.sum()) > _MOST_SLOW:
        text = (
            f"{slow:.0%} of the fish are in classes that take a year or more to outgrow, and so "
            "could be of any month. Use narrower classes, or smaller fish."
        )
        warnings.append(Caution("slow_classes", text))
    unanchored = (
        "With t₀ at 0 these are the months of length zero, not of spawning or of entry to the "
        "fishery. Only the shape counts."
    )
    return RecruitmentPattern(
        peak_month=int(percent.argmax()) + 1,
        peak_percent=float(percent.max()),
        percent=percent,
        warnings=tuple(warnings),
        notes=() if t0 else (unanchored,),
    )


def _too_long(data: LengthFrequency, kept: np.ndarray, linf: float) -> list[str]:
    share = data.total[~kept].sum() / data.total.sum()
    if not share:
        return []
    found = (
        f"{100 * share:.3g}% of the fish are in classes that reach L∞ ({linf:g}), from "
        f"{data.lower[~kept][0]:g} up, and have no age on this curve."
    )
    if share > 0.5:
        raise InputError(f"{found} Raise L∞ (linf), or check that it is in the unit of the data.")
    return [Caution("past_linf", f"{found} They are left out.")]


def _time_in_each_month(years: Floats) -> Floats:
    """How much of the time from year 0 to each of `years` fell in each twelfth."""
    starts = np.arange(12)[:, None, None] / 12
    return np.floor(years) / 12 + np.clip(years % 1 - starts, 0, 1 / 12)
