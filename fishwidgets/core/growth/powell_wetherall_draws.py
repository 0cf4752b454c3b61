"""The sampling error of the Powell-Wetherall plot, from many draws of the fish at once."""

from typing import NamedTuple

import numpy as np

from ..arrays import Floats, Mask
from ..lengths import LengthFrequency
from ..limits import Fields

DRAWS = 500
WEIGHT_POWERS = {"none": 0, "fish": 1, "fish_squared": 2}
_MOST_FISH = 1e12
_SMOOTH_DEGREE = 3


class PointRule(NamedTuple):
    """Which classes may be used, and which ends of the range each sample finds for itself."""

    allowed: Mask
    finds_first: bool
    finds_last: bool

    def used(self, counts: Floats) -> Mask:
        """`counts` has the classes along its last axis."""
        above = from_each_class_up(counts)
        used = self.allowed & (above > 0)
        if self.finds_first:
            used &= np.arange(counts.shape[-1]) > counts.argmax(axis=-1)[..., None]
        if self.finds_last:
            # The last point is half a class width whatever the stock.
            used &= above > counts
        return used


def from_each_class_up(values: Floats) -> Floats:
    return np.cumsum(values[..., ::-1], axis=-1)[..., ::-1]


def mean_excess(data: LengthFrequency, counts: Floats) -> Floats:
    """The mean length from each class upwards, less its lower limit; NaN with no fish."""
    above = from_each_class_up(counts)
    return from_each_class_up(counts * data.mid) / np.where(above > 0, above, np.nan) - data.lower


def count_of_one_fish(counts: Floats, used: Mask) -> float:
    """How much of a count is worth one fish drawn at random. It rises in step with any raising.

    It is the smallest step between counts, or their scatter about a smooth curve if that is more.
    The square root of a count of random fish has a variance of 1/4.
    """
    steps = np.diff(np.unique(np.append(counts, 0)))
    step = float(steps[steps > 1e-12 * counts.max()].min())
    roots = np.sqrt(counts[used])
    freedom = len(roots) - _SMOOTH_DEGREE - 1
    if freedom < 2:
        return step
    position = np.flatnonzero(used)
    smooth = np.polynomial.Polynomial.fit(position, roots, _SMOOTH_DEGREE)
    return max(step, 4 * float(((roots - smooth(position)) ** 2).sum()) / freedom)


def resampled_errors(data: LengthFrequency, rule: PointRule, weighting: str) -> Fields:
    """Standard errors and percentile limits of L∞ and Z/K. Any without a bound is left out.

    Some draws give a line that is all but level, so the standard error is half the central 68%.
    """
    one_fish = count_of_one_fish(data.total, rule.used(data.total))
    fish = data.total / max(one_fish, data.total.sum() / _MOST_FISH)
    counts = np.random.default_rng(0).poisson(fish.round(6), (DRAWS, len(fish))).astype(float)
    used = rule.used(counts)
    enough = used.sum(axis=1) >= 2
    if enough.mean() < 0.5:
        return {}
    counts, used = counts[enough], used[enough]
    weights = np.where(used, from_each_class_up(counts) ** WEIGHT_POWERS[weighting], 0.0)
    weights /= weights.sum(axis=1, keepdims=True)
    excess = np.nan_to_num(mean_excess(data, counts))
    mean_limit, mean_of_excess = weights @ data.lower, (weights * excess).sum(axis=1)
    centred = data.lower - mean_limit[:, None]
    slope = (weights * centred * excess).sum(axis=1) / (weights * centred**2).sum(axis=1)
    run = np.divide(-1, slope, out=np.full(len(slope), np.inf), where=slope < -1e-9)

    fields: Fields = {}
    for name, values in ("linf", mean_limit + mean_of_excess * run), ("z_over_k", run - 1):
        levels = [0.025, 0.16, 0.84, 0.975]
        lower, low, high, upper = np.quantile(values, levels, method="nearest").tolist()
        found = {"se": (high - low) / 2, "lower": max(lower, 0.0), "upper": upper}
        fields |= {f"{name}_{part}": value for part, value in found.items() if np.isfinite(value)}
    return fields
