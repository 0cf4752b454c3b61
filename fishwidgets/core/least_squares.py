"""Fits with several coefficients, linear or not, and their standard errors."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
import scipy
from numpy.typing import ArrayLike

from .arrays import Floats, floats
from .errors import InputError
from .regression import confidence_limits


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

    def se(self, index: int) -> float | None:
        return self.derived_se(np.eye(len(self.coefficients))[index])

    def limits(self, value: float, se: float | None) -> tuple[float | None, float | None]:
        return (None, None) if se is None else confidence_limits(value, se, self.degrees_of_freedom)


def fit_at(
    coefficients: ArrayLike, residuals: Floats, jacobian: Floats, converged: bool = True
) -> Fit:
    """The Fit for an optimum that is already known."""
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
    """Multiple regression on a list of predictors. The first coefficient is the intercept."""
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
    """Minimise the sum of squares of `residuals(coefficients)`, from `start`."""
    first = np.clip(floats(start), *map(floats, bounds))
    if not np.isfinite(residuals(first)).all():
        raise InputError(
            "The fit cannot start from these data. Look for a zero or an extreme value."
        )
    found = scipy.optimize.least_squares(
        residuals, first, bounds=bounds, x_scale="jac", ftol=1e-13, xtol=1e-13, gtol=1e-13
    )
    return fit_at(found.x, found.fun, found.jac, bool(found.success))
