"""A growth curve from sizes at age, by nonlinear least squares."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Annotated, ClassVar

import numpy as np
import pandas as pd

from .. import glossary as terms
from ..arrays import Floats
from ..doubt import Caution
from ..errors import InputError
from ..least_squares import fit_nonlinear
from ..limits import with_limits
from ..results import table
from ..tables import as_sizes_at_age
from .least_squares_errors import RESIDUAL_SD, RSS, fit_covariance
from .observations import AGE_UNIT, SizesAtAge, sizes_at_age
from .parameters import FASTEST_K, GrowthParameters, cannot_fix, free_parameters
from .search import FLAT, STRAIGHT, best_rate, in_blocks


@dataclass(frozen=True, kw_only=True)
class GrowthCurveFit(GrowthParameters):
    """`fitted` has a value for every row of the data, used or not."""

    suspects: ClassVar[str] = AGE_UNIT

    t0: Annotated[float, terms.T0]
    t0_se: float
    t0_lower: float
    t0_upper: float
    r2: Annotated[float, terms.R2]
    rss: Annotated[float, RSS]
    residual_sd: Annotated[float, RESIDUAL_SD]
    sample: SizesAtAge
    fitted: Floats
    total_squares: float
    first_age: float
    last_age: float

    @table("Observed and fitted sizes")
    def points(self) -> pd.DataFrame:
        size = self.sample.size
        residual = size - self.fitted
        relative = residual / np.where(size > 0, size, np.nan)
        return self.sample.frame(fitted=self.fitted, residual=residual, relative_residual=relative)

    @table("Analysis of variance, about zero")
    def anova(self) -> pd.DataFrame:
        squares = np.array([self.total_squares - self.rss, self.rss, self.total_squares])
        freedom = np.array([3, self.n_points - 3, self.n_points])
        return pd.DataFrame(
            {
                "source": ["regression", "residual", "total"],
                "sum_of_squares": squares,
                "degrees_of_freedom": freedom,
                "mean_square": squares / freedom,
            }
        )


def growth_fit(
    data: pd.DataFrame,
    *,
    first_age: float | None = None,
    last_age: float | None = None,
    excluded: Sequence[float] = (),
    weighted: bool = True,
    size: str = "length",
    b: float = 3.0,
    surface_factor: float = 1.0,
    standard_errors: str = "auto",
) -> GrowthCurveFit:
    """L∞, K (per year) and t₀ (years) by least squares, from single fish or mean sizes.

    `data` has `age` in years, `length` or `weight`, and optionally `count`, by which means are
    `weighted`. Weights are fitted as W^(1/b). Ages from `first_age` to `last_age` are used, less
    those in `excluded`. `standard_errors` are "classical", "robust" to uneven scatter, or "auto":
    robust from 20 points.
    `age_months` may stand for `age`.

    The table `points` has age, the size, count, fitted, residual, relative_residual and used.

    Marshall 1978, CAFSAC Research Document 78/12, program VONB.
    """
    data = as_sizes_at_age(data, "length", "weight")
    sample = sizes_at_age(
        data,
        size=size,
        surface_factor=surface_factor,
        b=b,
        weighted=weighted,
        excluded=excluded,
        first_age=first_age,
        last_age=last_age,
    )
    sample.require(rows=4, ages=3)
    scale, used = sample.scale, sample.used
    age, observed = sample.age[used], sample.size[used] ** (1 / scale.b)
    weights = sample.count[used] / sample.count[used].mean()
    root, power = np.sqrt(weights), 1 / scale.surface_factor

    def misfit(parameters: Floats) -> Floats:
        return root * (observed - _signed_power(_raised_size(age, *parameters), power))

    parameters = _fit_raised_sizes(sample, weights)
    if power != 1:
        refined = fit_nonlinear(misfit, parameters, ([0, 0, -np.inf], np.inf))
        if not refined.converged:
            raise InputError(cannot_fix(sample, "the fit does not settle with this surface factor"))
        parameters = refined.coefficients
    asymptote, rate, t0 = parameters.tolist()

    raised, residuals = _raised_size(age, *parameters), misfit(parameters)
    to_go = asymptote - raised
    slopes = np.column_stack([raised / asymptote, to_go * (age - t0), -to_go * rate])
    jacobian = slopes * (root * power * np.abs(raised) ** (power - 1))[:, None]
    covariance, freedom = fit_covariance(sample, residuals, jacobian, standard_errors)
    fields, warnings, notes = free_parameters(
        sample, asymptote, rate, covariance[:2, :2], freedom[:2]
    )
    if t0 > age.min() and observed[age.argmin()] > 0:
        warnings.append(
            Caution(
                "t0_above_youngest",
                f"t₀ ({t0:.3g}) is above the youngest age ({age.min():g}), where the fitted size is "
                "negative. The curve does not suit the youngest fish.",
            )
        )
    elif t0 < -max(2, 0.5 * age.max()):
        warnings.append(
            Caution(
                "t0_far_below_zero",
                f"t₀ is far below zero ({t0:.3g}). Young fish may be missing, or only the largest of "
                "them caught, which makes K too low. With relative ages t₀ has no meaning.",
            )
        )
    rss = float(residuals @ residuals)
    return GrowthCurveFit(
        **fields,
        **with_limits("t0", t0, float(covariance[2, 2]) ** 0.5, freedom[2]),
        n_points=len(age),
        r2=1 - rss / float(weights @ (observed - np.average(observed, weights=weights)) ** 2),
        rss=rss,
        residual_sd=(rss / (len(age) - 3)) ** 0.5,
        sample=sample,
        fitted=_signed_power(_raised_size(sample.age, *parameters), 1 / scale.power),
        first_age=float(age.min()),
        last_age=float(age.max()),
        total_squares=float(weights @ observed**2),
        warnings=tuple(warnings),
        notes=tuple(notes),
    )


def _raised_size(age: Floats, asymptote: float, rate: float, t0: float) -> Floats:
    """Unlike `length_at_age` this goes negative before t₀, as least squares needs it to."""
    return -asymptote * np.expm1(np.minimum(-rate * (age - t0), 20))


def _signed_power(values: Floats, power: float) -> Floats:
    return np.sign(values) * np.abs(values) ** power


def _fit_raised_sizes(sample: SizesAtAge, weights: Floats) -> Floats:
    """The asymptote, rate and t₀ of the ordinary curve through the raised sizes."""
    ages, group = np.unique(sample.age[sample.used], return_inverse=True)
    share = np.bincount(group, weights) / weights.sum()
    raised = sample.scale.raised(sample.size[sample.used])
    means = np.bincount(group, weights * raised) / np.bincount(group, weights)
    overall, elapsed = float(share @ means), ages - ages[0]

    def regress(rates: Floats) -> tuple[Floats, Floats, Floats]:
        """The mean and variance of the share of growth done, and its covariance with size."""
        done = -np.expm1(-np.outer(rates, elapsed))
        mean = done @ share
        done -= mean[:, None]
        return mean, done**2 @ share, done @ (share * (means - overall))

    def correlation(rates: Floats) -> Floats:
        _, variance, covariance = regress(rates)
        return covariance / np.sqrt(variance)

    if (share * (means - overall)) @ elapsed <= 1e-12 * overall * elapsed[-1]:
        raise InputError(
            f"The data cannot fix {sample.scale.asymptote.label}: sizes do not rise with age. "
            "Check the columns, or try adding younger fish."
        )
    fastest = min(FLAT / elapsed[1], FASTEST_K)
    rate = best_rate(sample, in_blocks(correlation, len(ages)), STRAIGHT / elapsed[-1], fastest)
    mean, variance, covariance = (float(part[0]) for part in regress(np.array([rate])))
    rise = covariance / variance
    asymptote = overall + rise * (1 - mean)
    return np.array([asymptote, rate, ages[0] + np.log(rise / asymptote) / rate])
