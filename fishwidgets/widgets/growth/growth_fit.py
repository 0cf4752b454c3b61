from typing import Any

import numpy as np

from ...core import growth
from ...core.glossary import FIRST_AGE, LAST_AGE, SURFACE_FACTOR
from ...core.growth import GrowthCurveFit
from ...core.growth.curve_forms import MODELS, VON_BERTALANFFY
from ...ui import About, Choice, Equation, Example, Number, Panels, marks, theme
from .. import references
from ..range_fit import RangeFit
from ..size.wording import amount, finished, is_wide, warns_of
from ..spans import column_span
from . import conclusions, fit_plots, fitting

# Of the axis of residuals, as a share of the largest size.
_LEAST_REACH = 0.15


def _has_k(widget: "GrowthFit") -> bool:
    return widget.model == VON_BERTALANFFY


class GrowthFit(fitting.AgeFit, RangeFit):
    """How large fish grow and how fast, from aged fish, by least squares."""

    name = "growth_fit"
    title = "Growth curve fit"
    function = growth.growth_fit
    ends = ("first_age", "last_age")
    headline = ("linf", "winf", "k", "t0", "final_length", "final_weight", "rate")
    examples = (
        Example("pacific_hake_females"),
        Example("pollock_growth"),
        Example("simulated_aged_fish"),
        Example("tuna_size_at_age", size="weight", b=3.3),
    )
    about = About(
        equations=(
            Equation(r"L_t = L_\infty \left(1 - e^{-K (t - t_0)}\right)", "Von Bertalanffy"),
            Equation(
                r"L_t^{D} = L_\infty^{D} \left(1 - e^{-K D (t - t_0)}\right)",
                "Pauly's generalized curve",
            ),
            Equation(r"L_t = A \exp \left(-e^{-r (t - t_i)}\right)", "Gompertz"),
            Equation(r"L_t = A \,/ \left(1 + e^{-r (t - t_i)}\right)", "Logistic"),
        ),
        explanation=(
            "L is the length at age t, and D the surface factor. The last two curves have a final "
            "size A, a rate r and an age of fastest growth tᵢ. The method finds the curve with the "
            "least sum of squared residuals, and needs no starting values. The limits of L∞ are "
            "Fieller's, and reach further up than down, as data without old fish rule out a low L∞ "
            "better than a high one. From 20 points, the standard errors allow the scatter to "
            "change with size. The band is that of the mean size at each age, not of single fish."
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
        citations=(
            f"{references.MARSHALL_1978} Program VONB.",
            references.BERTALANFFY_1938,
            f"{references.PAULY_1984} Chapter 4.",
            references.FIELLER_1954,
            references.FABENS_1965,
        ),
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

    def conclusion(self, fit: GrowthCurveFit) -> str:
        if _has_k(self):
            return conclusions.of_fitted_curve(self, fit, fit.t0)
        if warns_of(fit, *conclusions.WRONG_UNIT):
            return conclusions.CHECK_THE_UNIT
        lower = fit.final_length_lower or fit.final_weight_lower
        upper = fit.final_length_upper or fit.final_weight_upper
        is_rough = is_wide(lower, upper, conclusions.WIDE_LENGTH**fit.scale.b)
        if is_rough or warns_of(fit, "not_fixed", "far_asymptote"):
            return f"These data cannot tell at what size a {MODELS[fit.model]} curve levels off."
        size = amount(self, fit.asymptote, fit.scale.term)
        return finished(
            f"On a {MODELS[fit.model]} curve these fish level off near {size}, which is not the "
            f"{fit.scale.asymptote.label} that other methods need",
            fit,
        )

    def draw(self, axes: Any, fit: GrowthCurveFit) -> None:
        curve, residuals = axes
        sample = fit.sample
        fit_plots.draw_aged(curve, sample, sample.size)
        ages = np.linspace(max(min(fit.t0 or 0, fit.first_age), 0), np.nanmax(sample.age), 150)
        curve.plot(ages, fit.size_at(ages), color=theme.RED, zorder=4, label="Fitted curve")
        if band := fit.band(ages):
            marks.band(curve, ages, *band)
        curve.plot(
            ages[[0, -1]],
            [fit.asymptote] * 2,
            "--",
            color=theme.GREY,
            linewidth=1.5,
            label=fit.scale.asymptote.caption if _has_k(self) else "Final size",
        )
        curve.set_ylim(bottom=0)
        curve.set_xlabel("")
        curve.set_ylabel(self.label(fit.scale.term))
        fit_plots.draw_aged(residuals, sample, sample.size - fit.fitted)
        residuals.plot(ages[[0, -1]], [0, 0], color=theme.RED, linewidth=1)
        if self.t0 is not None or self.first_age is not None or self.last_age is not None:
            # The residuals swell and shrink as these sliders move, and the axis should not follow.
            furthest = np.nanmax(np.abs(sample.size - fit.fitted))
            reach = max(1.2 * furthest, _LEAST_REACH * np.nanmax(sample.size))
            residuals.set_ylim(-reach, reach)
        residuals.set_ylabel("Off the curve")
