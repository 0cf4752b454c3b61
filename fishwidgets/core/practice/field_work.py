"""What a field programme records of a simulated stock."""

from typing import NamedTuple

import numpy as np
import pandas as pd
from numpy.typing import NDArray
from scipy.special import ndtr

from ..arrays import Floats, floats
from .chance import Random, rounded, stream
from .per_recruit import LATENESS_STEP, MONTHS, SIZE_STEP
from .population import Population

# Standard deviations of logarithms.
WEIGHT_SCATTER, CATCHABILITY_SCATTER, CATCH_AT_AGE_SCATTER = 0.08, 0.12, 0.05
DAYS_AT_UNIT_F = 20_000
# The shares of all fish caught that are too young for the table, and that its plus group holds.
_TOO_YOUNG, _IN_PLUS_GROUP = 0.005, 0.0005
_FEWEST_AGES = 4


class Caught(NamedTuple):
    """One entry per fish. `month` is from 0 to 11, and `age` in whole years."""

    month: NDArray[np.intp]
    age: NDArray[np.intp]
    length: Floats


def caught_fish(
    population: Population, random: Random, count: int, month: int | None = None
) -> Caught:
    """Fish taken at random from the last year's catch, or from that of one `month` of it."""
    model, catch = population.per_recruit, population.last_catch
    if month is not None:
        catch = np.where(np.arange(MONTHS) == month, catch, 0)
    running = catch.cumsum()
    cells = np.searchsorted(running, random.random(count) * running[-1])
    kind, age, months = np.unravel_index(cells, catch.shape)
    size = model.size[kind] + SIZE_STEP * (random.random(count) - 0.5)
    lateness = model.lateness[kind] + LATENESS_STEP * (random.random(count) - 0.5)
    return Caught(months, age, model.life.length(model.mid_month_age[age, months], size, lateness))


def fish_sheet(
    population: Population, year: int, count: int, ageing_cv: float, seed: int
) -> pd.DataFrame:
    """A row per fish. Its age is the rings read, plus the part of the year that has gone."""
    life, random = population.per_recruit.life, stream(seed, "fish")
    fish = caught_fish(population, random, count)
    weight = life.weight(fish.length) * np.exp(WEIGHT_SCATTER * random.standard_normal(count))
    is_female = random.random(count) < 0.5
    is_mature = random.random(count) < life.maturity(fish.length)
    misread = _ageing_sd(fish.age, ageing_cv) * random.standard_normal(count)
    rings = np.maximum(np.round(fish.age + misread), 0)
    sheet = pd.DataFrame(
        {
            "date": [f"{year}-{month + 1:02}-15" for month in fish.month],
            "length": np.maximum(fish.length.round(1), 0.1),
            "weight": [max(rounded(round(grams, 2)), 0.01) for grams in weight.tolist()],
            "age": (rings + (fish.month + 0.5) / MONTHS + 1e-9).round(2),
            "sex": np.where(is_female, "F", "M"),
            "maturity": np.where(is_mature, "mature", "immature"),
        }
    )
    return sheet.sort_values("date", kind="stable", ignore_index=True)


def _ageing_sd(age: NDArray[np.intp], cv: float) -> Floats:
    return floats(cv * (age + 0.5))


def catch_and_effort(population: Population, years: range, creep: float, seed: int) -> pd.DataFrame:
    """Tonnes and boat days. Each year, a day's fishing takes the share `creep` more."""
    luck = np.exp(CATCHABILITY_SCATTER * stream(seed, "effort").standard_normal(len(years)))
    catchability = luck * (1 + creep) ** np.arange(len(years)) / DAYS_AT_UNIT_F
    return pd.DataFrame(
        {
            "year": years,
            "catch": [rounded(tonnes) for tonnes in population.catch],
            "effort": [rounded(days) for days in population.f / catchability],
        }
    )


def tabled_ages(population: Population) -> range:
    """The ages of the catch-at-age table. The last is a plus group."""
    share = population.catch_at_age.sum(axis=1).cumsum() / population.catch_at_age.sum()
    first = int(np.argmax(share > _TOO_YOUNG))
    last = int(np.argmax(share > 1 - _IN_PLUS_GROUP)) + 1
    return range(first, max(last + 1, first + _FEWEST_AGES))


def catch_at_age(population: Population, years: range, ageing_cv: float, seed: int) -> pd.DataFrame:
    """Thousands of fish, with a row per age and a column per year."""
    catch, ages = population.catch_at_age / 1000, tabled_ages(population)
    if ageing_cv:
        true = population.per_recruit.ages
        limits = np.r_[-np.inf, true[:-1] + 0.5, np.inf][:, None]
        read_as = np.diff(ndtr((limits - true) / _ageing_sd(true, ageing_cv)), axis=0)
        catch = read_as @ catch
    table = np.vstack([catch[ages[0] : ages[-1]], catch[ages[-1] :].sum(axis=0)])
    table *= np.exp(CATCH_AT_AGE_SCATTER * stream(seed, "ages").standard_normal(table.shape))
    columns = {str(year): list(map(rounded, table[:, i])) for i, year in enumerate(years)}
    return pd.DataFrame({"age": [*map(str, ages[:-1]), f"{ages[-1]}+"], **columns})
