from typing import Any, ClassVar

from ...core import glossary as terms
from ...core import growth
from ...core.growth import MunroFit
from ...ui import About, Equation, Example, marks, theme
from .. import references
from . import fit_plots, fitting


class Munro(fitting.TagFit, fit_plots.TrialSearch):
    """K of each tagged fish, and the L∞ at which they agree best."""

    name = "munro"
    title = "Munro plot"
    function = growth.munro
    headline = ("k", "cv", "best_linf", "best_winf", "n_points")
    examples = (Example("surgeonfish_tags", linf=19.25),)
    takes: ClassVar = {**fitting.TagFit.takes, "linf": "linf", "winf": "winf"}
    about = About(
        equations=(
            Equation(
                r"K = \dfrac{1}{D\,\Delta t} \ln \dfrac{L_\infty^{D} - L_1^{D}}{L_\infty^{D} - L_2^{D}}",
                "K of one fish",
            ),
        ),
        explanation=(
            "A fish grows from L₁ to L₂ in the time Δt, and the surface factor D is usually 1. A "
            "trial L∞ gives each fish its own K, exactly, however long it was at liberty. With the "
            "wrong L∞ those values drift with size; the best L∞ is the one with the lowest "
            "coefficient of variation. The second panel shows it for every trial L∞; click it to "
            "try one."
        ),
        assumptions=(
            "All fish share one L∞, and none has reached it.",
            "Tagging does not slow growth.",
        ),
        bias=(
            "Fish near L∞, or at liberty for a few days, have very uncertain K and count as much "
            "as the rest. With the best L∞, K was up to 5% too low in simulations, and 22% with no "
            "large fish; its 95% limits held the truth 83% to 92% of the time. They take an L∞ that "
            "you set as exact."
        ),
        alternative="Fabens' method (1965) estimates L∞ and K together, with their limits.",
        citations=(
            f"{references.PAULY_1984} Chapter 4, program FB 6.",
            references.MUNRO_1982,
            references.FABENS_1965,
        ),
    )

    linf = fitting.trial_input(terms.LINF)
    winf = fitting.trial_input(terms.WINF)
    excluded = fitting.fish_left_out()

    def draw(self, axes: Any, fit: MunroFit) -> None:
        sample, term = fit.sample, fit.scale.term
        fit_plots.draw_tagged(axes[0], sample, sample.release, fit.k_by_fish)
        sizes = fit_plots.ends(sample.release)
        axes[0].plot(sizes, [fit.k] * 2, color=theme.RED, label="Mean K")
        if fit.k_lower is not None and fit.k_upper is not None:
            marks.band(axes[0], sizes, [fit.k_lower] * 2, [fit.k_upper] * 2)
        axes[0].set_xlabel(self.label(term.but(label=f"{term.label} at release")))
        axes[0].set_ylabel(self.label(terms.K.but(label="Growth constant K of each fish")))
        self.draw_criterion(axes[1], fit, "Spread of K, as CV")
