"""Numbers at age, as the estimators that count fish need them."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ..arrays import Floats, Mask
from .decline import FEWEST_FISH, FOREVER, Decline, fit_decline

_MOST_AGES = 2000


@dataclass(frozen=True, eq=False)
class AgeLimb:
    """`fish` are the numbers sampled at each `age`, or rates if not `are_fish`."""

    age: Floats
    fish: Floats
    are_fish: bool

    @cached_property
    def step(self) -> float:
        return float(np.diff(self.age).min()) if len(self.age) > 1 else 1.0

    @cached_property
    def unlisted(self) -> Floats:
        """Ages that the table skips where fish are few: it lists only those that were found."""
        steps = np.diff(self.age) / self.step
        if not self.are_fish or steps.sum() > _MOST_AGES or not np.allclose(steps, steps.round()):
            return np.empty(0)
        is_thin = np.minimum(self.fish[:-1], self.fish[1:]) < FEWEST_FISH
        gaps = np.flatnonzero(is_thin & (steps > 1.5))
        return np.array(
            [self.age[i] + n * self.step for i in gaps for n in range(1, round(steps[i]))]
        )

    def with_zeros(self, chosen: Mask) -> tuple[Floats, Floats]:
        """The chosen ages and their fish, with the unlisted ages among them as empty."""
        age = self.age[chosen]
        empty = self.unlisted[(self.unlisted > age[0]) & (self.unlisted < age[-1])]
        age, fish = np.append(age, empty), np.append(self.fish[chosen], np.zeros(len(empty)))
        order = np.argsort(age)
        return age[order], fish[order]

    def decline(self, chosen: Mask, *, to_the_end: bool = False) -> Decline | None:
        """With `to_the_end`, the ages past the table's end count as empty."""
        if not chosen.any():
            return None
        age, fish = self.with_zeros(chosen)
        until = FOREVER if to_the_end and chosen[-1] else None
        duration = np.full(len(age), self.step)
        return fit_decline(age, duration, fish, are_fish=self.are_fish, until=until)

    def unmarked_plus_group(self, first: float | None = None) -> Mask:
        """Marks the last age with fish, if it has far more than the decline from `first` predicts."""
        last = int(np.flatnonzero(self.fish)[-1])
        before = self.age < self.age[last]
        if last < 3:
            return np.zeros_like(before)
        if first is None:
            peak = int(np.argmax(self.fish[before]))
            first = self.age[peak + 1 if last - peak > 3 else peak]
        decline = self.decline(before & (self.age >= first))
        is_piled = decline is not None and decline.is_exceeded_by(
            self.fish[last], self.age[last], self.step
        )
        return np.asarray((self.age == self.age[last]) & is_piled)
