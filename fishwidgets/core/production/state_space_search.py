"""Finding the most probable parameters of a state-space production model, and their covariance."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from itertools import product

import numpy as np

from ..arrays import Floats, Mask
from .kalman import FIRST, MSY, PER_INDEX, PROCESS, SHAPE, Observations, Parameters, R
from .newton import lowest
from .pairs import Prior

R_RANGE, MSY_RANGE, FIRST_RANGE = (0.01, 2.0), (0.01, 100.0), (0.02, 2.0)
_SHAPE_RANGE, _PROCESS_RANGE, _INDEX_ERROR_RANGE = (0.2, 8.0), (0.001, 1.0), (0.01, 2.0)
_STARTING_RATES = (0.15, 0.4, 0.9)
# Below this, a curvature cannot be told from the rounding error of the differences.
_LEAST_CURVATURE = 1e-4
_HOPELESS = 1e30


@dataclass(frozen=True)
class Assumptions:
    """A value of None is estimated. `priors` are those in force, by the name of their quantity."""

    shape: float | None
    first_b_over_k: float | None
    process_error: float | None
    index_error: float | None
    priors: Mapping[str, Prior]


@dataclass(frozen=True, eq=False)
class Solution:
    """`logs` has the rows of `Parameters`; `covariance` is None if the fit has no clear optimum."""

    logs: Floats
    at_bound: Mask
    covariance: Floats | None
    objective: float


def quantities_with_priors(sets: Parameters) -> dict[str, Floats]:
    return {
        "r": sets.r,
        "carrying_capacity": sets.capacity,
        "first_b_over_k": sets.first,
        "shape": sets.shape,
        "error_ratio": sets.index_errors / np.maximum(sets.process_error, 1e-300),
    }


class _Search:
    def __init__(self, seen: Observations, assumed: Assumptions) -> None:
        self.seen, self.priors = seen, assumed.priors
        count, self.largest = seen.log_indices.shape[1], float(seen.catch.max())
        given = [None, None, assumed.shape, assumed.first_b_over_k, assumed.process_error]
        given += [None for _ in range(count)] + [assumed.index_error for _ in range(count)]
        self.free = np.array([value is None for value in given])
        self.fixed = np.log([1.0 if value is None else value for value in given])
        ranges = [R_RANGE, np.multiply(MSY_RANGE, self.largest), _SHAPE_RANGE, FIRST_RANGE]
        ranges += [_PROCESS_RANGE, *((0, math.inf) for _ in range(count))]
        ranges += [_INDEX_ERROR_RANGE for _ in range(count)]
        self.lower, self.upper = np.log(np.array(ranges))[self.free].T

    def all_logs(self, points: Floats) -> Floats:
        logs = np.repeat(self.fixed[:, None], len(points), axis=1)
        logs[self.free] = points.T
        return logs

    def objective(self, points: Floats) -> Floats:
        sets = Parameters(self.all_logs(points))
        total = self.seen.filtered(sets).negative_log_likelihood()
        quantities = quantities_with_priors(sets)
        for name, prior in self.priors.items():
            distance = np.log(quantities[name] / prior.median) / prior.sd_of_log
            total += np.atleast_2d(distance**2).sum(axis=0) / 2
        return np.fmin(total, _HOPELESS)

    def starts(self) -> Floats:
        """The best of a coarse grid at each starting rate."""
        yields = self.largest * np.geomspace(0.15, 6, 20)
        grid = np.log(list(product(_STARTING_RATES, yields, (0.25, 0.5, 1.0))))
        logs = np.full((len(self.free), len(grid)), math.log(0.2))
        logs[[R, MSY, FIRST]] = grid.T
        logs[SHAPE], logs[PROCESS] = math.log(2), math.log(0.1)
        logs[~self.free] = self.fixed[~self.free, None]
        path = self.seen.unobserved_path(Parameters(logs))
        scales = np.nanmean(self.seen.log_indices[:, :, None] - path[:, None, :], axis=0)
        logs[PER_INDEX : PER_INDEX + len(scales)] = scales
        points = logs[self.free].T
        by_rate = np.split(np.arange(len(points)), len(_STARTING_RATES))
        values = self.objective(points)
        return points[[rows[values[rows].argmin()] for rows in by_rate]]

    def covariance(self, hessian: Floats, at_bound: Mask) -> Floats | None:
        """If a parameter at its bound spoils the Hessian, it is taken as known."""
        for varied in (np.ones_like(at_bound), ~at_bound):
            curvatures, axes = np.linalg.eigh(hessian[np.ix_(varied, varied)])
            if curvatures.min() > _LEAST_CURVATURE:
                rows = np.flatnonzero(self.free)[varied]
                covariance = np.zeros((len(self.free), len(self.free)))
                covariance[np.ix_(rows, rows)] = axes / curvatures @ axes.T
                return covariance
        return None


def solve(seen: Observations, assumed: Assumptions) -> Solution:
    """Always from the same starts, so that a result never depends on the fit before it."""
    with np.errstate(all="ignore"):
        search = _Search(seen, assumed)
        point, hessian = lowest(search.objective, search.starts(), search.lower, search.upper)
        bounded = np.minimum(point - search.lower, search.upper - point) < 1e-3
        at_bound = np.zeros_like(search.free)
        at_bound[search.free] = bounded
        return Solution(
            search.all_logs(point[None])[:, 0],
            at_bound,
            search.covariance(hessian, bounded),
            float(search.objective(point[None])[0]),
        )
