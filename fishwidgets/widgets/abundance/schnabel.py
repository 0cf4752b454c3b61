from typing import Any

import numpy as np

from ...core import abundance
from ...core.abundance import SchnabelEstimate
from ...core.sampling import Arguments, Fish
from ...ui import (
    About,
    Choice,
    Equation,
    Example,
    MethodWidget,
    Panels,
    Picks,
    TableInput,
    marks,
    theme,
)
from .. import references
from ..hedging import are_wide, hedged
from .conclusions import DOUBTS, about, cannot_fix
from .marking_table import MarkingTable


class _Samples(Fish):
    def why_no_bootstrap(self, arguments: Arguments) -> str:
        return "Each sample depends on the marks of those before it, so none can be drawn again."


class Schnabel(MethodWidget):
    """The size of a closed stock, from repeated marking and recapture."""

    name = "schnabel"
    title = "Schnabel mark and recapture"
    function = abundance.schnabel
    headline = ("n", "fish_seen")
    sampling = _Samples(points=lambda estimate: estimate.period[estimate.used])
    suits = ("tags", "survey")
    examples = (Example("simulated_recaptures"),)
    about = About(
        equations=(
            Equation(r"N = \dfrac{\sum C M}{\sum R}", "Schnabel"),
            Equation(r"N = \dfrac{\sum C M}{\sum R + 1}", "Chapman"),
            Equation(r"N = \dfrac{\sum C M^2}{\sum R M}", "Schumacher and Eschmeyer"),
        ),
        explanation=(
            "Each sample of C fish has R with marks, when M marked fish are at large. R/C then "
            "rises in step with M, along a line of slope 1/N. With under 50 recaptures the limits "
            "are those of a Poisson count; Schumacher's come from the scatter about the line."
        ),
        assumptions=(
            "No fish are born, die, enter or leave while the samples are taken.",
            "Marks stay on and are seen, and marked fish mix and are caught like the rest.",
        ),
        bias=(
            "New fish, lost marks and trap-shy fish make N too high, and bend the points below "
            "the line. If some fish are always easier to catch, N is too low."
        ),
        alternative="The Jolly-Seber model allows for an open stock, with numbered tags.",
        citations=(
            references.SCHNABEL_1938,
            references.SCHUMACHER_ESCHMEYER_1943,
            references.CHAPMAN_1952,
            references.JOLLY_1965,
            references.SEBER_1982,
        ),
    )

    data = TableInput(
        MarkingTable(),
        "Samples",
        "In order of time: all fish caught, those with a mark already, and the marked fish put "
        "back (recaptures included) unless that was all of them.",
    )
    estimator = Choice(
        "Estimator",
        {"chapman": "Chapman", "schnabel": "Schnabel", "schumacher": "Schumacher-Eschmeyer"},
        "Chapman's has the least bias with few recaptures. Schumacher's allows for schooling.",
    )
    excluded = Picks("Samples that are left out of the sums; their marks still count.")

    def panels(self) -> Panels:
        return Panels(columns=2, widths=(3, 2))

    def draw(self, axes: Any, estimate: SchnabelEstimate) -> None:
        line, running = axes
        caught, marked = estimate.caught, estimate.marked
        ends = np.array([0, marked.max()])
        marks.band(line, ends, ends / (estimate.n_upper or np.inf), ends / estimate.n_lower)
        line.plot(ends, ends / estimate.n, color=theme.RED, label="Fit, with slope 1/N")
        marks.fitted_points(
            line,
            marked,
            estimate.recaptured / np.maximum(caught, 1),
            keys=estimate.period,
            used=estimate.used,
            describe=lambda i: (
                f"Sample {estimate.period[i]:g}: {estimate.recaptured[i]:g} of {caught[i]:g} marked"
            ),
        )
        line.set(xlabel="Marked fish at large", ylabel="Share of the sample with marks")

        so_far = estimate.samples
        highest = 2.5 * estimate.n
        upper = so_far.n_upper.fillna(highest).to_numpy()
        marks.whiskers(running, so_far.period, so_far.n_lower.to_numpy(), upper, color=theme.SKY)
        running.plot(so_far.period, so_far.n, "s-", color=theme.INK, ms=5, label="Estimate so far")
        running.set(xlabel="Sample", ylabel="Population (fish)", ylim=(0, highest))

    def conclusion(self, estimate: SchnabelEstimate) -> str:
        if are_wide(estimate.n_lower, estimate.n_upper):
            return cannot_fix("These recaptures", estimate.n_lower, estimate.n_upper, "fish")
        finding = (
            f"the stock holds about {about(estimate.n)} fish, of which {estimate.fish_seen:,.0f} "
            "were seen"
        )
        return hedged(finding, estimate, DOUBTS)

    def notices(self, estimate: SchnabelEstimate) -> list[tuple[str, str]]:
        hint = "Click a sample to leave it out of the sums; its marks still count."
        return [*super().notices(estimate), ("info", hint)]
