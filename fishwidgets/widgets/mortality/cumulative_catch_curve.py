from typing import ClassVar

from matplotlib.axes import Axes

from ...core import glossary as terms
from ...core import mortality
from ...core.mortality import CumulativeCatchCurveFit
from ...core.sampling import Fish
from ...files import LengthTable
from ...ui import About, Choice, Example, Number, Picks, TableInput
from ..common import LENGTHS_MEANING, PAULY
from ..spans import length_span, linf_span
from .chosen_fit import ChosenFit
from .plots import draw_fit


class CumulativeCatchCurve(ChosenFit):
    """Z or Z/K from the numbers of fish above each length."""

    name = "cumulative_catch_curve"
    title = "Cumulative catch curve"
    function = mortality.cumulative_catch_curve
    headline = ("z", "z_over_k", "r2", "n_points")
    ends = ("first_length", "last_length")
    sampling = Fish(
        pinned=ends,
        choices=lambda fit: fit.choices,
        no_jackknife="Each point holds the fish of all later ones, so none can be left out alone.",
    )
    suits = ("lengths",)
    examples = (Example("banded_grouper", linf=30.9, k=0.51, equation="jones"),)
    gives: ClassVar = {"z": "z", "z_over_k": "z_over_k"}
    takes: ClassVar = {
        "length_frequency": "data",
        **{name: name for name in ("linf", "k", "surface_factor")},
    }
    about = About(
        equations=(
            "ln C(L_{i}, ∞) = a + (Z/KD) ln(L∞^{D} − L_{i}^{D})   (Jones, eq. 5.12)",
            "ln C(L_{i}, ∞) = a − Z t′_{i}   (Sparre, eq. 5.13)",
        ),
        explanation=(
            "C is the number of fish from a class's lower limit up, which is proportional to the "
            "number that reach that length. The Poisson fit uses the fish between the points, from "
            "the end of the catch curve's ascent to 0.8 L∞, with all longer fish as one class. "
            "The book's two regressions differ only in their x axis, and run from the modal class "
            "to the last but one. Sums always look straight, so r² says little."
        ),
        assumptions=(
            "Recruitment and mortality have been steady; pool samples over a whole year.",
            "The gear catches all fish above the first length equally well, even the largest.",
            "All fish follow one growth curve.",
        ),
        bias=(
            "The largest fish enter every point, even if their own point is left out. A gear that "
            "misses them makes Z too high. The limits take L∞ and K as exact. Spread in growth "
            "makes Z a few percent too low in the Poisson fit, and more so in the regressions."
        ),
        alternative="The length-converted catch curve has independent points.",
        citations=(f"{PAULY} Chapter 5, program FB 11.",),
    )

    data = TableInput(LengthTable(), "Lengths", f"{LENGTHS_MEANING} Samples are added together.")
    linf = Number(terms.LINF, span=linf_span)
    k = Number(terms.K, default=None, stock=True)
    first_length = Number(terms.FIRST_LENGTH, default=None, span=length_span, follows_data=True)
    last_length = Number(terms.LAST_LENGTH, default=None, span=length_span, follows_data=True)
    excluded = Picks("Midpoints of the classes that are left out of the fit, but not of the sums.")
    equation = Choice(
        "Equation",
        {
            "auto": "Automatic",
            "poisson": "Poisson fit",
            "jones": "Jones (5.12)",
            "sparre": "Sparre (5.13)",
        },
        "Automatic is the Poisson fit, which has the least bias. The book's two plots give the "
        "same Z as each other.",
        formerly="jones",
    )
    surface_factor = Number(terms.SURFACE_FACTOR, default=1.0, more=True)

    def draw(self, axes: Axes, fit: CumulativeCatchCurveFit) -> None:
        lower = fit.data.lower
        draw_fit(
            axes,
            fit,
            fit.abscissa,
            fit.line(fit.abscissa),
            fit.data.mid,
            lambda i: f"Length {lower[i]:g} and above: {fit.cumulative[i]:g} fish",
            label="Fitted line",
        )
        if fit.equation != "sparre":
            axes.set_xlabel("ln(L∞ − L)" if self.surface_factor == 1 else "ln(L∞ᴰ − Lᴰ)")
        else:
            axes.set_xlabel(self.label(terms.RELATIVE_AGE) if self.k else "Relative age × K")
        axes.set_ylabel("ln(fish from length L up)")
