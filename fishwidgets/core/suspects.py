"""Measurements that are more likely slips of the pen than fish."""

import numpy as np

from .arrays import Floats, Mask

_FEWEST_FISH = 12
_FAR = 5.0
_SD_PER_MEDIAN_DEVIATION = 1.4826


def odd_lengths(length: Floats) -> Mask:
    """Twice as long as all but a few fish, or a fifth as long: a decimal point or a unit astray."""
    known = length[length > 0]
    if len(known) < _FEWEST_FISH:
        return np.zeros(len(length), dtype=bool)
    short, long = np.quantile(known, [0.05, 0.95], method="nearest")
    return (length > 2 * long) | (length < short / 5)


def weight_ratios(length: Floats, weight: Floats) -> Floats:
    """Each weight over that usual for its length, where it is far from it; elsewhere NaN.

    The line joins the medians of the shortest and the longest third, so slips cannot pull it.
    """
    ratios = np.full(len(length), np.nan)
    known = (length > 0) & (weight > 0)
    if known.sum() < _FEWEST_FISH:
        return ratios
    x, y = np.log(length[known]), np.log(weight[known])
    low, high = (x <= np.quantile(x, 1 / 3)), (x >= np.quantile(x, 2 / 3))
    if (run := np.median(x[high]) - np.median(x[low])) <= 0:
        return ratios
    residuals = y - (np.median(y[high]) - np.median(y[low])) / run * x
    residuals -= np.median(residuals)
    spread = _SD_PER_MEDIAN_DEVIATION * np.median(np.abs(residuals))
    far = np.abs(residuals) > max(_FAR * spread, np.log(1.5))
    ratios[known] = np.where(far, np.exp(residuals), np.nan)
    return ratios
