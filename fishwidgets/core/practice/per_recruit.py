"""The life of one year class, month by month, and what a steady F takes from it."""

import math
from functools import cached_property
from typing import NamedTuple

import numpy as np

from ..arrays import Floats
from .biology import Gear, LifeHistory

MONTHS = 12
# A year class is split into kinds of fish, by L∞ and by birthday, in standard deviations.
SIZE_STEP, LATENESS_STEP = 0.25, 1.0
_SIZES = SIZE_STEP * np.arange(-12, 13)
_LATENESSES = LATENESS_STEP * np.arange(-2, 3)
# Fish are followed until, with no fishing, one in 20,000 is left.
_LIFETIMES = 10
_HIGHEST_F_OVER_M = 10


class Year(NamedTuple):
    """`caught` is by kind, age and month. `survivors` are by kind and the age that they were."""

    caught: Floats
    survivors: Floats


class PerRecruit:
    """Arrays are by kind of fish, year of age and month. Weights are in g."""

    def __init__(self, life: LifeHistory, gear: Gear) -> None:
        self.life, self.gear = life, gear
        self.size, self.lateness = (grid.ravel() for grid in np.meshgrid(_SIZES, _LATENESSES))
        density = np.exp(-(self.size**2 + self.lateness**2) / 2)
        self.share = density / density.sum()
        self.ages = np.arange(math.ceil(_LIFETIMES / life.m) + 1)
        self.mid_month_age = self.ages[:, None] + (np.arange(MONTHS) + 0.5) / MONTHS

        size, lateness = self.size[:, None], self.lateness[:, None]
        length = life.length(self.mid_month_age, size[..., None], lateness[..., None])
        self.selection, self.weight = gear.selection(length), life.weight(length)
        on_birthday = life.length(self.ages, size, lateness)
        self.birthday_weight = life.weight(on_birthday)
        self.spawning_weight = self.birthday_weight * life.maturity(on_birthday)
        self.spawning_weight[:, 0] = 0
        self._yearly_selection = self.selection.mean(axis=2)
        self.unfished_spawners = self.spawners(self.steady_numbers(0))

    def year(self, numbers: Floats, f: float) -> Year:
        """What becomes of the fish that are there on 1 January, by kind and age."""
        fishing = f * self.selection / MONTHS
        dying = fishing + self.life.m / MONTHS
        at_end = numbers[..., None] * np.exp(-dying.cumsum(axis=2))
        deaths = at_end * np.expm1(dying)
        return Year(deaths * fishing / dying, at_end[..., -1])

    def steady_numbers(self, f: float) -> Floats:
        """On 1 January, by kind and age, from one recruit a year."""
        dying = self.life.m + f * self._yearly_selection
        return np.asarray(self.share[:, None] * np.exp(dying - dying.cumsum(axis=1)))

    def spawners(self, numbers: Floats) -> float:
        return float((numbers * self.spawning_weight).sum())

    def spr(self, f: float) -> float:
        return self.spawners(self.steady_numbers(f)) / self.unfished_spawners

    def yield_per_recruit(self, f: float) -> float:
        return float((self.year(self.steady_numbers(f), f).caught * self.weight).sum())

    def lasting_yield(self, f: float) -> float:
        """Per recruit of the unfished stock, once recruitment has settled too."""
        return self.yield_per_recruit(f) * self.life.lasting_recruits(self.spr(f))

    @cached_property
    def f_msy(self) -> float:
        """To 0.001. Ever finer grids, unlike an optimiser, end at the same F on every machine."""
        low, high = 0, math.ceil(_HIGHEST_F_OVER_M * self.life.m * 1000)
        while True:
            step = math.ceil((high - low) / 8)
            best = max(range(low, high + 1, step), key=lambda f: self.lasting_yield(f / 1000))
            if step == 1:
                return best / 1000
            low, high = max(best - step, low), min(best + step, high)
