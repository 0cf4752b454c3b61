"""What the trial of a harvest rule reports."""

from dataclasses import dataclass
from functools import cached_property
from typing import Annotated, ClassVar

import numpy as np
import pandas as pd

from ..results import Result, table
from . import strategy_terms as terms
from .closed_loop import RULES, Controls, Fishery, History


@dataclass(frozen=True)
class RuleTrial(Result):
    """`history` is under `rule`. While `is_hidden`, no estimate or table tells the true stock."""

    suspects: ClassVar[str] = "the stock and the rule"

    rule: str
    fishery: Fishery
    controls: Controls
    history: History
    is_hidden: bool
    final_stock: Annotated[float | None, terms.FINAL_STOCK] = None
    final_stock_lower: float | None = None
    final_stock_upper: float | None = None
    unfished_stock: Annotated[float | None, terms.UNFISHED_STOCK] = None
    msy: Annotated[float | None, terms.MSY] = None
    mean_catch: Annotated[float | None, terms.MEAN_CATCH] = None
    catch_variability: Annotated[float | None, terms.CATCH_VARIABILITY] = None
    risk: Annotated[float | None, terms.RISK] = None
    max_annual_risk: Annotated[float | None, terms.MAX_ANNUAL_RISK] = None
    quota_failure: Annotated[float | None, terms.QUOTA_FAILURE] = None
    last_survey: Annotated[float | None, terms.LAST_SURVEY] = None
    total_catch: Annotated[float | None, terms.TOTAL_CATCH] = None
    score: Annotated[float | None, terms.SCORE] = None

    @property
    def quota(self) -> float:
        return self.controls.quota

    @property
    def harvest_rate(self) -> float:
        return self.controls.harvest_rate

    @property
    def biomass_trigger(self) -> float:
        return self.controls.trigger

    @property
    def biomass_limit(self) -> float:
        return self.fishery.limit

    @property
    def next_quota(self) -> float:
        """What a player is offered: the last quota, or at first a tenth of the surveyed stock."""
        played = self.controls.played
        return float(played[-1]) if len(played) else float(f"{self.history.seen[0, 0] / 10:.2g}")

    @cached_property
    def histories(self) -> dict[str, History]:
        """Under each rule, with the same luck."""
        rules = [rule for rule in RULES if rule != self.rule]
        if self.controls.trigger <= self.controls.cutoff:
            rules.remove("hockey_stick")
        found = {rule: self.fishery.under(rule, self.controls) for rule in rules}
        found[self.rule] = self.history
        return {rule: found[rule] for rule in ("manual", *RULES) if rule in found}

    @table("Stock at the start of each year, and catch: medians and 95% of the runs")
    def years(self) -> pd.DataFrame:
        history = self.history
        columns = {"year": np.arange(1.0, len(history.catch) + 1)}
        if not self.is_hidden:
            fans = {"stock": history.stock_fan[:, :-1], "catch": history.catch_fan}
            for name, fan in fans.items():
                columns |= {name: fan[2], f"{name}_lower": fan[0], f"{name}_upper": fan[-1]}
        if self.rule == "manual":
            columns["survey"], columns["quota"] = history.seen[:-1, 0], history.quota[:, 0]
            columns["catch"] = history.catch[:, 0]
        return pd.DataFrame(columns)

    @table("Each rule, with the same luck")
    def rules(self) -> pd.DataFrame | None:
        if self.is_hidden:
            return None
        return pd.DataFrame(
            {
                "rule": rule,
                "mean_catch": history.catch.mean(),
                "catch_variability": history.variability,
                "risk": history.risk,
                "final_stock": np.median(history.stock[-1]),
                "score": history.score,
            }
            for rule, history in self.histories.items()
        )
