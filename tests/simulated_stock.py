"""Monthly length samples of a steady stock with known growth, mortality and selection."""

import datetime
from dataclasses import dataclass

import numpy as np

from benchmarks.steady_stock import in_classes, population
from fishwidgets.core.practice import Gear, LifeHistory, caught_fish


@dataclass(frozen=True)
class Stock:
    """Rates are per year. `f` applies to fully selected fish; `cv` is that of each fish's L∞.

    Fish have length 0 around `t_anchor` of each year, with a standard deviation of `spawning_sd`
    years. `sl50` and `sl95` are the selection lengths, `l50` and `l95` the maturity lengths.
    """

    linf: float = 50.0
    k: float = 0.5
    m: float = 0.75
    f: float = 0.75
    sl50: float = 15.0
    sl95: float = 20.0
    l50: float = 28.0
    l95: float = 32.0
    cv: float = 0.1
    t_anchor: float = 0.3
    spawning_sd: float = 0.06
    amplitude: float = 0.0
    summer_point: float = 0.0

    @property
    def population(self):
        life = LifeHistory(
            linf=self.linf,
            k=self.k,
            m=self.m,
            l50=self.l50,
            l95=self.l95,
            t0=self.t_anchor,
            linf_cv=self.cv,
            hatching_sd=self.spawning_sd,
            amplitude=self.amplitude,
            summer_point=self.summer_point,
        )
        return population(life, Gear(self.sl50, self.sl95), self.f)

    def samples(self, seed=0, *, months=12, fish_per_month=300, width=2.0):
        """Monthly samples of the catch, from January 2020, dated the 15th."""
        random = np.random.default_rng(seed)
        drawn = [
            caught_fish(self.population, random, fish_per_month, month % 12).length
            for month in range(months)
        ]
        dates = [datetime.date(2020 + month // 12, month % 12 + 1, 15) for month in range(months)]
        return in_classes(drawn, width, dates)

    def spr(self):
        return self.population.per_recruit.spr(self.f)
