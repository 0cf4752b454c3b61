import numpy as np

from ...core import growth
from ...core.growth import FordWalfordFit
from ...core.sampling import Series
from ...ui import About, Axes, Choice, Equation, Example, Picks, marks, theme
from .. import references
from . import conclusions, fitting


class FordWalford(fitting.AgeFit):
    """L∞ and K from each size plotted against the one before."""

    name = "ford_walford"
    title = "Ford-Walford plot"
    function = growth.ford_walford
    headline = ("linf", "winf", "k", "t0", "r2")
    sampling = Series(
        points=lambda fit: fit.ages[fit.pairs_used],
        observed=lambda fit: fit.scale.size,
        fitted=lambda fit: fit.fitted,
        coefficients=3,
    )
    examples = (
        Example("pacific_hake_females"),
        Example("yellowfin_ages"),
        Example("tuna_size_at_age", size="weight"),
    )
    about = About(
        equations=(
            Equation(r"L_{t+1}^{D} = a + b\,L_t^{D}", "Walford's line"),
            Equation(r"L_\infty = \left(a / (1 - b)\right)^{1/D}", "Asymptotic length"),
            Equation(r"K = -\ln b \,/\, D", "Growth constant"),
        ),
        explanation=(
            "L is the length at age t, and the surface factor D is usually 1. Where the line meets "
            "the diagonal, a fish is no larger a year later: that size is L∞. Both axes have the "
            "same errors, so Pauly uses the geometric-mean regression. Fish of one age are "
            "averaged first, and t₀ is the mean of the values that the ages give one by one. The "
            "line has no band, because neighbouring points share a size and so are not "
            "independent."
        ),
        assumptions=(
            "Ages are an equal step apart.",
            "All mean sizes are equally well known: the points cannot be weighted.",
        ),
        bias=(
            "Neighbouring points share a size, so r² flatters the fit, and the 95% limits are two to "
            "three times as wide as the growth curve fit's. With six ages L∞ often has none, and K is "
            "about 9% too low. The ordinary regression gives a lower L∞ and a higher K."
        ),
        alternative="The growth curve fit uses every fish, at any ages.",
        citations=(
            f"{references.PAULY_1984} Chapter 4, program FB 4.",
            references.FORD_1933,
            references.WALFORD_1946,
        ),
    )

    data = fitting.ages_input()
    regression = Choice(
        "Regression",
        {"gm": "Geometric mean", "ols": "Ordinary"},
        "The geometric mean allows for error on both axes.",
    )
    excluded = Picks("Points that are left out, each named by the earlier of its two ages.")

    def conclusion(self, fit: FordWalfordFit) -> str:
        return conclusions.of_fitted_curve(self, fit, fit.t0)

    def draw(self, axes: Axes, fit: FordWalfordFit) -> None:
        scale = fit.scale
        marks.fitted_points(
            axes,
            scale.raised(fit.earlier),
            scale.raised(fit.later),
            keys=fit.ages,
            used=fit.pairs_used,
            describe=lambda i: f"Age {fit.ages[i]:g}: from {fit.earlier[i]:g} to {fit.later[i]:g}",
        )
        meeting = float(scale.raised(fit.asymptote))
        sizes = np.array([0, 1.05 * meeting])
        axes.plot(sizes, fit.line(sizes), color=theme.RED, label="Regression")
        axes.plot(sizes, sizes, "--", color=theme.GREY, linewidth=1.5, label="No growth")
        axes.plot(meeting, meeting, "D", color=theme.INK, label=scale.asymptote.caption)
        axes.set_xlim(left=0)
        axes.set_ylim(bottom=0)
        axes.set_xlabel(self.raised_label(scale, f"{scale.term.label} at one age"))
        axes.set_ylabel(self.raised_label(scale, f"{scale.term.label} at the next age"))
