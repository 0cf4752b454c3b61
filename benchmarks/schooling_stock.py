"""Stocks made of single fish, with what the length model lacks. No formula is the package's.

Every fish has its own L∞, K and birthday, and lives through its own history of fishing. Spawnings
differ in strength and date from year to year, and a sample is a few schools of like-sized fish.
"""

import datetime
from dataclasses import dataclass, replace

import numpy as np

from fishwidgets.core import LengthFrequency

GROWTH_RATES = (0.1, 0.2, 0.35, 0.5, 0.9, 1.75, 4, 10)
FISHING = (0.2, 1, 2.5)
_MOMENTS = (np.arange(12) + 0.5) / 12
_CANDIDATES = 6000


@dataclass(frozen=True)
class SchoolingStock:
    """Lengths of selection and maturity are shares of L∞; `pulses` are times of year.

    `dome` is the SD of the falling limb of selection, `amplitude` that of seasonal growth, and
    `earlier_f` the share of today's F that held until two years before the last sample.
    """

    linf: float = 50.0
    k: float = 0.5
    m_over_k: float = 1.5
    f_over_m: float = 1.0
    selected: float = 0.3
    selection_width: float = 0.08
    mature: float = 0.58
    cv_linf: float = 0.1
    cv_k: float = 0.1
    pulses: tuple[float, ...] = (0.3,)
    pulse_sd: float = 0.07
    strength_sd: float = 0.5
    shift_sd: float = 0.04
    dome: float | None = None
    amplitude: float = 0.0
    earlier_f: float = 1.0

    @property
    def m(self):
        return self.m_over_k * self.k

    @property
    def maturity(self):
        return {"l50": self.mature * self.linf, "l95": 1.15 * self.mature * self.linf}

    def samples(self, random, months=range(12), fish=250, schools=6):
        """Samples of the catch on the 15th of `months`, counted from January 2020."""
        times = (np.array(months) + 0.5) / 12
        oldest = 8 / self.m
        years = np.arange(-int(oldest) - 2, int(times[-1]) + 2)
        dates = (years[:, None] + self.pulses).ravel()
        dates = dates + self.shift_sd * random.normal(size=dates.size)
        strengths = np.resize([1, 0.6][: len(self.pulses)], dates.size)
        strengths = strengths * random.lognormal(0, self.strength_sd, dates.size)
        birthdays = np.linspace(times[0] - oldest, times[-1], 6000)
        pulses = np.exp(-0.5 * ((birthdays[:, None] - dates) / self.pulse_sd) ** 2)
        # A little spawning goes on all year.
        born = pulses @ strengths + 0.02
        width = self.linf / 25
        counts = []
        for time in times:
            ages = (time - birthdays)[birthdays < time]
            alive = np.cumsum(born[birthdays < time] * np.exp(-self.m * ages))
            evenly = (np.arange(_CANDIDATES) + random.random()) / _CANDIDATES
            age = np.interp(evenly, alive / alive[-1], ages)
            length, escaped = self._lives(random, age, time, times[-1] - 2)[:2]
            chance = escaped * self._kept(length)
            catch = random.choice(length, 4000, p=chance / chance.sum())
            measured = _from_schools(random, catch, fish, schools)
            counts.append(np.bincount((measured / width).astype(int), minlength=60)[:60])
        filled = np.flatnonzero(np.sum(counts, axis=0))
        days = [datetime.date(2020 + month // 12, month % 12 + 1, 15) for month in months]
        table = np.transpose(counts)[filled[0] : filled[-1] + 1]
        return LengthFrequency(filled[0] * width, width, table, days)

    def spr(self, fish=40_000):
        """Eggs under today's fishing over those with none, summed over fish of every age."""
        random = np.random.default_rng(0)
        age = -np.log1p(-(np.arange(fish) + 0.5) / fish) / self.m
        length, escaped, linf = self._lives(random, age, random.random(fish), -np.inf)
        eggs = _logistic(length * self.linf / linf, *self.maturity.values()) * length**3
        return float(eggs @ escaped / eggs.sum())

    def _lives(self, random, age, time, changed):
        """The length of fish of these ages, their chance to have escaped fishing, and their L∞."""
        linf = self.linf * (1 + self.cv_linf * random.normal(size=age.size).clip(-3, 3))
        k = self.k * random.lognormal(0, self.cv_k, age.size)
        birth = (time - age)[:, None]
        when = birth + age[:, None] * np.append(_MOMENTS, 1)
        grown = when - birth
        if self.amplitude:
            swing = np.sin(2 * np.pi * when) - np.sin(2 * np.pi * birth)
            grown = grown + self.amplitude * swing / (2 * np.pi)
        lengths = linf[:, None] * (1 - np.exp(-k[:, None] * grown))
        f = self.f_over_m * self.m * np.where(when < changed, self.earlier_f, 1)
        risk = (f * self._kept(lengths))[:, :-1].mean(axis=1) * age
        return lengths[:, -1], np.exp(-risk), linf

    def _kept(self, length):
        share, full = length / self.linf, self.selected + self.selection_width
        kept = _logistic(share, self.selected, full)
        if self.dome:
            kept = kept * np.exp(-0.5 * (np.maximum(share - full, 0) / self.dome) ** 2)
        return kept


def _logistic(length, half, most):
    return 1 / (1 + np.exp(np.log(19) * (half - length) / (most - half)))


def _from_schools(random, catch, fish, schools):
    """Fish sort themselves into 20 schools, by a rough sense of each other's size."""
    sorted_catch = catch[np.argsort(catch + 1.3 * catch.std() * random.normal(size=catch.size))]
    met = sorted_catch.reshape(20, -1)[random.integers(20, size=schools)]
    return random.choice(met.ravel(), fish)


def varied_stock(number, random, **changes):
    """Any 48 in a row have every growth rate, level of fishing and number of pulses."""
    k = GROWTH_RATES[number % 8]
    first = random.random()
    stock = SchoolingStock(
        linf=round(35 * k**-0.45),
        k=k,
        m_over_k=1.5 * random.lognormal(0, 0.25),
        f_over_m=FISHING[number % 3],
        selected=random.uniform(0.25, 0.45),
        selection_width=random.uniform(0.05, 0.12),
        mature=random.uniform(0.5, 0.68),
        cv_linf=random.uniform(0.06, 0.12),
        cv_k=random.uniform(0.05, 0.15),
        pulses=(first, first + random.uniform(0.4, 0.6))[: 1 + number // 24 % 2],
        pulse_sd=random.uniform(0.05, 0.1),
    )
    return replace(stock, **changes)
