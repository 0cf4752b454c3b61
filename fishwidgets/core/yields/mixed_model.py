"""Thompson and Bell's steady state by length, for several species and fleets at once."""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from ..arrays import Floats, Mask
from ..reference_points import Curve
from .cohort import biomass_between
from .interpolation import interpolated
from .species import Classes


class State(NamedTuple):
    """The last axis is the length class. `f`, `catch`, `yields` and `value` have fleets before it."""

    f: Floats
    numbers: Floats
    mean_numbers: Floats
    biomass: Floats
    price: Floats

    @property
    def catch(self) -> Floats:
        return self.f * self.mean_numbers[..., None, :]

    @property
    def yields(self) -> Floats:
        return self.f * self.biomass[..., None, :]

    @property
    def value(self) -> Floats:
        return self.yields * self.price


@dataclass(frozen=True, eq=False)
class MixedFishery:
    """`f` and `price` have a row for each fleet; `f` is at an effort factor of 1."""

    classes: Classes
    f: Floats
    price: Floats
    exact_weights: bool

    @cached_property
    def _first_class(self) -> np.ndarray:
        return np.searchsorted(self.classes.species, self.classes.species)

    def at(self, effort: Floats) -> State:
        """The last axis of `effort` is the fleet. All fleets enter one Z."""
        classes = self.classes
        f = effort[..., None] * self.f
        z = classes.m + f.sum(axis=-2)
        deaths = z * (classes.end - classes.start)
        passed = np.where(np.isinf(deaths), 0, deaths)
        before = np.cumsum(passed, axis=-1) - passed
        numbers = classes.recruits * np.exp(before[..., self._first_class] - before)
        mean_numbers = numbers * -np.expm1(-deaths) / z
        if self.exact_weights:
            lived = biomass_between(z, classes.start, classes.end, classes.rate, classes.power)
            biomass = numbers * classes.winf * lived
        else:
            biomass = mean_numbers * classes.even_weight
        return State(f, numbers, mean_numbers, biomass, self.price)


@dataclass(frozen=True, eq=False)
class Scenario:
    """The set efforts, and the line through them along which the varied fleets change together."""

    fishery: MixedFishery
    effort: Floats
    varied: Mask

    @cached_property
    def factor(self) -> float:
        """Where the set efforts lie on that line: the highest of the varied ones."""
        return float(self.effort[self.varied].max(initial=0))

    @cached_property
    def can_vary(self) -> bool:
        return bool(self.fishery.f[self.varied & (self._mix > 0)].any())

    @cached_property
    def _mix(self) -> Floats:
        return self.effort / self.factor if self.factor else np.ones_like(self.effort)

    @cached_property
    def state(self) -> State:
        return self.fishery.at(self.effort)

    @cached_property
    def unfished(self) -> State:
        return self.fishery.at(np.zeros_like(self.effort))

    @cached_property
    def _states(self) -> dict[bytes, State]:
        return {}

    def along(self, factors: Floats) -> State:
        """Remembered, since yield, value and biomass are asked for at the same factors."""
        if (key := factors.tobytes()) not in self._states:
            effort = np.where(self.varied, factors[:, None] * self._mix, self.effort)
            self._states[key] = self.fishery.at(effort)
        return self._states[key]

    def total(self, quantity: str) -> Curve:
        return lambda x: getattr(self.along(x), quantity).reshape(len(x), -1).sum(axis=1)

    def total_to_search(self, quantity: str, highest_factor: float) -> Curve:
        """`total` from 0 to `highest_factor`, but far quicker to ask at one factor after another."""
        fishery = self.fishery
        rise = ((self._mix * self.varied) @ fishery.f / fishery.classes.m).max()
        # The curves bend most below the factor at which F first equals M.
        bend = 1 / max(rise, 1 / highest_factor)
        return interpolated(self.total(quantity), highest_factor, bend)
