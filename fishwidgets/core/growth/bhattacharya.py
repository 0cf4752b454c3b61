"""Bhattacharya's method: normal groups peeled from a sample, one straight line at a time."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from itertools import combinations

import numpy as np

from ..arrays import Floats, floats
from ..errors import InputError
from ..points import between
from .mixture import Mixture, Sample, class_shares, deviance_of

Run = tuple[float, float]
_FEWEST_POINTS, _MOST_ENDS = 3, 14
# Of the fullest class: a smaller remainder is rounding.
_TRACE = 1e-4


@dataclass(frozen=True, eq=False)
class Group:
    """A line through the points from `first` to `last`. `counts` are its fish in every class."""

    first: float
    last: float
    intercept: float
    slope: float
    r2: float
    mean: float
    sd: float
    fish: float
    counts: Floats


@dataclass(frozen=True, eq=False)
class Peeling:
    """The groups that have been subtracted from a sample, and the counts that are `left`."""

    sample: Sample
    groups: tuple[Group, ...]
    left: Floats

    @property
    def limits(self) -> Floats:
        """Where the points are: the limits that two classes share."""
        return floats(self.sample.edges[1:-1])

    @property
    def log_ratios(self) -> Floats:
        """NaN beside an empty or open class."""
        usable = (self.left > _TRACE * self.left.max()) & np.isfinite(self.sample.edges[1:])
        return np.diff(np.log(np.where(usable, self.left, np.nan)))

    def group(self, first: float, last: float) -> Group:
        """The group that the points between two lengths describe."""
        width, ratios = self.sample.width, self.log_ratios
        chosen = between(self.limits, first, last) & np.isfinite(ratios)
        x, y = self.limits[chosen], ratios[chosen]
        where = f"from {first:g} to {last:g}"
        if len(x) < _FEWEST_POINTS:
            raise InputError(f"A line needs three points or more, but there are {len(x)} {where}.")
        dx, dy = x - x.mean(), y - y.mean()
        slope = float(dx @ dy / (dx @ dx))
        if slope > -1e-9 / width:
            raise InputError(f"The points {where} do not fall, so they are not of one group.")
        intercept = float(y.mean() - slope * x.mean())
        mean, variance = -intercept / slope, -width / slope - width**2 / 12
        if variance <= 0:
            raise InputError(f"The points {where} fall too steeply for classes {width:g} wide.")
        shares = class_shares(floats(self.sample.edges), mean, variance**0.5)
        classes = np.append(chosen, False) | np.append(False, chosen)
        if mean <= 0 or shares[classes].sum() < 0.02:
            raise InputError(f"The points {where} put the mean far away, at {mean:.3g}.")
        fish = float(self.left[classes].sum() / shares[classes].sum())
        r2 = float(slope * (dx @ dy) / (dy @ dy))
        ends = float(x[0]), float(x[-1])
        return Group(*ends, intercept, slope, r2, mean, variance**0.5, fish, fish * shares)

    def without(self, group: Group) -> "Peeling":
        return Peeling(self.sample, (*self.groups, group), np.maximum(self.left - group.counts, 0))

    def suggestion(self, guide: Mixture) -> Group | None:
        """The line that comes closest to the next mode to the right in a likelihood fit.

        The straightest line is a poor guide: three points often line up by chance.
        """
        passed = max([0.0, *(group.mean + group.sd for group in self.groups)])
        for mean, sd, share in zip(guide.means, guide.sds, guide.shares, strict=True):
            if mean > passed and (groups := self._groups_near(mean, sd)):
                wanted = (
                    share * self.sample.fish * class_shares(floats(self.sample.edges), mean, sd)
                )
                return groups[int(np.argmin([np.abs(g.counts - wanted).sum() for g in groups]))]
        return None

    def _groups_near(self, mean: float, sd: float) -> list[Group]:
        reach = max(2.5 * sd, 2 * self.sample.width)
        near = self.limits[(np.abs(self.limits - mean) < reach) & np.isfinite(self.log_ratios)]
        groups = []
        for first, last in combinations(near[:: len(near) // _MOST_ENDS + 1], 2):
            with suppress(InputError):
                groups.append(self.group(first, last))
        return [group for group in groups if abs(group.mean - mean) < sd]

    def as_mixture(self) -> Mixture:
        groups = sorted(self.groups, key=lambda group: group.mean)
        means, sds, fish = floats([[group.mean, group.sd, group.fish] for group in groups]).T
        expected = np.sum([group.counts for group in groups], axis=0) / fish.sum()
        deviance = float(deviance_of(floats(self.sample.counts), expected))
        return Mixture(means, np.full(len(means), np.nan), sds, fish / self.sample.fish, deviance)


def peel(sample: Sample, runs: Sequence[Run]) -> Peeling:
    peeling = Peeling(sample, (), floats(sample.counts))
    for run in runs:
        peeling = peeling.without(peeling.group(*run))
    return peeling
