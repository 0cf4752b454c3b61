from typing import ClassVar

from ...core import glossary as terms
from ...core import mortality
from ...core.mortality import CumulativeCatchCurveFit
from ...core.sampling import Fish
from ...files import LengthTable
from ...ui import About, Axes, Choice, Equation, Example, Number, Picks, TableInput
from .. import references
from ..common import LENGTHS_MEANING
from ..spans import length_span, linf_span
from .chosen_fit import ChosenFit
from .conclusions import deaths_from_sizes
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
            Equation(r"\ln C_i = a + \dfrac{Z}{K D}\,\ln(L_\infty^D - L_i^D)", "Jones's plot"),
            Equation(r"\ln C_i = a - Z\,t'_i", "Sparre's plot"),
        ),
        explanation=(
            "C is the number of fish from a class's lower limit L up, which is proportional to the "
            "number that reach that length, at the relative age t′. The surface factor D is 1 for "
            "ordinary growth. The Poisson fit uses the fish between the points, from the end of "
            "the catch curve's ascent to 0.8 L∞, with all longer fish as one class. The book's two "
            "regressions differ only in their x axis, and run from the modal class to the last but "
            "one. Sums always look straight, so r² says little. The points share their fish, so a "
            "band about the line would be far too narrow, and none is drawn."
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
        citations=(
            f"{references.PAULY_1984} Chapter 5, program FB 11.",
            references.JONES_VAN_ZALINGE_1981,
        ),
    )

    data = TableInput(LengthTable(), "Lengths", f"{LENGTHS_MEANING} Samples are added together.")
    linf = Number(terms.LINF, span=linf_span)
    k = Number(terms.K, default=None, stock=True)
    first_length = Number(terms.FIRST_LENGTH, default=None, span=length_span, follows_data=True)
    last_length = Number(terms.LAST_LENGTH, default=None, span=length_span, follows_data=True)
    excluded = Picks("Midpoints of the classes that are left out of the fit, but not of the sums.")
    equation = Choice(
        "Estimator",
        {
            "auto": "Automatic",
            "poisson": "Poisson fit",
            "jones": "Jones's plot",
            "sparre": "Sparre's plot",
        },
        "Automatic is the Poisson fit, which has the least bias. The book's two plots give the "
        "same Z as each other.",
        formerly="jones",
    )
    surface_factor = Number(terms.SURFACE_FACTOR, default=1.0, more=True)

    def conclusion(self, fit: CumulativeCatchCurveFit) -> str:
        return deaths_from_sizes(fit)

    def draw(self, axes: Axes, fit: CumulativeCatchCurveFit) -> None:
        lower = fit.data.lower
        draw_fit(
            axes,
            fit,
            fit.abscissa,
            fit.line(fit.abscissa),
            fit.data.mid,
            lambda i: f"Length {lower[i]:g} and above: {fit.cumulative[i]:g} fish",
            band=None,
            label="Fitted line",
        )
        if fit.equation != "sparre":
            symbols = "ln(L∞ − L)" if self.surface_factor == 1 else "ln(L∞ᴰ − Lᴰ)"
            axes.set_xlabel(f"Log of the length left to grow, {symbols}")
        else:
            axes.set_xlabel(self.label(terms.RELATIVE_AGE) if self.k else "Relative age × K")
        axes.set_ylabel("Log of the fish from that length up")
