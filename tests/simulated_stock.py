"""A stock simulated fish by fish, with known growth, mortality and selection.

It shares no formula with the package: every recruit draws its own L∞, birthday and moment of
death, and the samples are drawn from those that the fishery kills.
"""

import datetime
from dataclasses import dataclass

import numpy as np

from fishwidgets.core import LengthFrequency

STEPS_PER_YEAR = 48


@dataclass(frozen=True)
class Stock:
    """Rates are per year. `f` applies to fully selected fish; `cv` is that of each fish's L∞.

    Fish hatch at length 0 around `t_anchor` of each year, with a standard deviation of
    `spawning_sd` years. `sl50` and `sl95` are the selection lengths, `l50` and `l95` the maturity
    lengths of a fish with the mean L∞.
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

    def samples(self, seed=0, *, months=12, fish_per_month=300, width=2.0, recruits=60_000):
        """Monthly samples of the catch, from January 2020, dated the 15th."""
        random = np.random.default_rng(seed)
        _, times, lengths = self._lives(random, recruits, self.f)
        # Every year class fares alike, so one year class's catch by season is a year's catch.
        month_caught = np.floor(times % 1 * 12)
        drawn = [
            random.choice(lengths[month_caught == month % 12], fish_per_month)
            for month in range(months)
        ]
        classes = np.floor(np.array(drawn) / width).astype(int)
        counts = np.array([np.bincount(row, minlength=classes.max() + 1) for row in classes]).T
        dates = [datetime.date(2020 + month // 12, month % 12 + 1, 15) for month in range(months)]
        return LengthFrequency(classes.min() * width, width, counts[classes.min() :], dates)

    def spr(self, seed=0, recruits=60_000):
        """Eggs laid by the recruits, over those that they lay with no fishing."""
        fished, unfished = (
            self._lives(np.random.default_rng(seed), recruits, f)[0] for f in (self.f, 0.0)
        )
        return fished / unfished

    def _lives(self, random, recruits, f):
        """Total eggs, and the time and length at capture of each fish caught."""
        linf = self.linf * (1 + self.cv * random.normal(size=recruits).clip(-3, 3))
        born = self.t_anchor + self.spawning_sd * random.normal(size=recruits)
        natural_death = random.exponential(1 / self.m, recruits)
        # A fish is caught when the fishing mortality it has been through passes its luck.
        luck = random.exponential(size=recruits)
        step, eggs, times, lengths = 1 / STEPS_PER_YEAR, 0.0, [], []
        age = step / 2
        while linf.size:
            elapsed = age + self._season(born + age) - self._season(born)
            length = linf * (1 - np.exp(-self.k * elapsed))
            alive = natural_death > age
            luck = luck - f * step * _logistic(length, self.sl50, self.sl95)
            caught = alive & (luck < 0)
            times.append(born[caught] + age + step * (random.random(caught.sum()) - 0.5))
            lengths.append(length[caught])
            alive &= ~caught
            mature = _logistic(length * self.linf / linf, self.l50, self.l95)
            eggs += (mature * length**3)[alive].sum()
            linf, born, natural_death, luck = (x[alive] for x in (linf, born, natural_death, luck))
            age += step
        return eggs, np.concatenate(times), np.concatenate(lengths)

    def _season(self, time):
        if not self.amplitude:
            return 0.0
        return self.amplitude * np.sin(2 * np.pi * (time - self.summer_point)) / (2 * np.pi)


def _logistic(length, half, most):
    return 1 / (1 + 19.0 ** ((half - length) / (most - half)))
