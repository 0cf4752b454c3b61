"""Catch-at-age data: a matrix of ages by years, or one cohort followed through time."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from .arrays import Floats, frozen_floats
from .errors import InputError
from .tables import numbers_in, numbers_with_plus, refuse_several_species, wrong_table

_FIRST_CALENDAR_YEAR = 1800
_PERIODS_PER_YEAR = {"quarter": 4, "month": 12, "first_month": 12}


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


def as_catches(table: object, name: str = "data", holds: str = "catch") -> CatchAtAge | Cohort:
    """The argument `name`, which may be a DataFrame of one species in one of these layouts:

    - `age`, as a column or the index, and a column for each year.
    - `age`, `year` and `catch`, with a row for every age in every year.
    - For one cohort, `catch` with `age` or with `year`.

    `quarter` or `month` (or `first_month`) may divide `year`. A last age such as "9+" is a plus
    group. `holds` is a heading that may stand in place of `catch`.
    """
    if isinstance(table, CatchAtAge | Cohort):
        return table
    wanted = (
        f"age and one for each year; or age, year and {holds}; or, for a cohort, age and {holds}"
    )
    if not isinstance(table, pd.DataFrame) or not table.columns.is_unique:
        raise wrong_table(table, name, wanted)
    frame = table
    if {"age", "year"} & (set(frame.index.names) - set(frame.columns)):
        frame = frame.reset_index()
    refuse_several_species(frame, name)
    heading = holds if holds in frame.columns else "catch"
    if heading in frame.columns and ("age" in frame.columns or "year" in frame.columns):
        return _from_rows(frame, numbers_in(frame[heading], heading))

    across = [label for label in frame.columns if label not in ("age", "species")]
    try:
        years = np.array([float(label) for label in across])
    except (TypeError, ValueError):
        raise wrong_table(table, name, wanted) from None
    if not across:
        raise wrong_table(table, name, wanted)
    labels = frame["age"] if "age" in frame.columns else pd.Series(frame.index.to_flat_index())
    ages, plus_group = numbers_with_plus(labels, "age")
    if ages.min() >= _FIRST_CALENDAR_YEAR:
        raise InputError(
            f"The rows of {name} are years. It needs a row for each age: transpose it."
        )
    catch = np.column_stack([numbers_in(frame[label], label) for label in across])
    ordered = catch[np.ix_(ages.argsort(), years.argsort())]
    return CatchAtAge(np.sort(ages), np.sort(years), ordered, plus_group)


def _from_rows(frame: pd.DataFrame, catch: Floats) -> CatchAtAge | Cohort:
    if "age" not in frame.columns:
        years = _decimal_years(frame)
        return Cohort(np.sort(years), catch[years.argsort()], calendar=True)
    ages, plus_group = numbers_with_plus(frame["age"], "age")
    # The fish of one cohort were all born at one time.
    if "year" not in frame.columns or np.ptp(_decimal_years(frame) - ages) < 0.02:
        return Cohort(np.sort(ages), catch[ages.argsort()], plus_group=plus_group)
    distinct_ages, row = np.unique(ages, return_inverse=True)
    distinct_years, column = np.unique(_decimal_years(frame), return_inverse=True)
    rows_in_cell = np.zeros((len(distinct_ages), len(distinct_years)), dtype=int)
    np.add.at(rows_in_cell, (row, column), 1)
    if (rows_in_cell != 1).any():
        i, j = np.argwhere(rows_in_cell != 1)[0]
        raise InputError(
            f"Age {distinct_ages[i]:g} in {distinct_years[j]:g} has {rows_in_cell[i, j]} rows. "
            "Give one row for every age in every year, with 0 if nothing was caught."
        )
    matrix = np.zeros(rows_in_cell.shape)
    matrix[row, column] = catch
    return CatchAtAge(distinct_ages, distinct_years, matrix, plus_group)


def _decimal_years(frame: pd.DataFrame) -> Floats:
    """The start of each row's period."""
    years = numbers_in(frame["year"], "year")
    for heading, per_year in _PERIODS_PER_YEAR.items():
        if heading in frame.columns:
            period = numbers_in(frame[heading], heading)
            if period.min() < 1 or period.max() > per_year:
                raise InputError(f"The column {heading!r} must run from 1 to {per_year}.")
            return years + (period - 1) / per_year
    return years
