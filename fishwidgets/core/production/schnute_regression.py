"""Schnute's regression: the Schaefer model without equilibrium, and next year's catch."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Annotated, ClassVar

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike
from scipy.special import stdtrit

from .. import glossary as terms
from ..arrays import Floats, Mask, floats, listed
from ..doubt import Caution
from ..errors import InputError
from ..least_squares import Fit, fit_linear
from ..limits import Fields, with_limits, with_log_limits
from ..points import left_out
from ..regression import Band, band_about
from ..results import Result, table
from ..tables import as_frame
from ..terms import Term, check_choice
from .diagnostics import no_contrast, streakiness
from .schnute_model import SchnuteModel, pair_means
from .series import (
    CatchEffort,
    catch_and_effort,
    consecutive,
    gaps_in,
    require_points,
    without_zeros,
)
from .terms import CARRYING_CAPACITY, EFFORT_MSY, Q, R

NEXT_EFFORT = terms.EFFORT.but(
    name="next_effort", label="Next effort", help="Next year's effort. Blank repeats the last."
)
NEXT_CATCH = Term("next_catch", "Next catch", "{catch}", "Catch predicted at next year's effort.")
FAILURE_INDEX = Term("failure_index", "Failure index", "", "1 − R²: near 1, the model has failed.")
RESIDUAL_VARIANCE = Term("residual_variance", "Residual variance", "", "Of the regression.")
EFFORT_SLOPE = Term(
    "effort_slope", "b₁", "", "Coefficient of mean effort: −q.", words="Effect of effort"
)
RATE_SLOPE = Term(
    "rate_slope",
    "b₂",
    "",
    "Coefficient of mean catch rate: −r / (q K).",
    words="Effect of catch rate",
)

POOR_R2 = 0.3


@dataclass(frozen=True, kw_only=True)
class SchnuteFit(Result):
    """`model` is None if a sign is impossible.

    `change`, `fitted_change`, `used` and `excluded` describe the pair that ends in each year.
    `covariance` is that of the coefficients, with any allowance for the overlap of the pairs.
    """

    suspects: ClassVar[str] = "the catch and the effort"

    msy: Annotated[float | None, terms.MSY] = None
    msy_se: float | None = None
    msy_lower: float | None = None
    msy_upper: float | None = None
    effort_msy: Annotated[float | None, EFFORT_MSY] = None
    effort_msy_se: float | None = None
    effort_msy_lower: float | None = None
    effort_msy_upper: float | None = None
    r: Annotated[float | None, R] = None
    r_se: float | None = None
    r_lower: float | None = None
    r_upper: float | None = None
    carrying_capacity: Annotated[float | None, CARRYING_CAPACITY] = None
    carrying_capacity_se: float | None = None
    carrying_capacity_lower: float | None = None
    carrying_capacity_upper: float | None = None
    q: Annotated[float | None, Q] = None
    q_se: float | None = None
    q_lower: float | None = None
    q_upper: float | None = None
    next_effort: Annotated[float | None, NEXT_EFFORT] = None
    next_catch: Annotated[float | None, NEXT_CATCH] = None
    next_catch_lower: float | None = None
    next_catch_upper: float | None = None
    r2: Annotated[float, terms.R2.but(label="R²", words=terms.R2.words)]
    failure_index: Annotated[float, FAILURE_INDEX]
    residual_variance: Annotated[float, RESIDUAL_VARIANCE]
    intercept: Annotated[float, terms.INTERCEPT]
    effort_slope: Annotated[float, EFFORT_SLOPE]
    rate_slope: Annotated[float, RATE_SLOPE]
    n_points: Annotated[int, terms.N_POINTS]
    series: CatchEffort
    change: Floats
    fitted_change: Floats
    used: Mask
    excluded: Mask
    regression: Fit
    model: SchnuteModel | None = None
    covariance: Floats | None = None

    @property
    def change_band(self) -> Band:
        """The 95% limits of `fitted_change`."""
        effort, rate = pair_means(self.series.effort), pair_means(self.series.rate)
        return self._band(self.fitted_change, [np.ones(len(effort)), effort, rate])

    def yield_band(self, effort: Floats) -> Band | None:
        """The 95% limits of the equilibrium catch. There are none if MSY has none."""
        if self.msy_upper is None:
            return None
        crowding = -self.rate_slope
        catch = effort * (self.intercept + self.effort_slope * effort) / crowding
        lower, upper = self._band(catch, floats([effort, effort**2, catch]) / crowding)
        return lower.clip(min=0), upper.clip(min=0)

    def _band(self, fitted: Floats, slopes: ArrayLike) -> Band:
        assert self.covariance is not None
        return band_about(fitted, slopes, self.covariance, self.regression.degrees_of_freedom)

    def forecast(self, effort: ArrayLike) -> Floats:
        """Next year's catch at each effort, and its 95% limits: three rows."""
        if self.model is None or self.next_catch is None:
            raise InputError(self.absent["next_catch"])
        return _forecast(self.model, self.regression, self.series, floats(effort))

    @table("Pairs of years")
    def pairs(self) -> pd.DataFrame:
        columns = {
            "year": self.series.year,
            "mean_effort": pair_means(self.series.effort),
            "mean_catch_rate": pair_means(self.series.rate),
            "log_change": self.change,
            "fitted": self.fitted_change,
            "used": self.used,
        }
        return pd.DataFrame(columns)[1:].reset_index(drop=True)

    @table("Equilibria")
    def equilibria(self) -> pd.DataFrame | None:
        return None if self.model is None else self.model.equilibria()

    @table("Next year's catch by effort")
    def next_year(self) -> pd.DataFrame | None:
        if self.next_catch is None:
            return None
        effort = self.series.effort[-1] * np.arange(1, 21) / 10
        catch, lower, upper = self.forecast(effort)
        return pd.DataFrame({"effort": effort, "catch": catch, "lower": lower, "upper": upper})


def schnute(
    data: pd.DataFrame,
    *,
    next_effort: float | None = None,
    excluded: Sequence[float] = (),
    pairs: str = "overlapping",
) -> SchnuteFit:
    """r (per year), K, q and MSY from yearly changes in the catch rate.

    `data` has the columns `year`, `catch` (a weight) and `effort`, each in any one unit. Each pair
    of consecutive years is a point; `excluded` names pairs by their later year. The catch of the
    year after the last is predicted at `next_effort` (in the unit of the effort), by default the
    last effort. The limits of the estimates take the `pairs` as "overlapping" by a year, or as
    "independent".

    Schnute 1977, as in Pauly 1984, ICLARM Studies and Reviews 8, chapter 10 and program FB 27;
    Marshall 1978, CAFSAC Research Document 78/12, program SCHNUT.
    """
    data = as_frame(data, "data", "year", "catch", "effort")
    check_choice("pairs", pairs, "overlapping", "independent")
    next_effort = NEXT_EFFORT.check_optional(next_effort)
    series, notes = catch_and_effort(data)
    year = series.year
    known, warnings = without_zeros(year, np.isfinite(series.rate), series.rate, "The catch")
    change = np.diff(np.log(np.where(known, series.rate, np.nan)), prepend=np.nan)
    change[1:][~consecutive(year)] = np.nan
    gaps = gaps_in(year)
    if gaps:
        notes.append(f"The years jump {gaps}. No pair is formed across a gap.")
    dropped = left_out(year, excluded, "year")
    used = np.isfinite(change) & ~dropped
    jumps = f" (the years jump {gaps})" if gaps else ""
    require_points(used, 4, f"pairs of consecutive years{jumps}")

    predictors = np.array([pair_means(series.effort), pair_means(series.rate)])
    fit = fit_linear(predictors[:, used], change[used])
    if fit.covariance is None or np.ptp(change[used]) < 1e-12:
        raise InputError(
            "The effects of effort and of stock size cannot be told apart: one is constant, they "
            "move in step, or the catch rate changes alike in every year. More varied years are needed."
        )
    failure = min(fit.rss / float(used.sum() * change[used].var()), 1.0)
    r, effort_slope, rate_slope = map(float, fit.coefficients)

    warnings += no_contrast(series.effort[known], "Effort")
    if streakiness(fit.residuals) < -2:
        text = (
            "Each change in the catch rate tends to be undone the next year, a sign of error in "
            "the catch rates. The biomass dynamic model (biomass_dynamic) allows for that."
        )
        warnings.append(Caution("noisy_catch_rates", text))

    allowing = (
        _with_overlap(fit, predictors[:, used], year[used]) if pairs == "overlapping" else fit
    )
    fields: Fields = {}
    absent = {}
    signs = {"r": r, "q": -effort_slope, "r/(qK)": -rate_slope}
    if wrong := [f"{name} = {value:.3g}" for name, value in signs.items() if value <= 0]:
        reason = (
            f"The regression has impossible signs ({listed(wrong)}; all must be positive), so it "
            "has no meaning and gives no MSY. Try the biomass dynamic model."
        )
        absent = dict.fromkeys(("msy", "effort_msy", "r", "carrying_capacity", "q"), reason)
        absent["next_catch"] = reason
        warnings.append(Caution("no_meaning", reason))
    else:
        model = SchnuteModel(r, r / (effort_slope * rate_slope), -effort_slope)
        fields, doubts = _estimates(model, allowing)
        if pairs == "overlapping":
            notes.append("The limits allow for the year that each pair shares with the next.")
        if 1 - failure < POOR_R2:
            text = (
                f"R² is only {1 - failure:.3f}: the model explains little of the yearly changes "
                "in the catch rate. Do not rely on its estimates."
            )
            warnings.append(Caution("poor_fit", text))
        warnings += doubts
        if known[-1]:
            planned = float(series.effort[-1]) if next_effort is None else next_effort
            names = ("next_catch", "next_catch_lower", "next_catch_upper")
            fields |= zip(
                names, _forecast(model, fit, series, floats([planned]))[:, 0], strict=True
            )
            fields["next_effort"] = planned
        else:
            absent["next_catch"] = f"The last year, {year[-1]:g}, has no catch rate to start from."

    return SchnuteFit(
        r2=1 - failure,
        failure_index=failure,
        residual_variance=fit.rss / fit.degrees_of_freedom,
        intercept=r,
        effort_slope=effort_slope,
        rate_slope=rate_slope,
        n_points=int(used.sum()),
        series=series,
        change=change,
        fitted_change=np.where(np.isnan(change), np.nan, r + fit.coefficients[1:] @ predictors),
        used=used,
        excluded=dropped,
        regression=fit,
        covariance=allowing.covariance,
        warnings=tuple(warnings),
        notes=tuple(notes),
        absent=absent,
        **fields,
    )


def _with_overlap(fit: Fit, predictors: Floats, year: Floats) -> Fit:
    """A good year raises both changes that it enters, so neighbouring errors are correlated.

    By 1/2 if growth varies from year to year, and by less if it varies within years too, or the
    catch rates have error. The least-squares residuals understate it.
    """
    assert fit.covariance is not None
    if fit.rss == 0:
        return fit
    n, residuals, adjacent = len(year), fit.residuals, consecutive(year)
    seen = (residuals[1:] * residuals[:-1])[adjacent].sum() / fit.rss
    correlation = np.clip(seen + len(fit.coefficients) / n, 0, 0.5)
    design = np.column_stack([np.ones(n), *predictors])
    # Each year's pull on the coefficients: (X'X)⁻¹ X'.
    pull = fit.covariance @ design.T * fit.degrees_of_freedom / fit.rss
    shared = (pull[:, 1:] * adjacent) @ pull[:, :-1].T
    extra = correlation * (shared + shared.T) * fit.rss / fit.degrees_of_freedom
    return replace(fit, covariance=fit.covariance + extra)


def _estimates(model: SchnuteModel, fit: Fit) -> tuple[Fields, list[str]]:
    freedom = fit.degrees_of_freedom
    fields: Fields = {"model": model}
    fields |= with_limits("r", model.r, fit.se(0), freedom)
    fields |= with_limits("q", model.q, fit.se(1), freedom)
    crowding_lower = with_limits("b", model.crowding, fit.se(2), freedom)["b_lower"]
    lower = {"r": fields["r_lower"], "q": fields["q_lower"], "r/(qK)": crowding_lower}
    unsure = [name for name, limit in lower.items() if limit <= 0]
    best = model.curve.most_profitable(0)
    # Each is a product of powers of the three coefficients.
    for name, value, powers in (
        ("msy", float(model.curve(best)), [2, -1, -1]),
        ("effort_msy", best, [1, -1, 0]),
        ("carrying_capacity", model.carrying_capacity, [1, -1, -1]),
    ):
        se = None if unsure else fit.derived_se(value * floats(powers) / fit.coefficients)
        fields |= with_log_limits(name, value, se, freedom)
    doubt = f"The 95% limits of {listed(unsure)} include zero, so none can be put on MSY or K."
    return fields, [Caution("not_fixed", doubt)] if unsure else []


def _forecast(model: SchnuteModel, fit: Fit, series: CatchEffort, effort: Floats) -> Floats:
    assert fit.covariance is not None
    last_effort, last_rate = series.effort[-1], series.rate[-1]
    point = np.array(np.broadcast_arrays(1.0, (effort + last_effort) / 2, last_rate))
    variance = fit.rss / fit.degrees_of_freedom + (point * (fit.covariance @ point)).sum(axis=0)
    reach = stdtrit(fit.degrees_of_freedom, 0.975) * np.sqrt(variance)
    return model.next_catch(effort, last_effort, last_rate, np.outer([0, -1, 1], reach))
