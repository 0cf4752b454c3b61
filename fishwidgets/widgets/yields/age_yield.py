from collections.abc import Mapping
from typing import Any, ClassVar

import numpy as np

from ...analysis.declarations import Changes
from ...core import glossary as terms
from ...core import yields
from ...core.sampling import NoSampling
from ...core.yields import AgeYieldCurve, by_age, per_recruit
from ...files import Column, ColumnTable
from ...ui import (
    About,
    Equation,
    Example,
    Flag,
    MethodWidget,
    Number,
    Numbers,
    Panels,
    TableInput,
    theme,
)
from .. import references
from . import conclusions
from .per_recruit_plot import describe, draw_curves


def _has_maturity(widget: "AgeYield") -> bool:
    return widget.data is not None and "maturity" in widget.data


class AgeYield(MethodWidget):
    """Yield and spawners per recruit, from weight and selection at age."""

    name = "age_yield"
    title = "Yield per recruit by age"
    function = yields.age_yield
    headline = ("f_max", "f_01", "f_spr", "max_yield", "yield_per_recruit", "spr")
    sampling = NoSampling("The rows are the ages of one cohort, so none can be left out.")
    suits = ("catch_at_age", "ages")
    examples = (Example("haddock_yield", m=0.2), Example("haddock_spawners", m=0.2, f=0.3))
    takes: ClassVar = {"stock_at_age": "data", "m": "m"}
    about = About(
        equations=(
            Equation(
                r"Y/R = \sum_a w_a N_a \dfrac{s_a F}{Z_a}\,(1 - e^{-Z_a})", "Yield per recruit"
            ),
            Equation(r"Z_a = s_a F + M_a", "Total mortality at age"),
            Equation(r"SSB/R = \sum_a w_a\,p_a N_a\,e^{-\tau Z_a}", "Spawning biomass per recruit"),
        ),
        explanation=(
            "One recruit enters the first age, and N of it reach age a. Each age is fished at its "
            "selection s times F, and its catch is weighed at w. At F0.1 the slope of yield "
            "against F has fallen to a tenth of its first value; FiSAT's E0.1 is a different "
            "point. With maturity p, and spawning a part τ into the year, the spawning potential "
            "ratio SPR is SSB/R over its unfished value. The curves are calculated, not fitted, "
            "so they have no confidence band."
        ),
        assumptions=(
            "The stock is in a steady state, and recruitment does not depend on spawners.",
            "Weight, selection and M at age do not change with F.",
            "Spawners weigh the same as caught fish of their age.",
        ),
        bias=(
            "Without a plus group, fish that outlive the last age are lost, which makes light "
            "fishing look wasteful and raises F0.1 and Fmax. A VPA with a terminal F for each "
            "age sends those as the selection, so it only repeats what was assumed."
        ),
        alternative="A projection shows the years before the steady state, and varying recruitment.",
        citations=(
            f"{references.MARSHALL_1978} Program YIELD.",
            references.THOMPSON_BELL_1934,
            references.GAYANILO_2005,
        ),
    )

    data = TableInput(
        ColumnTable(
            Column(terms.AGE),
            Column(by_age.WEIGHT, blank="missing"),
            Column(terms.SELECTION, ("selectivity", "partial recruitment", "pr", "probability")),
            Column(terms.MATURITY, ("mature", "proportion mature"), required=False),
            Column(per_recruit.M, ("natural mortality",), required=False),
            key="age",
            plus_group=True,
        ),
        "Weight and selection at age",
        "For each year of age, the mean weight of a fish and the selection (partial recruitment, 0 "
        "to 1). Add a column maturity (0 to 1) for spawners, and a column m if M is not set.",
    )
    m = Numbers(
        per_recruit.M,
        per="age",
        labels=lambda widget: [f"{age:g}" for age in widget.data["age"]],
        default=None,
        stock=True,
        span=(0.05, 1),
    )
    f = Number(per_recruit.PRESENT_F, default=None, stock=True, span=(0, 2))
    plus_group = Flag(
        "Last age is a plus group",
        'Tick to keep the survivors of the last age in it. An age written like "12+" does the same.',
    )
    target_spr = Number(by_age.TARGET_SPR, default=0.4, when=_has_maturity)
    spawning_time = Number(by_age.SPAWNING_TIME, default=0.0, when=_has_maturity)

    def on_receive(self, values: Mapping[str, Any]) -> Changes:
        """M goes to its slider. Unknown weights become an empty column, ready to be filled in."""
        if "stock_at_age" not in values:
            return values
        stock = values["stock_at_age"]
        m = stock["m"].tolist()
        columns = ["age", "weight", "selection"]
        if "maturity" in stock:
            columns.append("maturity")
        return {"data": stock.reindex(columns=columns), "m": m if len(set(m)) > 1 else m[0]}

    def conclusion(self, model: AgeYieldCurve) -> str:
        return conclusions.of_age_yield(model, self.target_spr)

    def panels(self) -> Panels:
        return Panels(columns=2)

    def draw(self, axes: Any, model: AgeYieldCurve) -> None:
        label = self.label(per_recruit.YIELD.but(label="Yield per recruit"))
        f = draw_curves(axes[0], axes[1], model, label)
        if model.schedule.maturity is not None:
            axes[1].plot(f, model.schedule.spr(f), "--", color=theme.GREEN, label="Spawners (SPR)")
            target = model.f_spr or np.nan
            axes[1].plot(
                target,
                self.target_spr,
                "o",
                color=theme.GREEN,
                markersize=9,
                label="Spawning target",
            )

    def readout(self, panel: int, x: float, y: float) -> str:
        life = self.result.schedule
        spr = "" if life.maturity is None else f", SPR {life.spr(max(x, 0)):.2f}"
        return describe(self.result, x) + spr

    def on_click(self, panel: int, x: float, y: float) -> Changes:
        return {"f": round(max(x, 0), 2)}
