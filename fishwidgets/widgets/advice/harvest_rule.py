from collections.abc import Callable, Mapping
from typing import Any, ClassVar

import numpy as np

from ...analysis.declarations import Changes
from ...analysis.inputs import Span
from ...core import InputError, advice, glossary
from ...core.advice import RuleTrial
from ...core.advice import operating_models as models
from ...core.advice import strategy_terms as terms
from ...core.advice.closed_loop import RULES
from ...core.advice.sealed import Sealed
from ...core.doubt import codes
from ...core.sampling import NoSampling
from ...files import Column, ColumnTable
from ...files.display import readable
from ...ui import (
    About,
    Choice,
    Equation,
    Example,
    Flag,
    MethodWidget,
    Number,
    Numbers,
    Panels,
    TableInput,
    action,
)
from .. import references
from . import game
from .rule_plots import draw_futures

AGE_TABLE = ColumnTable(
    Column(glossary.AGE),
    Column(models.WEIGHT),
    Column(glossary.MATURITY, ("mature", "proportion mature")),
    Column(glossary.SELECTION, ("probability", "partial recruitment")),
    Column(models.M, ("natural mortality",), required=False),
    key="age",
    plus_group=True,
)
_NEXT_QUOTA = terms.QUOTA.but(
    label="Your quota", help="What the boats may catch this year. Blank repeats the last quota."
)
_NEW_GAME: Changes = {"quota": None, "next_quota": None}
_STOCK = {"r": 0.4, "carrying_capacity": 1000, "first_b_over_k": 0.4, "biomass_cutoff": 100}
_ERRORS = {"process_error": 0.1, "observation_error": 0.2, "implementation_error": 0.1}
_SLOW_CELLS = 400_000
_SECRETS = ("r", "carrying_capacity", "steepness", "unfished_recruits", "first_b_over_k")

Condition = Callable[["HarvestRule"], bool]


def _under(*rules: str) -> Condition:
    return lambda widget: widget.rule in rules


def _of(stock: str) -> Condition:
    return lambda widget: widget.stock == stock


_is_game, _is_trial = _under("manual"), _under(*RULES)


def _played(widget: "HarvestRule") -> list[float]:
    return [] if widget.quota is None or not _is_game(widget) else np.ravel(widget.quota).tolist()


def _is_under_way(widget: "HarvestRule") -> bool:
    return _is_game(widget) and len(_played(widget)) < widget.game_years


def _is_over(widget: "HarvestRule") -> bool:
    return _is_game(widget) and not _is_under_way(widget)


def _span_to(top: Callable[[RuleTrial], float]) -> Callable[["HarvestRule"], Span]:
    def span(widget: "HarvestRule") -> Span:
        trial = widget.outcome().result if widget.is_computed else None
        return 0, (widget.carrying_capacity or 1) if trial is None else top(trial)

    return span


_QUOTAS = _span_to(game.largest_offer)
_BIOMASSES = _span_to(lambda trial: trial.fishery.population.unfished)


class HarvestRule(MethodWidget):
    """Try rules for setting quotas on a simulated stock, or play the manager yourself."""

    name = "harvest_rule"
    title = "Harvest rules and the quota game"
    function = advice.harvest_rule
    headline = ("last_survey", "total_catch", "score", "final_stock", "mean_catch", "risk")
    sampling = NoSampling("The stock is simulated: there are no observations to draw again.")
    suits = ("parameters",)
    examples = (
        Example("simulated_fishery", **_STOCK, **_ERRORS),
        Example("quota_game", rule="manual", **_STOCK, **_ERRORS),
        Example(
            "simulated_fishery_by_age",
            stock="age",
            steepness=0.8,
            unfished_recruits=100,
            harvest_rate=0.25,
            **_ERRORS | {"process_error": 0.5},
        ),
    )
    takes: ClassVar = {
        "production_model": "model",
        "r": "r",
        "carrying_capacity": "carrying_capacity",
        "b_over_k": "first_b_over_k",
        "process_sd": "process_error",
        "observation_sd": "observation_error",
    }
    takes_only_with = ("carrying_capacity",)
    about = About(
        equations=(
            Equation(r"B_{t+1} = (B_t + r B_t\,(1 - B_t/K) - C_t)\,\epsilon", "Schaefer's stock"),
            Equation(r"B_{t+1} = (B_t + r B_t \ln(K/B_t) - C_t)\,\epsilon", "Fox's stock"),
            Equation(
                r"R = \dfrac{4 h R_0 S}{S_0 (1 - h) + S\,(5h - 1)}\,\epsilon",
                "Recruits of a stock by age",
            ),
            Equation(r"I = B\,\epsilon", "The survey"),
            Equation(r"C = Q\,\epsilon", "The catch"),
            Equation(r"\epsilon = e^{\sigma z - \sigma^2/2}", "Each error"),
        ),
        explanation=(
            "The manager never sees the true biomass B, only a survey I of it. A rule turns the "
            "survey into a quota Q, the fleet catches about that much, and the stock grows at the "
            "rate r towards its unfished size K. By age, spawners S give recruits R with the "
            "steepness h. Each error has its own spread σ, and z is standard normal. Repeated "
            "over many futures, this shows what each rule yields and risks; all rules meet the "
            "same luck. The fans hold those futures, and are no confidence bands. In the game you "
            "are the rule, and one seed gives everyone the same fishery."
        ),
        assumptions=(
            "The stock's productivity is known and does not change.",
            "The survey measures biomass without bias, in the year for which the quota is set.",
            "Errors are independent from year to year.",
        ),
        bias=(
            "The risk shown is too low: real assessments lag, err the same way for years on end, "
            "and do not know the rate that gives MSY."
        ),
        alternative="A full evaluation tries many stocks, and runs the assessment in every year.",
        citations=(references.PUNT_2016, references.SCHAEFER_1954, references.FOX_1970),
    )

    data = TableInput(
        AGE_TABLE,
        "Stock by age",
        "For each age: weight, maturity and selection from 0 to 1, and m. The last is a plus group.",
        selects={"stock": "age"},
        when=_of("age"),
        template="simulated_fishery_by_age",
    )
    rule = Choice(
        "Rule",
        {**RULES, "manual": "You: the game"},
        "How each year's quota is set.",
        shown=_is_trial,
    )
    quota = Numbers(
        terms.QUOTA,
        per="year",
        labels=lambda widget: [str(year + 1) for year in range(len(_played(widget)))],
        default=None,
        span=_QUOTAS,
        shown=_under("constant_catch", "index_based"),
    )
    next_quota = Number(_NEXT_QUOTA, default=None, span=_QUOTAS, view=True, when=_is_under_way)
    harvest_rate = Number(
        terms.HARVEST_RATE, default=None, shown=_under("constant_rate", "hockey_stick")
    )
    biomass_trigger = Number(
        terms.BIOMASS_TRIGGER, default=None, span=_BIOMASSES, shown=_under("hockey_stick")
    )
    biomass_cutoff = Number(
        terms.BIOMASS_CUTOFF, default=0.0, span=_BIOMASSES, shown=_under("hockey_stick")
    )
    r = Number(models.R, when=_of("production"), shown=_is_trial)
    steepness = Number(models.STEEPNESS, when=_of("age"), shown=_is_trial)
    process_error = Number(terms.PROCESS_ERROR, default=0.0, shown=_is_trial)
    observation_error = Number(terms.OBSERVATION_ERROR, default=0.0, shown=_is_trial)
    stock = Choice(
        "Stock",
        {"production": "Biomass only", "age": "By age"},
        "The kind of stock to simulate. One by age needs a table.",
        more=True,
        shown=_is_trial,
    )
    model = Choice(
        "Model",
        {"schaefer": "Schaefer", "fox": "Fox"},
        "The shape of the stock's growth.",
        more=True,
        when=_of("production"),
        shown=_is_trial,
    )
    carrying_capacity = Number(
        models.CARRYING_CAPACITY, more=True, when=_of("production"), shown=_is_trial
    )
    unfished_recruits = Number(
        models.UNFISHED_RECRUITS, more=True, when=_of("age"), shown=_is_trial
    )
    m = Numbers(
        models.M,
        per="age",
        labels=lambda widget: [f"{age:g}" for age in widget.data.age],
        default=None,
        stock=True,
        more=True,
        when=_of("age"),
        shown=_is_trial,
    )
    first_b_over_k = Number(
        terms.FIRST_B_OVER_K, default=1.0, stock=True, more=True, shown=_is_trial
    )
    implementation_error = Number(
        terms.IMPLEMENTATION_ERROR, default=0.0, more=True, shown=_is_trial
    )
    max_change = Number(terms.MAX_CHANGE, default=None, more=True, shown=_is_trial)
    max_harvest_rate = Number(terms.MAX_HARVEST_RATE, default=0.9, more=True, shown=_is_trial)
    biomass_limit = Number(
        terms.BIOMASS_LIMIT, default=None, span=_BIOMASSES, more=True, shown=_is_trial
    )
    years = Number(terms.YEARS, default=30, more=True, when=_is_trial)
    runs = Number(terms.RUNS, default=1000, more=True, when=_is_trial)
    game_years = Number(terms.GAME_YEARS, default=20, more=True, when=_is_game)
    hide_truth = Flag(
        "Hide the truth",
        "Keep the true stock out of the results until the game ends.",
        when=_is_game,
        shown=lambda _: False,
    )
    seed = Number(glossary.SEED, default=1, more=True)

    @action("Play the quota game", when=_is_trial)
    def play(self) -> Changes:
        """Set the quotas yourself, a year at a time, and try to beat the rules."""
        return {"rule": "manual", **_NEW_GAME}

    @action("Go fishing", when=_is_under_way)
    def fish(self) -> Changes:
        """Fish for a year under your quota."""
        return self._fished(self._offer(self.result))

    @action("New fishery", when=_is_over)
    def new_fishery(self) -> Changes:
        """Play again, with other luck."""
        return {"seed": self.seed + 1, **_NEW_GAME}

    @action("Start again", when=lambda widget: bool(_played(widget)))
    def start_again(self) -> Changes:
        """Go back to the first year, with the same luck."""
        return _NEW_GAME

    @action("Leave the game", when=_is_game)
    def leave(self) -> Changes:
        """See how the rules do over many futures."""
        return {"rule": "constant_rate", **_NEW_GAME}

    def _offer(self, trial: RuleTrial) -> float:
        return trial.next_quota if self.next_quota is None else _NEXT_QUOTA.check(self.next_quota)

    def _fished(self, quota: float) -> Changes:
        if not _is_under_way(self):
            return {}
        return {"quota": [*_played(self), quota], "next_quota": quota, "hide_truth": True}

    def on_click(self, panel: int, x: float, y: float) -> Changes:
        return self._fished(float(f"{max(y, 0):.2g}")) if panel == 1 else {}

    def readout(self, panel: int, x: float, y: float) -> str:
        if panel == 1 and _is_under_way(self):
            return f"Click to fish with a quota of {float(f'{max(y, 0):.2g}'):g}"
        return f"Score {x:.0f}" if panel == 1 and _is_over(self) else ""

    def on_set(self, name: str, value: Any) -> Changes:
        enters_or_leaves = name == "rule" and "manual" in (value, self.rule)
        if enters_or_leaves or (name == "seed" and _is_game(self)):
            return {name: value, **_NEW_GAME}
        return {name: value}

    def on_receive(self, values: Mapping[str, Any]) -> Changes:
        if values.get("production_model", "schaefer") not in ("schaefer", "fox"):
            raise InputError(
                "Nothing was sent. Harvest rules are tried on a Schaefer or a Fox stock, and r of "
                "another shape does not hold for those. Fit one of the two, and send that."
            )
        changes = dict(super().on_receive(values))
        if "carrying_capacity" in values:
            # Amounts that were set for another stock mean nothing for this one.
            changes |= dict.fromkeys(("harvest_rate", "biomass_trigger", "biomass_limit"))
            changes |= {"stock": "production", "biomass_cutoff": 0.0, **_NEW_GAME}
        return changes

    def arguments(self) -> dict[str, Any]:
        """The Python tab is written from these, and must not tell the player the stock."""
        values = super().arguments()
        if _is_under_way(self) and (self.hide_truth or not _played(self)):
            values |= {name: Sealed(values[name]) for name in _SECRETS if name in values}
        return values

    def is_slow(self) -> bool:
        ages = len(self.data) if self.stock == "age" and self.data is not None else 1
        return _is_trial(self) and self.runs * self.years * (1 + ages / 10) > _SLOW_CELLS

    def conclusion(self, result: RuleTrial) -> str:
        if _is_under_way(self):
            return game.news(result, self.game_years)
        if _is_game(self):
            return game.verdict(result)
        history, doubts = result.history, codes(result.warnings)
        if "starts_below_limit" in doubts:
            return (
                "The stock starts below its limit, so this trial cannot tell how safe the rule is."
            )
        if "few_runs" in doubts:
            return "So few futures cannot tell the rule's catch or its risk: simulate more."
        landed = f"{readable(history.catch.mean())} {self.unit(terms.QUOTA)}".strip()
        risk = "under 1%" if 0 < history.risk < 0.01 else f"{history.risk:.0%}"
        fate = f"falls below its limit in {risk} of futures"
        if history.stock.shape[1] == 1:
            fate = "falls below its limit" if history.risk else "stays above its limit"
        if "quota_above_msy" in doubts:
            return f"No stock of this kind can give the quota for long: it {fate}."
        return (
            f"In this simulation the rule lands {landed} a year, changing by "
            f"{history.variability:.0%} from year to year, and the stock {fate}."
        )

    def panels(self) -> Panels:
        if _is_trial(self):
            return Panels(columns=3, widths=(3, 3, 2))
        return Panels(columns=2, widths=(3, 2) if _is_over(self) else None)

    def draw(self, axes: Any, result: RuleTrial) -> None:
        unit = f" ({unit})" if (unit := self.unit(terms.QUOTA)) else ""
        stock = "Spawners" if self.stock == "age" else "Stock"
        if _is_under_way(self):
            game.draw_play(axes, result, self.game_years, self._offer(result))
            labels = [f"{stock} as surveyed", "Catch"]
        elif _is_game(self):
            game.draw_ending(axes, result)
            labels = [stock]
        else:
            draw_futures(axes, result)
            labels = [stock, "Catch", "Mean catch"]
        for panel, label in zip(axes, labels, strict=False):
            panel.set_ylabel(label + unit)
