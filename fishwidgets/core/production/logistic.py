"""The logistic growth of a population towards its carrying capacity."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Annotated, ClassVar

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike
from scipy.special import expit, log_expit

from .. import glossary as terms
from ..arrays import Floats, Mask, floats, listed
from ..doubt import Caution
from ..errors import InputError
from ..least_squares import Fit, fit_at, fit_nonlinear
from ..limits import with_limits
from ..points import left_out
from ..regression import Band, Line, fit_line
from ..results import Result, table
from ..tables import as_frame, column, complete_rows
from ..terms import Term, check_choice
from .series import require_points, require_spread
from .terms import B_INF, INDEX, R

CEILING = B_INF.but(
    unit="{index}", words="Ceiling", help="The level that the population approaches."
)
T_INFLECTION = Term(
    "t_inflection", "Year of fastest growth", "", "When the population is half of B∞."
)


@dataclass(frozen=True, kw_only=True)
class LogisticGrowthFit(Result):
    """`ordinate` is ln(B∞/B - 1), NaN where that does not exist.

    `line` is the fitted curve on that scale, and `straightened` the book's regression.
    """

    suspects: ClassVar[str] = "the index and B∞"

    r: Annotated[float, R]
    r_se: float
    r_lower: float
    r_upper: float
    t_inflection: Annotated[float, T_INFLECTION]
    t_inflection_se: float | None = None
    t_inflection_lower: float | None = None
    t_inflection_upper: float | None = None
    r2: Annotated[float, terms.R2]
    n_points: Annotated[int, terms.N_POINTS]
    b_inf: float
    year: Floats
    index: Floats
    ordinate: Floats
    used: Mask
    excluded: Mask
    line: Line
    straightened: Line | None = None

    def curve(self, year: ArrayLike) -> Floats:
        return self.b_inf * expit(-self.line(year))

    def band(self, year: ArrayLike) -> Band:
        """The 95% limits of `curve`, with the ceiling taken as exact."""
        low, high = self.line.band(year)
        return self.b_inf * expit(-high), self.b_inf * expit(-low)

    @property
    def doubling_time(self) -> float:
        """In years, while the population is far below its ceiling."""
        return float(np.log(2) / self.r)

    @table("Abundance by year")
    def years(self) -> pd.DataFrame:
        return pd.DataFrame(
            {
                "year": self.year,
                "index": self.index,
                "ordinate": self.ordinate,
                "fitted": self.curve(self.year),
                "used": self.used,
            }
        )


def logistic_growth(
    data: pd.DataFrame,
    *,
    b_inf: float,
    excluded: Sequence[float] = (),
    estimator: str = "lognormal",
) -> LogisticGrowthFit:
    """r (per year) and the time of fastest growth of a population that is filling its habitat.

    `data` has the columns `year` and `index`: a biomass, a number or a catch rate. Its ceiling
    `b_inf` is in the same unit. The years in `excluded` are left out. The `estimator` is least
    squares on the logarithm of the index ("lognormal"), or the book's "regression" of the
    straightened curve, which can use no year at or above the ceiling.

    Pauly 1984, ICLARM Studies and Reviews 8, chapter 11 and program FB 29.
    """
    data = as_frame(data, "data", "year", "index")
    b_inf = CEILING.check(b_inf)
    check_choice("estimator", estimator, "lognormal", "regression")
    year, index = column(data, terms.YEAR), column(data, INDEX, gaps=True)
    complete, notes = complete_rows(index, labels=year)
    dropped = left_out(year, excluded, "year")
    wanted = complete & ~dropped
    inside = (index > 0) & (index < b_inf)
    below = wanted & inside
    used = below if estimator == "regression" else wanted & (index > 0)
    warnings: list[str] = []
    if (above := wanted & (index >= b_inf)).any():
        problem = f"The index reaches or passes B∞ (b_inf = {b_inf:g}) in {listed(year[above])}"
        if below.sum() < 3:
            raise InputError(f"{problem}, which leaves under three points below it. Raise B∞.")
        if estimator == "regression":
            text = f"{problem}. Those years are not used; B∞ may be too low."
            warnings.append(Caution("ceiling_too_low", text))
    if (zero := wanted & (index == 0)).any():
        notes.append(f"A zero has no logarithm, so {listed(year[zero])} cannot be used.")
    require_points(below, 3)
    require_spread(index[below], "The index")

    ordinate = np.log(b_inf / np.where(inside, index, np.nan) - 1)
    line = straightened = fit_line(year[below], ordinate[below])
    if estimator == "regression":
        notes.append("The fit is the book's straightened line, which years near B∞ dominate.")
    else:
        line, doubts = _by_lognormal_errors(year[used], np.log(index[used] / b_inf), straightened)
        warnings += doubts
        notes.append(
            "The fit is least squares on ln B, which years near B∞ sway less than they do the "
            "book's straightened line."
        )
    r = -line.slope
    if r <= 0:
        raise InputError(
            f"The index does not grow over these years, so r would be zero or negative ({r:.3g}). "
            "Use only the years of increase."
        )
    middle = line.intercept / r
    fields = with_limits("r", r, line.slope_se, line.n - 2)
    certain = fields["r_lower"] > 0
    middle_se = line.derived_se(1, middle) / r if certain else None
    fields |= with_limits("t_inflection", middle, middle_se, line.n - 2)
    if not certain:
        text = "The 95% limits of r include zero: these points cannot fix r."
        warnings.append(Caution("not_fixed", text))
    if not year[used].min() <= middle <= year[used].max():
        text = "The inflexion lies outside the years used, and rests on the B∞ entered."
        warnings.append(Caution("extrapolation", text))
    return LogisticGrowthFit(
        r2=line.r2,
        n_points=line.n,
        b_inf=b_inf,
        year=year,
        index=index,
        ordinate=ordinate,
        used=used,
        excluded=dropped,
        line=line,
        straightened=straightened,
        warnings=tuple(warnings),
        notes=tuple(notes),
        **fields,
    )


def _by_lognormal_errors(year: Floats, log_share: Floats, start: Line) -> tuple[Line, list[str]]:
    """`log_share` is ln(B/B∞). The curve is given as its line of ln(B∞/B - 1) on the year."""
    middle = float(year.mean())
    time = year - middle

    def residuals(line: Floats) -> Floats:
        return floats(log_share - log_expit(-line[0] - line[1] * time))

    fit = fit_nonlinear(residuals, [float(start(middle)), start.slope])
    if fit.covariance is None:
        raise InputError("Too few years lie clearly below B∞ to show the rise. Raise B∞.")
    height, slope = map(float, fit.coefficients)
    to_year_zero = np.array([[1.0, -middle], [0.0, 1.0]])
    covariance = to_year_zero @ fit.covariance @ to_year_zero.T
    line = Line(
        intercept=height - slope * middle,
        slope=slope,
        intercept_se=float(np.sqrt(abs(covariance[0, 0]))),
        slope_se=float(np.sqrt(covariance[1, 1])),
        covariance=float(covariance[0, 1]),
        residual_sd=float(np.sqrt(fit.rss / fit.degrees_of_freedom)),
        r2=max(1 - fit.rss / float(len(year) * log_share.var()), 0.0),
        n=len(year),
    )
    return line, _wrong_ceiling(fit, time)


def _wrong_ceiling(fit: Fit, time: Floats) -> list[str]:
    """Whether the residuals clearly call for another B∞, once r and the inflexion may follow it."""
    if len(time) < 4 or fit.rss < 1e-9:
        return []
    room = expit(fit.coefficients[0] + fit.coefficients[1] * time)
    slopes = np.column_stack([np.ones(len(time)), room, room * time])
    step = np.linalg.lstsq(slopes, fit.residuals)[0]
    freed = fit_at(step, fit.residuals - slopes @ step, slopes)
    lower, upper = freed.limits(float(step[0]), freed.se(0))
    if lower is not None and lower > 0:
        text = "The index rises further than this B∞ allows, so B∞ may be too low and r too high."
        return [Caution("ceiling_too_low", text)]
    if upper is not None and upper < 0:
        text = "The index levels off below this B∞, so B∞ may be too high and r too low."
        return [Caution("ceiling_too_high", text)]
    return []
