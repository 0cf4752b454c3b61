"""The one straight-line regression: ordinary, weighted and geometric mean."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import stdtrit

from .arrays import Floats, floats
from .errors import InputError

# The lower and the upper edge of a fitted curve's 95% confidence band.
Band = tuple[Floats, Floats]


def confidence_limits(value: float, se: float, degrees_of_freedom: float) -> tuple[float, float]:
    """Student's 95% limits."""
    half_width = float(stdtrit(degrees_of_freedom, 0.975)) * se
    return value - half_width, value + half_width


def band_about(
    fitted: Floats, slopes: ArrayLike, covariance: Floats, degrees_of_freedom: float
) -> Band:
    """By the delta method. `slopes` has a row for each coefficient: how `fitted` changes with it."""
    by_coefficient = floats(slopes)
    variance = (by_coefficient * np.tensordot(covariance, by_coefficient, 1)).sum(axis=0)
    half_width = stdtrit(degrees_of_freedom, 0.975) * np.sqrt(np.maximum(variance, 0))
    return fitted - half_width, fitted + half_width


@dataclass(frozen=True)
class Line:
    """A fitted line y = intercept + slope x. Its errors have n - 2 degrees of `freedom` if None."""

    intercept: float
    slope: float
    intercept_se: float
    slope_se: float
    covariance: float
    residual_sd: float
    r2: float
    n: int
    freedom: float | None = None

    @property
    def degrees_of_freedom(self) -> float:
        return self.n - 2 if self.freedom is None else self.freedom

    def __call__(self, x: ArrayLike) -> Floats:
        return self.intercept + self.slope * floats(x)

    def limits(self, value: float, se: float) -> tuple[float, float]:
        """95% limits of something derived from this line."""
        return confidence_limits(value, se, self.degrees_of_freedom)

    @property
    def covariances(self) -> Floats:
        """The matrix, for the intercept and the slope."""
        return floats(
            [[self.intercept_se**2, self.covariance], [self.covariance, self.slope_se**2]]
        )

    def band(self, x: ArrayLike) -> Band:
        """The 95% limits of the line's height at each of `x`."""
        xs = floats(x)
        return band_about(
            self(xs), [np.ones_like(xs), xs], self.covariances, self.degrees_of_freedom
        )

    def derived_se(self, by_intercept: float, by_slope: float) -> float:
        """Delta-method standard error of a function with these two partial derivatives."""
        variance = (
            (by_intercept * self.intercept_se) ** 2
            + (by_slope * self.slope_se) ** 2
            + 2 * by_intercept * by_slope * self.covariance
        )
        return math.sqrt(max(variance, 0.0))


def slope_weights(x: Floats) -> Floats:
    """The ordinary slope of any y on these x is the sum of y times these weights."""
    centred = x - x.mean()
    return floats(centred / (centred @ centred))


def fit_line(
    x: ArrayLike, y: ArrayLike, *, weights: ArrayLike | None = None, geometric_mean: bool = False
) -> Line:
    """Fit a line to three or more points `x` and `y`, each in any one unit.

    `weights` are relative: the degrees of freedom come from the number of points. The
    `geometric_mean` slope is the ordinary slope over |r|, and has the same standard error
    (Ricker 1973, as used by Pauly 1984).
    """
    xs, ys = floats(x), floats(y)
    n = len(xs)
    if n < 3:
        raise InputError(f"A line with an error needs at least three points, but there are {n}.")
    if not (np.isfinite(xs).all() and np.isfinite(ys).all()):
        raise InputError("A point of the regression is not finite. Look for a zero or a blank.")
    w = np.ones(n) if weights is None else floats(weights)
    w = w * n / w.sum()
    x_mean, y_mean = float(w @ xs) / n, float(w @ ys) / n
    dx, dy = xs - x_mean, ys - y_mean
    sxx, syy, sxy = float(w @ dx**2), float(w @ dy**2), float(w @ (dx * dy))
    if sxx <= (1e-12 * x_mean) ** 2 * n:
        raise InputError("All points have the same x, so no line can be fitted to them.")
    slope = sxy / sxx
    variance = float(w @ (dy - slope * dx) ** 2) / (n - 2)
    if geometric_mean:
        if sxy == 0:
            raise InputError("x and y are uncorrelated, so a geometric-mean line has no direction.")
        slope = math.copysign(math.sqrt(syy / sxx), sxy)
    return Line(
        intercept=y_mean - slope * x_mean,
        slope=slope,
        intercept_se=math.sqrt(variance * (1 / n + x_mean**2 / sxx)),
        slope_se=math.sqrt(variance / sxx),
        covariance=-x_mean * variance / sxx,
        residual_sd=math.sqrt(variance),
        r2=min(sxy**2 / (sxx * syy), 1.0) if syy > 0 else 0.0,
        n=n,
    )
