from typing import Any

import numpy as np

from ...core import glossary as terms
from ...core import growth
from ...core.growth import GullandHoltFit
from ...core.growth.gulland_holt_plot import (
    TEMPERATURE_MEAN,
    TEMPERATURE_SUMMER,
    TEMPERATURE_WINTER,
)
from ...core.growth.observations import TEMPERATURE
from ...core.terms import Term
from ...ui import About, Equation, Example, Flag, Number, Panels, marks, theme
from .. import references
from . import conclusions, fit_plots, fitting

_FORCING = "A value forces the plot; leave it blank to estimate it."


def _temperature_input(term: Term) -> Number:
    return Number(term, default=None, stock=True, when=lambda widget: widget.with_temperature)


class GullandHolt(fitting.TagFit):
    """L∞ and K from the growth rates of tagged fish."""

    name = "gulland_holt"
    title = "Gulland and Holt plot"
    function = growth.gulland_holt
    headline = ("linf", "winf", "k", "amplitude", "r2")
    examples = (
        Example(
            "simulated_tags", temperature_mean=26, temperature_summer=29, temperature_winter=23
        ),
        Example(
            "surgeonfish_tags",
            temperature_mean=28.5,
            temperature_summer=29.4,
            temperature_winter=27.2,
        ),
        Example("queen_parrotfish_tags", linf=53.5),
    )
    about = About(
        equations=(
            Equation(r"y = (L_2^{D} - L_1^{D}) / \Delta t", "Growth rate"),
            Equation(r"x = (L_1^{D} + L_2^{D}) / 2", "Mean size"),
            Equation(r"y = a - K D\,x", "Gulland and Holt's line"),
            Equation(r"K = \dfrac{\bar{y}}{D\,(L_\infty^{D} - \bar{x})}", "The forced plot"),
            Equation(r"y = a + b_1 x + b_2 T", "With temperature"),
        ),
        explanation=(
            "A fish grows from L₁ to L₂ in the time Δt, at the temperature T. The surface factor D "
            "is usually 1. The growth rate falls in a straight line with size: its slope gives K, "
            "and it reaches zero at L∞. If the fish are too alike in size, set L∞ to force the "
            "line through that point. With the temperature that each fish met, the plot also gives "
            "the strength C of seasonal growth."
        ),
        assumptions=(
            "The time at liberty is short beside the life of the fish.",
            "Tagging does not slow growth.",
        ),
        bias=(
            "Long times at liberty make K too low. So does slow growth with no large fish, by about "
            "8% in simulations. Dropping the fish that grew least, as Pauly's example does, makes "
            "growth look faster."
        ),
        alternative="Fabens' method (1965) is exact for any time at liberty.",
        citations=(
            f"{references.PAULY_1984} Chapter 4, programs FB 5 and FB 8.",
            references.GULLAND_HOLT_1959,
            references.FABENS_1965,
        ),
    )

    linf = fitting.asymptote_input(terms.LINF, _FORCING)
    winf = fitting.asymptote_input(terms.WINF, _FORCING)
    with_temperature = Flag(
        "With temperature", "Add the table's column of temperatures to the regression."
    )
    temperature_mean = _temperature_input(TEMPERATURE_MEAN)
    temperature_summer = _temperature_input(TEMPERATURE_SUMMER)
    temperature_winter = _temperature_input(TEMPERATURE_WINTER)
    excluded = fitting.fish_left_out()

    def panels(self) -> Panels:
        return Panels(columns=2, widths=(3, 2)) if self.with_temperature else Panels()

    def conclusion(self, fit: GullandHoltFit) -> str:
        if fit.forced:
            return conclusions.of_trial(self, fit, is_given=True)
        return conclusions.of_fitted_curve(self, fit)

    def draw(self, axes: Any, fit: GullandHoltFit) -> None:
        plot = axes[0] if self.with_temperature else axes
        sample, scale = fit.sample, fit.scale
        fit_plots.draw_tagged(plot, sample, fit.mean_size, fit.growth_rate)
        sizes = np.linspace(0.8 * np.nanmin(fit.mean_size), float(scale.raised(fit.asymptote)), 30)
        label = "At the annual mean" if self.with_temperature else "Fitted line"
        plot.plot(sizes, fit.rate_at(sizes), color=theme.RED, label=label)
        if band := fit.band(sizes):
            marks.band(plot, sizes, *band)
        plot.plot(sizes[-1], 0, "D", color=theme.INK, label=scale.asymptote.caption)
        plot.set_xlabel(self.raised_label(scale, f"Mean {scale.size}"))
        plot.set_ylabel(self.raised_label(scale, "Growth rate", "/yr"))
        if sample.temperature is not None:
            excess = fit.growth_rate - fit.rate_at(fit.mean_size)
            fit_plots.draw_tagged(axes[1], sample, sample.temperature, excess)
            degrees = fit_plots.across(sample.temperature)
            axes[1].plot(
                degrees, fit.effect_of(degrees), color=theme.GREEN, label="Temperature effect"
            )
            if band := fit.effect_band(degrees):
                marks.band(axes[1], degrees, *band, color=theme.GREEN, label=None)
            axes[1].set_xlabel(self.label(TEMPERATURE))
            axes[1].set_ylabel("Growth rate above the line")
