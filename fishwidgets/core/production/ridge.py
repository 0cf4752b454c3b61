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
from scipy.optimize import least_squares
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

    `open_below` and `open_above` say that the region runs into an end of `R_RANGE`, `any_size`
    that it runs into the largest K, and `at_edge` that the best r itself lies at an end.
    """

    r: float
    capacity: float
    rates: Floats
    capacities: Floats
    open_below: bool
    open_above: bool
    any_size: bool
    at_edge: bool


def find_ridge(model: str, first: float, catch: Floats, index: Floats) -> Ridge:
    """`first` is B/K in the first year. `index` is positive, and NaN where it is not used."""
    return _remembered(model, first, catch.tobytes(), index.tobytes())


@lru_cache(maxsize=16)
def _remembered(model: str, first: float, catch: bytes, index: bytes) -> Ridge:
    return _Search(GROWTH[model], first, np.frombuffer(catch), np.frombuffer(index)).ridge()


class _Profile(NamedTuple):
    """For each r, the best ln K is `cliff` + exp(`distance`)."""

    r: Floats
    cliff: Floats
    distance: Floats
    misfit: Floats

    def point(self, i: int) -> Floats:
        return floats([self.r[i], self.cliff[i] + np.exp(self.distance[i])])


class _Search:
    """r and K are logarithms throughout. q is the mean log residual, and so drops out."""

    def __init__(self, growth: Growth, first: float, catch: Floats, index: Floats) -> None:
        self.growth, self.first, self.catch = growth, first, catch
        self.rows = np.flatnonzero(np.isfinite(index))
        self.log_index = np.log(index[self.rows])
        self.lowest = np.log([R_RANGE[0], catch.max() / 2])
        self.highest = np.log([R_RANGE[1], catch.sum() * LARGEST_K_OVER_CATCHES / self.first])

    def misfit(self, r: Floats, capacity: Floats) -> Floats:
        shares = self.growth.shares(np.exp(r), np.exp(capacity), self.first, self.catch)
        with np.errstate(all="ignore"):
            squares = (np.log(shares[self.rows]).T - self.log_index).var(axis=-1).T * len(self.rows)
        return np.where(shares[-1] > 0, squares, np.inf)

    def cliff(self, r: Floats) -> Floats:
        """For each r, the smallest K that bears the catches."""
        safe, step = np.full(len(r), self.highest[1]), self.highest[1] - self.lowest[1]
        for _ in range(11):
            step /= 16
            trials = np.exp(safe[:, None] - step * np.arange(1, 17))
            alive = self.growth.shares(np.exp(r)[:, None], trials, self.first, self.catch)[-1] > 0
            safe -= step * alive.cumprod(axis=1).sum(axis=1)
        return safe

    def farthest(self, cliff: Floats) -> Floats:
        return np.log(np.maximum(self.highest[1] - cliff, math.exp(_NEAREST)))

    def profile(self, r: Floats) -> _Profile:
        cliff, each = self.cliff(r), np.arange(len(r))
        farthest = self.farthest(cliff)[:, None]
        best, reach = np.full(len(r), _NEAREST / 2 + 2), 2 - _NEAREST / 2
        for steps in (24, 6, 6, 6, 6):
            offsets = np.linspace(-reach, reach, 2 * steps + 1)
            trials = np.clip(best[:, None] + offsets, _NEAREST, farthest)
            misfit = self.misfit(r[:, None], cliff[:, None] + np.exp(trials))
            best, reach = trials[each, misfit.argmin(axis=1)], reach / steps
        return _Profile(r, cliff, best, misfit.min(axis=1))

    def descend(self, profile: _Profile, i: int) -> tuple[Floats, float]:
        """The bottom of the dip at point `i`, and its misfit."""
        for _ in range(5 if profile.distance[i] < _NARROW else 0):
            left, right = profile.r[np.clip([i - 1, i + 1], 0, len(profile.r) - 1)]
            profile = self.profile(np.linspace(left, right, 17))
            i = int(profile.misfit.argmin())
        return self.polish(profile.point(i))

    def polish(self, start: Floats) -> tuple[Floats, float]:
        def centred(point: Floats) -> Floats:
            r, capacity = np.exp(point)
            logs = self.growth.log_shares(r, capacity, self.first, self.catch)
            if logs is None:
                return np.full((len(self.rows), 3), np.inf)
            logs = logs[self.rows]
            logs[:, 0] -= self.log_index
            return floats(logs - logs.mean(axis=0))

        if not np.isfinite(centred(start)).all():
            return start, float(self.misfit(start[:1], start[1:])[0])
        # The solver would move a start on a bound inwards, perhaps over the cliff.
        bounds = (self.lowest - 1e-6, self.highest + 1e-6)
        with np.errstate(all="ignore"):
            found = least_squares(
                lambda point: centred(point)[:, 0],
                start,
                lambda point: centred(point)[:, 1:],
                bounds,
                ftol=1e-12,
                xtol=1e-12,
                gtol=1e-12,
                max_nfev=200,
            )
        return found.x, 2 * float(found.cost)

    def sides(self, profile: _Profile, level: float) -> Floats:
        """For each r, the K below and the K above the best at which the misfit passes `level`."""
        r, cliff = profile.r[:, None], profile.cliff[:, None]
        inner = np.array([profile.distance] * 2)
        step = np.array([np.full(len(r), _NEAREST), self.farthest(profile.cliff)]) - inner
        ends = inner + step
        for _ in range(4):
            step = step / 12
            trials = inner[..., None] + step[..., None] * np.arange(1, 13)
            within = self.misfit(r, cliff + np.exp(trials)) <= level
            inner = np.clip(inner + step * within.cumprod(axis=-1).sum(axis=-1), *ends)
        return floats(profile.cliff + np.exp(inner))

    def ridge(self) -> Ridge:
        coarse = self.profile(np.linspace(self.lowest[0], self.highest[0], 48))
        grid, misfit = coarse.r, coarse.misfit
        padded = np.pad(misfit, 1, constant_values=np.inf)
        dips = np.flatnonzero((misfit <= padded[:-2]) & (misfit < padded[2:]))
        if not dips.size:
            raise InputError("No stock could have borne these catches. Look for an extreme value.")
        starts = dips[np.argsort(misfit[dips])][:2]
        best, least = min((self.descend(coarse, i) for i in starts), key=lambda end: end[1])

        freedom = len(self.rows) - 3
        allowance = stdtrit(freedom, 0.975) ** 2 * max(least / freedom, LEAST_INDEX_ERROR**2)
        at = np.searchsorted(grid, best[0])
        grid = np.insert(grid, at, best[0])
        # The root of the excess is nearly straight in ln r, and is 1 at the limits.
        excess = np.sqrt(np.clip((np.insert(misfit, at, least) - least) / allowance, 0, 1e6))
        first, last = np.flatnonzero(excess <= 1)[[0, -1]]
        below, above = [first, max(first - 1, 0)], [last, min(last + 1, len(grid) - 1)]
        low, high = (float(np.interp(1, excess[end], grid[end])) for end in (below, above))
        spread = (low + high) / 2 - (high - low) / 2 * np.cos(np.linspace(0, math.pi, 24))
        rates = np.sort(np.append(spread, best[0]))
        fine = self.profile(rates)
        # Drop any r that lies between two separate valleys.
        kept = (fine.misfit <= least + 1.2 * allowance) | (rates == best[0])
        sides = self.sides(fine, least + allowance)[:, kept]
        return Ridge(
            r=math.exp(best[0]),
            capacity=math.exp(best[1]),
            rates=frozen_floats(np.exp(rates[kept])),
            capacities=frozen_floats(np.exp(sides)),
            open_below=bool(first == 0),
            open_above=bool(last == len(grid) - 1),
            any_size=bool(sides.max() > self.highest[1] - 0.01),
            at_edge=not self.lowest[0] + 1e-3 < best[0] < self.highest[0] - 1e-3,
        )
