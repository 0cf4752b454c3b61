from typing import Any, ClassVar

import numpy as np

from ...core import glossary as terms
from ...core import mortality
from ...core.mortality import LengthCatchCurveFit
from ...core.sampling import Fish
from ...files import LengthTable
from ...ui import About, Axes, Choice, Equation, Example, Number, Panels, Picks, TableInput, theme
from .. import references
from ..common import LENGTHS_MEANING
from ..spans import length_span, linf_span
from .chosen_fit import ChosenFit
from .conclusions import yearly_deaths
from .plots import draw_fit, draw_regression


class LengthCatchCurve(ChosenFit):
    """Total mortality from the decline of numbers with length."""

    name = "length_catch_curve"
    title = "Length-converted catch curve"
    function = mortality.length_catch_curve
    headline = ("z", "n_points", "f", "e", "lc")
    sampling = Fish(
        points=lambda fit: fit.data.mid[fit.used],
        pinned=("first_length", "last_length"),
        choices=lambda fit: fit.choices,
    )
    ends = ("first_length", "last_length")
    suits = ("lengths",)
    examples = (Example("banded_grouper", linf=30.9, k=0.51, m=1.14, equation="pauly"),)
    gives: ClassVar = {
        "z": "z",
        "f": "f",
        "e": "e",
        "lc": "lc",
        "m": "m",
        "linf": "linf",
        "k": "k",
        "m_over_k": "m_over_k",
        "lc_over_linf": "lc_over_linf",
        "length_frequency": "data",
    }
    takes: ClassVar = {
        "linf": "linf",
        "k": "k",
        "m": "m",
        "surface_factor": "surface_factor",
        "length_frequency": "data",
    }
    about = About(
        equations=(
            Equation(r"\ln\dfrac{N_i}{\Delta t_i} = a - Z\,t'_i", "Pauly's regression"),
            Equation(r"\ln\dfrac{N_i}{1 - e^{-Z\,\Delta t_i}} = a - Z\,s_i", "Sparre's regression"),
            Equation(
                r"N_i \approx A\,e^{-Z s_i}\,(1 - e^{-Z\,\Delta t_i})",
                "The mean count in the Poisson fit",
            ),
        ),
        explanation=(
            "The growth curve turns each length class into a relative age: t′ at its midpoint, and "
            "s at its lower limit. Old fish grow slowly and pile up in a class, so its count N is "
            "divided by the time Δt spent in it. The slope of the descending limb is then −Z. The "
            "Poisson fit weighs each class by its fish, counts the empty ones, and runs from the "
            "end of the ascent to 0.8 L∞. The book's regressions weigh all points alike, and run "
            "from one class past the highest point to 0.95 L∞. With M, the shortfall of the "
            "ascending limb gives the selection ogive, which is worked out class by class and not "
            "fitted, and so has no band."
        ),
        assumptions=(
            "Recruitment and mortality have been steady; pool samples over a whole year.",
            "The gear catches all fish in the fitted classes equally well.",
            "All fish follow one growth curve, with little spread of length at age.",
        ),
        bias=(
            "Z rises with L∞ and is proportional to K. Its 95% limits and the band take both as "
            "exact, so they are too narrow. Seasonal growth, and gears that miss large fish, make "
            "Z too high. Spread in growth makes it too low where Z/K is high: by about 3% in the "
            "Poisson fit, whose limits allow for that, and by up to 15% in the regressions."
        ),
        alternative="Length-based SPR (Hordyk and others 2016) allows for spread in growth.",
        citations=(f"{references.PAULY_1984} Chapter 5, program FB 12.", references.HORDYK_2016),
    )

    data = TableInput(LengthTable(), "Lengths", f"{LENGTHS_MEANING} Samples are added together.")
    linf = Number(terms.LINF, span=linf_span)
    k = Number(terms.K)
    m = Number(terms.M, default=None, stock=True)
    first_length = Number(terms.FIRST_LENGTH, default=None, span=length_span, follows_data=True)
    last_length = Number(terms.LAST_LENGTH, default=None, span=length_span, follows_data=True)
    excluded = Picks("Midpoints of the classes that are left out of the fit.")
    equation = Choice(
        "Estimator",
        {
            "auto": "Automatic",
            "poisson": "Poisson fit",
            "pauly": "Pauly's regression",
            "sparre": "Sparre's regression",
        },
        "Automatic is the Poisson fit, which has the least bias. The other two are the book's "
        "regressions, and usually differ by under 1%.",
        formerly="pauly",
    )
    ogive_anchor = Choice(
        "Selection from",
        {"observed": "Observed count", "fitted": "Fitted count"},
        "The count in the first class used, from which the numbers available are worked back.",
        more=True,
        when=lambda widget: widget.m is not None,
    )
    surface_factor = Number(terms.SURFACE_FACTOR, default=1.0, more=True)

    def conclusion(self, fit: LengthCatchCurveFit) -> str:
        return yearly_deaths(fit, fit.e)

    def panels(self) -> Panels:
        return Panels() if self.m is None else Panels(columns=2, widths=(2, 1))

    def draw(self, axes: Any, fit: LengthCatchCurveFit) -> None:
        if self.m is None:
            self._draw_curve(axes, fit)
        else:
            self._draw_curve(axes[0], fit)
            self._draw_ogive(axes[1], fit)

    def _draw_curve(self, axes: Axes, fit: LengthCatchCurveFit) -> None:
        data, count = fit.data, fit.data.total
        age = fit.relative_age
        draw_fit(
            axes,
            fit,
            age,
            fit.line(age),
            data.mid,
            lambda i: f"Length {data.class_name(i)}: {count[i]:g} fish",
            fit.line.band,
        )
        if fit.equation == "poisson" and fit.pauly_line is not None:
            draw_regression(axes, fit.pauly_line, age[fit.pauly_used], "Pauly's regression")
        axes.set_xlim(left=0)
        axes.set_xlabel(self.label(terms.RELATIVE_AGE))
        if fit.equation == "sparre":
            axes.set_ylabel("Log of the fish that reach a class")
        else:
            axes.set_ylabel("Log of fish per year of age, ln(N/Δt)")

    def _draw_ogive(self, axes: Axes, fit: LengthCatchCurveFit) -> None:
        if fit.ogive is not None and fit.lc is not None:
            probability = np.minimum(fit.ogive.probability, 1)
            axes.plot(
                fit.ogive.length_mid,
                probability,
                "s-",
                color=theme.GREEN,
                markersize=5,
                label="Selection",
            )
            axes.plot(
                [fit.lc, fit.lc],
                [0, 0.5],
                ":",
                color=theme.INK,
                linewidth=1.5,
                label=terms.LC.caption,
            )
        axes.set_ylim(0, 1.05)
        axes.set_xlabel(self.label(terms.LENGTH))
        axes.set_ylabel("Probability of capture")
