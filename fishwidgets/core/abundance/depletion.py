"""Leslie's estimate of numbers from the fall in catch rate as a stock is fished down."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Annotated, ClassVar

import numpy as np
import pandas as pd

from .. import glossary as terms
from ..arrays import Floats, Mask, listed
from ..doubt import Caution
from ..errors import InputError
from ..least_squares import fit_linear
from ..points import left_out
from ..regression import Line, fit_line
from ..results import Result, table
from ..tables import as_frame, column
from ..terms import Term, check_choice

PERIOD = Term("period", "Period", "", "Number of the day, week or pass.")
N0 = Term(
    "n0",
    "N₀",
    "{catch}",
    "The stock before fishing began, in the unit of the catch.",
    words="Initial stock",
)
Q = Term(
    "q",
    "q",
    "",
    "Catchability: the share of the stock taken by one unit of effort.",
    words="Catchability",
)
REMOVED = Term("removed", "Removed", "{catch}", "The catch of all periods.")
REMAINING = Term("remaining", "Stock left", "{catch}", "N₀ less the catch of all periods.")
SHARE = Term("share_per_period", "Share per period", "", "Taken in each period of equal effort.")
F = Term(
    "f_per_period",
    "F per period",
    "",
    "The instantaneous rate, −ln(1 − share per period).",
    words="Fishing mortality",
)

# With less of the stock removed than this, N₀ lies far beyond the last point.
LITTLE_DEPLETION = 0.3
NEARLY_ALL = 0.98
# A catch rate of up to this many times the first is taken as scatter.
CLEAR_RISE = 1.15


@dataclass(frozen=True)
class LeslieFit(Result):
    """`n0_upper` is None if the catch rate may not be falling at all."""

    suspects: ClassVar[str] = "the catch and the effort"

    n0: Annotated[float, N0]
    n0_se: float
    n0_lower: float
    n0_upper: float | None
    q: Annotated[float, Q]
    q_se: float
    q_lower: float
    q_upper: float
    r2: Annotated[float, terms.R2]
    n_points: Annotated[int, terms.N_POINTS]
    intercept: Annotated[float, terms.INTERCEPT]
    intercept_se: float
    removed: Annotated[float, REMOVED]
    remaining: Annotated[float | None, REMAINING]
    share_per_period: Annotated[float | None, SHARE]
    f_per_period: Annotated[float | None, F]
    period: Floats
    catch: Floats
    effort: Floats
    catch_rate: Floats
    cumulative_catch: Floats
    used: Mask
    excluded: Mask
    line: Line

    @property
    def fitted_catch(self) -> Floats:
        return np.where(self.used, self.line(self.cumulative_catch) * self.effort, np.nan)

    @table("Points of the Leslie plot")
    def points(self) -> pd.DataFrame:
        return pd.DataFrame(
            {
                "period": self.period,
                "catch": self.catch,
                "effort": self.effort,
                "cumulative_catch": self.cumulative_catch,
                "catch_rate": self.catch_rate,
                "fitted": self.line(self.cumulative_catch),
                "used": self.used,
            }
        )


def leslie(
    data: pd.DataFrame, *, cumulative: str = "before", excluded: Sequence[float] = ()
) -> LeslieFit:
    """The initial stock N₀, in the unit of `catch`, and the catchability q per unit of `effort`.

    Without a column `effort`, it is 1 in every period. Rows are in order of time, or are numbered
    by a column `period`. The catch rate is set against the catch taken "before" the period, or up
    to its "middle" (`cumulative`). The periods in `excluded` leave the fit, but their catch still
    counts as removed. The limits of N₀ are Fieller's, and no lower than the total catch.
    `data` has `catch` (numbers or weight), and optionally `period` and `effort` (in any one unit).

    Pauly 1984, ICLARM Studies and Reviews 8, chapter 6 and program FB 17.
    """
    data = as_frame(data, "data", "catch")
    check_choice("cumulative", cumulative, "before", "middle")
    period, catch, effort = _series(data)
    taken = np.zeros(len(catch))
    order = np.argsort(period)
    taken[order] = np.cumsum(catch[order])
    taken -= catch if cumulative == "before" else catch / 2
    rate = catch / np.where(effort > 0, effort, np.nan)
    dropped = left_out(period, excluded, "period")
    used = np.isfinite(rate) & ~dropped
    if used.sum() < 3:
        raise InputError(f"The fit needs three periods with effort, but has {used.sum()}.")
    line = fit_line(taken[used], rate[used]) if np.ptp(taken[used]) else None
    if line is None or -line.slope * np.ptp(taken[used]) <= 1e-9 * rate[used].max():
        raise InputError(
            "The catch rate rises or stays level as fish are removed, so the series shows no "
            "depletion and N₀ would be negative or infinite. Check that the rows are in order of "
            "time. Fish may have moved in, or too few were taken."
        )

    q, removed = -line.slope, float(catch.sum())
    n0 = line.intercept / q
    q_lower, q_upper = line.limits(q, line.slope_se)
    lower, upper = _intercept_limits(line, n0)
    possible = n0 >= removed * (1 - 1e-9)
    warnings: list[str] = []
    notes, absent = [], {}
    if np.isnan(rate).any():
        notes.append(
            f"Periods with no effort have no point, but any catch counts: {listed(period[np.isnan(rate)])}."
        )
    if not possible:
        absent["remaining"] = (
            f"N₀ ({n0:.4g}) is less than the {removed:g} already removed, so it is too low. "
            "Catchability probably fell, or fish moved in."
        )
        # Where nearly all are caught, chance alone often puts N₀ a little below the catch.
        if upper is None or upper < removed or n0 < NEARLY_ALL * removed:
            warnings.append(Caution("fewer_than_removed", absent["remaining"]))
    lower = max(lower, removed if possible else 0)
    if upper is None:
        text = f"The 95% limits of q include zero, so N₀ has no upper limit: it is {lower:.4g} or more."
        warnings.append(Caution("not_fixed", text))
    if removed < LITTLE_DEPLETION * n0:
        text = (
            f"Only {removed / n0:.0%} of N₀ was removed, so the line is carried far past the data."
        )
        warnings.append(Caution("little_depletion", text))
    warnings += _changing_catchability(period[used], taken[used], rate[used])

    share = None
    if np.ptp(effort[used]) == 0:
        slope = q * float(effort[used][0])
        share = slope if cumulative == "before" else slope / (1 + slope / 2)
        share = share if share < 1 else None
    return LeslieFit(
        n0=n0,
        n0_se=line.derived_se(1, n0) / q,
        n0_lower=min(lower, n0),
        n0_upper=upper,
        q=q,
        q_se=line.slope_se,
        q_lower=max(q_lower, 0),
        q_upper=q_upper,
        r2=line.r2,
        n_points=line.n,
        intercept=line.intercept,
        intercept_se=line.intercept_se,
        removed=removed,
        remaining=max(n0 - removed, 0) if possible else None,
        share_per_period=share,
        f_per_period=None if share is None else -math.log1p(-share),
        period=period,
        catch=catch,
        effort=effort,
        catch_rate=rate,
        cumulative_catch=taken,
        used=used,
        excluded=dropped,
        line=line,
        warnings=tuple(warnings),
        notes=tuple(notes),
        absent=absent,
    )


def _changing_catchability(period: Floats, taken: Floats, rate: Floats) -> list[str]:
    advice = "Catchability may have changed, or fish moved in."
    later, first = period > period.min(), rate[period.argmin()]
    scatter = 0.0
    if len(rate) > 3 and np.ptp(taken[later]) > 1e-9 * taken.max():
        scatter = fit_line(taken[later], rate[later]).residual_sd
    if (risen := rate > max(CLEAR_RISE * first, first + 3 * scatter)).any():
        text = f"The catch rate rises above its first value in period {listed(period[risen])}."
        return [Caution("rate_rises", f"{text} {advice}")]
    if len(rate) < 4:
        return []
    share = taken / taken.max()
    parabola = fit_linear([share, share**2], rate / rate.max())
    bend = float(parabola.coefficients[2])
    lower, _ = parabola.limits(bend, parabola.se(2))
    if lower is None or lower <= 1e-6:
        return []
    text = f"The catch rate falls fast at first and then levels off, so N₀ is too low. {advice}"
    return [Caution("curved_depletion", text)]


def _series(data: pd.DataFrame) -> tuple[Floats, Floats, Floats]:
    catch = column(data, terms.CATCH)
    period = column(data, PERIOD) if "period" in data else np.arange(1.0, len(catch) + 1)
    effort = column(data, terms.EFFORT, gaps=True) if "effort" in data else np.ones(len(catch))
    numbers, repeats = np.unique(period, return_counts=True)
    if (repeats > 1).any():
        raise InputError(f"Period {listed(numbers[repeats > 1])} is given twice. Add its rows up.")
    if (free := (effort == 0) & (catch > 0)).any():
        raise InputError(
            f"Period {listed(period[free])} has a catch but an effort of 0. Leave the effort blank "
            "if it is unknown."
        )
    return period, catch, effort


def _intercept_limits(line: Line, n0: float) -> tuple[float, float | None]:
    """Where the 95% band of the line meets the axis (Fieller's limits)."""
    t2 = line.limits(0, 1)[1] ** 2
    # At a distance d from N₀ the band meets the axis where curvature d² - 2 tilt d - spread = 0.
    curvature = line.slope**2 - t2 * line.slope_se**2
    tilt = t2 * (line.covariance + n0 * line.slope_se**2)
    spread = t2 * line.derived_se(1, n0) ** 2
    if (discriminant := tilt**2 + curvature * spread) < 0:
        return 0, None
    reach = tilt + math.sqrt(discriminant)
    if reach > 0:
        lower = n0 - spread / reach
    elif curvature > 0:
        lower = n0
    else:
        lower = 0
    upper = n0 + reach / curvature if curvature > 0 else None
    return lower, upper
