from typing import Any, ClassVar

import numpy as np
import pandas as pd
from matplotlib.axes import Axes

from ...analysis.declarations import Changes
from ...core import glossary as terms
from ...core import growth
from ...core.arrays import floats
from ...core.growth.comparison import GrowthComparisonFit, ratio_test
from ...core.growth.curve_forms import MODELS, VON_BERTALANFFY, size_on
from ...core.sampling import Rows
from ...core.terms import Term
from ...files import Column, ColumnTable
from ...files.columns import Found
from ...files.groups import BLANK
from ...files.table import Table
from ...files.units import PER_YEAR
from ...plots.marks import Pickable
from ...ui import About, Choice, Example, MethodWidget, Panels, TableInput, Text, marks, theme
from . import fitting

_GROUP = Column(Term("group", "Group"), ("sex",), required=False, blank="missing", holds="text")
_FITS = {
    VON_BERTALANFFY: "A curve each",
    "linf": "Same L∞",
    "k": "Same K",
    "t0": "Same t₀",
    "all": "One curve",
    "gompertz": "Gompertz",
    "logistic": "Logistic",
}
_MARKERS = "os^Dv"


class GroupedAgesTable(ColumnTable):
    """Reads to `age`, `length`, and `group` and `count` if they are there."""

    def __init__(self) -> None:
        super().__init__(
            Column(terms.AGE, ("t", *PER_YEAR), blank="missing"),
            Column(terms.LENGTH, blank="missing"),
            _GROUP,
            Column(terms.COUNT, ("sample size",), required=False, blank="missing"),
        )

    def complete(self, table: Table, found: Found, frame: pd.DataFrame) -> pd.DataFrame:
        if _GROUP not in found:
            return frame
        labels = table.groups.labels(table.groups.add(found[_GROUP]))
        return frame.assign(group=["" if label == BLANK else label for label in labels])


class GrowthComparison(MethodWidget):
    """Whether sexes or sites grow alike, and which curve suits them."""

    name = "growth_comparison"
    title = "Growth compared between groups"
    function = growth.growth_comparison
    headline = ("chi_square", "p_value", "linf", "k")
    sampling = Rows(label="age", used="used")
    suits = ("ages",)
    examples = (Example("pacific_hake_by_sex"),)
    gives: ClassVar = {"linf": "linf", "k": "k", "t0": "t0"}
    takes: ClassVar = {"size_at_age": "data"}
    about = About(
        equations=(
            "χ^{2} = n ln(RSS_{shared} / RSS_{apart})",
            "Gompertz: L∞ exp(−e^{−k (t − t_{i})}),   logistic: L∞ / (1 + e^{−k (t − t_{i})})",
        ),
        explanation=(
            "A von Bertalanffy curve is fitted to each group, and again with L∞, K, t₀ or all three "
            "shared. A small P value says that sharing them fits worse than chance allows. L∞ and "
            "K trade off, so the curves can differ when no single parameter does. The bars compare "
            "all the fits by AIC, where shorter is better; click one to draw it. The rates of the "
            "Gompertz and logistic curves are not K, and are never sent on."
        ),
        assumptions=(
            "Lengths scatter equally about the curve, at all ages and in all groups.",
            "Ages are read without error, and the groups were caught by the same gear.",
        ),
        bias=(
            "With few rows chi-square rejects too easily, and with thousands of fish it finds "
            "differences too small to matter. Scatter that grows with length makes the test of L∞ "
            "reject too often."
        ),
        alternative="For one group, the growth curve fit shows residuals and takes weights.",
        citations=("Kimura 1980. Fishery Bulletin 77: 765-776.",),
    )

    data = TableInput(
        GroupedAgesTable(),
        "Lengths at age",
        "Age, length, and sex or another group: one row for each fish, or means with their numbers.",
    )
    fit_shown = Choice("Curves drawn", _FITS, "Or click a bar.", view=True)
    t0 = fitting.fixed_t0_input()
    reported = Text(
        "Group to send on",
        "The group whose L∞, K and t₀ are shown and sent on. Blank takes all the fish together.",
        default=None,
        follows_data=True,
    )
    excluded = fitting.ages_left_out()

    def panels(self) -> Panels:
        return Panels(columns=2, widths=(5, 2))

    def conclusion(self, fit: GrowthComparisonFit) -> str:
        if fit.p_value is None:
            best = min(fit.curves, key=lambda model: fit.curves[model].aic)
            return f"Of the kinds of curve, {MODELS[best]} has the lowest AIC."
        p = ratio_test(fit.curves[VON_BERTALANFFY], fit.curves["all"])["p_value_f"]
        verdict = "The groups grow differently" if p < 0.05 else "No difference in growth is shown"
        return f"{verdict} ({_p_text(p)} by the F test)."

    def draw(self, axes: Any, fit: GrowthComparisonFit) -> None:
        lengths, bars = axes
        shown = self.fit_shown if self.fit_shown in fit.curves else VON_BERTALANFFY
        sample, curves = fit.sample, fit.curves[shown]
        size = 7 if sample.used.sum() < 100 else 3.5
        for i, name in enumerate(fit.names):
            rows, colour = sample.used & (fit.group == i), theme.COLOURS[i % len(theme.COLOURS)]
            style = {"color": colour, "markersize": size, "alpha": 0.7, "label": name}
            _points(lengths, fit, rows, _MARKERS[i % len(_MARKERS)], "leave out", style)
            ages = np.linspace(sample.age[rows].min(), sample.age[rows].max(), 100)
            fitted = size_on(curves.model, ages, curves.parameters[i])
            lengths.plot(ages, fitted, color=colour, linewidth=2, zorder=4)
            if shown == VON_BERTALANFFY and (band := fit.band(i, ages)):
                lengths.fill(*marks.outline(ages, *band).T, color=colour, alpha=0.18, linewidth=0)
        if sample.excluded.any():
            _points(
                lengths,
                fit,
                sample.excluded,
                "X",
                "use",
                {"color": theme.GREY, "label": "Left out"},
            )
        lengths.set_ylim(bottom=0)
        lengths.set(xlabel=self.label(terms.AGE), ylabel=self.label(terms.LENGTH))
        _draw_bars(bars, fit, shown)

    def on_click(self, panel: int, x: float, y: float) -> Changes:
        names = list(self.result.curves)
        return {"fit_shown": names[round(-y)]} if panel == 1 and 0 <= round(-y) < len(names) else {}


def _p_text(p: float) -> str:
    return "P < 0.001" if p < 0.001 else f"P = {p:.2g}"


def _points(
    axes: Axes, fit: GrowthComparisonFit, rows: Any, marker: str, verb: str, style: dict[str, Any]
) -> None:
    ages, lengths, keys = (
        part[rows] for part in (fit.sample.age, fit.sample.size, fit.sample.keys)
    )
    (line,) = axes.plot(ages, lengths, marker, **style)
    vars(line)["fishwidgets_pickable"] = Pickable(
        ages,
        lengths,
        keys,
        lambda i: f"{lengths[i]:g} at age {keys[i]:g}. Click to {verb} this age.",
    )


def _draw_bars(axes: Axes, fit: GrowthComparisonFit, shown: str) -> None:
    aic = np.array([curves.aic for curves in fit.curves.values()])
    excess, rows = aic - aic.min(), -floats(range(len(aic)))
    marks.rectangles(axes, np.zeros(len(aic)), excess, rows - 0.35, rows + 0.35, color=theme.PALE)
    reach = 1.1 * max(excess.max(), 4)
    chosen = rows[[name == shown for name in fit.curves]]
    left, right = np.array([[0], [reach]])
    marks.rectangles(
        axes, left, right, chosen - 0.48, chosen + 0.48, color=theme.ORANGE, alpha=0.25
    )
    for row, (name, curves) in zip(rows, fit.curves.items(), strict=True):
        if name not in MODELS:
            p = ratio_test(fit.curves[VON_BERTALANFFY], curves)["p_value"]
            axes.text(0.04 * reach, row, _p_text(p), va="center", fontsize="small")
    marks.ticks(axes.yaxis, rows, [_FITS[name] for name in fit.curves])
    axes.set(xlim=(0, reach), ylim=(rows[-1] - 0.5, 0.5), xlabel="AIC above the best")
