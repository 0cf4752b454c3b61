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
from ...ui import About, Example, Flag, Number, Panels, theme
from ..common import PAULY
from . import fit_plots, fitting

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
            "surgeonfish_tags",
            temperature_mean=28.5,
            temperature_summer=29.4,
            temperature_winter=27.2,
        ),
        Example("queen_parrotfish_tags", linf=53.5),
    )
    about = About(
        equations=(
            "(L_{2}^{D} − L_{1}^{D}) / Δt = a − K D (L_{1}^{D} + L_{2}^{D}) / 2   (Pauly, eq. 4.31)",
            "Forced: K = mean y / (D (L∞^{D} − mean x))   (eq. 4.36)",
            "With temperature: y = a + b_{1} x + b_{2} T   (eq. 4.52)",
        ),
        explanation=(
            "The growth rate falls in a straight line with size: its slope gives K, and it reaches "
            "zero at L∞. If the fish are too alike in size, set L∞ to force the line through that "
            "point. With the temperature that each fish met, the plot also gives the strength C "
            "of seasonal growth."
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
        citations=(f"{PAULY} Chapter 4, programs FB 5 and FB 8.",),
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
        label = fit.scale.asymptote.label
        return f"Forced plot: the limits of K take your {label} as exact." if fit.forced else ""

    def draw(self, axes: Any, fit: GullandHoltFit) -> None:
        plot = axes[0] if self.with_temperature else axes
        sample, scale = fit.sample, fit.scale
        fit_plots.draw_tagged(plot, sample, fit.mean_size, fit.growth_rate)
        sizes = np.array([0.8 * np.nanmin(fit.mean_size), scale.raised(fit.asymptote)])
        label = "At the annual mean" if self.with_temperature else "Fitted"
        plot.plot(sizes, fit.rate_at(sizes), color=theme.RED, label=label)
        plot.plot(sizes[1], 0, "D", color=theme.INK, label=scale.asymptote.label)
        plot.set_xlabel(self.raised_label(scale, f"Mean {scale.size}"))
        plot.set_ylabel(self.raised_label(scale, "Growth rate", "/yr"))
        if sample.temperature is not None:
            excess = fit.growth_rate - fit.rate_at(fit.mean_size)
            fit_plots.draw_tagged(axes[1], sample, sample.temperature, excess)
            degrees = fit_plots.ends(sample.temperature)
            axes[1].plot(
                degrees, fit.effect_of(degrees), color=theme.GREEN, label="Temperature effect"
            )
            axes[1].set_xlabel(self.label(TEMPERATURE))
            axes[1].set_ylabel("Growth rate above the line")
