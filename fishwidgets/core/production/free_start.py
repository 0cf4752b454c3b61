"""The ridge when the first B/K is not known, and is sought along with r and K.

K is found for every pair on a grid of r and the first B/K. The pairs that fit well lie in a narrow,
bent band, so each r has its own range of the first B/K, and the grid closes in on the band.
"""

import math
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from ..arrays import Floats, floats, frozen_floats
from .dynamics import GROWTH
from .ridge import Profile, Ridge, Search, crossings, deepest_dips, excess_over, towards_ends

FIRST_RANGE = (0.05, 1.2)
_RATES, _FIRSTS = 19, 9
# A coarse grid overstates the misfit, so while it closes in it keeps pairs up to this excess.
_MARGIN = 1.5


def find_ridge_and_start(model: str, catch: Floats, index: Floats) -> Ridge:
    """`index` is positive, and NaN where it is not used."""
    return _remembered(model, catch.tobytes(), index.tobytes())


@lru_cache(maxsize=16)
def _remembered(model: str, catch: bytes, index: bytes) -> Ridge:
    return _ridge(Search(GROWTH[model], FIRST_RANGE, np.frombuffer(catch), np.frombuffer(index)))


class _Grid(NamedTuple):
    """`firsts` and `misfit` have a row for each of `rates`. Rates and firsts are logarithms."""

    rates: Floats
    firsts: Floats
    misfit: Floats
    profile: Profile

    def best_at(self, row: int) -> Floats:
        return self.profile.point(row * _FIRSTS + int(self.misfit[row].argmin()))


def _grid(search: Search, rates: Floats, lowest: Floats, highest: Floats) -> _Grid:
    firsts = np.linspace(lowest, highest, _FIRSTS, axis=1)
    profile = search.profile(np.repeat(rates, _FIRSTS), np.exp(firsts).ravel())
    return _Grid(rates, firsts, profile.misfit.reshape(firsts.shape), profile)


def _bracket(values: Floats, excess: Floats) -> tuple[float, float]:
    """The values just outside those that may fit well, or just outside the best."""
    first, last = np.flatnonzero(excess <= max(_MARGIN, excess.min()))[[0, -1]]
    return values[max(first - 1, 0)], values[min(last + 1, len(values) - 1)]


def _brackets(grid: _Grid, excess: Floats) -> Floats:
    return floats([_bracket(*row) for row in zip(grid.firsts, excess, strict=True)]).T


def _ridge(search: Search) -> Ridge:
    rates = np.linspace(search.lowest[0], search.highest[0], _RATES)
    grid = _grid(search, rates, *np.outer(np.log(FIRST_RANGE), np.ones(_RATES)))
    least = float(grid.misfit.min())
    excess = excess_over(grid.misfit, least, search.allowance(least))
    grid = _grid(search, rates, *_brackets(grid, excess))
    ends = [search.polish(grid.best_at(row)) for row in deepest_dips(grid.misfit.min(axis=1))]
    best, least = min(ends, key=lambda end: end[1])

    excess = excess_over(grid.misfit, least, search.allowance(least))
    at = np.searchsorted(rates, best[0])
    span = _bracket(np.insert(rates, at, best[0]), np.insert(excess.min(axis=1), at, 0))
    closer = np.linspace(*span, _RATES)
    grid = _grid(search, closer, *(np.interp(closer, rates, e) for e in _brackets(grid, excess)))
    if grid.misfit.min() < least:
        best, least = search.polish(grid.profile.point(int(grid.misfit.argmin())))

    allowance = search.allowance(least)
    excess = excess_over(grid.misfit, least, allowance)
    at = np.searchsorted(closer, best[0])
    low, high = crossings(np.insert(closer, at, best[0]), np.insert(excess.min(axis=1), at, 0))
    edges = floats([crossings(*row) for row in zip(grid.firsts, excess, strict=True)]).T
    rates = np.sort(np.append(towards_ends(low, high, _RATES - 1), best[0]))
    grid = _grid(search, rates, *(np.interp(rates, closer, edge) for edge in edges))

    # The best fit joins the grid, so that the region is never empty.
    own = search.profile(best[:1], np.exp(best[2:]))
    kept = np.append(grid.profile.misfit <= least + 1.2 * allowance, True)
    inside = Profile(*(np.append(*both)[kept] for both in zip(grid.profile, own, strict=True)))
    sides = search.sides(inside, least + allowance)
    rates = np.unique(inside.r)
    lower = [sides[0, inside.r == rate].min() for rate in rates]
    upper = [sides[1, inside.r == rate].max() for rate in rates]
    return Ridge(
        r=math.exp(best[0]),
        capacity=math.exp(best[1]),
        first=math.exp(best[2]),
        rates=frozen_floats(np.exp(rates)),
        capacities=frozen_floats(np.exp([lower, upper])),
        outline=search.outline(inside, sides),
        open_below=bool(low <= search.lowest[0] + 1e-9),
        open_above=bool(high >= search.highest[0] - 1e-9),
        any_size=bool(sides.max() > search.highest[1] - 0.01),
        at_edge=search.is_at_edge(best[0]),
    )
