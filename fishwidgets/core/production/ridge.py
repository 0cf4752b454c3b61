"""The search for r and K, and the ridge of other pairs that fit an index about as well.

The misfit has a long, narrow valley beside a cliff, where the stock is fished out. A local search
alone often stops short in it, so the best K is first found for every r on a grid. The valley can
lie within a billionth of the cliff, so K is sought by the logarithm of its distance from there.
"""

import math
from dataclasses import dataclass
from functools import lru_cache
from typing import NamedTuple

import numpy as np
import scipy
from scipy.special import stdtrit

from ..arrays import Floats, floats, frozen_floats
from ..errors import InputError
from .dynamics import GROWTH, Growth

# Above 2, a stock that is stepped a year at a time oscillates by itself.
R_RANGE = (0.01, 2.0)
LARGEST_K_OVER_CATCHES = 1000
# No real index is better than this. Without a floor, smooth data would hide their ridge.
LEAST_INDEX_ERROR = 0.05
# Logarithms of the distance of ln K from the cliff.
_NEAREST, _NARROW = -28.0, -6.0


@dataclass(frozen=True, eq=False)
class Ridge:
    """The best pair, and the 95% region: for each of `rates`, a lowest and a highest K.

    `first` is the best fit's first B/K. `outline` has three rows, the r, K and first B/K of points
    on the region's boundary. `open_below` and `open_above` say that the region runs into an end of
    `R_RANGE`, `any_size` that it runs into the largest K, and `at_edge` that the best r itself
    lies at an end.
    """

    r: float
    capacity: float
    first: float
    rates: Floats
    capacities: Floats
    outline: Floats
    open_below: bool
    open_above: bool
    any_size: bool
    at_edge: bool


def find_ridge(model: str, first: float, catch: Floats, index: Floats) -> Ridge:
    """`first` is B/K in the first year. `index` is positive, and NaN where it is not used."""
    return _remembered(model, first, catch.tobytes(), index.tobytes())


@lru_cache(maxsize=16)
def _remembered(model: str, first: float, catch: bytes, index: bytes) -> Ridge:
    search = Search(GROWTH[model], (first, first), np.frombuffer(catch), np.frombuffer(index))
    return _ridge(search, first)


class Profile(NamedTuple):
    """For each pair of ln r and first B/K, the best ln K is `cliff` + exp(`distance`)."""

    r: Floats
    first: Floats
    cliff: Floats
    distance: Floats
    misfit: Floats

    def point(self, i: int) -> Floats:
        """ln r, ln K and the logarithm of the first B/K."""
        return floats([self.r[i], self.cliff[i] + np.exp(self.distance[i]), np.log(self.first[i])])


class Search:
    """r and K are logarithms throughout. q is the mean log residual, and so drops out.

    The first B/K is sought within `firsts`, unless its two ends are the same.
    """

    def __init__(
        self, growth: Growth, firsts: tuple[float, float], catch: Floats, index: Floats
    ) -> None:
        self.growth, self.catch = growth, catch
        self.sought = 2 if firsts[0] == firsts[1] else 3
        self.rows = np.flatnonzero(np.isfinite(index))
        self.log_index = np.log(index[self.rows])
        largest = catch.sum() * LARGEST_K_OVER_CATCHES / firsts[0]
        self.lowest = np.log([R_RANGE[0], catch.max() / 2, firsts[0]])
        self.highest = np.log([R_RANGE[1], largest, firsts[1]])

    def misfit(self, r: Floats, capacity: Floats, first: Floats) -> Floats:
        shares = self.growth.shares(np.exp(r), np.exp(capacity), first, self.catch)
        with np.errstate(all="ignore"):
            squares = (np.log(shares[self.rows]).T - self.log_index).var(axis=-1).T * len(self.rows)
        return np.where(shares[-1] > 0, squares, np.inf)

    def allowance(self, least: float) -> float:
        """By how much the misfit may pass its least value within the 95% region."""
        freedom = len(self.rows) - self.sought - 1
        return float(stdtrit(freedom, 0.975) ** 2 * max(least / freedom, LEAST_INDEX_ERROR**2))

    def is_at_edge(self, r: float) -> bool:
        return not self.lowest[0] + 1e-3 < r < self.highest[0] - 1e-3

    def cliff(self, r: Floats, first: Floats) -> Floats:
        """For each pair, the smallest K that bears the catches."""
        safe, step = np.full(len(r), self.highest[1]), self.highest[1] - self.lowest[1]
        for _ in range(11):
            step /= 16
            trials = np.exp(safe[:, None] - step * np.arange(1, 17))
            shares = self.growth.shares(np.exp(r)[:, None], trials, first[:, None], self.catch)
            safe -= step * (shares[-1] > 0).cumprod(axis=1).sum(axis=1)
        return safe

    def farthest(self, cliff: Floats) -> Floats:
        return np.log(np.maximum(self.highest[1] - cliff, math.exp(_NEAREST)))

    def profile(self, r: Floats, first: Floats | float) -> Profile:
        firsts = np.full(len(r), first)
        cliff, each = self.cliff(r, firsts), np.arange(len(r))
        farthest = self.farthest(cliff)[:, None]
        best, reach = np.full(len(r), _NEAREST / 2 + 2), 2 - _NEAREST / 2
        for steps in (24, 6, 6, 6, 6):
            offsets = np.linspace(-reach, reach, 2 * steps + 1)
            trials = np.clip(best[:, None] + offsets, _NEAREST, farthest)
            misfit = self.misfit(r[:, None], cliff[:, None] + np.exp(trials), firsts[:, None])
            best, reach = trials[each, misfit.argmin(axis=1)], reach / steps
        return Profile(r, firsts, cliff, best, misfit.min(axis=1))

    def descend(self, profile: Profile, i: int) -> tuple[Floats, float]:
        """The bottom of the dip at point `i` of a profile with one first B/K, and its misfit."""
        for _ in range(5 if profile.distance[i] < _NARROW else 0):
            left, right = profile.r[np.clip([i - 1, i + 1], 0, len(profile.r) - 1)]
            profile = self.profile(np.linspace(left, right, 17), profile.first[i])
            i = int(profile.misfit.argmin())
        return self.polish(profile.point(i))

    def polish(self, start: Floats) -> tuple[Floats, float]:
        sought, held = start[: self.sought], start[self.sought :]

        def centred(point: Floats) -> Floats:
            r, capacity, first = np.exp(np.append(point, held)).tolist()
            logs = self.growth.log_shares(r, capacity, first, self.catch)
            if logs is None:
                return np.full((len(self.rows), self.sought + 1), np.inf)
            logs = logs[self.rows, : self.sought + 1]
            logs[:, 0] -= self.log_index
            return floats(logs - logs.mean(axis=0))

        if not np.isfinite(centred(sought)).all():
            return start, float(self.misfit(start[:1], start[1:2], np.exp(start[2:]))[0])
        # The solver would move a start on a bound inwards, perhaps over the cliff.
        bounds = (self.lowest[: self.sought] - 1e-6, self.highest[: self.sought] + 1e-6)
        with np.errstate(all="ignore"):
            found = scipy.optimize.least_squares(
                lambda point: centred(point)[:, 0],
                sought,
                lambda point: centred(point)[:, 1:],
                bounds,
                ftol=1e-12,
                xtol=1e-12,
                gtol=1e-12,
                max_nfev=200,
            )
        return np.append(found.x, held), 2 * float(found.cost)

    def sides(self, profile: Profile, level: float) -> Floats:
        """For each pair, the K below and above the best at which the misfit passes `level`."""
        r, first, cliff = profile.r[:, None], profile.first[:, None], profile.cliff[:, None]
        inner = np.array([profile.distance] * 2)
        step = np.array([np.full(len(r), _NEAREST), self.farthest(profile.cliff)]) - inner
        ends = inner + step
        for _ in range(4):
            step = step / 12
            trials = inner[..., None] + step[..., None] * np.arange(1, 13)
            within = self.misfit(r, cliff + np.exp(trials), first) <= level
            inner = np.clip(inner + step * within.cumprod(axis=-1).sum(axis=-1), *ends)
        return floats(profile.cliff + np.exp(inner))

    @staticmethod
    def outline(profile: Profile, sides: Floats) -> Floats:
        rates, firsts = np.tile(np.exp(profile.r), 2), np.tile(profile.first, 2)
        return frozen_floats([rates, np.exp(sides).ravel(), firsts])


def deepest_dips(misfit: Floats) -> list[int]:
    """The places of the two lowest local minima."""
    padded = np.pad(misfit, 1, constant_values=np.inf)
    dips = np.flatnonzero((misfit <= padded[:-2]) & (misfit < padded[2:]))
    if not dips.size:
        raise InputError("No stock could have borne these catches. Look for an extreme value.")
    return [int(dip) for dip in dips[np.argsort(misfit[dips])][:2]]


def excess_over(misfit: Floats, least: float, allowance: float) -> Floats:
    """1 at the 95% limits. As a root, it is nearly straight in each parameter."""
    with np.errstate(invalid="ignore"):
        return floats(np.sqrt(np.fmin(np.maximum((misfit - least) / allowance, 0), 1e6)))


def crossings(values: Floats, excess: Floats) -> tuple[float, float]:
    """The lowest and highest value at which the excess is 1; the best, if it is never so low."""
    first, last = np.flatnonzero(excess <= max(1, excess.min()))[[0, -1]]
    below, above = [first, max(first - 1, 0)], [last, min(last + 1, len(values) - 1)]
    low, high = (float(np.interp(1, excess[end], values[end])) for end in (below, above))
    return low, high


def towards_ends(low: float, high: float, count: int) -> Floats:
    """Values that crowd at the two ends, where a region's outline turns fastest."""
    return (low + high) / 2 - (high - low) / 2 * np.cos(np.linspace(0, math.pi, count))


def _ridge(search: Search, first: float) -> Ridge:
    coarse = search.profile(np.linspace(search.lowest[0], search.highest[0], 48), first)
    ends = [search.descend(coarse, i) for i in deepest_dips(coarse.misfit)]
    best, least = min(ends, key=lambda end: end[1])

    allowance = search.allowance(least)
    at = np.searchsorted(coarse.r, best[0])
    excess = excess_over(np.insert(coarse.misfit, at, least), least, allowance)
    low, high = crossings(np.insert(coarse.r, at, best[0]), excess)
    fine = search.profile(np.sort(np.append(towards_ends(low, high, 24), best[0])), first)
    # Drop any r that lies between two separate valleys.
    kept = (fine.misfit <= least + 1.2 * allowance) | (fine.r == best[0])
    inside = Profile(*(values[kept] for values in fine))
    sides = search.sides(inside, least + allowance)
    return Ridge(
        r=math.exp(best[0]),
        capacity=math.exp(best[1]),
        first=first,
        rates=frozen_floats(np.exp(inside.r)),
        capacities=frozen_floats(np.exp(sides)),
        outline=search.outline(inside, sides),
        open_below=bool(excess[0] <= 1),
        open_above=bool(excess[-1] <= 1),
        any_size=bool(sides.max() > search.highest[1] - 0.01),
        at_edge=search.is_at_edge(best[0]),
    )
