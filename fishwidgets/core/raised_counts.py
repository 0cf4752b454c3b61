"""Finding the sample behind counts that were raised to the catch, or turned into percentages."""

import numpy as np
from numpy.typing import ArrayLike

from .arrays import Floats, are_counts, floats

_MOST_FISH_IN_RAREST_CLASS = 100
_MOST_DECIMALS = 6
# A factor is believed only if unraised counts would fit it less often than this.
_COINCIDENCE = 0.002


def raising_factor(counts: Floats) -> float | None:
    """What one fish adds to these numbers: 1 for plain counts, None if they are not of fish.

    Numbers that were multiplied by one factor, and perhaps rounded, are still multiples of it.
    Samples that were raised by different factors and then added leave no such trace.
    """
    values = np.unique(counts[counts > 0])
    if not values.size or values[-1] > 1e15:
        return None
    if not are_counts(values):
        return _rounded_factor(values, _rounding_step(values))
    if values[0] == 1:
        return 1.0
    divisor = float(np.gcd.reduce(values.astype(np.int64)))
    if divisor ** -len(values) < _COINCIDENCE:
        return _rounded_factor(values, divisor) or divisor
    return _rounded_factor(values, 1.0) or 1.0


def common_factor(counts: ArrayLike) -> float:
    """As `raising_factor`, for a table of any shape, and 1 where there is none."""
    return raising_factor(floats(counts)) or 1.0


def as_sampled(counts: Floats, factor: float | None) -> Floats:
    """The numbers of fish that were counted; with no factor, the numbers as they are."""
    return counts if factor is None else np.round(counts / factor)


def raised_note(factor: float | None) -> list[str]:
    if factor is None or factor == 1:
        return []
    return [
        f"The counts look raised by {factor:.4g}, so the limits are those of the fish measured."
    ]


def _rounding_step(values: Floats) -> float:
    for decimals in range(1, _MOST_DECIMALS + 1):
        if np.allclose(values, np.round(values, decimals), rtol=1e-13, atol=0):
            return 10.0**-decimals
    return 1e-6 * float(values[0])


def _rounded_factor(values: Floats, step: float) -> float | None:
    """The largest factor whose multiples, rounded to `step`, are these rising values.

    Each possible number of fish in the rarest class leaves a range of factors, which every further
    value narrows or rules out.
    """
    error = 0.5001 * step + 1e-12 * values[-1]
    rarest = np.arange(1.0, min(values[0] / (2 * step), _MOST_FISH_IN_RAREST_CLASS) + 1)
    low, high = (values[0] - error) / rarest, (values[0] + error) / rarest
    # The more candidates were tried before this one, the likelier it is to fit by chance.
    chance = 10 * rarest
    for value in values[1:]:
        fish = np.round(2 * value / (low + high))
        chance = chance * np.minimum((2 * error + fish * (high - low)) / low, 1)
        low, high = (
            np.maximum(low, (value - error) / fish),
            np.minimum(high, (value + error) / fish),
        )
        fits = low <= high
        if not fits.any():
            return None
        low, high, chance = low[fits], high[fits], chance[fits]
    return float(low[0] + high[0]) / 2 if chance[0] < _COINCIDENCE else None
