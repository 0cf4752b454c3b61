"""Fits with several coefficients, linear or not, and their standard errors."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
import scipy
from numpy.typing import ArrayLike

from .arrays import Floats, floats
from .errors import InputError
from .regression import Band, Line, band_about, confidence_limits


@dataclass(frozen=True, eq=False)
class JointErrors:
    """The covariance of a curve's parameters, from which its confidence band follows."""

    covariance: Floats
    degrees_of_freedom: float

    @classmethod
    def of_line(cls, line: Line) -> "JointErrors":
        """Of the intercept and the slope."""
        return cls(line.covariances, line.degrees_of_freedom)

    def band(self, values: Floats, slopes: Floats) -> Band:
        """By the delta method. The last axis of `slopes` has each value's partial derivatives."""
        by_parameter = np.moveaxis(slopes, -1, 0)
        return band_about(values, by_parameter, self.covariance, self.degrees_of_freedom)

    def band_of_line(self, values: Floats, x: Floats) -> Band:
        """For parameters that are an intercept and a slope in `x`."""
        return self.band(values, np.column_stack([np.ones(len(x)), x]))


@dataclass(frozen=True, eq=False)
class Fit:
    """`covariance` is None if the data cannot tell the coefficients apart."""

    coefficients: Floats
    residuals: Floats
    covariance: Floats | None
    converged: bool = True

    @property
    def rss(self) -> float:
        return float(self.residuals @ self.residuals)

    @property
    def degrees_of_freedom(self) -> int:
        return len(self.residuals) - len(self.coefficients)

    def derived_se(self, gradient: ArrayLike) -> float | None:
        """Delta-method standard error of a function with these partial derivatives."""
        if self.covariance is None:
            return None
        return max(float(floats(gradient) @ self.covariance @ floats(gradient)), 0.0) ** 0.5

    @property
    def errors(self) -> JointErrors | None:
        if self.covariance is None:
            return None
        return JointErrors(self.covariance, self.degrees_of_freedom)

    def se(self, index: int) -> float | None:
        return self.derived_se(np.eye(len(self.coefficients))[index])

    def limits(self, value: float, se: float | None) -> tuple[float | None, float | None]:
        return (None, None) if se is None else confidence_limits(value, se, self.degrees_of_freedom)


def fit_at(
    coefficients: ArrayLike, residuals: Floats, jacobian: Floats, converged: bool = True
) -> Fit:
    """The Fit for an optimum that is already known.

    At these `coefficients`, each point has one of the `residuals` and a row of the `jacobian`, its
    derivatives in the coefficients. `converged` says whether the search settled.
    """
    n, count = jacobian.shape
    if n <= count:
        raise InputError(
            f"{count} coefficients need at least {count + 1} points, but there are {n}."
        )
    scale = np.linalg.norm(jacobian, axis=0)
    covariance = None
    if np.isfinite(scale).all() and scale.all():
        _, singular, axes = np.linalg.svd(jacobian / scale, full_matrices=False)
        if singular[-1] > 1e-9 * singular[0]:
            inverse = (axes.T / singular**2) @ axes / np.outer(scale, scale)
            covariance = inverse * (residuals @ residuals) / (n - count)
    return Fit(floats(coefficients), residuals, covariance, converged)


def fit_linear(predictors: ArrayLike, y: ArrayLike) -> Fit:
    """Multiple regression of `y` on a list of `predictors`. The first coefficient is the intercept."""
    ys = floats(y)
    design = np.column_stack([np.ones_like(ys), *floats(predictors)])
    if not (np.isfinite(design).all() and np.isfinite(ys).all()):
        raise InputError("A point of the regression is not finite. Look for a zero or a blank.")
    scale = np.linalg.norm(design, axis=0)
    scale[scale == 0] = 1
    coefficients = np.linalg.lstsq(design / scale, ys)[0] / scale
    return fit_at(coefficients, ys - design @ coefficients, design)


def fit_nonlinear(
    residuals: Callable[[Floats], Floats],
    start: ArrayLike,
    bounds: tuple[ArrayLike, ArrayLike] = (-np.inf, np.inf),
) -> Fit:
    """Minimise the sum of squares of `residuals`, a function of the coefficients, from `start`.

    `bounds` are the lowest and the highest coefficients allowed.
    """
    first = np.clip(floats(start), *map(floats, bounds))
    if not np.isfinite(residuals(first)).all():
        raise InputError(
            "The fit cannot start from these data. Look for a zero or an extreme value."
        )
    found = scipy.optimize.least_squares(
        residuals, first, bounds=bounds, x_scale="jac", ftol=1e-13, xtol=1e-13, gtol=1e-13
    )
    return fit_at(found.x, found.fun, found.jac, bool(found.success))


def minimise_squares(
    residuals: Callable[[Floats], Floats], jacobian: Callable[[Floats], Floats], start: Floats
) -> Floats:
    """The coefficients alone that minimise the sum of squares of `residuals`, from `start`.

    `jacobian` gives their derivatives, and there are no bounds.
    MINPACK takes the steps, in a small part of the time that `fit_nonlinear` needs.
    """
    found = scipy.optimize.leastsq(
        residuals, start, Dfun=jacobian, full_output=True, ftol=1e-13, xtol=1e-10
    )
    return floats(found[0])


def minimise_profile(
    squares: Callable[[Floats], Floats], slope: Callable[[float], float], trials: Floats
) -> float | None:
    """The one coefficient that is left when all others have been solved for in closed form.

    `squares` gives the sum of squares at each of the rising `trials`, and `slope` its derivative at
    one value, or a positive multiple of it. None if the least is at an end of the trials.
    """
    best = int(squares(trials).argmin())
    if not 0 < best < len(trials) - 1:
        return None
    low, high = trials[best - 1], trials[best + 1]
    if not slope(low) < 0 < slope(high):
        return None
    return float(scipy.optimize.brentq(slope, low, high, xtol=1e-12 * (high - low)))
