"""The one search for reference points on a smooth curve, such as yield against F.

A curve takes an array and returns an array. Each search scans for a bracket and then solves, so
no result is read off a grid. None means that the point does not exist in the range.
"""

from collections.abc import Callable

import numpy as np
import scipy

from .arrays import Floats, floats

Curve = Callable[[Floats], Floats]


def slope_of(curve: Curve, low: float, high: float) -> Curve:
    """The derivative, to second order, without evaluating the curve outside low..high."""

    def slope(x: Floats) -> Floats:
        step = 1e-5 * (np.abs(x - low) + 1e-2 * min(high - low, 1.0))
        centre = np.minimum(np.maximum(x, low + step), high - step)
        points = np.concatenate([centre - step, centre, centre + step])
        left, middle, right = curve(points).reshape(3, -1)
        bend = (right - 2 * middle + left) / step**2
        return (right - left) / (2 * step) + (x - centre) * bend

    return slope


def _scan(low: float, high: float) -> Floats:
    # Denser near `low`, where the features of a yield curve lie when the range is wide.
    return low + (high - low) * np.linspace(0, 1, 49) ** 2


def _crossings(curve: Curve, level: float, low: float, high: float) -> list[float]:
    grid = _scan(low, high)
    scanned = curve(grid) - level
    above, known = scanned > 0, dict(zip(grid.tolist(), scanned.tolist(), strict=True))

    def excess(x: float) -> float:
        return known[x] if x in known else float(curve(floats([x]))[0]) - level

    falls = np.flatnonzero(above[:-1] & ~above[1:])
    return [float(scipy.optimize.brentq(excess, grid[i], grid[i + 1], xtol=1e-11)) for i in falls]


def falls_to(curve: Curve, level: float, low: float, high: float) -> float | None:
    """Where the curve first falls through `level`."""
    return next(iter(_crossings(curve, level, low, high)), None)


def peak(curve: Curve, low: float, high: float) -> float | None:
    """Where the curve is highest; None if that is at either end of the range."""
    tops = _crossings(slope_of(curve, low, high), 0.0, low, high)
    best = int(np.argmax(curve(floats([*tops, low, high]))))
    return tops[best] if best < len(tops) else None


def tenth_of_slope(slope: Curve, low: float, high: float) -> float | None:
    """Where a slope (see `slope_of`) first falls to a tenth of its value at `low`."""
    return falls_to(slope, 0.1 * float(slope(floats([low]))[0]), low, high)


def value_at(curve: Curve, x: float | None) -> float | None:
    return None if x is None else float(curve(floats([x]))[0])
