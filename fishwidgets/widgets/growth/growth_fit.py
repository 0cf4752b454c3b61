from typing import Any

import numpy as np

from ...core import growth
from ...core.glossary import FIRST_AGE, LAST_AGE, SURFACE_FACTOR
from ...core.growth import GrowthCurveFit
from ...core.growth.curve_forms import MODELS, VON_BERTALANFFY
from ...ui import About, Choice, Example, Number, Panels, theme
from ..common import MARSHALL
from ..range_fit import RangeFit
from ..spans import column_span
from . import fit_plots, fitting


def _has_k(widget: "GrowthFit") -> bool:
    return widget.model == VON_BERTALANFFY


class GrowthFit(fitting.AgeFit, RangeFit):
    """L∞, K and t₀ from aged fish, by nonlinear least squares."""

    name = "growth_fit"
    title = "Growth curve fit"
    function = growth.growth_fit
    ends = ("first_age", "last_age")
    headline = ("linf", "winf", "k", "t0", "final_length", "final_weight", "rate", "r2")
    examples = (
        Example("pollock_growth"),
        Example("simulated_aged_fish"),
        Example("tuna_size_at_age", size="weight", b=3.3),
    )
    about = About(
        equations=(
            "L_{t} = L∞ (1 − e^{−K D (t − t₀)})^{1/D}",
            "Gompertz: A exp(−e^{−r (t − t_{i})}),   logistic: A / (1 + e^{−r (t − t_{i})})",
        ),
        explanation=(
            "Finds the curve with the least sum of squared residuals, and needs no starting "
            "values. The limits of L∞ are Fieller's, and reach further up than down, as data "
            "without old fish rule out a low L∞ better than a high one. From 20 points, the "
            "standard errors allow the scatter to change with size."
        ),
        assumptions=(
            "Ages are read without error, and are counted from birth if t₀ is to have a meaning.",
            "The fish caught at each age are typical of that age.",
            "Growth has not changed over the years in which these fish lived.",
        ),
        bias=(
            "Gears that miss the small fish of the youngest ages make K and t₀ too low. L∞ and K "
            "are strongly correlated, so never take them from different fits."
        ),
        alternative="For tagged fish of unknown age, use Fabens' method.",
        citations=(f"{MARSHALL} Program VONB.",),
    )

    data = fitting.ages_input()
    model = Choice(
        "Curve", MODELS, "Only von Bertalanffy's gives the L∞ and K that other methods need."
    )
    t0 = fitting.fixed_t0_input(when=_has_k)
    surface_factor = Number(SURFACE_FACTOR, default=1.0, more=True, when=_has_k)
    first_age = Number(FIRST_AGE, default=None, span=column_span("age"), follows_data=True)
    last_age = Number(LAST_AGE, default=None, span=column_span("age"), follows_data=True)
    weighted = fitting.weighted_input()
    excluded = fitting.ages_left_out()
    standard_errors = fitting.standard_errors_input()

    def panels(self) -> Panels:
        return Panels(rows=2, heights=(3, 1), share_x=True)

    def draw(self, axes: Any, fit: GrowthCurveFit) -> None:
        curve, residuals = axes
        sample = fit.sample
        fit_plots.draw_aged(curve, sample, sample.size)
        ages = np.linspace(max(min(fit.t0 or 0, fit.first_age), 0), np.nanmax(sample.age), 150)
        curve.plot(ages, fit.size_at(ages), color=theme.RED, zorder=4, label="Curve")
        curve.plot(
            ages[[0, -1]],
            [fit.asymptote] * 2,
            "--",
            color=theme.GREY,
            linewidth=1.5,
            label=fit.scale.asymptote.label if _has_k(self) else "Final size",
        )
        curve.set_ylim(bottom=0)
        curve.set_xlabel("")
        curve.set_ylabel(self.label(fit.scale.term))
        fit_plots.draw_aged(residuals, sample, sample.size - fit.fitted)
        residuals.plot(ages[[0, -1]], [0, 0], color=theme.RED, linewidth=1)
        residuals.set_ylabel("Residual")
