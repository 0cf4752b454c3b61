from typing import ClassVar

from ...analysis.declarations import Changes
from ...core import glossary as terms
from ...core import growth
from ...core.growth import PowellWetherallFit
from ...core.sampling import Fish
from ...files import LengthTable
from ...files.display import readable
from ...ui import About, Axes, Choice, Equation, Example, Number, Picks, TableInput, marks, theme
from .. import references
from ..common import LENGTHS_MEANING
from ..range_fit import RangeFit
from ..size.wording import amount, finished, is_wide, warns_of
from ..spans import length_span
from .conclusions import WIDE_LENGTH


class PowellWetherall(RangeFit):
    """L∞ and Z/K from the right-hand side of a length-frequency sample."""

    name = "powell_wetherall"
    title = "Powell-Wetherall plot"
    function = growth.powell_wetherall
    headline = ("linf", "z_over_k", "r2", "n_points")
    sampling = Fish(
        no_jackknife="The points share their fish, so leaving one out removes no observation.",
        pinned=("first_length", "last_length", "weighting"),
    )
    ends = ("first_length", "last_length")
    suits = ("lengths",)
    examples = (Example("banded_grouper", weighting="none"), Example("white_goby"))
    gives: ClassVar = {"linf": "linf", "z_over_k": "z_over_k", "length_frequency": "data"}
    takes: ClassVar = {"length_frequency": "data"}
    about = About(
        equations=(
            Equation(r"\bar{L} - L' = a + b\,L'", "Wetherall's line"),
            Equation(r"L_\infty = -a / b", "Asymptotic length"),
            Equation(r"Z/K = -(1 + b) / b", "Mortality over growth"),
        ),
        explanation=(
            "Take the fish at or above a class limit L′. The nearer L′ is to L∞, the less their "
            "mean length can exceed it, and the excess falls along a line that reaches zero at L∞. "
            "The higher the mortality, the flatter the line. The fit starts one class past the "
            "fullest and leaves out the last class, unless you choose otherwise. The limits come "
            "from drawing the fish again, and allow for counts that are raised or uneven. The line "
            "has no band, because its points share their fish and so are not independent."
        ),
        assumptions=(
            "Recruitment and mortality have been steady; pool samples over a whole year.",
            "The gear catches all fish from the first class used equally well.",
            "All fish follow one von Bertalanffy curve.",
        ),
        bias=(
            "Spread in growth makes L∞ and Z/K too high: by about 5% if the fishes' own L∞ have a CV "
            "of 7%, and by far more with a wider spread and one spawning season. A gear that misses "
            "large fish leaves no sign in the plot. The points share their fish, so r² flatters the fit."
        ),
        alternative="ELEFAN follows modes through dated samples, and gives K as well.",
        citations=(references.WETHERALL_1986, references.POWELL_1979),
    )

    data = TableInput(LengthTable(), "Lengths", f"{LENGTHS_MEANING} Samples are added together.")
    first_length = Number(terms.FIRST_LENGTH, default=None, span=length_span, follows_data=True)
    last_length = Number(terms.LAST_LENGTH, default=None, span=length_span, follows_data=True)
    excluded = Picks("Midpoints of the classes whose points are left out of the fit.")
    weighting = Choice(
        "Points weighted",
        {
            "auto": "Automatic",
            "fish_squared": "By fish squared",
            "fish": "By fish",
            "none": "Equally",
        },
        "Weighting by the fish in each mean gives the few largest ones less say. Automatic weights "
        "by fish squared, or not at all if you set the range.",
        follows_data=True,
        formerly="none",
    )
    limits = Choice(
        "95% limits",
        {"resampled": "From the fish", "regression": "From the regression"},
        "The regression takes the points as independent, so its limits are far too narrow.",
        more=True,
        follows_data=True,
        formerly="regression",
    )

    def on_pick(self, key: float) -> Changes:
        """The weighting stays as it is, so that the line moves for this point alone."""
        fit, error = self.outcome()
        if error is None and self.weighting == "auto":
            return {**super().on_pick(key), "weighting": fit.weighting}
        return super().on_pick(key)

    def conclusion(self, fit: PowellWetherallFit) -> str:
        if warns_of(fit, "not_fixed", "far_asymptote"):
            return "These lengths cannot tell how large the fish grow, nor how fast they die."
        if is_wide(fit.linf_lower, fit.linf_upper, WIDE_LENGTH):
            return finished(
                "In a steady stock, these lengths put the size of very old fish only roughly: from "
                f"{readable(fit.linf_lower)} to {amount(self, fit.linf_upper)}",
                fit,
            )
        return finished(
            f"In a steady stock, these fish level off near {amount(self, fit.linf)}, and their "
            f"mortality Z is about {readable(fit.z_over_k, 2)} times their growth constant K",
            fit,
        )

    def draw(self, axes: Axes, fit: PowellWetherallFit) -> None:
        data = fit.data
        marks.fitted_points(
            axes,
            data.lower,
            fit.excess,
            keys=data.mid,
            used=fit.used,
            excluded=fit.excluded,
            describe=lambda i: f"From class {data.class_name(i)} up: {fit.fish_above[i]:g} fish",
        )
        ends = [data.lower[fit.used][0], fit.linf]
        axes.plot(ends, fit.line(ends), color=theme.RED, label="Fitted line")
        if fit.weighting != "none":
            unweighted = fit.unweighted_line(ends)
            axes.plot(ends, unweighted, "--", color=theme.GREY, linewidth=1.5, label="Unweighted")
        axes.plot(fit.linf, 0, "D", color=theme.RED, clip_on=False, label=terms.LINF.caption)
        axes.set_ylim(bottom=0)
        axes.set_xlabel(self.label(terms.LENGTH.but(label="Lower class limit L′")))
        axes.set_ylabel(self.label(terms.LENGTH.but(label="Mean length − L′")))
