"""Axis limits that stay put while a slider moves, for as long as they suit the data."""

import numpy as np
from matplotlib.axis import Axis

_LEAST_FILLED = 0.45
_HEADROOM = 0.25
Limits = tuple[float, float]


def steady(axis: Axis, held: Limits | None, wanted: Limits, data: np.ndarray) -> Limits:
    """The held limits if the data still suit them; else the wanted ones, with room to move on."""
    if held is None or (held[0] > held[1]) != (wanted[0] > wanted[1]):
        return wanted
    scale = axis.get_transform()
    old, new, extent = (np.sort(scale.transform(np.array(v, float))) for v in (held, wanted, data))
    low, high = np.clip(extent, *new) if np.isfinite(extent).all() else new
    span = new[1] - new[0]
    fits = old[0] - 1e-9 * span <= low and high <= old[1] + 1e-9 * span
    if fits and span >= _LEAST_FILLED * (old[1] - old[0]):
        return held
    below = _HEADROOM * span if low < old[0] and new[0] != 0 else 0
    above = _HEADROOM * span if high > old[1] else 0
    room = np.array([-below, above])
    first, second = scale.inverted().transform(new + room)
    return (first, second) if wanted[0] < wanted[1] else (second, first)
