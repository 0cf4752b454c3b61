from typing import Any, ClassVar

import numpy as np

from ...core import glossary as terms
from ...core import growth
from ...core.growth import VonBertalanffyPlotFit
from ...core.sampling import Series
from ...ui import About, Equation, Example, marks, theme
from .. import references
from . import fit_plots, fitting


class VonBertalanffyPlot(fitting.AgeFit, fit_plots.TrialSearch):
    """K and t₀ from sizes at age, for a trial L∞."""

    name = "von_bertalanffy_plot"
    title = "Von Bertalanffy plot"
    function = growth.von_bertalanffy_plot
    headline = ("k", "t0", "r2", "best_linf", "best_winf", "n_points")
    sampling = Series(
        points=lambda fit: np.unique(fit.sample.keys[fit.used]),
        observed=lambda fit: fit.scale.size,
        fitted=lambda fit: np.where(fit.used, fit.fitted, np.nan),
    )
    examples = (Example("nile_carp_ages", linf=55), Example("yellowfin_ages", linf=186.6))
    takes: ClassVar = {**fitting.AgeFit.takes, "linf": "linf", "winf": "winf"}
    about = About(
        equations=(
            Equation(
                r"-\ln \left(1 - (L_t / L_\infty)^{D}\right) = K D\,(t - t_0)",
                "The straightened growth curve",
            ),
        ),
        explanation=(
            "L is the length at age t, and the surface factor D is usually 1. With the right L∞ "
            "the points fall on a straight line, whose slope gives K and which meets the age axis "
            "at t₀. The second panel shows r² for every trial L∞; click it to try one. Ages need "
            "not be evenly spaced, and a set L∞ gives a rough K even where growth shows no sign of "
            "slowing."
        ),
        assumptions=(
            "Every size is below L∞, so use mean sizes rather than single fish.",
            "Ages are counted from birth if t₀ is to have a meaning.",
        ),
        bias=(
            "Sizes near L∞ pull hard on the line, so the best r² favours too high an L∞. In "
            "simulations that made K up to 9% too low with 200 fish, and 30% with 30. The 95% limits "
            "take an L∞ that you set as exact; a flat r² curve shows that L∞ is barely known."
        ),
        alternative="The growth curve fit estimates all three parameters, with their limits.",
        citations=(
            f"{references.PAULY_1984} Chapter 4, program FB 3.",
            references.BERTALANFFY_1934,
        ),
    )

    data = fitting.ages_input()
    linf = fitting.trial_input(terms.LINF)
    winf = fitting.trial_input(terms.WINF)
    weighted = fitting.weighted_input()
    excluded = fitting.ages_left_out()

    def draw(self, axes: Any, fit: VonBertalanffyPlotFit) -> None:
        fit_plots.draw_aged(axes[0], fit.sample, fit.ordinate)
        ages = fit_plots.across(fit.sample.age)
        axes[0].plot(ages, fit.line(ages), color=theme.RED, label="Regression")
        if band := fit.band(ages):
            marks.band(axes[0], ages, *band)
        ratio = "(W/W∞)^(D/b)" if fit.scale.by_weight else "(L/L∞)^D"
        axes[0].set_ylabel(
            f"Straightened size, −ln(1 − {'L/L∞' if fit.scale.power == 1 else ratio})"
        )
        self.draw_criterion(axes[1], fit, "Fit r²")
