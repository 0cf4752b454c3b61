from collections.abc import Mapping
from typing import Any, ClassVar

import numpy as np

from ...analysis.declarations import Changes
from ...core import glossary as terms
from ...core import size
from ...core.sampling import Fish
from ...core.size import GillnetFit
from ...core.size.gillnet import LEAST_PROBABILITY, MESH_A, MESH_B
from ...files import LengthTable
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
    theme,
)
from .. import references
from .picking import same_method
from .trial_tables import GillnetTable, mesh_span
from .wording import amount, finished, is_wide, warns_of

_LOG_LENGTH = terms.LENGTH.but(label="Log of length")


class GillnetSelection(MethodWidget):
    """Curves from two meshes, and a corrected sample."""

    name = "gillnet_selection"
    title = "Gillnet selection"
    superseded_by = "gillnet_select"
    function = size.gillnet_selection
    headline = ("optimum_a", "optimum_b", "sd", "sd_log", "r2")
    sampling = Fish(
        columns=("catch_a", "catch_b"),
        points=lambda fit: fit.length_mid[fit.used],
        pinned=("method",),
    )
    suits = ("survey",)
    examples = (
        Example(
            "victoria_tilapia", mesh_a=8.1, mesh_b=9.1, excluded=(24.5, 25.5), method="regression"
        ),
        Example(
            "volta_tilapia",
            mesh_a=7.6,
            mesh_b=10.2,
            form="log",
            method="regression",
            plot="corrected",
        ),
    )
    gives: ClassVar = {"length_frequency": "corrected_sample"}
    takes: ClassVar = {"length_frequency": "sample"}
    about = About(
        equations=(
            Equation(r"\ln (C_B / C_A) = a + b L", "The line of catch ratios"),
            Equation(r"L_A = \dfrac{-2 a A}{b\,(A + B)}", "Best length of net A"),
            Equation(r"s^2 = \dfrac{2 a\,(A - B)}{b^2 (A + B)}", "Spread of both curves"),
            Equation(r"P_A = e^{-(L - L_A)^2 / 2 s^2}", "Chance of capture"),
            Equation(r"N = C_A / P_A", "Corrected number"),
        ),
        explanation=(
            "A gillnet misses small fish and large ones. Two nets with meshes A and B fish the "
            "same population, so the ratio of their catches in a class depends on selection alone. "
            "The book regresses its logarithm on length; the binomial likelihood fits the same "
            "line to net B's share of each class, and can use classes that one net missed. For "
            "curves drawn out to the right, the book takes logarithms of lengths and meshes; the "
            "lognormal form fits the same line, but keeps the optimum in proportion to the mesh. C "
            "is a net's catch at the length L."
        ),
        assumptions=(
            "Both curves have the same height and spread, and they overlap.",
            "The optimum length is in proportion to the mesh.",
            "Both nets were fished with the same effort, and fish are gilled, not tangled.",
        ),
        bias=(
            "In the regression a class with one fish counts as much as one with hundreds. Nets of "
            "unequal power shift both optima, and the catches cannot show it. "
            "The book's log form changes with the unit of length. Corrected numbers are "
            "relative, and least sure where the probability is low."
        ),
        alternative="SELECT (Millar and Holst 1997) fits any number of meshes by likelihood.",
        citations=(
            f"{references.PAULY_1984} Chapter 3, program FB 2.",
            references.BARANOV_1914,
            references.HOLT_1963,
            references.MILLAR_HOLST_1997,
        ),
    )

    data = TableInput(
        GillnetTable(),
        "Catches",
        "For each length class, the numbers caught in net A and in net B.",
    )
    sample = TableInput(
        LengthTable(),
        "Sample to correct",
        "Optional: other lengths from the same net. Without them, the trial's own are corrected.",
        default=None,
        stock=True,
        template="banded_grouper",
    )
    mesh_a = Number(MESH_A, span=mesh_span)
    mesh_b = Number(MESH_B, span=mesh_span)
    form = Choice(
        "Curves",
        {"normal": "Normal", "log": "Log of length (book)", "lognormal": "Lognormal"},
        "The last two are drawn out to the right. Only the book's log form depends on the unit.",
    )
    method = Choice(
        "Method",
        {"auto": "Automatic", "binomial": "Binomial likelihood", "regression": "Regression (book)"},
        "Automatic is the binomial likelihood for normal curves, and otherwise the regression.",
        formerly="regression",
    )
    excluded = Picks("Midpoints of the classes that are left out of the fit.")
    net = Choice(
        "Sample taken by",
        {"a": "Net A", "b": "Net B", "both": "Both nets"},
        "The net that took the sample to be corrected.",
    )
    plot = Choice(
        "Plot",
        {"curves": "Selection curves", "corrected": "Corrected sample"},
        "What stands beside the regression.",
        view=True,
    )
    least_probability = Number(LEAST_PROBABILITY, default=0.05, more=True)

    def on_receive(self, values: Mapping[str, Any]) -> Changes:
        return {**super().on_receive(values), "plot": "corrected"}

    def on_pick(self, key: float) -> Changes:
        return {**super().on_pick(key), **same_method(self)}

    def conclusion(self, fit: GillnetFit) -> str:
        if warns_of(fit, "not_fixed") or is_wide(fit.optimum_a_lower, fit.optimum_a_upper, 1.5):
            return "These catches cannot tell which lengths the two nets catch best."
        first, second = amount(self, fit.optimum_a), amount(self, fit.optimum_b)
        return finished(f"Net A best catches fish of {first}, and net B fish of {second}", fit)

    def panels(self) -> Panels:
        return Panels(columns=2)

    def draw(self, axes: list[Axes], fit: GillnetFit) -> None:
        self._draw_ratios(axes[0], fit)
        (self._draw_curves if self.plot == "curves" else self._draw_correction)(axes[1], fit)
        axes[1].set_xlabel(self.label(terms.LENGTH))

    def _draw_ratios(self, axes: Axes, fit: GillnetFit) -> None:
        marks.fitted_points(
            axes,
            fit.abscissa,
            fit.log_ratio,
            keys=fit.length_mid,
            used=fit.used,
            excluded=fit.excluded,
            describe=lambda i: (
                f"Length {fit.length_mid[i]:g}: {fit.catch_a[i]:g} fish in A, {fit.catch_b[i]:g} in B"
            ),
        )
        ends = fit.abscissa[fit.used][[0, -1]]
        axes.plot(ends, fit.line(ends), color=theme.RED, label="Fitted line")
        along = np.linspace(ends[0], ends[1], 30)
        marks.band(axes, along, *fit.ratio_band(along))
        if fit.method == "binomial" and (book := fit.book_line) is not None:
            axes.plot(ends, book(ends), "-.", color=theme.GREY, lw=1.2, label="Regression (book)")
        axes.set_xlabel(self.label(terms.LENGTH if self.form == "normal" else _LOG_LENGTH))
        axes.set_ylabel("Log ratio of catches, ln(B / A)")

    def _draw_curves(self, axes: Axes, fit: GillnetFit) -> None:
        shortest, longest = fit.length_mid.min(), fit.length_mid.max()
        reach = 1.1 if self.form == "normal" else 1.6
        lengths = np.linspace(shortest / reach / 1.1, longest * reach, 200)
        axes.plot(lengths, fit.probability(lengths, "a"), color=theme.GREEN, label="Net A")
        axes.plot(lengths, fit.probability(lengths, "b"), "--", color=theme.PURPLE, label="Net B")
        for net, colour in ("a", theme.GREEN), ("b", theme.PURPLE):
            marks.band(axes, lengths, *fit.band(lengths, net), color=colour, label=None)
        axes.set_ylim(0, 1.05)
        axes.set_ylabel("Probability of capture")

    def _draw_correction(self, axes: Axes, fit: GillnetFit) -> None:
        mid, caught, _, corrected = fit.correction
        width = 0.9 * float(np.diff(mid).min(initial=mid[-1]))
        marks.bars(
            axes, mid, np.nan_to_num(corrected), width, color=theme.ORANGE, label="Corrected"
        )
        marks.bars(axes, mid, caught, width / 2, color=theme.INK, label="Caught")
        axes.set_ylabel("Number of fish")
