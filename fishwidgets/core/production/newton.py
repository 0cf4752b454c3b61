"""Newton's method within bounds, for an objective that costs little more for many points than one.

scipy's optimisers ask for one point at a time. Here one call gives the Hessians of every start,
and a second tries steps of many lengths from each.
"""

from collections.abc import Callable

import numpy as np

from ..arrays import Floats

# Takes a row for each point.
Objective = Callable[[Floats], Floats]
DIFFERENCE = 1e-4
_DAMPINGS = np.array([1e-7, 1e-4, 1e-3, 0.01, 0.1, 0.3, 1, 3, 10, 30, 100, 1e3, 1e4, 1e6])
_LENGTHS = np.array([0.3, 1, 2])
_LONGEST_STEP, _MOST_STEPS, _SETTLED = 1.0, 150, 1e-9


def derivatives(objective: Objective, points: Floats) -> tuple[Floats, Floats]:
    """The gradient and the Hessian at each point, by central differences."""
    count, size = points.shape
    single, (i, j) = DIFFERENCE * np.eye(size), np.triu_indices(size, 1)
    double = single[i] + single[j]
    offsets = np.vstack([np.zeros(size), single, -single, double, -double])
    values = objective((points[:, None] + offsets).reshape(-1, size)).reshape(count, -1)
    rises = values[:, 1:] - values[:, :1]
    up, down, both_up, both_down = np.split(rises, [size, 2 * size, 2 * size + len(i)], axis=1)
    bends, hessians = up + down, np.empty((count, size, size))
    hessians[:, i, j] = hessians[:, j, i] = (both_up + both_down - bends[:, i] - bends[:, j]) / 2
    hessians[:, range(size), range(size)] = bends
    return (up - down) / (2 * DIFFERENCE), hessians / DIFFERENCE**2


def lowest(objective: Objective, starts: Floats, lower: Floats, upper: Floats) -> Floats:
    """The best of the minima that the `starts` lead to. The objective must be finite."""
    points = starts.clip(lower, upper)
    values, moving = objective(points), np.arange(len(points))
    for _ in range(_MOST_STEPS):
        trials = _trial_points(objective, points[moving], lower, upper)
        found = objective(trials.reshape(-1, len(lower))).reshape(len(moving), -1)
        best, gain = found.argmin(axis=1), values[moving] - found.min(axis=1)
        better = gain > 0
        points[moving[better]] = trials[better, best[better]]
        values[moving[better]] = found[better, best[better]]
        moving = moving[gain > _SETTLED]
        if not moving.size:
            break
    return points[values.argmin()]


def _trial_points(objective: Objective, points: Floats, lower: Floats, upper: Floats) -> Floats:
    """For each point, steps that range from Newton's own to a short one straight downhill."""
    gradients, hessians = derivatives(objective, points)
    held = ((points <= lower) & (gradients > 0)) | ((points >= upper) & (gradients < 0))
    gradients[held] = 0
    hessians[held[:, :, None] | held[:, None, :]] = 0
    curvatures, axes = np.linalg.eigh(hessians)
    slopes = gradients[:, None, :] @ axes
    along_axes = -slopes / (np.abs(curvatures)[:, None, :] + _DAMPINGS[:, None])
    steps = np.where(held[:, None, :], 0, along_axes @ axes.transpose(0, 2, 1))
    steps /= np.maximum(np.abs(steps).max(axis=2, keepdims=True) / _LONGEST_STEP, 1)
    steps = np.concatenate([length * steps for length in _LENGTHS], axis=1)
    return (points[:, None, :] + steps).clip(lower, upper)
