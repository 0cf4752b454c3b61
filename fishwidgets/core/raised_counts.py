"""Recognising counts that were multiplied up from a sample."""

import math

import numpy as np
from numpy.typing import ArrayLike

from .arrays import Floats, floats

_MOST_IN_RAREST_CLASS = 30
_LEAST_FACTOR = 1.2
# A common factor is believed only if unraised counts would show it less often than this.
_BY_CHANCE = 1e-5


def common_factor(counts: ArrayLike) -> float:
    """What one measured fish counts for, if all counts are rounded multiples of it; otherwise 1."""
    values = np.unique(floats(counts))
    values = values[values > 0]
    if len(values) < 2 or values[-1] > 1e15:
        return 1.0
    decimals = next((d for d in range(6) if np.array_equal(values, values.round(d))), 6)
    if decimals == 0:
        divisor = math.gcd(*values.astype(np.int64).tolist())
        if len(values) * math.log(divisor) > -math.log(_BY_CHANCE):
            return float(divisor)
    most = min(_MOST_IN_RAREST_CLASS, int(values[0] / _LEAST_FACTOR))
    for rarest in range(1, most + 1):
        if factor := _factor_if(rarest, values, 0.5 * 10.0**-decimals):
            return factor
    return 1.0


def _factor_if(rarest: int, values: Floats, rounding: float) -> float | None:
    """The factor that fits the rising `values`, if the first stands for `rarest` fish."""
    low, high = (values[0] - rounding) / rarest, (values[0] + rounding) / rarest
    chance = float(rarest) ** 2
    for value in values[1:].tolist():
        factor = (low + high) / 2
        fish = round(value / factor)
        chance *= min(1.0, (2 * rounding + fish * (high - low)) / factor)
        low, high = max(low, (value - rounding) / fish), min(high, (value + rounding) / fish)
        if low > high:
            return None
    return float(low + high) / 2 if chance < _BY_CHANCE else None


def raised_note(factor: float) -> list[str]:
    if factor == 1:
        return []
    return [
        f"The counts look raised by {factor:.4g}, so the limits are those of the fish measured."
    ]
