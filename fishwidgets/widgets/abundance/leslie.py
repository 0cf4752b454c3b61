import numpy as np

from ...core import abundance
from ...core import glossary as terms
from ...core.abundance import LeslieFit
from ...core.sampling import Series
from ...ui import (
    About,
    Axes,
    Choice,
    Equation,
    Example,
    MethodWidget,
    Picks,
    TableInput,
    marks,
    theme,
)
from .. import references
from ..hedging import are_wide, hedged, percent
from .conclusions import DOUBTS, about, cannot_fix
from .removal_table import RemovalTable


class Leslie(MethodWidget):
    """The initial stock, from the fall in catch rate as it is fished down."""

    name = "leslie"
    title = "Leslie depletion"
    superseded_by = "removal"
    function = abundance.leslie
    headline = ("n0", "q", "r2", "remaining", "f_per_period")
    sampling = Series(
        observed=lambda fit: "catch",
        fitted=lambda fit: fit.fitted_catch,
        points=lambda fit: fit.period[fit.used],
    )
    suits = ("catch_effort", "survey")
    examples = (Example("simulated_depletion"), Example("reef_eels"), Example("bluehead_wrasse"))
    about = About(
        equations=(Equation(r"\dfrac{C}{f} = q\,N_0 - q\,K", "Leslie's line"),),
        explanation=(
            "If only fishing changes a stock, its catch C per unit of effort f falls in step with "
            "the catch so far, K. The line meets the axis where all would be gone, which is N₀, "
            "and its slope is −q. With equal effort, the slope is the share taken in each period. "
            "The book calls that F; the instantaneous rate is a little higher. The 95% limits of "
            "N₀ are where the line's band meets the axis, and never below the catch already taken."
        ),
        assumptions=(
            "The periods are so short that recruitment, migration and natural deaths do not count.",
            "All fish are equally easy to catch, and stay so.",
        ),
        bias=(
            "If the easy fish go first, N₀ is too low. Fish that move in make it too high. Unless "
            "much of the stock is removed, the limits are very wide."
        ),
        alternative="Braaten (1969) counts the catch to the middle of each period, offered here.",
        citations=(
            f"{references.PAULY_1984} Chapter 6, program FB 17.",
            references.LESLIE_DAVIS_1939,
            references.BRAATEN_1969,
        ),
    )

    data = TableInput(
        RemovalTable(),
        "Removals",
        "The whole catch of each period, in order of time, and its effort unless that is constant.",
    )
    cumulative = Choice(
        "Catch summed to",
        {"before": "Period start", "middle": "Mid-period"},
        "The book counts the catch before each period. Adding half of its own suits long periods.",
    )
    excluded = Picks("Periods that are left out of the fit; their catch still counts as removed.")

    def conclusion(self, fit: LeslieFit) -> str:
        unit = self.unit(terms.CATCH)
        if are_wide(fit.n0_lower, fit.n0_upper):
            return cannot_fix("These catches", fit.n0_lower, fit.n0_upper, unit)
        finding = f"the stock began at about {about(fit.n0)} {unit}".rstrip()
        if fit.remaining is not None:
            finding += f", and fishing has removed {percent(fit.removed / fit.n0)} of it"
        return hedged(finding, fit, DOUBTS)

    def draw(self, axes: Axes, fit: LeslieFit) -> None:
        marks.fitted_points(
            axes,
            fit.cumulative_catch,
            fit.catch_rate,
            keys=fit.period,
            used=fit.used,
            excluded=fit.excluded,
            describe=lambda i: (
                f"Period {fit.period[i]:g}: catch {fit.catch[i]:g}, effort {fit.effort[i]:g}"
            ),
        )
        axes.plot([0, fit.n0], [fit.intercept, 0], color=theme.RED, label="Fit, with slope −q")
        removed = np.linspace(0, 1.5 * fit.n0, 40)
        marks.band(axes, removed, *np.maximum(fit.line.band(removed), 0))
        axes.plot(
            fit.n0, 0, "D", color=theme.ORANGE, mec=theme.INK, label="Initial stock N₀", zorder=4
        )
        axes.set_xlabel(self.label(terms.CATCH.but(label="Catch so far")))
        axes.set_ylabel("Catch per unit of effort")
