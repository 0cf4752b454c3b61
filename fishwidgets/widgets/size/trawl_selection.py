from typing import ClassVar

import numpy as np
from scipy.special import expit

from ...analysis.declarations import Changes
from ...core import glossary as terms
from ...core import size
from ...core.sampling import Rows
from ...core.size import TrawlFit
from ...core.size.trawl import MESH, NEW_MESH
from ...files.display import readable
from ...ui import (
    About,
    Axes,
    Choice,
    Equation,
    Example,
    MethodWidget,
    Number,
    Picks,
    TableInput,
    marks,
    theme,
)
from .. import references
from .picking import same_method
from .trial_tables import CodendTable, mesh_span
from .wording import amount, finished, is_wide, warns_of


class TrawlSelection(MethodWidget):
    """The length at first capture of a trawl."""

    name = "trawl_selection"
    title = "Trawl selection"
    function = size.trawl_selection
    headline = ("lc", "selection_range", "selection_factor", "r2")
    sampling = Rows(label="length_mid", used="used", pinned=("method",))
    suits = ("survey",)
    examples = (
        Example("ponyfish_retention", mesh=7.88, new_mesh=9, method="logit"),
        Example("simulated_codend", mesh=5),
    )
    gives: ClassVar = {name: name for name in ("lc", "l25", "l75", "ogive")}
    about = About(
        equations=(
            Equation(r"P = \dfrac{1}{1 + e^{-r (L - L_c)}}", "The logistic curve"),
            Equation(r"L_c = L_{\mathrm{last}} - w \sum P_i", "Summed fractions"),
            Equation(r"L_c = \mathrm{SF} \times m", "Selection factor"),
        ),
        explanation=(
            "A fine cover catches the fish that pass through the cod end, which gives the fraction "
            "P retained in each class. Half are retained at Lc. The logit regression fits a line "
            "to ln(P / (1 − P)), and stops at the first fraction of 0 or 1 on either side. The "
            "binomial likelihood fits the same curve to all classes, each by its number of fish. "
            "The Results tab compares the three methods. r is the steepness, m the mesh and SF the "
            "selection factor. The sum runs over classes of width w, up to the last upper limit; "
            "it fits no curve, so it has no band."
        ),
        assumptions=(
            "The curve is symmetrical about Lc.",
            "The cover keeps every fish, and does not hinder their escape.",
            "Lc is in proportion to the mesh.",
        ),
        bias=(
            "The logit regression gives a class of five fish the weight of one of 500, which "
            "widens the range. The sum is biased unless the fractions run from 0 to 1. The limits "
            "allow for scatter between classes, but not for differences between hauls."
        ),
        alternative="Fryer (1991) fits each haul, and allows for the differences between them.",
        citations=(
            f"{references.PAULY_1984} Chapter 3, programs FB 2 and FB 29.",
            references.FRYER_1991,
        ),
    )

    data = TableInput(
        CodendTable(),
        "Retention",
        "For each length class, the numbers of fish in the cod end and in the cover (codend, "
        "cover), or the fraction retained.",
    )
    method = Choice(
        "Method",
        {
            "auto": "Automatic",
            "robust": "Binomial likelihood",
            "binomial": "Binomial, plain limits",
            "logit": "Logit regression",
            "summed": "Summed fractions",
        },
        "The last two are the book's. Automatic is the binomial, if there are numbers of fish. "
        "Plain limits take any excess scatter to be the same in all classes.",
    )
    mesh = Number(MESH, default=None, stock=True, span=mesh_span)
    new_mesh = Number(NEW_MESH, default=None, span=mesh_span)
    excluded = Picks("Midpoints of the classes that are left out of the fit.")

    def on_pick(self, key: float) -> Changes:
        return {**super().on_pick(key), **same_method(self)}

    def conclusion(self, fit: TrawlFit) -> str:
        if warns_of(fit, "not_fixed", "extrapolated", "ogive_incomplete"):
            return "These lengths cannot tell at what size the trawl keeps half of the fish."
        if fit.lc_upper is not None and is_wide(fit.lc_lower, fit.lc_upper, 1.5):
            return (
                "These data fix the length at first capture only roughly: somewhere from "
                f"{readable(fit.lc_lower)} to {amount(self, fit.lc_upper)}."
            )
        kept = f"This cod end keeps half of the fish of {amount(self, fit.lc)}"
        if fit.new_lc is not None:
            mesh, length = amount(self, self.new_mesh), amount(self, fit.new_lc)
            kept += f"; a mesh of {mesh} would do so at about {length}"
        elif self.new_mesh is not None:
            kept += "; enter the mesh tried to predict for another"
        return finished(kept, fit)

    def draw(self, axes: Axes, fit: TrawlFit) -> None:
        mid, fraction, fish, width = fit.data
        marks.fitted_points(
            axes,
            mid,
            fraction,
            keys=mid,
            used=fit.used,
            excluded=fit.excluded,
            describe=lambda i: (
                f"Length {mid[i]:g}: {fraction[i]:.1%} retained"
                + ("" if fish is None else f" of {fish[i]:g} fish")
            ),
        )
        longest = max(mid.max() + width, 1.7 * fit.lc, 1.15 * (fit.new_lc or 0))
        lengths = np.linspace(0, longest, 240)
        axes.plot(lengths, fit.retained_at(lengths), color=theme.RED, label="Selection")
        if band := fit.band(lengths):
            marks.band(axes, lengths, *band)
        if fit.method in ("robust", "binomial") and (book := fit.book_line) is not None:
            axes.plot(
                lengths,
                expit(book(lengths)),
                "-.",
                color=theme.GREY,
                lw=1.2,
                label="Logit regression",
            )
        axes.plot(
            [0, fit.lc, fit.lc],
            [0.5, 0.5, 0],
            ":",
            color=theme.INK,
            linewidth=1.5,
            label="Half kept, Lc",
        )
        if fit.new_lc is not None:
            stretched = fit.retained_at(lengths * fit.lc / fit.new_lc)
            axes.plot(lengths, stretched, "--", color=theme.GREEN, label="Other mesh")
        axes.set_xlim(left=0)
        axes.set_ylim(-0.03, 1.04)
        axes.set_xlabel(self.label(terms.LENGTH))
        axes.set_ylabel("Fraction retained")
