"""Survey, quota, catch and growth, year after year, for all runs at once."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ..arrays import Floats, Mask
from ..progress import report_progress
from .operating_models import AgeStock, ProductionStock

RULES = {
    "constant_rate": "Constant rate",
    "constant_catch": "Constant catch",
    "hockey_stick": "Hockey stick",
    "index_based": "Follow the index",
}
PERCENTILES = (2.5, 25, 50, 75, 97.5)
_INDEX_YEARS = 5


@dataclass(frozen=True)
class Controls:
    """The settings of all the rules. `played` are the quotas of the rule "manual"."""

    quota: float
    harvest_rate: float
    trigger: float
    cutoff: float
    max_change: float | None
    played: Floats


@dataclass(frozen=True)
class History:
    """By year and run. `stock` and `seen` are at the start of each year, and after the last."""

    stock: Floats
    seen: Floats
    quota: Floats
    catch: Floats
    cut: Mask
    limit: float

    @cached_property
    def stock_fan(self) -> Floats:
        return np.percentile(np.sort(self.stock, axis=1), PERCENTILES, axis=1)

    @cached_property
    def catch_fan(self) -> Floats:
        return np.percentile(np.sort(self.catch, axis=1), PERCENTILES, axis=1)

    @property
    def below_limit(self) -> Mask:
        return self.stock[1:] < self.limit

    @property
    def risk(self) -> float:
        return float(self.below_limit.any(axis=0).mean())

    @property
    def variability(self) -> float:
        change, total = np.abs(np.diff(self.catch, axis=0)).sum(axis=0), self.catch[1:].sum(axis=0)
        return float(np.median(change / np.where(total > 0, total, np.inf)))

    @property
    def score(self) -> float:
        """The stock that is left counts, or the best last move would be to take it all."""
        return float((self.catch.sum(axis=0) + self.stock[-1]).mean())


def draw_luck(errors: Floats, years: int, runs: int, seed: int) -> Floats:
    """Factors by year, kind of error and run. More years leave the earlier ones as they were."""
    deviates = np.random.default_rng(seed).standard_normal((years + 1, len(errors), runs))
    return np.exp(errors[:, None] * deviates - errors[:, None] ** 2 / 2)


@dataclass(frozen=True)
class Fishery:
    """`luck` has the process, observation and implementation errors of `draw_luck`."""

    population: ProductionStock | AgeStock
    first_share: float
    max_harvest_rate: float
    limit: float
    luck: Floats

    def under(self, rule: str, controls: Controls) -> History:
        population, years, runs = self.population, len(self.luck) - 1, self.luck.shape[2]
        stock, seen, seen_fishable = np.empty((3, years + 1, runs))
        quota, catch = np.empty((2, years, runs))
        cut = np.empty((years, runs), dtype=bool)
        state = population.start(self.first_share, runs)
        for year, (process, observation, implementation) in enumerate(self.luck):
            report_progress(year / (years + 1))
            stock[year], fishable = population.stock(state), population.fishable(state)
            seen[year], seen_fishable[year] = stock[year] * observation, fishable * observation
            if year == years:
                break
            quota[year] = _quota(
                rule, controls, seen[year], seen_fishable[: year + 1], quota[:year]
            )
            wanted, most = quota[year] * implementation, self.max_harvest_rate * fishable
            catch[year], cut[year] = np.minimum(wanted, most), wanted > most * (1 + 1e-12)
            state = population.next_year(state, catch[year], process)
        return History(stock, seen, quota, catch, cut, self.limit)


def _quota(
    rule: str, controls: Controls, seen: Floats, fishable: Floats, earlier: Floats
) -> Floats:
    """`fishable` is what was seen in each year, this one included; `earlier` are past quotas."""
    year = len(earlier)
    if rule == "manual":
        return np.full(len(seen), controls.played[year])
    if rule == "constant_catch" or (rule == "index_based" and year < _INDEX_YEARS):
        return np.full(len(seen), controls.quota)
    if rule == "index_based":
        recent, before = fishable[-3:-1].mean(axis=0), fishable[-6:-3].mean(axis=0)
        quota = earlier[-1] * recent / np.where(before > 0, before, np.inf)
    else:
        quota = controls.harvest_rate * fishable[-1]
    if rule == "hockey_stick":
        quota *= ((seen - controls.cutoff) / (controls.trigger - controls.cutoff)).clip(0, 1)
    if controls.max_change is None or year == 0:
        return quota
    last = earlier[-1]
    free = last == 0
    if rule == "hockey_stick":
        free |= seen < controls.trigger
    held = quota.clip(last * (1 - controls.max_change), last * (1 + controls.max_change))
    return np.where(free, quota, held)
