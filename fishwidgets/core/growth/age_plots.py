"""Regressions on sizes at age with a trial asymptote: von Bertalanffy's plot, and its seasonal form."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Annotated, ClassVar

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from .. import glossary as terms
from ..arrays import Floats, floats
from ..cautions import not_fixed
from ..doubt import Caution
from ..errors import InputError
from ..least_squares import fit_at, fit_linear
from ..limits import with_limits
from ..reference_points import Curve
from ..regression import Band, Line, fit_line
from ..results import table
from ..tables import as_sizes_at_age
from ..terms import Term
from ..von_bertalanffy import length_at_age, seasonal_advance
from .curve import AMPLITUDE, SHRINKING, SUMMER_POINT
from .observations import AGE_UNIT, SizesAtAge, sizes_at_age
from .search import TrialFit, choose_asymptote, in_blocks, leading_se, with_error_of_asymptote

WINTER_POINT = Term(
    "winter_point", "Winter point", "yr", "Part of a year of age with least growth."
)


@dataclass(frozen=True, kw_only=True)
class _AgePlot(TrialFit):
    suspects: ClassVar[str] = AGE_UNIT

    t0: Annotated[float, terms.T0]
    t0_se: float
    t0_lower: float
    t0_upper: float
    r2: Annotated[float, terms.R2]
    sample: SizesAtAge

    @table("r² against the trial asymptote")
    def criterion(self) -> pd.DataFrame:
        return self.criterion_frame("r2")


@dataclass(frozen=True, kw_only=True)
class VonBertalanffyPlotFit(_AgePlot):
    """`ordinate` is NaN for a size that reaches the asymptote."""

    ordinate: Floats
    line: Line

    @property
    def fitted(self) -> Floats:
        return self.size_after(self.sample.age - self.t0)

    def band(self, ages: Floats) -> Band | None:
        """95% limits of the `line`. Like those of K, they allow for the error of a best L∞."""
        if self.errors is None:
            return None
        slopes = np.zeros((len(ages), len(self.errors.covariance)))
        slopes[:, 0], slopes[:, 1] = 1, ages
        return self.errors.band(self.line(ages), slopes)

    @table("Points of the plot")
    def points(self) -> pd.DataFrame:
        return self.sample.frame(ordinate=self.ordinate, fitted=self.fitted)


def von_bertalanffy_plot(
    data: pd.DataFrame,
    *,
    linf: float | None = None,
    winf: float | None = None,
    excluded: Sequence[float] = (),
    weighted: bool = True,
    size: str = "length",
    b: float = 3.0,
    surface_factor: float = 1.0,
) -> VonBertalanffyPlotFit:
    """K (per year) and t₀ from the regression of -ln(1 - (L/L∞)^D) on age, for a trial L∞.

    `data` has `age` in years, `length` or `weight`, and optionally `count`, by which means are
    `weighted`. `linf`, or `winf` for weights, is in the unit of the data; with none, the one with
    the highest r² is used. Standard errors take a given asymptote as exact. `excluded` are ages
    (years) to leave out.

    `size` is "length" or "weight", if the data have both. Weights are fitted as W^(1/`b`), where `b`
    is the exponent of the length-weight relation. `surface_factor` is Pauly's D; 1 gives the usual
    curve. Neither has a unit.

    The table `points` has age, the size, count, ordinate, fitted and used.

    Pauly 1984, ICLARM Studies and Reviews 8, chapter 4 and program FB 3.
    """
    data = as_sizes_at_age(data, "length", "weight")
    sample = sizes_at_age(
        data, size=size, surface_factor=surface_factor, b=b, weighted=weighted, excluded=excluded
    )
    sample.require(rows=3, ages=3)
    scale, used = sample.scale, sample.used
    r2_at = _r2_curve(sample, [sample.age[used]])
    asymptote, (fields, warnings, notes) = choose_asymptote(sample, scale.given(linf, winf), r2_at)
    below = np.where(sample.size < asymptote, sample.size, np.nan)
    ordinate = _ordinate(sample, below, asymptote)
    line = fit_line(sample.age[used], ordinate[used], weights=sample.count[used])
    _require_growth(line.slope)
    d, t0 = scale.surface_factor, -line.intercept / line.slope
    age, root = sample.age[used], np.sqrt(sample.count[used])
    design = np.column_stack([root, root * age])
    fit = fit_at([line.intercept, line.slope], root * (ordinate[used] - line(age)), design)
    if linf is None and winf is None:
        fit = with_error_of_asymptote(fit, design, root * np.expm1(line(age)))
    freedom = fit.degrees_of_freedom
    k = with_limits("k", line.slope / d, leading_se(fit, [0, 1 / d]), freedom)
    warnings += not_fixed("K", k["k_lower"])
    if line.n == 3 and linf is None and winf is None:
        warnings.append(
            Caution(
                "exact_fit",
                "Three points fit three parameters exactly, so r² and the limits say nothing.",
            )
        )
    return VonBertalanffyPlotFit(
        **fields,
        **k,
        **with_limits("t0", t0, leading_se(fit, floats([1, t0]) / line.slope), freedom),
        r2=line.r2,
        n_points=line.n,
        sample=sample,
        criterion_at=r2_at,
        errors=fit.errors,
        ordinate=ordinate,
        line=line,
        warnings=tuple(warnings),
        notes=tuple(notes),
    )


@dataclass(frozen=True, kw_only=True)
class SeasonalGrowthFit(_AgePlot):
    amplitude: Annotated[float, AMPLITUDE]
    amplitude_se: float
    amplitude_lower: float
    amplitude_upper: float
    summer_point: Annotated[float, SUMMER_POINT]
    summer_point_se: float | None = None
    summer_point_lower: float | None = None
    summer_point_upper: float | None = None
    winter_point: Annotated[float, WINTER_POINT]
    winter_point_se: float | None = None
    winter_point_lower: float | None = None
    winter_point_upper: float | None = None

    def length_at(self, age: ArrayLike) -> Floats:
        curve = self.asymptote, self.k, self.t0, self.scale.surface_factor
        return length_at_age(age, *curve, amplitude=self.amplitude, summer_point=self.summer_point)

    def band(self, ages: Floats) -> Band | None:
        """95% limits of `length_at`: those of the regression, turned back into lengths."""
        if self.errors is None:
            return None
        season = seasonal_advance(ages, self.amplitude, self.summer_point)
        ordinate = self.k * self.scale.surface_factor * (ages - self.t0 + season)
        turns = 2 * np.pi * ages
        slopes = [np.ones(len(ages)), ages, np.sin(turns), np.cos(turns), np.expm1(ordinate)]
        # The last is the slope in L∞, which has an error only if it was estimated.
        limits = self.errors.band(ordinate, floats(slopes[: len(self.errors.covariance)]).T)
        lower, upper = (-self.scale.raised(self.asymptote) * np.expm1(-edge) for edge in limits)
        return self._as_sizes((lower, upper))

    @table("Observed and fitted lengths")
    def points(self) -> pd.DataFrame:
        fitted = self.length_at(self.sample.age)
        frame = self.sample.frame(fitted=fitted, residual=self.sample.size - fitted)
        return frame.drop(columns="count")


def seasonal_growth(
    data: pd.DataFrame,
    *,
    linf: float | None = None,
    excluded: Sequence[float] = (),
    surface_factor: float = 1.0,
) -> SeasonalGrowthFit:
    """K (per year), t₀, the amplitude C and tₛ of seasonal growth, for a trial L∞.

    `data` has `age` in years with its fraction (or `age_months`), and `length`. `linf` is in the
    unit of the lengths; with none, the one with the highest R² is used. Standard errors take a given
    L∞ as exact. `excluded` are ages (years) to leave out. `surface_factor` is Pauly's D, which has
    no unit; 1 gives the usual curve.

    The table `points` has age, length, fitted, residual and used.

    Pauly 1984, ICLARM Studies and Reviews 8, chapter 4 and program FB 7.
    """
    data = as_sizes_at_age(data, "length", "weight")
    sample = sizes_at_age(data, surface_factor=surface_factor, weighted=False, excluded=excluded)
    if sample.scale.by_weight:
        raise InputError("The seasonal curve holds for lengths only, but the data have weights.")
    sample.require(rows=6, ages=5)
    age = sample.age[sample.used]
    predictors = floats([age, np.sin(2 * np.pi * age), np.cos(2 * np.pi * age)])
    if np.linalg.eigvalsh(np.cov(predictors[1:]))[0] < 1e-3:
        raise InputError(
            "The ages fall at too few times of the year to show seasons. Give them with their "
            "fraction, such as 1.25, from at least three well-spaced months."
        )
    r2_at = _r2_curve(sample, predictors)
    asymptote, (fields, warnings, notes) = choose_asymptote(
        sample, sample.scale.given(linf, None), r2_at
    )
    fit = fit_linear(predictors, _ordinate(sample, sample.size[sample.used], asymptote))
    if fit.covariance is None:
        raise InputError("These ages cannot tell the seasons from the trend. Add other months.")
    intercept, rate, sine, cosine = fit.coefficients.tolist()
    _require_growth(rate)
    if linf is None:
        design = np.column_stack([np.ones(len(age)), *predictors])
        fit = with_error_of_asymptote(fit, design, np.expm1(design @ fit.coefficients))
    d, t0 = sample.scale.surface_factor, -intercept / rate
    swing, phase = math.hypot(sine, cosine), math.atan2(-cosine, sine)
    amplitude, summer_point = 2 * np.pi * swing / rate, phase / (2 * np.pi) % 1
    along, across = [math.cos(phase), -math.sin(phase)], [math.sin(phase), math.cos(phase)]

    estimates = {
        "k": (rate / d, [0, 1 / d, 0, 0]),
        "t0": (t0, floats([1, t0, 0, 0]) / rate),
        "amplitude": (amplitude, floats([0, -swing / rate, *along]) * 2 * np.pi / rate),
    }
    for name, (value, gradient) in estimates.items():
        fields |= with_limits(name, value, leading_se(fit, gradient), fit.degrees_of_freedom)
    seasonal = fields["amplitude_lower"] > 0 and amplitude > 1e-6
    timing_se = leading_se(fit, floats([0, 0, *across]) / (2 * np.pi * swing)) if seasonal else None
    for name, value in ("summer_point", summer_point), ("winter_point", (summer_point + 0.5) % 1):
        fields |= with_limits(name, value, timing_se, fit.degrees_of_freedom)
    if not seasonal:
        fields["amplitude_lower"] = 0.0
        warnings.append(
            Caution(
                "no_seasons", "C cannot be told from zero, so tₛ and the winter point mean little."
            )
        )
    if amplitude > 1:
        warnings.append(SHRINKING)
    warnings += not_fixed("K", fields["k_lower"])
    if np.ptp(age) < 0.9:
        warnings.append(
            Caution(
                "short_span",
                "The ages span less than a year, so season and trend are hard to separate.",
            )
        )
    if "count" in data:
        notes.append("The counts are not used: every row has the same weight in this fit.")
    return SeasonalGrowthFit(
        **fields,
        r2=float(r2_at(floats([asymptote]))[0]),
        n_points=len(age),
        errors=fit.errors,
        sample=sample,
        criterion_at=r2_at,
        warnings=tuple(warnings),
        notes=tuple(notes),
    )


def _ordinate(sample: SizesAtAge, sizes: Floats, asymptote: float | Floats) -> Floats:
    return -np.log1p(-sample.scale.raised(sizes / asymptote))


def _r2_curve(sample: SizesAtAge, predictors: ArrayLike) -> Curve:
    """r² of the weighted regression of the ordinate on `predictors`, against the asymptote."""
    sizes, share = sample.size[sample.used], sample.count[sample.used]
    share = share / share.sum()

    def centred(rows: Floats) -> Floats:
        return (rows - (rows @ share)[:, None]) * np.sqrt(share)

    ages_and_sizes = centred(floats([sample.age[sample.used], sizes]))
    _require_growth(float(ages_and_sizes[0] @ ages_and_sizes[1]) if np.ptp(sizes) else 0)
    basis = np.linalg.qr(centred(floats(predictors)).T)[0]

    def r2_at(asymptotes: Floats) -> Floats:
        ordinates = centred(_ordinate(sample, sizes, asymptotes[:, None]))
        return np.minimum(((ordinates @ basis) ** 2).sum(axis=1) / (ordinates**2).sum(axis=1), 1)

    return in_blocks(r2_at, len(sizes))


def _require_growth(trend: float) -> None:
    if trend <= 0:
        raise InputError(
            "Sizes do not rise with age, so K would be zero or negative. Check the columns."
        )
