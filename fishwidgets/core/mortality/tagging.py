"""Z, F and M from the returns of one release of tagged fish."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Annotated, Any, ClassVar

import numpy as np
import pandas as pd

from .. import glossary as terms
from ..arrays import Floats, Mask, are_counts, listed
from ..baranov import mean_survival
from ..doubt import Caution
from ..errors import InputError
from ..limits import as_fields
from ..points import between, left_out
from ..regression import Band, Line, confidence_limits, fit_line
from ..results import Result, table
from ..tables import as_frame, column
from ..terms import Term, check_choice
from .age_limb import AgeLimb
from .cautions import (
    bent,
    falling_rate,
    not_falling,
    require_three,
    unlikely_zeros,
    unmarked_plus_group,
)
from .decline import Decline, is_sparse

PERIOD = Term("period", "Period", "", "Periods at large, counted from 0.", at_least=0, whole=True)
FIRST_PERIOD = PERIOD.but(
    name="first_period", label="First period", help="Earlier returns are not used."
)
LAST_PERIOD = PERIOD.but(
    name="last_period", label="Last period", help="Later returns are not used."
)
RELEASE_PERIOD = PERIOD.but(
    name="release_period",
    label="Release period",
    help="The number of the period that began with the release; if blank, the table's first.",
)
RELEASED = Term("released", "Fish released", "", "Number of fish tagged and released.", above=0)
PERIODS_PER_YEAR = Term(
    "periods_per_year",
    "Periods a year",
    "",
    "12 if returns are counted by month, 52 by week, 1 by year.",
    above=0,
    at_most=366,
    span=(1, 52),
)
REPORTING_RATE = Term(
    "reporting_rate",
    "Share reported",
    "",
    "The share of tags that survive the tagging and, if caught, are reported.",
    above=0,
    at_most=1,
    span=(0.1, 1),
)
_WHY = {
    "regression": "The rates are from the book's regression of ln N on the period.",
    "poisson": (
        "The rates are from a Poisson fit to the returns, because periods with few or none bias a "
        "regression on logarithms."
    ),
}
_REMEDY = "Fishing may have increased during the study."


def _per_period(term: Term) -> Term:
    name, label = f"{term.name}_per_period", f"{term.label} per period"
    return term.but(name=name, label=label, unit="", words=term.words)


@dataclass(frozen=True)
class TagReturnsFit(Result):
    """`z`, `f` and `m` are per year, and None unless the length of a period is known."""

    suspects: ClassVar[str] = (
        "the periods in a year, and whether tags are lost or fish leave the area, which count as "
        "deaths here"
    )

    z: Annotated[float | None, terms.Z]
    z_se: float | None
    z_lower: float | None
    z_upper: float | None
    f: Annotated[float | None, terms.F]
    f_se: float | None
    f_lower: float | None
    f_upper: float | None
    m: Annotated[float | None, terms.M]
    m_se: float | None
    m_lower: float | None
    m_upper: float | None
    e: Annotated[float | None, terms.E]
    z_per_period: Annotated[float, _per_period(terms.Z)]
    z_per_period_se: float
    f_per_period: Annotated[float | None, _per_period(terms.F)]
    f_per_period_se: float | None
    m_per_period: Annotated[float | None, _per_period(terms.M)]
    m_per_period_se: float | None
    r2: Annotated[float, terms.R2]
    n_points: Annotated[int, terms.N_POINTS]
    intercept: Annotated[float, terms.INTERCEPT]
    first_period: Annotated[float, FIRST_PERIOD]
    last_period: Annotated[float, LAST_PERIOD]
    release_period: Annotated[float, RELEASE_PERIOD]
    period: Floats
    count: Floats
    ordinate: Floats
    fitted: Floats
    used: Mask
    excluded: Mask
    estimator: str = "regression"
    line: Line | None = None

    def band(self, period: Floats) -> Band:
        """The 95% limits of the fitted ln N."""
        assert self.line is not None
        return self.line.band(period - self.release_period)

    @property
    def choices(self) -> dict[str, Any]:
        """The arguments that keep this estimator when the points or the returns change."""
        return {"estimator": self.estimator}

    @table("Returns by period")
    def points(self) -> pd.DataFrame:
        return pd.DataFrame(
            {
                "period": self.period,
                "count": self.count,
                "ordinate": self.ordinate,
                "fitted": self.fitted,
                "used": self.used,
            }
        )


def tag_returns(
    data: pd.DataFrame,
    *,
    released: float,
    periods_per_year: float | None = None,
    first_period: float | None = None,
    last_period: float | None = None,
    excluded: Sequence[float] = (),
    release_period: float | None = None,
    reporting_rate: float = 1.0,
    estimator: str = "auto",
) -> TagReturnsFit:
    """Z, F and M from the returns of one release of tagged fish.

    `data` has the columns `period` (0, 1, 2...) and `count`, the tags returned. `released` is the
    number of fish tagged, and `reporting_rate` the share of them, up to 1, that survive the tagging
    and are reported if caught. Rates are per period and, given the number of `periods_per_year`,
    also per year. `release_period` is the period that began with the release, by default the first
    of the table.

    The periods used run from `first_period` to `last_period`, less those in `excluded`. `estimator`
    is "regression" or "poisson"; "auto" is "poisson" if a period has fewer than five returns and no
    points were chosen. The table `points` has the columns period, count, ordinate, fitted and used.

    Pauly 1984, ICLARM Studies and Reviews 8, chapter 5 and program FB 14.
    """
    data = as_frame(data, "data", "period", "count")
    check_choice("estimator", estimator, "auto", *_WHY)
    released, reporting_rate = RELEASED.check(released), REPORTING_RATE.check(reporting_rate)
    per_year = PERIODS_PER_YEAR.check_optional(periods_per_year)
    period, count = column(data, PERIOD), column(data, terms.COUNT)
    start = period.min() if release_period is None else RELEASE_PERIOD.check(release_period)
    _check_returns(period, count, released, start)
    dropped = left_out(period, excluded, "period")
    wanted = ~dropped & between(
        period, FIRST_PERIOD.check_optional(first_period), LAST_PERIOD.check_optional(last_period)
    )
    used = wanted & (count > 0)
    require_three(int(used.sum()), "Only periods with recaptures count. Use more of them.")
    ordinate = np.log(np.where(count > 0, count, np.nan))
    line = fit_line(period[used] - start, ordinate[used])
    order = np.argsort(period)
    returns = AgeLimb(period[order] - start, count[order], are_fish=are_counts(count))
    decline = returns.decline(wanted[order])
    if estimator == "auto":
        chose_points = first_period is not None or last_period is not None or dropped.any()
        sparse = is_sparse(count, are_fish=returns.are_fish)
        estimator = "poisson" if sparse and not chose_points else "regression"
    if estimator == "regression":
        falling_rate(line, period[used], "period", _REMEDY)
    elif decline is None:
        raise not_falling(period[wanted], "period", _REMEDY)
    else:
        used, line = wanted, _poisson_line(decline, line)

    rates, absent = _rates(line, released * reporting_rate), {}
    warnings: list[str] = []
    notes = [_WHY[estimator]]
    z, f = rates["z"][0], rates["f"][0]
    if f >= z:
        reason = (
            f"F ({f:.3g} per period) comes out above Z ({z:.3g}), so M would be negative. Check "
            "the number released, the share reported and the release period."
        )
        absent = dict.fromkeys(("f", "m", "e", "f_per_period", "m_per_period"), reason)
        warnings.append(Caution("f_above_z", reason))
        del rates["f"], rates["m"]
    if unfixed := [name.upper() for name, rate in rates.items() if rate[2] <= 0]:
        text = (
            f"The 95% limits of {listed(unfixed)} include zero: these returns are too few or too "
            "scattered to fix the rates."
        )
        warnings.append(Caution("not_fixed", text))
    if (empty := wanted & ~used).any():
        text = (
            f"Periods with no recaptures have no logarithm and are not used: "
            f"{listed(period[empty])}. That makes Z too low; the Poisson fit avoids it."
        )
        warnings.append(Caution("zero_counts", text))
    if estimator == "poisson" and decline is not None:
        warnings += unlikely_zeros(start + decline.unlikely_zeros(), "period")
    if release_period is None and start:
        text = (
            f"Period {start:g} is taken to begin with the release. If it does not, set the release "
            "period, or F is too low."
        )
        if start > 1:
            warnings.append(Caution("release_period", text))
        else:
            notes.append(text)
    if per_year is None:
        notes.append(
            "Rates are per period only, until you give the periods in a year (periods_per_year)."
        )

    found: dict[str, Any] = {}
    for name in "zfm":
        values = rates.get(name, (None,) * 4)
        found |= {f"{name}_per_period": values[0], f"{name}_per_period_se": values[1]}
        found |= as_fields(name, *values, times=per_year)
    return TagReturnsFit(
        **found,
        e=f / z if f < z else None,
        r2=line.r2,
        n_points=int(used.sum()),
        intercept=line.intercept,
        first_period=float(period[used].min()),
        last_period=float(period[used].max()),
        release_period=float(start),
        period=period,
        count=count,
        ordinate=ordinate,
        fitted=line(period - start),
        used=used,
        excluded=dropped,
        estimator=estimator,
        line=line,
        warnings=(*warnings, *_shape_cautions(returns, wanted[order], decline, start)),
        notes=tuple(notes),
        absent=absent,
    )


def _check_returns(period: Floats, count: Floats, released: float, start: float) -> None:
    if not count.any():
        raise InputError("There are no recaptures, so the tags say nothing about mortality.")
    if count.sum() > released:
        raise InputError(
            f"{count.sum():g} tags were returned, but only {released:g} fish were released."
        )
    if start > period.min():
        raise InputError(
            f"The release period is {start:g}, but the returns start in period {period.min():g}."
        )
    if len(period) > 1 and np.diff(np.sort(period)).min() != 1:
        raise InputError(
            f"The periods must be numbered 0, 1, 2 and so on, each once, but are {listed(period)}."
        )


def _shape_cautions(
    returns: AgeLimb, wanted: Mask, decline: Decline | None, start: float
) -> list[str]:
    if (piled := returns.unmarked_plus_group(returns.age[wanted][0]) & wanted).any():
        name = f"Period {start + returns.age[piled][0]:g}"
        return [unmarked_plus_group(name, "If it holds all later returns, leave it out.")]
    return bent(
        decline,
        "Fishing or reporting may have fallen during the study.",
        "The tagged fish may not have mixed with the stock at first: leave out the first period.",
    )


def _poisson_line(decline: Decline, regression: Line) -> Line:
    """ln N against the periods since the release. The r² stays that of the regression."""
    line = replace(regression, intercept=math.log(decline.expected_in(0, 1)), slope=-decline.z)
    # A period is drawn at its start, and its fish are a little older than that.
    return decline.errors_for(line, decline.origin - decline.age[0])


def _rates(line: Line, tags: float) -> dict[str, tuple[float, float, float, float]]:
    """Each rate per period, with its standard error and 95% limits."""
    z, freedom = -line.slope, line.degrees_of_freedom
    f = math.exp(line.intercept) / (tags * float(mean_survival(z)))
    f_by_slope = -f * (1 / z + math.exp(-z) / math.expm1(-z))
    f_se, m_se = line.derived_se(f, f_by_slope), line.derived_se(-f, -1 - f_by_slope)
    # The error of F is one of the intercept, a logarithm.
    f_lower, f_upper = (
        math.exp(limit) for limit in confidence_limits(math.log(f), f_se / f, freedom)
    )
    return {
        "z": (z, line.slope_se, *confidence_limits(z, line.slope_se, freedom)),
        "f": (f, f_se, f_lower, f_upper),
        "m": (z - f, m_se, *confidence_limits(z - f, m_se, freedom)),
    }
