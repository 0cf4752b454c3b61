"""Length-based indicators of the state of a stock, year by year."""

from dataclasses import dataclass
from typing import Annotated, Any

import numpy as np
import pandas as pd

from .. import glossary as terms
from ..arrays import Floats, listed
from ..doubt import Caution
from ..errors import InputError
from ..lengths import LengthFrequency, as_length_frequency
from ..raised_counts import common_factor
from ..results import Result, table
from ..terms import Term

L50 = Term("l50", "Length at maturity", "{length}", "Half of such fish are mature (L50).", above=0)
LC = terms.LC.but(
    label="Length at first capture",
    help="Lc: the first class with at least half the fish of the fullest class.",
)
L25 = Term("l25", "Lower quartile", "{length}", "A quarter of the catch is this long or shorter.")
LMAX5 = Term("lmax5", "Largest 5%", "{length}", "Mean length of the largest 5% of the fish.")
MEAN_LENGTH = Term("mean_length", "Mean length", "{length}", "Of the classes from Lc up.")
LOPT = Term("lopt", "Optimum length", "{length}", "Where an unfished cohort weighs most.")
LFM = Term("lfm", "Mean length at F = M", "{length}", "Expected if fishing equals natural deaths.")
LC_OVER_L50 = Term("lc_over_l50", "First capture / maturity", "", "Good above 1.")
L25_OVER_L50 = Term("l25_over_l50", "Lower quartile / maturity", "", "Good above 1.")
LMAX5_OVER_LINF = Term("lmax5_over_linf", "Largest 5% / L∞", "", "Good above 0.8.")
MEAN_OVER_LOPT = Term("mean_over_lopt", "Mean / optimum", "", "Good above 0.9, and best near 1.")
MEAN_OVER_LFM = Term("mean_over_lfm", "Mean / mean at F = M", "", "Good at 1 or above.")
P_MEGA = Term("p_mega", "Share of large spawners", "", "From 1.1 optimum lengths. Good above 0.3.")
P_MATURE = Term("p_mature", "Share mature", "", "From the length at maturity up. Best near 1.")
P_OPT = Term("p_opt", "Share near optimum", "", "Within 10% of the optimum length. Best near 1.")

# The indicators that have a reference point. Only the last is met by equalling it.
REFERENCE_POINTS = {
    LC_OVER_L50: 1.0,
    L25_OVER_L50: 1.0,
    LMAX5_OVER_LINF: 0.8,
    P_MEGA: 0.3,
    MEAN_OVER_LOPT: 0.9,
    MEAN_OVER_LFM: 1.0,
}
_FEWEST_FISH = 100
_ROUNDING = 1e-9


@dataclass(frozen=True, kw_only=True)
class LengthIndicators(Result):
    """The estimates, `mid` and `counts` are of the last year. Undated lengths have the year None."""

    lc: Annotated[float, LC]
    l25: Annotated[float, L25]
    lmax5: Annotated[float, LMAX5]
    mean_length: Annotated[float, MEAN_LENGTH]
    lopt: Annotated[float, LOPT]
    lfm: Annotated[float, LFM]
    lc_over_l50: Annotated[float, LC_OVER_L50]
    l25_over_l50: Annotated[float, L25_OVER_L50]
    lmax5_over_linf: Annotated[float, LMAX5_OVER_LINF]
    mean_over_lopt: Annotated[float, MEAN_OVER_LOPT]
    mean_over_lfm: Annotated[float, MEAN_OVER_LFM]
    p_mega: Annotated[float, P_MEGA]
    p_mature: Annotated[float, P_MATURE]
    p_opt: Annotated[float, P_OPT]
    by_year: dict[int | None, dict[str, float]]
    mid: Floats
    counts: Floats

    def is_met(self, indicator: Term, year: int | None) -> bool:
        margin = self.by_year[year][indicator.name] - REFERENCE_POINTS[indicator]
        return margin >= -_ROUNDING if indicator is MEAN_OVER_LFM else margin > _ROUNDING

    @table("Indicators by year")
    def years(self) -> pd.DataFrame:
        return pd.DataFrame(
            [{"year": np.nan if y is None else y, **row} for y, row in self.by_year.items()]
        )


def length_indicators(
    data: LengthFrequency | pd.DataFrame,
    *,
    linf: float,
    l50: float,
    m_over_k: float = 1.5,
    lc: float | None = None,
) -> LengthIndicators:
    """Whether the catch spares young fish, still holds large ones, and is of a size for good yield.

    `data` has lengths of the catch, which are pooled by calendar year. `linf`, `l50` (at maturity)
    and `lc` (at first capture; None takes it from each year's lengths) are in their unit.
    `m_over_k` is M/K. Every class stands at its midpoint.

    The table `years` has year and every estimate.

    ICES 2015, WKLIFE V; Froese 2004.
    """
    if isinstance(data, pd.DataFrame) and "year" in data and "date" not in data:
        data = data.assign(date=[f"{y}".removesuffix(".0") + "-07" for y in data["year"]])
        data = data.drop(columns="year")
    data = as_length_frequency(data)
    linf, l50 = terms.LINF.check(linf), L50.check(l50)
    m_over_k, lc = terms.M_OVER_K.check(m_over_k), LC.check_optional(lc)
    for term, length in ((L50, l50), (LC, lc)):
        if length is not None and length >= linf:
            raise InputError(
                f"{term.mention} is {length:g}, but must be below L∞ ({linf:g}). Check that both "
                "are in the unit of the data."
            )
    counts = _by_year(data)
    by_year = {
        year: _indicators(data.mid, each, linf, l50, m_over_k, lc, _in([year]))
        for year, each in counts.items()
    }
    last = list(counts)[-1]
    estimates: dict[str, Any] = by_year[last]
    return LengthIndicators(
        **estimates,
        by_year=by_year,
        mid=data.mid,
        counts=counts[last],
        warnings=tuple(_cautions(data, counts, by_year, linf, lc)),
    )


def _by_year(data: LengthFrequency) -> dict[int | None, Floats]:
    if not data.dates:
        return {None: data.total}
    years = np.array([day.year for day in data.dates])
    pooled = {int(year): data.counts[:, years == year].sum(axis=1) for year in np.unique(years)}
    return {year: counts for year, counts in pooled.items() if counts.any()}


def _in(years: list[int | None]) -> str:
    return "" if years == [None] else f" in {listed(map(str, years))}"


def _indicators(
    mid: Floats,
    counts: Floats,
    linf: float,
    l50: float,
    m_over_k: float,
    lc: float | None,
    when: str,
) -> dict[str, float]:
    share = counts / counts.sum()

    def share_from(length: float) -> float:
        return float(share[mid >= length - _ROUNDING].sum())

    if lc is None:
        lc = float(mid[np.argmax(counts >= counts.max() / 2)])
    if lc >= linf:
        raise InputError(
            f"The length at first capture{when} is {lc:g}, which is not below L∞ ({linf:g}). "
            "Check that L∞ (linf) is in the unit of the data."
        )
    if not share_from(lc):
        raise InputError(f"No fish{when} is as long as {lc:g}. Lower {LC.mention}, or clear it.")
    caught = mid >= lc - _ROUNDING
    mean = float(np.average(mid[caught], weights=share[caught]))
    up_to = share.cumsum()
    l25 = float(mid[np.argmax(up_to >= 0.25 - _ROUNDING)])
    lmax5 = float(np.average(mid, weights=np.clip(up_to - 0.95, 0, share)))
    lopt = 3 * linf / (3 + m_over_k)
    lfm = (linf + 2 * m_over_k * lc) / (1 + 2 * m_over_k)
    return {
        "lc": lc,
        "l25": l25,
        "lmax5": lmax5,
        "mean_length": mean,
        "lopt": lopt,
        "lfm": lfm,
        "lc_over_l50": lc / l50,
        "l25_over_l50": l25 / l50,
        "lmax5_over_linf": lmax5 / linf,
        "mean_over_lopt": mean / lopt,
        "mean_over_lfm": mean / lfm,
        "p_mega": share_from(1.1 * lopt),
        "p_mature": share_from(l50),
        "p_opt": share_from(0.9 * lopt) - share_from(1.1 * lopt),
    }


def _has_lower_mode(counts: Floats) -> bool:
    """Whether the rise to the fullest class has a dip that is too deep for chance."""
    rising = counts[: counts.argmax() + 1] / common_factor(counts)
    peak = np.maximum.accumulate(rising)
    return bool(((peak - rising > 2.5 * np.sqrt(peak + rising)) & (rising < 0.8 * peak)).any())


def _cautions(
    data: LengthFrequency,
    counts: dict[int | None, Floats],
    by_year: dict[int | None, dict[str, float]],
    linf: float,
    lc: float | None,
) -> list[str]:
    warnings: list[str] = []
    if few := [y for y, n in counts.items() if n.sum() / common_factor(n) < _FEWEST_FISH - 1e-6]:
        text = f"Under {_FEWEST_FISH} fish were measured{_in(few)}, so chance moves the indicators."
        warnings.append(Caution("few_fish", text))
    if large := [year for year, row in by_year.items() if row["lmax5"] > linf]:
        text = (
            f"The largest 5% of the fish average more than L∞ ({linf:g}){_in(large)}. If L∞ is too "
            "low, the stock looks better than it is."
        )
        warnings.append(Caution("past_linf", text))
    if lc is None and (two := [year for year, each in counts.items() if _has_lower_mode(each)]):
        text = (
            f"There is a second mode below the fullest class{_in(two)}, so the length at first "
            "capture may be that of a year class and not of the gear. Set it (lc) if you know it."
        )
        warnings.append(Caution("second_mode", text))
    if data.plus_group and data.total[-1]:
        text = (
            f"The open class {data.class_name(len(data.mid) - 1)} stands at {data.mid[-1]:g}, "
            "which makes the mean lengths too low."
        )
        warnings.append(Caution("open_class", text))
    return warnings
