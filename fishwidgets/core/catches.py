"""Catch-at-age data: a matrix of ages by years, or one cohort followed through time."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from .arrays import Floats, frozen_floats
from .errors import InputError


def _check_even(values: Floats, name: str) -> float:
    """The step between consecutive values."""
    steps = np.diff(values)
    if not np.isfinite(values).all() or (steps <= 0).any():
        raise InputError(f"The {name}s must be numbers in rising order, each given once.")
    if not steps.size:
        return 1.0
    gaps = np.flatnonzero(~np.isclose(steps, steps.min(), rtol=0.02))
    if gaps.size:
        raise InputError(
            f"The {name}s jump from {values[gaps[0]]:g} to {values[gaps[0] + 1]:g}. A cohort "
            f"cannot be followed over a gap: add the missing {name}, with 0 if nothing was caught."
        )
    return float(steps.mean())


def _first_invalid(catch: Floats) -> tuple[int, ...] | None:
    invalid = np.argwhere(~(np.isfinite(catch) & (catch >= 0)))
    return tuple(invalid[0]) if len(invalid) else None


@dataclass(frozen=True, init=False, eq=False)
class CatchAtAge:
    """Catch in numbers with a row per age and a column per year (or other time step).

    With `plus_group`, the last row holds that age and all older fish.
    """

    ages: Floats
    years: Floats
    catch: Floats
    plus_group: bool

    def __init__(
        self, ages: ArrayLike, years: ArrayLike, catch: ArrayLike, plus_group: bool = False
    ) -> None:
        vars(self).update(
            ages=frozen_floats(ages),
            years=frozen_floats(years),
            catch=frozen_floats(catch),
            plus_group=plus_group,
        )
        if self.catch.shape != (self.ages.size, self.years.size) or min(self.catch.shape) < 2:
            raise InputError(
                "A catch matrix needs a row for each of at least two ages and a column for each "
                f"of at least two years; here are {self.ages.size} ages and {self.years.size} years."
            )
        age_step, year_step = _check_even(self.ages, "age"), _check_even(self.years, "year")
        if not np.isclose(age_step, year_step, rtol=0.02):
            raise InputError(
                f"The ages rise by {age_step:g} but the years by {year_step:g}. A cohort runs down "
                "a diagonal only if both have the same step."
            )
        if cell := _first_invalid(self.catch):
            raise InputError(
                f"The catch at age {self.ages[cell[0]]:g} in {self.years[cell[1]]:g} is "
                f"{self.catch[cell]:g}, but must be zero or more."
            )

    @property
    def step(self) -> float:
        """The time step in years."""
        return float(np.diff(self.years).mean())

    @property
    def age_names(self) -> list[str]:
        names = [f"{age:g}" for age in self.ages]
        if self.plus_group:
            names[-1] += "+"
        return names

    @property
    def year_names(self) -> list[str]:
        return [f"{year:g}" for year in self.years]

    def to_frame(self) -> pd.DataFrame:
        frame = pd.DataFrame(self.catch, columns=self.year_names)
        frame.insert(0, "age", self.age_names if self.plus_group else self.ages)
        return frame


@dataclass(frozen=True, init=False, eq=False)
class Cohort:
    """Successive catches in numbers from one cohort, at even steps of `times`.

    `times` are ages or, with `calendar`, decimal years at the start of each period. With
    `plus_group`, the last catch includes all later ones.
    """

    times: Floats
    catch: Floats
    calendar: bool
    plus_group: bool

    def __init__(
        self,
        times: Sequence[float] | Floats,
        catch: ArrayLike,
        calendar: bool = False,
        plus_group: bool = False,
    ) -> None:
        vars(self).update(
            times=frozen_floats(times),
            catch=frozen_floats(catch),
            calendar=calendar,
            plus_group=plus_group,
        )
        if self.catch.shape != (self.times.size,) or self.times.size < 2:
            raise InputError("A cohort needs at least two periods, with one catch for each.")
        _check_even(self.times, "period" if calendar else "age")
        if cell := _first_invalid(self.catch):
            raise InputError(
                f"The catch at {self.times[cell[0]]:g} is {self.catch[cell]:g}, but must be zero "
                "or more."
            )

    @property
    def step(self) -> float:
        """The time step in the unit of `times`."""
        return float(np.diff(self.times).mean())

    @property
    def age_names(self) -> list[str]:
        return [f"{time:g}" for time in self.times]

    def to_frame(self) -> pd.DataFrame:
        times = [*self.age_names[:-1], self.age_names[-1] + "+"] if self.plus_group else self.times
        return pd.DataFrame({"year" if self.calendar else "age": times, "catch": self.catch})
