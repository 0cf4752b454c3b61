"""Management strategy evaluation: a harvest rule tried on a simulated stock."""

from typing import Any

import numpy as np
import pandas as pd

from .. import glossary
from ..arrays import Floats, OneOrMany, listed
from ..doubt import Caution
from ..errors import InputError
from ..tables import as_frame
from ..terms import check_choice
from . import operating_models as models
from . import strategy_terms as terms
from .closed_loop import RULES, Controls, Fishery, History, draw_luck
from .strategy_result import RuleTrial

_MOST_RUN_YEARS = 3_000_000
_SHARE_OF_MSY = 0.9
_LIMIT_SHARE = 0.2
_QUOTA_RULES = ("constant_catch", "index_based")


def harvest_rule(
    data: pd.DataFrame | None = None,
    *,
    stock: str = "production",
    model: str = "schaefer",
    r: float | None = None,
    carrying_capacity: float | None = None,
    m: OneOrMany | None = None,
    steepness: float | None = None,
    unfished_recruits: float | None = None,
    first_b_over_k: float = 1.0,
    rule: str = "constant_rate",
    quota: OneOrMany | None = None,
    harvest_rate: float | None = None,
    biomass_trigger: float | None = None,
    biomass_cutoff: float = 0.0,
    max_change: float | None = None,
    max_harvest_rate: float = 0.9,
    biomass_limit: float | None = None,
    process_error: float = 0.0,
    observation_error: float = 0.0,
    implementation_error: float = 0.0,
    years: int = 30,
    runs: int = 1000,
    seed: int = 1,
    game_years: int = 20,
    hide_truth: bool = False,
) -> RuleTrial:
    """Catch and risk under a rule that sets each year's quota from a noisy survey.

    `stock` is "production": a `model` ("schaefer" or "fox") with `r` per year and a
    `carrying_capacity`, whose unit is that of all biomasses and catches. Or it is "age": `data`
    has `age`, `weight`, `maturity`, `selection` (0 to 1) and `m` per year, unless `m` is given as
    one value or one per age. Recruits then follow a Beverton-Holt curve with this `steepness` (0.2
    to 1) and number of `unfished_recruits`, and the stock is the weight of spawners. It starts at
    the share `first_b_over_k` of the unfished one.

    `rule` is one of:

    - "constant_rate": the share `harvest_rate` of the fishable biomass seen.
    - "constant_catch": `quota`.
    - "hockey_stick": the constant rate, falling to zero as the stock seen falls from
      `biomass_trigger` to `biomass_cutoff`.
    - "index_based": `quota` for five years; then the last quota, times the mean of the last two
      years' surveys over that of the three before.
    - "manual": `quota` has a value for each year played, in a single run. With `hide_truth`, the
      result tells only surveys and catches until `game_years` have been played.

    Left blank, the rate and the trigger are those of MSY, and the quota is nine tenths of MSY.
    `max_change` is the largest share by which a rule changes its quota in a year. The fleet takes
    at most the share `max_harvest_rate` of the fishable biomass. Risk is that of a stock below
    `biomass_limit`, by default a fifth of the unfished one.

    `process_error`, `observation_error` and `implementation_error` are SDs of the logs of biomass
    (by age, of recruits), survey and catch. There are `runs` futures of `years` years; one `seed`
    gives every rule the same luck.

    Punt, Butterworth, de Moor, De Oliveira and Haddon 2016, Fish and Fisheries 17: 303-334.
    """
    check_choice("stock", stock, "production", "age")
    check_choice("model", model, "schaefer", "fox")
    is_game = check_choice("rule", rule, *RULES, "manual") == "manual"
    population: models.ProductionStock | models.AgeStock
    if stock == "age" or data is not None:
        table = as_frame(data, "data", "age", "weight", "maturity", "selection")
        if stock != "age":
            raise InputError('A table goes with stock="age". A production stock needs none.')
        population = models.age_stock(table, m, steepness, unfished_recruits)
    else:
        capacity = models.CARRYING_CAPACITY.check(carrying_capacity)
        population = models.ProductionStock(model, models.R.check(r), capacity)

    best, reach = population.best, terms.MAX_HARVEST_RATE.check(max_harvest_rate)
    quotas = _quotas(quota, is_game)
    rate = terms.HARVEST_RATE.check_optional(harvest_rate)
    trigger = terms.BIOMASS_TRIGGER.check_optional(biomass_trigger)
    controls = Controls(
        quota=_SHARE_OF_MSY * best.catch if is_game or not len(quotas) else float(quotas[0]),
        harvest_rate=min(best.harvest_rate, reach) if rate is None else rate,
        trigger=best.stock if trigger is None else trigger,
        cutoff=terms.BIOMASS_CUTOFF.check(biomass_cutoff),
        max_change=terms.MAX_CHANGE.check_optional(max_change),
        played=quotas if is_game else np.empty(0),
    )
    if controls.trigger <= controls.cutoff and rule == "hockey_stick":
        raise InputError(
            f"The trigger (biomass_trigger) is {controls.trigger:g}, but must be above the cutoff "
            f"(biomass_cutoff), {controls.cutoff:g}."
        )

    errors = np.array(
        [
            terms.PROCESS_ERROR.check(process_error),
            terms.OBSERVATION_ERROR.check(observation_error),
            terms.IMPLEMENTATION_ERROR.check(implementation_error),
        ]
    )
    years, runs = int(terms.YEARS.check(years)), int(terms.RUNS.check(runs))
    if is_game:
        years = len(quotas)
    if is_game or not errors.any():
        runs = 1
    if runs * years > _MOST_RUN_YEARS:
        raise InputError(
            f"{runs:,} runs of {years} years are too many to hold in memory. Use at most "
            f"{_MOST_RUN_YEARS // years:,} runs."
        )
    limit = terms.BIOMASS_LIMIT.check_optional(biomass_limit)
    fishery = Fishery(
        population,
        terms.FIRST_B_OVER_K.check(first_b_over_k),
        reach,
        _LIMIT_SHARE * population.unfished if limit is None else limit,
        draw_luck(errors, years, runs, int(glossary.SEED.check(seed))),
    )
    history = fishery.under(rule, controls)

    is_under_way = years < terms.GAME_YEARS.check(game_years)
    is_hidden = is_game and (years == 0 or (hide_truth and is_under_way))
    found: dict[str, Any] = {}
    if is_game:
        found["total_catch"] = history.catch.sum()
    if is_game and is_under_way:
        found["last_survey"] = history.seen[-1, 0]
    if not is_hidden:
        found |= _estimates(history, is_game)
        found |= {"unfished_stock": population.unfished, "msy": best.catch}
        found["warnings"] = _cautions(rule, controls, fishery, errors)
        found["notes"] = _notes(controls, is_game or quota is None, rate is None, trigger is None)
    return RuleTrial(rule, fishery, controls, history, is_hidden, **found)


def _quotas(quota: OneOrMany | None, is_game: bool) -> Floats:
    given = [] if quota is None else list(np.ravel(quota))
    if len(given) > 1 and not is_game:
        raise InputError(
            f"Quota has {len(given)} values, but only the rule manual takes one for each year. "
            "Give one value."
        )
    places = [f" in year {year + 1}" if is_game else "" for year in range(len(given))]
    return np.array(list(map(terms.QUOTA.check, given, places)), dtype=float)


def _estimates(history: History, is_game: bool) -> dict[str, Any]:
    lower, _, median, _, upper = history.stock_fan[:, -1]
    found = {
        "final_stock": median,
        "mean_catch": history.catch.mean(),
        "catch_variability": history.variability if len(history.catch) > 1 else None,
        "risk": history.risk,
        "max_annual_risk": history.below_limit.mean(axis=1).max(),
        "quota_failure": history.cut.any(axis=0).mean(),
    }
    if is_game:
        return found | {"score": history.score}
    return found | {"final_stock_lower": lower, "final_stock_upper": upper}


def _cautions(rule: str, controls: Controls, fishery: Fishery, errors: Floats) -> tuple[str, ...]:
    population, runs, cautions = fishery.population, fishery.luck.shape[2], []
    if rule in _QUOTA_RULES and controls.quota > population.best.catch * (1 + 1e-9):
        text = (
            f"The quota, {controls.quota:.4g}, is above MSY, {population.best.catch:.4g}. No stock "
            "of any size can give it for long."
        )
        cautions.append(Caution("quota_above_msy", text))
    if (start := fishery.first_share * population.unfished) < fishery.limit:
        text = (
            f"The stock starts at {start:.4g}, below the limit of {fishery.limit:.4g}, so the risk "
            "says more about the start than about the rule."
        )
        cautions.append(Caution("starts_below_limit", text))
    if rule != "manual" and errors.any() and runs < 100:
        text = f"With only {runs} runs, means and chances change much with the seed."
        cautions.append(Caution("few_runs", text))
    return tuple(cautions)


def _notes(controls: Controls, no_quota: bool, no_rate: bool, no_trigger: bool) -> tuple[str, ...]:
    assumed, notes = [], []
    if no_rate:
        assumed.append(f"a harvest rate of {controls.harvest_rate:.3g}")
    if no_trigger:
        assumed.append(f"a trigger of {controls.trigger:.4g}")
    if no_quota:
        assumed.append(f"a quota of {controls.quota:.4g} (nine tenths of MSY)")
    if assumed:
        notes.append(f"The rules use {listed(assumed)}, worked out from the stock's true MSY.")
    if controls.trigger <= controls.cutoff:
        notes.append("The hockey stick is not compared: its trigger is not above its cutoff.")
    return tuple(notes)
