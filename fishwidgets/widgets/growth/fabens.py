from typing import Any

import numpy as np

from ...core import growth
from ...core.growth import FabensFit
from ...ui import About, Equation, Example, Panels, marks, theme
from .. import references
from . import conclusions, fit_plots, fitting

_MOST_TRACKS = 500


class Fabens(fitting.TagFit):
    """L∞ and K from tagged fish, by nonlinear least squares."""

    name = "fabens"
    title = "Fabens' method"
    function = growth.fabens
    headline = ("linf", "winf", "k", "residual_sd", "n_points")
    examples = (Example("simulated_tags"), Example("surgeonfish_tags"))
    about = About(
        equations=(
            Equation(
                r"L_2 - L_1 = (L_\infty - L_1)\left(1 - e^{-K \Delta t}\right)", "Fabens' increment"
            ),
        ),
        explanation=(
            "A fish grows from L₁ to L₂ in the time Δt. The fit finds the L∞ and K that best predict each "
            "fish's increment, for any time at liberty, and needs no starting values. The first "
            "panel starts each fish on the curve at its size at release and follows it to "
            "recapture. Standard errors and limits are found as in the growth curve fit."
        ),
        assumptions=(
            "All fish follow one curve, and sizes at release are measured without error.",
            "Tagging does not slow growth.",
        ),
        bias=(
            "Fish long at liberty weigh most. Where fish differ in their own L∞, the estimates "
            "are biased and not comparable with those from ages. Tags give no t₀."
        ),
        alternative="Francis (1988) is a later nonlinear fit for tag data.",
        citations=(references.FABENS_1965, references.FRANCIS_1988),
    )

    excluded = fitting.fish_left_out()
    standard_errors = fitting.standard_errors_input()

    def panels(self) -> Panels:
        return Panels(columns=2, widths=(3, 2))

    def conclusion(self, fit: FabensFit) -> str:
        return conclusions.of_fitted_curve(self, fit)

    def draw(self, axes: Any, fit: FabensFit) -> None:
        curve, residuals = axes
        sample, term = fit.sample, fit.scale.term
        start = fit.age_at_release
        end = start + sample.years
        gaps = np.full(len(start), np.nan)
        tracks = [
            np.column_stack([*pair, gaps])[:_MOST_TRACKS].ravel()
            for pair in ((start, end), (sample.release, sample.recapture))
        ]
        curve.plot(*tracks, color=theme.SKY, linewidth=1.5, zorder=2.5, label="From release")
        fit_plots.draw_tagged(curve, sample, end, sample.recapture)
        ages = np.linspace(0, 1.1 * np.nanmax([*end, 1 / fit.k]), 150)
        curve.plot(ages, fit.size_after(ages), color=theme.RED, linewidth=1.5, label="Fitted curve")
        if band := fit.band(ages):
            marks.band(curve, ages, *band)
        curve.set_xlabel("Relative age (yr)")
        curve.set_ylabel(self.label(term))
        fit_plots.draw_tagged(residuals, sample, sample.release, sample.recapture - fit.fitted)
        residuals.plot(fit_plots.ends(sample.release), [0, 0], color=theme.RED, linewidth=1)
        residuals.set_xlabel(self.label(term.but(label=f"{term.label} at release")))
        residuals.set_ylabel(self.label(term.but(label="Growth above the fitted")))
