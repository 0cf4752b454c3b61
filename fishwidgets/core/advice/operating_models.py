"""The simulated stocks on which a harvest rule is tried. A state has a column for each run."""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np
import pandas as pd

from .. import glossary
from ..arrays import Floats, OneOrMany
from ..errors import InputError
from ..tables import column, yearly_ages
from ..terms import Term

R = Term(
    "r",
    "Growth rate r",
    "/yr",
    "Intrinsic rate of increase: how fast the stock grows back.",
    above=0,
    at_most=2,
    span=(0.05, 1.2),
)
CARRYING_CAPACITY = Term(
    "carrying_capacity", "Unfished stock", "{catch}", "Carrying capacity K, as biomass.", above=0
)
STEEPNESS = Term(
    "steepness",
    "Steepness",
    "",
    "The share of unfished recruitment that a fifth of the unfished spawners give.",
    at_least=0.2,
    at_most=1,
    span=(0.2, 1),
)
UNFISHED_RECRUITS = Term(
    "unfished_recruits",
    "Unfished recruits",
    "",
    "Fish that enter the first age each year when there is no fishing.",
    above=0,
)
WEIGHT = glossary.WEIGHT.but(above=0)
M = glossary.M.but(
    at_most=10, span=(0.02, 1), help="Natural mortality. If blank, the table's column m is used."
)
_REMNANT = 1e-6


class BestYield(NamedTuple):
    """The steady state with the largest catch."""

    catch: float
    harvest_rate: float
    stock: float


@dataclass(frozen=True)
class ProductionStock:
    model: str
    r: float
    unfished: float

    def start(self, share: float, runs: int) -> Floats:
        return np.full(runs, share * self.unfished)

    def stock(self, biomass: Floats) -> Floats:
        return biomass

    def fishable(self, biomass: Floats) -> Floats:
        return biomass

    def next_year(self, biomass: Floats, catch: Floats, luck: Floats) -> Floats:
        share = biomass / self.unfished
        room = -np.log(share) if self.model == "fox" else 1 - share
        left = biomass + self.r * biomass * room - catch
        return np.maximum(left, _REMNANT * self.unfished) * luck

    @property
    def best(self) -> BestYield:
        if self.model == "fox":
            rate, stock = self.r, self.unfished / np.e
        else:
            rate, stock = self.r / 2, self.unfished / 2
        return BestYield(rate * stock, rate, stock)


@dataclass(frozen=True)
class AgeStock:
    """Fished in a pulse at the start of the year. The last age is a plus group."""

    weight: Floats
    maturity: Floats
    selection: Floats
    m: Floats
    steepness: float
    unfished_recruits: float

    def _per_recruit(self, rates: Floats) -> Floats:
        """Steady numbers, with a row for each age and a column for each harvest rate."""
        survival = (1 - self.selection[:, None] * rates) * np.exp(-self.m)[:, None]
        numbers = np.vstack([np.ones(len(rates)), survival[:-1].cumprod(axis=0)])
        numbers[-1] /= 1 - survival[-1]
        return numbers

    def start(self, share: float, runs: int) -> Floats:
        return share * self.unfished_recruits * self._per_recruit(np.zeros(runs))

    def stock(self, numbers: Floats) -> Floats:
        return (self.weight * self.maturity) @ numbers

    def fishable(self, numbers: Floats) -> Floats:
        return (self.weight * self.selection) @ numbers

    @cached_property
    def unfished(self) -> float:
        return float(self.stock(self.start(1, 1))[0])

    def next_year(self, numbers: Floats, catch: Floats, luck: Floats) -> Floats:
        h, spawners = self.steepness, self.stock(numbers)
        rate = catch / np.maximum(self.fishable(numbers), 1e-300)
        survivors = numbers * (1 - self.selection[:, None] * rate) * np.exp(-self.m)[:, None]
        crowding = np.maximum(self.unfished * (1 - h) + spawners * (5 * h - 1), 1e-300)
        recruits = 4 * h * self.unfished_recruits * spawners / crowding * luck
        following = np.vstack([recruits, survivors[:-1]])
        following[-1] += survivors[-1]
        return following

    @cached_property
    def best(self) -> BestYield:
        h, rates = self.steepness, np.linspace(0, 1, 1001)
        numbers = self._per_recruit(rates)
        spawners = self.stock(numbers)
        surplus = 4 * h * self.unfished_recruits * spawners - self.unfished * (1 - h)
        recruits = np.zeros(len(rates))
        lasting = (surplus > 0) & (h > 0.2)
        recruits[lasting] = surplus[lasting] / (spawners[lasting] * (5 * h - 1))
        catch = rates * recruits * self.fishable(numbers)
        i = catch.argmax()
        stock = recruits[i] * spawners[i] if lasting.any() else self.unfished
        return BestYield(float(catch[i]), float(rates[i]), float(stock))


def age_stock(
    data: pd.DataFrame, m: OneOrMany | None, steepness: float | None, recruits: float | None
) -> AgeStock:
    ages = yearly_ages(data)
    if len(ages) < 2:
        raise InputError("A stock by age needs at least two ages.")
    if m is None and "m" not in data:
        raise InputError("M is required: enter it, or give the table a column m.")
    stock = AgeStock(
        column(data, WEIGHT),
        column(data, glossary.MATURITY),
        column(data, glossary.SELECTION),
        column(data, M) if m is None else M.check_each(m, ages, "age"),
        STEEPNESS.check(steepness),
        UNFISHED_RECRUITS.check(recruits),
    )
    if not stock.maturity.any():
        raise InputError("Maturity is zero at every age, so the stock has no spawners.")
    if not stock.selection.any():
        raise InputError("Selection is zero at every age, so no fish could be caught.")
    return stock
