from functools import cache
from typing import Any, ClassVar

import numpy as np
import pandas as pd

from ...analysis.declarations import Changes
from ...core import glossary as terms
from ...core import growth
from ...core.arrays import floats
from ...core.doubt import codes
from ...core.growth.comparison import PARAMETERS, GrowthComparisonFit, ratio_test
from ...core.growth.curve_forms import MODELS, VON_BERTALANFFY, size_on
from ...core.sampling import Rows
from ...core.terms import Term
from ...files import Column, ColumnTable
from ...files.columns import Found
from ...files.groups import BLANK
from ...files.table import Table
from ...files.units import PER_YEAR
from ...plots.marks import Pickable
from ...ui import (
    About,
    Axes,
    Choice,
    Equation,
    Example,
    MethodWidget,
    Panels,
    TableInput,
    Text,
    marks,
    mpl,
    theme,
)
from .. import references
from ..size.wording import finished, warns_of
from . import conclusions, fit_plots, fitting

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
# A fit whose AIC is further above the best has no support, however much further.
_LONGEST_BAR = 20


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
    headline = ("p_value_f", "linf", "k")
    sampling = Rows(label="age", used="used")
    suits = ("ages",)
    examples = (Example("simulated_sexes"), Example("pacific_hake_by_sex"))
    gives: ClassVar = {"linf": "linf", "k": "k", "t0": "t0"}
    takes: ClassVar = {"size_at_age": "data"}
    about = About(
        equations=(
            Equation(r"\chi^2 = n \ln (S_1 / S_0)", "Kimura's test"),
            Equation(r"F = \dfrac{(S_1 - S_0) / q}{S_0 / (n - p)}", "The F test"),
            Equation(r"L_t = A \exp \left(-e^{-r (t - t_i)}\right)", "Gompertz"),
            Equation(r"L_t = A \,/ \left(1 + e^{-r (t - t_i)}\right)", "Logistic"),
        ),
        explanation=(
            "A von Bertalanffy curve is fitted to each group: n rows and p parameters leave the "
            "sum of squares S₀. Sharing L∞, K, t₀ or all three saves q parameters, and leaves S₁. "
            "A small P value says that sharing fits worse than chance allows. The page gives the F "
            "test's, which holds with few rows too; the Results tab also has Kimura's. L∞ and K "
            "trade off, so the curves can differ when no single parameter does. The bars compare "
            "all the fits by AIC, where shorter is better; click one to draw it. The Gompertz and "
            "logistic curves have a final size A, an age of fastest growth tᵢ, and a rate r that "
            "is not K and is never sent on. The bands are those of the mean length."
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
        citations=(references.KIMURA_1980, references.BERTALANFFY_1938),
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
        if warns_of(fit, *conclusions.WRONG_UNIT):
            return conclusions.CHECK_THE_UNIT
        if fit.p_value_f is None:
            return finished(_of_one_group(fit), fit)
        p = _p_text(fit.p_value_f)
        if fit.p_value_f >= 0.05:
            statement = (
                f"These data show no difference in growth ({p}), which does not prove there is none"
            )
        elif warns_of(fit, "unlike_ages"):
            return f"The curves differ ({p}), but that may be only because the groups cover unlike ages."
        else:
            statement = f"The groups grow differently ({p})"
            own = {name: _p_of(fit, name) for name in PARAMETERS if name in fit.curves}
            if own[clearest := min(own, key=own.__getitem__)] < 0.05:
                statement += f", most clearly in {terms.SHARED[clearest].label}"
        # The F test holds with few rows.
        has_doubts = set(codes(fit.warnings)) - {"few_rows"}
        return finished(statement, fit) if has_doubts else f"{statement}."

    def _shown(self, fit: GrowthComparisonFit) -> str:
        return self.fit_shown if self.fit_shown in fit.curves else VON_BERTALANFFY

    def draw(self, axes: Any, fit: GrowthComparisonFit) -> None:
        lengths, bars = axes
        shown, sample = self._shown(fit), fit.sample
        marks.still(lengths, (fit.names, *_as_key(fit)), lambda: _draw_fish(lengths, fit))
        curves = fit.curves[shown]
        own_ages = [sample.age[sample.used & (fit.group == i)] for i in range(len(fit.names))]
        ages = [np.linspace(own.min(), own.max(), 40) for own in own_ages]
        for i, band in enumerate(fit.bands(shown, ages)):
            marks.band(lengths, ages[i], *band, color=_colour(i), label=None if i else "95% band")
        for i, row in enumerate(curves.parameters):
            fitted = size_on(curves.model, ages[i], row)
            lengths.add_artist(mpl.Line2D(ages[i], fitted, color=_colour(i), linewidth=2, zorder=4))
        drawn = sample.used | sample.excluded
        first, last = fit_plots.ends(sample.age[drawn])
        lengths.set_xlim(first - 0.06 * (last - first), last + 0.06 * (last - first))
        lengths.set_ylim(0, 1.1 * np.nanmax(sample.size[drawn]))
        lengths.set_xlabel(self.label(terms.AGE))
        lengths.set_ylabel(self.label(terms.LENGTH))
        _draw_bars(bars, fit, shown)

    def _bar_at(self, panel: int, y: float) -> str | None:
        names = list(self.result.curves)
        return names[round(-y)] if panel == 1 and 0 <= round(-y) < len(names) else None

    def on_click(self, panel: int, x: float, y: float) -> Changes:
        return {"fit_shown": name} if (name := self._bar_at(panel, y)) else {}

    def readout(self, panel: int, x: float, y: float) -> str:
        if (name := self._bar_at(panel, y)) is None:
            return ""
        fit = self.result
        excess = fit.curves[name].aic - min(curves.aic for curves in fit.curves.values())
        test = "" if name in MODELS else f", {_p_text(_p_of(fit, name))}"
        return f"{_FITS[name]}: AIC {excess:.1f} above the best{test}. Click to draw it."


def _of_one_group(fit: GrowthComparisonFit) -> str:
    best, *others = sorted(fit.curves, key=lambda model: fit.curves[model].aic)
    if not others:
        return "There is one group, and only a von Bertalanffy curve can be fitted to it"
    if fit.curves[others[0]].aic - fit.curves[best].aic < 2:
        return f"These fish cannot tell a {MODELS[best]} curve from a {MODELS[others[0]]} one"
    return f"There is one group, which a {MODELS[best]} curve suits best"


def _p_of(fit: GrowthComparisonFit, hypothesis: str) -> float:
    return ratio_test(fit.curves[VON_BERTALANFFY], fit.curves[hypothesis])["p_value_f"]


def _p_text(p: float) -> str:
    return "P < 0.001" if p < 0.001 else f"P = {p:.2g}"


def _colour(group: int) -> str:
    return theme.COLOURS[group % len(theme.COLOURS)]


def _as_key(fit: GrowthComparisonFit) -> list[bytes]:
    """All that decides how the fish are drawn."""
    sample = fit.sample
    return [
        each.tobytes()
        for each in (sample.age, sample.size, sample.used, sample.excluded, fit.group)
    ]


def _draw_fish(axes: Axes, fit: GrowthComparisonFit) -> None:
    sample = fit.sample
    size = 6 if sample.used.sum() < 100 else 3.5
    for i, name in enumerate(fit.names):
        style = {"color": _colour(i), "markersize": size, "alpha": 0.7, "label": name}
        rows = sample.used & (fit.group == i)
        _points(axes, fit, rows, _MARKERS[i % len(_MARKERS)], "leave out", style)
    if sample.excluded.any():
        _points(axes, fit, sample.excluded, "X", "use", {"color": theme.GREY, "label": "Left out"})


def _points(
    axes: Axes, fit: GrowthComparisonFit, rows: Any, marker: str, verb: str, style: dict[str, Any]
) -> None:
    ages, lengths, keys = (
        part[rows] for part in (fit.sample.age, fit.sample.size, fit.sample.keys)
    )
    (line,) = axes.plot(ages, lengths, marker, zorder=0.9, **style)

    @cache
    def describe(i: int) -> str:
        return f"{lengths[i]:g} at age {keys[i]:g}. Click to {verb} this age."

    vars(line)["fishwidgets_pickable"] = Pickable(ages, lengths, keys, describe)


def _draw_bars(axes: Axes, fit: GrowthComparisonFit, shown: str) -> None:
    aic = np.array([curves.aic for curves in fit.curves.values()])
    excess, rows = np.minimum(aic - aic.min(), _LONGEST_BAR), -floats(range(len(aic)))
    chosen = -list(fit.curves).index(shown)

    def highlight() -> None:
        left, right, low, high = floats([0, _LONGEST_BAR, chosen - 0.48, chosen + 0.48])[:, None]
        marks.rectangles(axes, left, right, low, high, color=theme.ORANGE, alpha=0.25, zorder=0.9)

    marks.still(axes, chosen, highlight)
    marks.rectangles(axes, np.zeros(len(aic)), excess, rows - 0.3, rows + 0.3, color=theme.GREY)
    marks.ticks(axes.yaxis, rows, [_FITS[name] for name in fit.curves])
    axes.set_xlim(0, _LONGEST_BAR)
    axes.set_ylim(rows[-1] - 0.5, 0.5)
    axes.set_xlabel(f"Worse than the best\n(AIC, cut at {_LONGEST_BAR})")
    axes.set_title("Click a fit to draw it")
