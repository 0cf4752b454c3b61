"""Newton's method within bounds, for an objective that costs little more for many points than one.

scipy's optimisers ask for one point at a time. Here one call gives the Hessians of every start,
and a second tries steps of many lengths from each.
"""

from collections.abc import Callable

import numpy as np

from ..arrays import Floats

# Takes a row for each point.
Objective = Callable[[Floats], Floats]
# A difference is at most this long, and at most this share of an SD.
_DIFFERENCE, _SHARE_OF_SD = 1e-4, 3e-3
_DAMPINGS = np.array([1e-7, 1e-4, 1e-3, 0.01, 0.1, 0.3, 1, 3, 10, 30, 100, 1e3, 1e4, 1e6])
_LENGTHS = np.array([0.3, 1, 2])
_LONGEST_STEP, _MOST_STEPS, _SETTLED = 1.0, 150, 1e-9


def derivatives(objective: Objective, points: Floats, rough: Floats) -> tuple[Floats, Floats]:
    """The gradient and the Hessian at each point, by central differences.

    These follow the axes of the `rough` Hessians: a depleted stock with little process error lies
    in a valley too narrow for differences of one length.
    """
    count, size = points.shape
    curvatures, axes = np.linalg.eigh(rough)
    lengths = np.minimum(_DIFFERENCE, _SHARE_OF_SD / np.sqrt(np.abs(curvatures) + 1))[:, None, :]
    moves, back = (axes * lengths).transpose(0, 2, 1), axes / lengths
    single, (i, j) = np.eye(size), np.triu_indices(size, 1)
    double = single[i] + single[j]
    offsets = np.vstack([np.zeros(size), single, -single, double, -double])
    values = objective((points[:, None] + offsets @ moves).reshape(-1, size)).reshape(count, -1)
    rises = values[:, 1:] - values[:, :1]
    up, down, both_up, both_down = np.split(rises, [size, 2 * size, 2 * size + len(i)], axis=1)
    bends, hessians = up + down, np.empty((count, size, size))
    hessians[:, i, j] = hessians[:, j, i] = (both_up + both_down - bends[:, i] - bends[:, j]) / 2
    hessians[:, range(size), range(size)] = bends
    gradients = back @ (up - down)[:, :, None] / 2
    return gradients[:, :, 0], back @ hessians @ back.transpose(0, 2, 1)


def lowest(
    objective: Objective, starts: Floats, lower: Floats, upper: Floats
) -> tuple[Floats, Floats]:
    """The best of the minima that the `starts` lead to, and the Hessian there.

    The objective must be finite.
    """
    points = starts.clip(lower, upper)
    values, moving = objective(points), np.arange(len(points))
    hessians = np.zeros((len(points), len(lower), len(lower)))
    for _ in range(_MOST_STEPS):
        gradients, hessians[moving] = derivatives(objective, points[moving], hessians[moving])
        trials = _trial_points(points[moving], gradients, hessians[moving], lower, upper)
        found = objective(trials.reshape(-1, len(lower))).reshape(len(moving), -1)
        best, gain = found.argmin(axis=1), values[moving] - found.min(axis=1)
        better = gain > 0
        points[moving[better]] = trials[better, best[better]]
        values[moving[better]] = found[better, best[better]]
        moving = moving[gain > _SETTLED]
        if not moving.size:
            break
    won = [values.argmin()]
    return points[won][0], derivatives(objective, points[won], hessians[won])[1][0]


def _trial_points(
    points: Floats, gradients: Floats, hessians: Floats, lower: Floats, upper: Floats
) -> Floats:
    """For each point, steps that range from Newton's own to a short one straight downhill."""
    held = ((points <= lower) & (gradients > 0)) | ((points >= upper) & (gradients < 0))
    gradients = np.where(held, 0, gradients)
    hessians = np.where(held[:, :, None] | held[:, None, :], 0, hessians)
    curvatures, axes = np.linalg.eigh(hessians)
    slopes = gradients[:, None, :] @ axes
    along_axes = -slopes / (np.abs(curvatures)[:, None, :] + _DAMPINGS[:, None])
    steps = np.where(held[:, None, :], 0, along_axes @ axes.transpose(0, 2, 1))
    steps /= np.maximum(np.abs(steps).max(axis=2, keepdims=True) / _LONGEST_STEP, 1)
    steps = np.concatenate([length * steps for length in _LENGTHS], axis=1)
    return (points[:, None, :] + steps).clip(lower, upper)
