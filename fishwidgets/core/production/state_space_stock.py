"""The stock that a state-space fit implies, year by year, with limits by the delta method."""

import math
from typing import NamedTuple

import numpy as np
from scipy.special import chdtri

from ..arrays import Floats
from .kalman import FLOOR, Observations, Parameters
from .state_space_search import Solution

_DIFFERENCE = 1e-7
_Z = 1.96
# Keeps the limits of a quantity that the data do not fix within floating-point range.
WIDEST_REACH = 30


class Band(NamedTuple):
    """An estimate, or one for each year, with its 95% limits."""

    middle: Floats
    lower: Floats
    upper: Floats


class FittedStock:
    """Column 0 of `sets` is the solution. The others each move one parameter up, then down."""

    def __init__(self, seen: Observations, solution: Solution) -> None:
        self.catch, self.solution = seen.catch, solution
        size = len(solution.logs)
        moves = _DIFFERENCE * np.hstack([np.zeros((size, 1)), np.eye(size), -np.eye(size)])
        with np.errstate(all="ignore"):
            self.sets = sets = Parameters(solution.logs[:, None] + moves)
            filtered = seen.filtered(sets)
            self._x, variances = filtered.smoothed()
        self._variance = variances[:, 0]
        self.residuals = np.full(seen.log_indices.shape, np.nan)
        self.residuals[np.isfinite(seen.log_indices)] = filtered.standardised()[:, 0]
        predicted = np.array([x[0] for x, _ in filtered.predicted])
        self.at_floor = predicted <= math.log(FLOOR) + 1e-9

        self._log_status = self._x - np.log(sets.best_share)
        self._log_f_per_catch = -self._x - np.log(sets.capacity * sets.f_msy)
        self.b_over_k = self._band(self._x, self._variance)
        self.biomass = self._band(self._x + np.log(sets.capacity), self._variance)
        self.b_over_b_msy = self._band(self._log_status, self._variance)
        per_catch = self._band(self._log_f_per_catch, self._variance)
        self.f_over_f_msy = Band(*(seen.catch * part for part in per_catch))

    def _gradient(self, logs: Floats) -> Floats:
        up, down = np.split(logs[..., 1:], 2, axis=-1)
        return (up - down) / (2 * _DIFFERENCE)

    def _band(self, logs: Floats, own_variance: Floats | float = 0.0) -> Band:
        """With no covariance, the limits take the parameters as known."""
        variance = own_variance
        if self.solution.covariance is not None:
            gradient = self._gradient(logs)
            variance = variance + (gradient @ self.solution.covariance * gradient).sum(axis=-1)
        centre, reach = (
            logs[..., 0],
            np.minimum(_Z * np.sqrt(np.maximum(variance, 0)), WIDEST_REACH),
        )
        return Band(np.exp(centre), np.exp(centre - reach), np.exp(centre + reach))

    def limits(self, values: Floats) -> Band:
        """Of a quantity that has a value for each of `sets`."""
        return self._band(np.log(values))

    def status_region(self) -> Floats:
        """The outline of the joint 95% region of the last year's B/Bmsy and F/Fmsy, as two rows."""
        gradients = self._gradient(np.array([self._log_status[-1], self._log_f_per_catch[-1]]))
        covariance = self._variance[-1] * np.array([[1, -1], [-1, 1]])
        if self.solution.covariance is not None:
            covariance += gradients @ self.solution.covariance @ gradients.T
        variances, axes = np.linalg.eigh(covariance)
        radii = np.sqrt(chdtri(2, 0.05) * variances.clip(min=0)).clip(max=WIDEST_REACH)
        angles = np.linspace(0, 2 * math.pi, 60, endpoint=False)
        centre = np.array([[self.b_over_b_msy.middle[-1]], [self.f_over_f_msy.middle[-1]]])
        return centre * np.exp(axes * radii @ np.array([np.cos(angles), np.sin(angles)]))
