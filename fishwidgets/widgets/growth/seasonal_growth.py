from typing import Any, ClassVar

import numpy as np

from ...core import glossary as terms
from ...core import growth
from ...core.growth import SeasonalGrowthFit
from ...ui import About, Equation, Example, Number, marks, theme
from .. import references
from ..size.wording import amount, finished, warns_of
from . import fit_plots, fitting


class SeasonalGrowth(fit_plots.TrialSearch):
    """A growth curve that speeds up in summer and slows in winter."""

    name = "seasonal_growth"
    title = "Seasonal growth"
    function = growth.seasonal_growth
    headline = ("k", "t0", "amplitude", "winter_point", "r2", "best_linf")
    sampling = fitting.AgeFit.sampling
    suits = ("ages",)
    examples = (Example("halfbeak_ages", linf=32.6),)
    gives: ClassVar = {
        **{name: name for name in ("linf", "k", "t0", "surface_factor")},
        "size_at_age": "data",
        "amplitude_by_age": "amplitude",
        "summer_point_by_age": "summer_point",
    }
    takes: ClassVar = {"linf": "linf", "surface_factor": "surface_factor", "size_at_age": "data"}
    about = About(
        equations=(
            Equation(
                r"L_t^{D} = L_\infty^{D} \left(1 - e^{-K D (t - t_0 + S_t)}\right)",
                "The seasonal curve",
            ),
            Equation(r"S_t = \dfrac{C}{2\pi} \sin 2\pi (t - t_s)", "The lead over steady growth"),
        ),
        explanation=(
            "L is the length at age t, tₛ the summer point, and the surface factor D is usually 1. "
            "For a trial L∞, a regression of ln(1 − (L/L∞)^{D}) on age and on its sine and cosine "
            "gives the other parameters. C is the strength of the seasons, and the winter point is "
            "the part of a year of age in which growth is slowest. The second panel shows R² for "
            "every trial L∞; click it to try one."
        ),
        assumptions=(
            "Ages are known to within about a month, and all fish were born in the same season.",
            "The seasons follow one sine wave a year.",
            "The data are lengths: weight has seasons of another shape.",
        ),
        bias=(
            "The best R² favours too high an L∞. In simulations that made K 7% to 12% too low, and "
            "its 95% limits held the truth 80% to 92% of the time; C was within 4%. It is better to "
            "set an L∞ known from older fish, which the limits take as exact. With C above 1 the curve "
            "has the fish shrink in winter."
        ),
        alternative=(
            "Somers (1988) adds a term that makes length zero at t₀; that t₀ is not comparable "
            "with this one."
        ),
        citations=(
            f"{references.PAULY_1984} Chapter 4, program FB 7.",
            references.GASCHUTZ_1980,
            references.SOMERS_1988,
        ),
    )

    data = fitting.ages_input("Age, with its fraction of a year or in months, and length.")
    linf = fitting.trial_input(terms.LINF, lengths_only=True)
    excluded = fitting.ages_left_out()
    surface_factor = Number(terms.SURFACE_FACTOR, default=1.0, more=True)

    def conclusion(self, fit: Any) -> str:
        if warns_of(fit, "age_unit", "implausible_k", "not_fixed"):
            return super().conclusion(fit)
        if warns_of(fit, "no_seasons", "short_span"):
            return "These data cannot tell whether growth changes with the seasons."
        if fit.amplitude > 1:
            return (
                "Growth is seasonal, but do not trust this curve: it has the fish shrink in winter."
            )
        least, most = fit.amplitude_lower, min(fit.amplitude_upper, 1)
        return finished(
            f"Growth is seasonal: once a year it slows by {least:.0%} to {most:.0%}, if L∞ is "
            f"{amount(self, fit.linf)}",
            fit,
        )

    def draw(self, axes: Any, fit: SeasonalGrowthFit) -> None:
        fit_plots.draw_aged(axes[0], fit.sample, fit.sample.size)
        first, last = fit_plots.ends(fit.sample.age)
        ages = np.linspace(first, last, 400)
        axes[0].plot(ages, fit.length_at(ages), color=theme.RED, label="Seasonal")
        if band := fit.band(ages):
            marks.band(axes[0], ages, *band)
        steady = fit.size_after(ages - fit.t0)
        axes[0].plot(ages, steady, "--", color=theme.GREY, linewidth=1.5, label="No seasons")
        axes[0].set_ylabel(self.label(terms.LENGTH))
        self.draw_criterion(axes[1], fit, "Fit R²")
