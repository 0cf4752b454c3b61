"""A stock through its years of fishing."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from ..arrays import Floats, floats
from .per_recruit import PerRecruit

GRAMS_PER_TONNE = 1e6


@dataclass(frozen=True, eq=False)
class Population:
    """`f`, `catch` and `spawners` are by year, and weights in tonnes.

    `numbers` (on 1 January), `catch_at_age` and `f_at_age` are by age and year. `last_catch` is the
    last year's, by kind of fish, age and month.
    """

    per_recruit: PerRecruit
    unfished_recruits: float
    f: Floats
    catch: Floats
    spawners: Floats
    numbers: Floats
    catch_at_age: Floats
    f_at_age: Floats
    last_catch: Floats

    @property
    def biomass(self) -> Floats:
        """The mean over each year of the weight that the gear can catch."""
        return self.catch / self.f

    def lasting_yield(self, f: float) -> float:
        return self.per_recruit.lasting_yield(f) * self.unfished_recruits / GRAMS_PER_TONNE


def fished(
    per_recruit: PerRecruit, f: ArrayLike, strength: ArrayLike = 1.0, unfished_recruits: float = 1e6
) -> Population:
    """The stock under each year's `f`, from a steady state at the first.

    `strength` multiplies the recruits that each year's spawners would give.
    """
    life, f = per_recruit.life, np.atleast_1d(floats(f))
    unfished_spawners = unfished_recruits * per_recruit.unfished_spawners
    first_recruits = unfished_recruits * life.lasting_recruits(per_recruit.spr(f[0]))
    alive = first_recruits * per_recruit.steady_numbers(f[0])
    catch, spawners, numbers, catch_at_age, f_at_age = [], [], [], [], []
    for this_f, this_strength in zip(f, np.broadcast_to(floats(strength), f.shape), strict=True):
        spawners.append(per_recruit.spawners(alive))
        recruits = unfished_recruits * life.recruits(spawners[-1] / unfished_spawners)
        alive[:, 0] = recruits * this_strength * per_recruit.share
        year = per_recruit.year(alive, this_f)
        numbers.append(alive.sum(axis=0))
        catch.append((year.caught * per_recruit.weight).sum())
        catch_at_age.append(year.caught.sum(axis=(0, 2)))
        f_at_age.append(np.log(numbers[-1] / year.survivors.sum(axis=0)) - life.m)
        alive = np.zeros_like(alive)
        alive[:, 1:] = year.survivors[:, :-1]
    return Population(
        per_recruit,
        unfished_recruits,
        f,
        catch=floats(catch) / GRAMS_PER_TONNE,
        spawners=floats(spawners) / GRAMS_PER_TONNE,
        numbers=floats(numbers).T,
        catch_at_age=floats(catch_at_age).T,
        f_at_age=np.maximum(floats(f_at_age).T, 0),
        last_catch=year.caught,
    )
