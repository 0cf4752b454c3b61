from typing import Any, ClassVar

import numpy as np

from ...analysis.inputs import Span
from ...core import glossary as terms
from ...core import size
from ...core.arrays import Floats
from ...core.sampling import Rows
from ...core.size import LengthWeightFit
from ...core.size.allometry import AT_LENGTH, AT_WEIGHT
from ...files import Column, ColumnTable
from ...ui import (
    About,
    Axes,
    Choice,
    Equation,
    Example,
    MethodWidget,
    Number,
    Panels,
    Picks,
    TableInput,
    marks,
    mpl,
    theme,
)
from .. import references
from .wording import amount, finished, warns_of


def _span(values: Any) -> Span:
    known = values[values > 0]
    return (known.min(), known.max()) if len(known) else (1, 100)


class LengthWeight(MethodWidget):
    """Weight from length, the test of b = 3, and the condition factor."""

    name = "length_weight"
    title = "Length-weight relation"
    function = size.length_weight
    headline = ("a", "b", "r2", "p_isometry", "condition", "n_fish")
    sampling = Rows(label="length", used="used")
    suits = ("lengths",)
    examples = (
        Example("threadfin_bream", at_length=20),
        Example("splendid_ponyfish", at_length=12),
    )
    gives: ClassVar = {"a": "a", "b": "b"}
    about = About(
        equations=(
            Equation(r"W = a\,L^{b}", "Weight at length"),
            Equation(r"\log W = \log a + b\,\log L", "The log-log line"),
            Equation(r"100\,W / L^{3}", "Condition factor"),
        ),
        explanation=(
            "W is weight and L length. If fish keep their shape as they grow, b is 3. The log-log "
            "fit takes the scatter to be in proportion to weight; the nonlinear fit takes it to be "
            "the same at all sizes, so large fish decide it. Class means count by their number of "
            "fish. b is the same in any unit, but a and the condition factor hold only for the "
            "units of the data. The band is that of the curve, not of single fish."
        ),
        assumptions=(
            "The fish cover a wide range of sizes.",
            "All were measured and weighed in the same way, and in the same season.",
        ),
        bias=(
            "The log-log a gives the median weight, a little below the mean. Class means hide the "
            "scatter of single fish, so their r² is too high."
        ),
        alternative="Sprugel (1983) corrects the log-log a to give the mean weight.",
        citations=(f"{references.PAULY_1984} Chapter 2, program FB 1.", references.SPRUGEL_1983),
    )

    data = TableInput(
        ColumnTable(
            Column(terms.LENGTH, ("length_mid",), blank="missing"),
            Column(terms.WEIGHT, blank="missing"),
            Column(terms.COUNT, required=False, blank="zero"),
        ),
        "Lengths and weights",
        "A row for each fish; or class midpoints, mean weights and the number of fish in each.",
    )
    fit = Choice(
        "Fit",
        {"log": "Log-log line", "nonlinear": "Nonlinear", "isometric": "Exponent held at 3"},
        "The book's regression of logarithms, least squares of the weights, or a alone.",
    )
    at_length = Number(
        AT_LENGTH, default=None, follows_data=True, span=lambda w: _span(w.data["length"])
    )
    at_weight = Number(
        AT_WEIGHT, default=None, follows_data=True, span=lambda w: _span(w.data["weight"])
    )
    excluded = Picks("Lengths that are left out, with every fish of that length.")
    scale = Choice(
        "Axes",
        {"linear": "Linear", "log": "Logarithmic"},
        "On logarithmic axes the relation is a straight line with slope b.",
        view=True,
    )

    def conclusion(self, fit: LengthWeightFit) -> str:
        if warns_of(fit, "not_fixed", "unusual_b"):
            return "Do not rely on this curve: these points give no trustworthy exponent b."
        if self.fit == "isometric":
            shape = "The fish are taken to keep their shape as they grow"
        elif fit.p_isometry is None:
            shape = "The points lie exactly on the curve, as no real fish would"
        elif fit.p_isometry >= 0.05:
            shape = "No change of shape with size is shown (b may be 3)"
        elif fit.b > 3:
            shape = "These fish get plumper as they grow (b is above 3)"
        else:
            shape = "These fish get slimmer as they grow (b is below 3)"
        pairs = [
            f"{amount(self, length)} goes with {amount(self, weight, terms.WEIGHT)}"
            for length, weight in self._conversions(fit)
        ]
        return finished("; ".join([shape, *pairs]), fit)

    def _conversions(self, fit: LengthWeightFit) -> list[tuple[Any, Any]]:
        pairs = [(self.at_length, fit.weight_at_length), (fit.length_at_weight, self.at_weight)]
        return [pair for pair in pairs if None not in pair]

    def panels(self) -> Panels:
        return Panels(columns=2, widths=(3, 2))

    def draw(self, axes: list[Axes], fit: LengthWeightFit) -> None:
        relation, condition = axes
        self._draw_points(relation, fit, fit.weight)
        self._draw_points(condition, fit, fit.conditions)
        lengths = np.linspace(fit.length[fit.used].min(), fit.length[fit.used].max(), 60)
        relation.plot(
            lengths, fit.weight_at(lengths), color=theme.RED, label="Fitted curve", zorder=4
        )
        if band := fit.band(lengths):
            marks.band(relation, lengths, *band)
        if pairs := self._conversions(fit):
            x, y = np.transpose(pairs)
            relation.plot(x, y, "D", color=theme.ORANGE, mec=theme.INK, label="Converted", zorder=5)
        condition.plot(
            lengths[[0, -1]], [fit.condition] * 2, "--", color=theme.GREEN, label="Mean condition"
        )
        if relation.get_xscale() != self.scale:
            relation.set(xscale=self.scale, yscale=self.scale)
        if self.scale == "log":
            relation.xaxis.set_major_locator(_round_ticks(lengths))
            relation.yaxis.set_major_locator(_round_ticks(fit.weight_at(lengths)))
        relation.set_ylabel(self.label(terms.WEIGHT))
        condition.set_ylabel("Condition factor, 100 W/L³")

    def _draw_points(self, axes: Axes, fit: LengthWeightFit, heights: Floats) -> None:
        marks.fitted_points(
            axes,
            fit.length,
            heights,
            keys=fit.length,
            used=fit.used,
            excluded=fit.excluded,
            describe=lambda i: (
                f"Length {fit.length[i]:g}, weight {fit.weight[i]:g}: {fit.count[i]:g} fish"
            ),
        )
        axes.set_xlabel(self.label(terms.LENGTH))


def _round_ticks(values: Floats) -> Any:
    """Lengths seldom span a power of ten, so a logarithmic axis needs ticks between them."""
    narrow = values.max() < 5 * values.min()
    return mpl.LogLocator(subs=(1, 1.5, 2, 3, 4, 6, 8) if narrow else (1, 2, 5))
