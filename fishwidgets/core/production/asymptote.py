"""Fitting the flat-topped yield curve Y = Y∞ (1 - exp(-α f)) of Pauly 1984, chapter 12."""

import numpy as np
import scipy

from ..arrays import Floats
from ..least_squares import Fit, fit_nonlinear
from ..regression import Line, fit_line, slope_weights
from .yield_curves import Asymptotic


def straightened(effort: Floats, catch: Floats, y_inf: float) -> Line:
    """The regression of -ln(1 - Y/Y∞) on effort, whose slope is α."""
    return fit_line(effort, -np.log1p(-catch / y_inf))


def through_origin(effort: Floats, catch: Floats) -> float | None:
    """The Y∞ whose straightened line meets the origin, searched from above as the book does."""
    leverage = 1 / len(effort) - effort.mean() * slope_weights(effort)

    def y_inf(log_excess: float) -> float:
        return float(catch.max() * (1 + np.exp(log_excess)))

    def intercept(log_excess: float) -> float:
        return float(leverage @ -np.log1p(-catch / y_inf(log_excess)))

    grid = np.linspace(5, -25, 61)
    positive = np.array([intercept(point) > 0 for point in grid])
    if not (changes := np.flatnonzero(positive[:-1] != positive[1:])).size:
        return None
    return y_inf(
        scipy.optimize.brentq(intercept, grid[changes[0]], grid[changes[0] + 1], xtol=1e-12)
    )


def by_least_squares(effort: Floats, catch: Floats) -> Fit:
    """The coefficients are ln Y∞ and ln α."""
    start = np.log([catch.max(), 2 / effort.mean()])

    def residuals(logs: Floats) -> Floats:
        y_inf, alpha = np.exp(logs)
        return (catch - Asymptotic(y_inf * alpha, alpha)(effort)) / catch.max()

    return fit_nonlinear(residuals, start, (start - 10, start + 10))
