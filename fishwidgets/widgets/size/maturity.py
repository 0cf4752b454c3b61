from typing import Any, ClassVar

import numpy as np

from ...analysis.declarations import Changes
from ...core import glossary as terms
from ...core import size
from ...core.sampling import Rows
from ...core.size import MaturityFit
from ...files.display import readable
from ...ui import (
    About,
    Axes,
    Choice,
    Equation,
    Example,
    MethodWidget,
    Panels,
    TableInput,
    marks,
    theme,
)
from .. import references
from ..tick_list import Names, draw_ticks, name_at, toggled
from .maturity_table import MaturityTable
from .wording import amount, finished, is_wide, warns_of


class Maturity(MethodWidget):
    """The length or age at which half the fish are mature."""

    name = "maturity"
    title = "Maturity ogive"
    function = size.maturity
    headline = ("l50", "l95", "age50", "age95", "slope", "fish")
    sampling = Rows(label="length")
    suits = ("lengths", "ages")
    examples = (Example("simulated_staged_fish", mature_stages=("III", "IV", "V")),)
    gives: ClassVar = {"l50": "l50", "l95": "l95", "age_maturity": "age50"}
    about = About(
        equations=(
            Equation(r"P = \dfrac{1}{1 + e^{-(a + b x)}}", "The ogive"),
            Equation(r"L_{50} = -a / b", "Half mature"),
            Equation(r"L_{95} = (\ln 19 - a) / b", "95% mature"),
        ),
        explanation=(
            "The chance P that a fish is mature rises with its length or age x. The curve is "
            "fitted to every fish by binomial likelihood; the points group them for show only. The "
            "95% limits of L50 and L95 are where the curve's band crosses 50% and 95% (Fieller's)."
        ),
        assumptions=(
            "Spent and resting fish are counted as mature. Stage near spawning, when that is plain.",
            "Mature and immature fish of one length are equally likely to be caught.",
            "The fish are of one sex, and were drawn independently.",
        ),
        bias=(
            "Resting adults taken for juveniles make L50 too high, and samples from a spawning "
            "ground make it too low. Fish from a few schools give limits that are too narrow."
        ),
        alternative="Histology tells resting from immature gonads better than the eye does.",
        citations=(references.FIELLER_1954, references.MCCULLAGH_NELDER_1989),
    )

    data = TableInput(
        MaturityTable(),
        "Staged fish",
        "A row for each fish, with its length or age and its maturity stage; or classes, with the "
        "count of fish examined and the number mature.",
    )
    against = Choice(
        "Fit against", {"length": "Length", "age": "Age"}, "Fish that lack it are left out."
    )
    mature_stages = Names(
        "Mature stages",
        "The stages that are mature, with commas; spent and resting fish are. Mature/immature, "
        "yes/no and 1/0 need none.",
    )

    def panels(self) -> Panels:
        has_stages = self.has_tables and "stage" in self.data
        return Panels(columns=2, widths=(4, 1)) if has_stages else Panels()

    def draw(self, axes: Any, fit: MaturityFit) -> None:
        if fit.in_classes:
            self._draw_ogive(axes, fit)
            return
        self._draw_ogive(axes[0], fit)
        stages = fit.stages
        labels = [f"{s} ({n:,g})" for s, n in zip(stages.stage, stages.fish, strict=True)]
        draw_ticks(axes[1], "Mature stages", labels, list(stages.is_mature))

    def _draw_ogive(self, axes: Axes, fit: MaturityFit) -> None:
        x, classes = np.linspace(fit.x[0], fit.x[-1], 150), fit.classes
        share, lower, upper = fit.curve(x)
        marks.band(axes, x, lower, upper)
        axes.plot(x, share, color=theme.RED, label="Fitted curve")
        areas = 15 + 185 * classes["count"] / classes["count"].max()
        label = "Classes, sized by number"
        axes.scatter(classes[fit.against], classes.share_mature, areas, theme.BLUE, label=label)
        half = -fit.intercept / fit.slope
        axes.plot([half, half], [0, 0.5], ":", color=theme.INK, lw=1.5, label="Half mature")
        margin = 0.04 * (x[-1] - x[0])
        axes.set(xlim=(x[0] - margin, x[-1] + margin), ylim=(-0.05, 1.05), ylabel="Share mature")
        axes.set_xlabel(self.label(terms.LENGTH if fit.against == "length" else terms.AGE))

    def on_click(self, panel: int, x: float, y: float) -> Changes:
        if panel != 1 or (fit := self.outcome().result) is None:
            return {}
        names, ticked = list(fit.stages.stage), list(fit.stages.is_mature)
        clicked = name_at(names, y)
        return {} if clicked is None else {"mature_stages": toggled(names, ticked, clicked)}

    def readout(self, panel: int, x: float, y: float) -> str:
        if panel == 1:
            return "Click a stage to count it as mature, or as immature."
        fit = self.outcome().result
        return f"At {readable(x)}, {fit.curve(np.array([x]))[0][0]:.0%} are mature." if fit else ""

    def conclusion(self, fit: MaturityFit) -> str:
        by_age = fit.against == "age"
        term, half, most = (terms.AGE, "age50", "age95") if by_age else (terms.LENGTH, "l50", "l95")
        values = fit.estimates
        lower, upper = values[f"{half}_lower"], values[f"{half}_upper"]
        if warns_of(fit, "not_fixed", "few_mature", "few_immature"):
            return f"These fish are too few to tell at what {fit.against} they mature."
        if warns_of(fit, "large_immature_stage"):
            return (
                "Check the stages first: some fish that are counted as immature look like adults."
            )
        if is_wide(lower, upper, 1.5):
            return (
                f"These data fix maturity only roughly: half are mature somewhere from "
                f"{readable(max(lower or 0, 0))} to {amount(self, upper, term)}."
            )
        at_half, at_most = (amount(self, values[name], term) for name in (half, most))
        return finished(f"Half of these fish are mature at {at_half}, and 95% at {at_most}", fit)
