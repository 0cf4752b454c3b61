"""What each method is trying to find, in the method's own terms: true values and true curves."""

from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from ..arrays import Floats, floats
from .field_work import DAYS_AT_UNIT_F, tabled_ages
from .population import GRAMS_PER_TONNE
from .scenario import YEARS
from .stock import SimulatedStock

# Multiples of M. The first stands for no fishing, where catch over F would have no value.
_F_OVER_M = np.r_[1e-6, np.geomspace(0.02, 12, 60)]


class Truth:
    """Lengths are in cm, a fish's weight in g, catch and biomass in tonnes, and effort in days."""

    def __init__(self, stock: SimulatedStock) -> None:
        self.answers, self.population = stock.answers, stock.population
        self.model = self.population.per_recruit
        self.life, self.gear = self.model.life, self.model.gear
        self.years = floats(YEARS)
        self._days_at_unit_f = DAYS_AT_UNIT_F / (1 + stock.scenario.yearly_creep) ** (
            len(YEARS) - 1
        )
        self._f = self.life.m * _F_OVER_M

        first_age = tabled_ages(self.population)[0]
        alive = self.population.numbers[first_age:]
        self.recruits = alive[0] / 1000
        self.numbers = alive.sum(axis=0) / 1000
        self.mean_f = (alive * self.population.f_at_age[first_age:]).sum(axis=0) / alive.sum(axis=0)
        self.b_over_b_msy = self.population.biomass / self.answers["b_msy"]
        self.f_over_f_msy = self.population.f / self.answers["f_msy"]

    @cached_property
    def values(self) -> dict[str, float]:
        """The answers, and what follows from them, by the names of the methods' estimates."""
        answers, life = self.answers, self.life
        unfished = self._biomass[0] * self.population.unfished_recruits / GRAMS_PER_TONNE
        values = {name: value for name, value in answers.items() if isinstance(value, float)}
        values |= dict.fromkeys(("z_over_k", "z_over_k_powell"), answers["z"] / life.k)
        values |= {
            "z_chapman_robson": answers["z"],
            "survival": np.exp(-answers["z"]),
            "sl50": self.gear.sl50,
            "phi_prime": np.log10(life.k * life.linf**2),
            "effort_msy": answers["f_msy"] * self._days_at_unit_f,
            "carrying_capacity": unfished,
        }
        slope = np.gradient(self._f * self._biomass, self._f)
        if slope.min() < 0.1 * slope[0]:
            values["f_01"] = self._f_where_slope_is(slope, 0.1 * slope[0])
            values["f_over_f01"] = answers["f"] / values["f_01"]
        if slope.min() < 0:
            values["f_max"] = self._f_where_slope_is(slope, 0)
        return values

    def _f_where_slope_is(self, slope: Floats, level: float) -> float:
        below = int(np.argmax(slope < level))
        pair = [below, below - 1]
        return float(np.interp(level, slope[pair], self._f[pair]))

    @cached_property
    def _biomass(self) -> Floats:
        """Per recruit, open to the gear, at each F of the grid."""
        return floats([self.model.yield_per_recruit(f) / f for f in self._f])

    def _biomass_at(self, f: ArrayLike) -> Floats:
        inside = np.exp(np.interp(floats(f), self._f, np.log(self._biomass)))
        return np.where(floats(f) <= self._f[-1], inside, np.nan)

    def biomass_ratio(self, f: ArrayLike) -> Floats:
        return floats(self._biomass_at(f) / self._biomass[0])

    def yield_per_recruit(self, f: ArrayLike, counted_at_age: float) -> Floats:
        return floats(floats(f) * self._biomass_at(f) * np.exp(self.life.m * counted_at_age))

    def f_at(self, exploitation: ArrayLike) -> Floats:
        share = np.minimum(floats(exploitation), 0.999)
        return floats(self.life.m * share / (1 - share))

    def relative_yield(self, exploitation: ArrayLike) -> Floats:
        per_recruit = self.yield_per_recruit(self.f_at(exploitation), self.life.t0)
        return floats(per_recruit / self.answers["winf"])

    def lasting_yield(self, effort: ArrayLike) -> Floats:
        """At the last year's catchability."""
        f = floats(effort) / self._days_at_unit_f
        share = floats([self.life.lasting_recruits(self.model.spr(each)) for each in f])
        recruits = share * self.population.unfished_recruits
        return floats(recruits * self.yield_per_recruit(f, 0) / GRAMS_PER_TONNE)

    def weight_at_age(self, age: ArrayLike) -> Floats:
        return self.life.weight(self.life.length(age))

    def maturity_at_age(self, age: ArrayLike) -> Floats:
        """Among the fish that are born, of whatever size."""
        lengths = self.life.length(floats(age)[:, None], self.model.size, self.model.lateness)
        return floats(self.life.maturity(lengths) @ self.model.share)
