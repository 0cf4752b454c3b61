"""Surplus-yield curves fitted to catch and effort as if each year were in equilibrium."""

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
from ..least_squares import Fit
from ..limits import Fields, with_log_limits
from ..points import left_out
from ..regression import Band, Line, band_about, fit_line
from ..results import Result, table
from ..tables import as_frame
from ..terms import Term, check_choice
from .asymptote import by_least_squares, straightened, through_origin
from .diagnostics import direction, no_contrast
from .series import (
    CatchEffort,
    catch_and_effort,
    gaps_in,
    in_years,
    require_points,
    require_spread,
    trailing_mean,
    without_zeros,
)
from .terms import EFFORT_MSY
from .yield_curves import Asymptotic, Fox, Schaefer, YieldCurve

AVERAGING = Term(
    "averaging",
    "Average effort over",
    "yr",
    "Gulland's method: set each catch rate against the mean effort of this many years, its own "
    "and those before. The plot then shows the catch at that mean. 1 is no averaging.",
    at_least=1,
    at_most=50,
    whole=True,
    span=(1, 5),
)
PRICE = Term("price", "Price of catch", "", "Value of one unit of catch, in any currency.", above=0)
COST = Term(
    "cost", "Cost of effort", "", "Cost of one unit of effort, in the same currency.", above=0
)
Y_INF = Term(
    "y_inf",
    "Y∞",
    "{catch}",
    "The yield that very high effort approaches.",
    above=0,
    words="Highest yield",
)
ALPHA = Term(
    "alpha", "α", "", "How fast yield approaches Y∞, per unit of effort.", words="Rate of approach"
)
EFFORT_01 = Term(
    "effort_01",
    "f0.1",
    "{effort}",
    "Effort at a tenth of the curve's first slope.",
    words="Target effort",
)
YIELD_01 = Term(
    "yield_01", "Y0.1", "{catch}", "Yield at f0.1: nine tenths of Y∞.", words="Target yield"
)
EFFORT_INTERCEPT = Term(
    "effort_intercept", "Effort at no yield", "{effort}", "Zero when the trial Y∞ is right."
)
MEY = Term(
    "mey",
    "MEY",
    "",
    "Maximum economic yield: the largest yearly value less cost.",
    words="Greatest profit",
)
EFFORT_MEY = Term(
    "effort_mey", "Most profitable effort", "{effort}", "The most profitable steady effort."
)
YIELD_MEY = Term(
    "yield_mey", "Most profitable yield", "{catch}", "Yield at the most profitable effort."
)
EFFORT_OPEN = Term(
    "effort_open_access", "Open-access effort", "{effort}", "The effort at which no profit is left."
)
YIELD_OPEN = Term("yield_open_access", "Open-access yield", "{catch}", "Yield with no profit left.")

# A catch rate that ends below this share of where it began marks a stock being fished down.
FISHED_DOWN = 0.8
_REGRESSIONS = {
    "gm": "The line is the book's geometric-mean regression, which allows for error in effort too.",
    "ols": "The line is the ordinary regression, which takes effort as exact.",
}


@dataclass(frozen=True, kw_only=True)
class SurplusYieldFit(Result):
    """`curve` is None if the fit has no meaning. `slope` has its sign, as in Pauly's examples."""

    suspects: ClassVar[str] = "the catch and the effort"

    msy: Annotated[float | None, terms.MSY] = None
    msy_se: float | None = None
    msy_lower: float | None = None
    msy_upper: float | None = None
    effort_msy: Annotated[float | None, EFFORT_MSY] = None
    effort_msy_se: float | None = None
    effort_msy_lower: float | None = None
    effort_msy_upper: float | None = None
    y_inf: Annotated[float | None, Y_INF] = None
    y_inf_se: float | None = None
    y_inf_lower: float | None = None
    y_inf_upper: float | None = None
    alpha: Annotated[float | None, ALPHA] = None
    effort_01: Annotated[float | None, EFFORT_01] = None
    effort_01_se: float | None = None
    effort_01_lower: float | None = None
    effort_01_upper: float | None = None
    yield_01: Annotated[float | None, YIELD_01] = None
    effort_intercept: Annotated[float | None, EFFORT_INTERCEPT] = None
    mey: Annotated[float | None, MEY] = None
    effort_mey: Annotated[float | None, EFFORT_MEY] = None
    yield_mey: Annotated[float | None, YIELD_MEY] = None
    effort_open_access: Annotated[float | None, EFFORT_OPEN] = None
    yield_open_access: Annotated[float | None, YIELD_OPEN] = None
    intercept: Annotated[float | None, terms.INTERCEPT] = None
    slope: Annotated[float | None, terms.SLOPE] = None
    slope_se: float | None = None
    r2: Annotated[float | None, terms.R2] = None
    n_points: Annotated[int, terms.N_POINTS]
    series: CatchEffort
    mean_effort: Floats
    used: Mask
    excluded: Mask
    fished_down: bool
    curve: YieldCurve | None = None
    cost_over_price: float | None = None
    line: Line | None = None
    asymptote_fit: Fit | None = None

    def rate_band(self, effort: Floats) -> Band | None:
        """The 95% limits of the catch rate on `curve`. A Y∞ by the book's rule has none."""
        if self.line is not None:
            lower, upper = self.line.band(effort)
            if isinstance(self.curve, Fox):
                return np.exp(lower), np.exp(upper.clip(max=100))
            return lower.clip(min=0), upper.clip(min=0)
        fit = self.asymptote_fit
        if self.curve is None or fit is None or fit.covariance is None:
            return None
        rate = self.curve.rate(effort)
        by_log_alpha = self.curve.virgin_rate * np.exp(-self.curve.decline * effort)
        lower, upper = band_about(
            rate, [rate, by_log_alpha], fit.covariance, fit.degrees_of_freedom
        )
        return lower.clip(min=0), upper

    @property
    def fitted_catch(self) -> Floats:
        """For each year that is used; NaN for the others."""
        rate = np.nan if self.curve is None else self.curve.rate(self.mean_effort)
        return np.where(self.used, self.series.effort * rate, np.nan)

    @property
    def efforts(self) -> Floats:
        """A range that holds the data and every reference point."""
        marks = (self.effort_msy, self.effort_01, self.effort_open_access)
        top = max(np.nanmax(self.series.effort), *(mark or 0 for mark in marks))
        return np.linspace(0, 1.25 * top, 101)

    @table("Catch and effort by year")
    def years(self) -> pd.DataFrame:
        return pd.DataFrame(
            {
                "year": self.series.year,
                "catch": self.series.catch,
                "effort": self.series.effort,
                "mean_effort": self.mean_effort,
                "catch_rate": self.series.rate,
                "fitted_catch": self.fitted_catch,
                "used": self.used,
            }
        )

    @table("Equilibrium yield by effort")
    def yield_curve(self) -> pd.DataFrame | None:
        if self.curve is None:
            return None
        effort = self.efforts[::4]
        return pd.DataFrame(
            {"effort": effort, "yield": self.curve(effort), "catch_rate": self.curve.rate(effort)}
        )


def surplus_yield(
    data: pd.DataFrame,
    *,
    model: str = "schaefer",
    regression: str = "gm",
    averaging: int = 1,
    excluded: Sequence[float] = (),
    asymptote: str = "origin",
    y_inf: float | None = None,
    price: float | None = None,
    cost: float | None = None,
) -> SurplusYieldFit:
    """MSY and its effort from `data` with `year`, `catch` (weight) and `effort`, in their units.

    `model` is "schaefer" or "fox", fitted by "gm" (geometric-mean) or "ols" `regression`; or
    "asymptotic", whose `asymptote` is the one that takes the straightened line through the "origin"
    (or a trial `y_inf`, in the unit of the catch), or that of "least_squares". Each catch rate is
    set against the mean effort of `averaging` years. The years in `excluded` are no points of the
    fit, but their effort still counts in those means. `price` per unit of catch and `cost` per unit
    of effort add MEY and the open-access point.

    Pauly 1984, ICLARM Studies and Reviews 8, chapters 10 and 12, and program FB 26.
    """
    data = as_frame(data, "data", "year", "catch", "effort")
    check_choice("model", model, "schaefer", "fox", "asymptotic")
    check_choice("regression", regression, "gm", "ols")
    check_choice("asymptote", asymptote, "origin", "least_squares")
    window = int(AVERAGING.check(averaging))
    y_inf = Y_INF.check_optional(y_inf)
    price, cost = PRICE.check_optional(price), COST.check_optional(cost)

    series, notes = catch_and_effort(data)
    warnings: list[str] = []
    year, mean_effort = series.year, trailing_mean(series.year, series.effort, window)
    dropped = left_out(year, excluded, "year")
    used = np.isfinite(series.rate) & ~dropped
    unaveraged = used & np.isnan(mean_effort)
    if unaveraged[window - 1 :].any():
        gaps = f"The years jump {gaps_in(year)}. " if gaps_in(year) else ""
        notes.append(
            f"{gaps}Effort is not averaged across a gap, so these years are not used: "
            f"{listed(year[unaveraged])}."
        )
    used &= ~unaveraged
    if model == "fox":
        used, zeros = without_zeros(year, used, series.rate, "The catch")
        warnings += zeros
    require_points(used, 3, "years" if window == 1 else f"years that end a run of {window}")
    effort, rate = mean_effort[used], series.rate[used]
    require_spread(effort, "Effort")

    trend = fit_line(effort, np.log(rate) if model == "fox" else rate)
    if trend.slope >= 0 or np.ptp(rate) <= 1e-9 * rate.max():
        fields: Fields = {"intercept": trend.intercept, "slope": trend.slope, "r2": trend.r2}
        reason = (
            "The catch rate rises with effort, or does not fall, so the fit has no meaning and "
            "gives no MSY. The fleet may have become more efficient, or moved to new grounds."
        )
        doubts: list[str] = [Caution("no_meaning", reason)]
    elif model == "asymptotic":
        fields, doubts = _flat_topped(effort, rate * effort, asymptote, y_inf)
    else:
        certain = trend.limits(trend.slope, trend.slope_se)[1] < 0
        fields, doubts = _domed(effort, rate, model, regression, certain)
    warnings += doubts + no_contrast(effort, "Effort")

    absent = {}
    fished_down = _is_fished_down(year[used], rate)
    if "curve" not in fields:
        wanted = ("y_inf", "effort_01") if model == "asymptotic" else ("effort_msy",)
        absent = dict.fromkeys(("msy", *wanted), doubts[0])
    else:
        if model == "asymptotic":
            absent["msy"] = "This curve has no maximum; f0.1 and Y0.1 take its place."
        else:
            notes.append(_REGRESSIONS[regression])
        if fished_down:
            text = (
                "The catch rate fell over these years. While a stock is being fished down, "
                "equilibrium fits overestimate MSY. Send the data to the biomass dynamic model "
                "(biomass_dynamic)."
            )
            warnings.append(Caution("fished_down", text))
        elif _lags(rate, effort, in_years(year - window, year, series.effort)[used]):
            text = (
                "The catch rate also follows the effort of earlier years, so the stock is not at "
                "equilibrium. Send the data to the biomass dynamic model (biomass_dynamic)."
            )
            warnings.append(Caution("not_at_equilibrium", text))
        if price is not None and cost is not None:
            fields |= _economics(fields["curve"], price, cost)
            if "mey" not in fields:
                reason = (
                    f"Fishing never pays: a unit of effort costs {cost:g}, and earns at most "
                    f"{price * fields['curve'].virgin_rate:.3g}. Check the units of price and cost."
                )
                absent |= dict.fromkeys(("mey", "effort_mey", "effort_open_access"), reason)
                warnings.append(Caution("never_pays", reason))
        elif price is not None or cost is not None:
            notes.append("MEY and the open-access point need both a price and a cost.")

    return SurplusYieldFit(
        n_points=len(rate),
        series=series,
        mean_effort=mean_effort,
        used=used,
        excluded=dropped,
        fished_down=fished_down,
        warnings=tuple(warnings),
        notes=tuple(notes),
        absent=absent,
        **fields,
    )


def _is_fished_down(year: Floats, rate: Floats) -> bool:
    third = max(len(rate) // 3, 1)
    if rate[-third:].mean() >= FISHED_DOWN * rate[:third].mean():
        return False
    return bool((np.diff(rate) < 0).all()) or direction(rate, year, chance=0.1) < 0


def _lags(rate: Floats, effort: Floats, earlier_effort: Floats) -> bool:
    known = np.isfinite(earlier_effort)
    return direction(rate[known], earlier_effort[known], effort[known]) < 0


def _domed(
    effort: Floats, rate: Floats, model: str, regression: str, certain: bool
) -> tuple[Fields, list[str]]:
    ordinate = np.log(rate) if model == "fox" else rate
    line = fit_line(effort, ordinate, geometric_mean=regression == "gm")
    a, b = line.intercept, -line.slope
    curve = Fox(math.exp(a), b) if model == "fox" else Schaefer(a, b / a)
    best = curve.most_profitable(0)
    msy = float(curve(best))
    # Derivatives of ln MSY and of ln effort by the intercept; by the slope, both are 1/b.
    by_intercept = (1.0, 0.0) if model == "fox" else (2 / a, 1 / a)
    fields: Fields = {"curve": curve, "intercept": a, "slope": -b, "slope_se": line.slope_se}
    fields["line"] = line
    for name, value, partial in zip(("msy", "effort_msy"), (msy, best), by_intercept, strict=True):
        se = value * line.derived_se(partial, 1 / b) if certain else None
        fields |= with_log_limits(name, value, se, line.n - 2)

    doubts: list[str] = []
    if not certain:
        text = (
            f"The fall of the catch rate with effort may be chance (r² = {line.r2:.2f}), "
            "so MSY has no upper limit. Do not rely on it."
        )
        doubts.append(Caution("not_fixed", text))
    if not effort.min() <= best <= effort.max():
        text = (
            f"The effort at MSY ({best:.4g}) lies outside the efforts seen ({effort.min():.4g} to "
            f"{effort.max():.4g}): the top of the curve is an extrapolation."
        )
        doubts.append(Caution("extrapolation", text))
    return fields | {"r2": line.r2}, doubts


def _flat_topped(
    effort: Floats, catch: Floats, asymptote: str, trial: float | None
) -> tuple[Fields, list[str]]:
    if fit_line(effort, catch).slope <= 0 or np.ptp(catch) <= 1e-9 * catch.max():
        reason = (
            "The catch does not rise with effort, so an asymptotic curve has no meaning here. "
            "Try the Schaefer or the Fox model."
        )
        return {}, [Caution("no_meaning", reason)]
    fields: Fields
    errors: list[float | None] = [None, None]
    doubts: list[str] = []
    if asymptote == "least_squares":
        fit = by_least_squares(effort, catch)
        y_inf, alpha = np.exp(fit.coefficients)
        errors = [fit.se(0), fit.se(1)]
        fields = {"r2": 1 - fit.rss / (len(catch) * np.var(catch / catch.max()))}
        fields["asymptote_fit"] = fit
    else:
        if trial is not None and trial <= catch.max():
            raise InputError(
                f"The trial Y∞ (y_inf) is {trial:g}, but must be above the largest catch "
                f"({catch.max():g}). Raise it, or leave it blank."
            )
        y_inf = trial or through_origin(effort, catch)
        if y_inf is None or (line := straightened(effort, catch, y_inf)).slope <= 0:
            reason = "No Y∞ takes a rising line through the origin. Try least squares."
            return {}, [Caution("no_meaning", reason)]
        alpha = line.slope
        fields = {"r2": line.r2, "effort_intercept": -line.intercept / alpha}
        if abs(line.intercept) > 0.01:
            text = (
                f"With this trial Y∞ the line meets zero at an effort of "
                f"{fields['effort_intercept']:.3g}, not at the origin, so the curve misses the data."
            )
            doubts.append(Caution("misses_origin", text))
        elif line.r2 < 0.99:
            text = (
                "This fit forces Y∞ above the largest catch, so one good year raises it. Compare "
                "with least squares."
            )
            doubts.append(Caution("forced_asymptote", text))
    effort_01 = math.log(10) / alpha
    if not effort.min() <= effort_01 <= effort.max():
        text = (
            f"f0.1 ({effort_01:.4g}) lies outside the efforts seen ({effort.min():.4g} to "
            f"{effort.max():.4g}), so it is an extrapolation."
        )
        doubts.append(Caution("extrapolation", text))
    for name, value, error in zip(("y_inf", "effort_01"), (y_inf, effort_01), errors, strict=True):
        fields |= with_log_limits(name, value, error and error * value, len(catch) - 2)
    curve = Asymptotic(y_inf * alpha, alpha)
    return fields | {"curve": curve, "alpha": alpha, "yield_01": 0.9 * y_inf}, doubts


def _economics(curve: YieldCurve, price: float, cost: float) -> Fields:
    fields: Fields = {"cost_over_price": cost / price}
    if cost / price >= curve.virgin_rate:
        return fields
    best, open_access = curve.most_profitable(cost / price), curve.break_even(cost / price)
    return fields | {
        "mey": price * float(curve(best)) - cost * best,
        "effort_mey": best,
        "yield_mey": float(curve(best)),
        "effort_open_access": open_access,
        "yield_open_access": open_access * cost / price,
    }
