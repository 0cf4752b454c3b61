from collections.abc import Callable
from typing import Any, ClassVar

from ...analysis.declarations import Changes
from ...analysis.inputs import Input
from ...core import glossary as terms
from ...core import growth
from ...core.errors import InputError
from ...core.growth.mode_choices import NO_LINKS
from ...core.growth.modes import MEANS, MODES, SAMPLE, LengthModesFit, sample_counts
from ...core.sampling import Fish
from ...core.terms import Term
from ...files import LengthTable
from ...ui import (
    About,
    Choice,
    Drag,
    Equation,
    Example,
    MethodWidget,
    Number,
    Panels,
    Picks,
    Steps,
    TableInput,
    action,
)
from .. import references
from ..common import LENGTHS_MEANING
from ..spans import length_span
from . import mode_conclusions
from . import mode_editing as editing
from . import mode_plots as plots

# Classes x samples beyond which the search for modes belongs in the background.
_LARGE_TABLE = 250
_HINTS = {
    "fit": "Click to add a mode. Drag a peak, or click it away.",
    "peel": "Drag across the points of a falling line.",
    "link": "Drag from mode to mode. Click a link to cut it.",
}


class _Means(Picks):
    """A list of lengths that is typed."""

    def __init__(self, **options: Any) -> None:
        super().__init__("", **options)
        self.term = MEANS.but(help=f"{MEANS.help} They hold for every sample.")


class _Clicked(Picks):
    """Text that clicks on the plot write. Unlike other text, it leaves the axes as they are."""

    def __init__(self, label: str, help: str) -> None:
        Input.__init__(self, Term("", label, help=help), default=None, follows_data=True, more=True)

    def _convert(self, value: Any) -> Any:
        return str(value).strip()


def _samples(page: Any) -> int:
    return len(sample_counts(page.data)) if page.has_tables else 1


def _at(*steps: str) -> Callable[[Any], bool]:
    return lambda page: page.step in steps


def _ready(step: str, holds: Callable[[Any], Any]) -> Callable[[Any], bool]:
    """For a button of one step, which needs a result."""
    return lambda page: bool(
        page.step == step and page.is_computed and not page.outcome().error and holds(page)
    )


def _line_end(label: str) -> Number:
    term = terms.LENGTH.but(label=label, help="Of the points on the line. Blank suggests a line.")
    return Number(
        term, default=None, span=length_span, view=True, follows_data=True, when=_at("peel")
    )


class LengthModes(MethodWidget):
    """Age groups in length samples, by Bhattacharya or NORMSEP."""

    name = "length_modes"
    title = "Modes and their progression"
    function = growth.length_modes
    headline = ("modes", "deviance", "first_mean", "link_count")
    sampling = Fish(
        no_jackknife="The table of modes has errors from the likelihood.",
        choices=lambda fit: {"starts": fit.fitted_means, "peeled": None},
    )
    suits = ("lengths",)
    examples = (
        Example("simulated_cohorts"),
        Example("heming_pike", means=(23, 33, 41, 51, 61)),
        Example("white_goby", modes=1),
    )
    gives: ClassVar = {"tag_increments": "tag_increments", "length_frequency": "data"}
    takes: ClassVar = {"length_frequency": "data"}
    quick_inputs = ("sample", "starts", "peeled", "links")
    about = About(
        equations=(
            Equation(r"\ln (n_{i+1} / n_i) = a + b\,x", "Bhattacharya's line"),
            Equation(r"\mu = -a / b", "Mean of a group"),
            Equation(r"\sigma^2 = -w / b - w^2 / 12", "Its variance"),
            Equation(r"D = 2 \sum n_i \ln \dfrac{n_i}{N P_i}", "Deviance"),
        ),
        explanation=(
            "Each sample is taken as a sum of normal groups, fitted by likelihood from many "
            "starts. Of N fish, n are in a class of width w, whose fitted share is P. Add, remove "
            "or drag modes where you know better: a dragged mode starts the fit again, and settles "
            "where the data take it. Or peel the groups off from the left: in Bhattacharya's plot, "
            "against the class limit x, each is a falling line, which you choose and subtract, and "
            "then refine. Those lines have no band, as neighbouring points share a class. Modes "
            "that are linked from date to date are growth increments, which go to the methods for "
            "tagged fish. Undo takes back any click, drag or button."
        ),
        assumptions=(
            "The lengths of each age group are normal, and the gear does not shape the modes.",
            "Linked modes are one cohort, and all samples are of one population.",
        ),
        bias=(
            "Old ages merge into one mode, whose mean hardly moves, so L∞ comes out too low. A "
            "gear that misses small fish raises the first mode. Automatic links skip a mode that "
            "shrank by chance, which overstates growth when the dates are close. Standard errors "
            "take the number of modes as known."
        ),
        alternative="ELEFAN fits a growth curve to the same samples without separating them.",
        citations=(
            references.BHATTACHARYA_1967,
            references.HASSELBLAD_1966,
            references.MACDONALD_PITCHER_1979,
        ),
    )

    data = TableInput(LengthTable(years="kept"), "Lengths", LENGTHS_MEANING)
    step = Steps({"fit": "Fit modes", "peel": "Peel by Bhattacharya", "link": "Link dates"})
    sample = Number(
        SAMPLE,
        default=1,
        span=lambda page: (1, max(_samples(page), 2)),
        follows_data=True,
        shown=lambda page: page.step != "link" and _samples(page) > 1,
    )
    tool = Choice(
        "Mouse",
        {"click": "Add or remove", "drag": "Drag"},
        "It has no effect: clicks and drags both work at all times.",
        view=True,
        shown=lambda page: False,
    )
    modes = Number(
        MODES.but(help=f"{MODES.help} Blank chooses it for each. Work by hand comes first."),
        default=None,
        follows_data=True,
        shown=_at("fit"),
    )
    spread = Choice(
        "Spread",
        {"constant_cv": "Rises with size", "equal": "Same for all", "free": "Each its own"},
        "A spread of its own for each mode needs clear modes and many fish.",
        shown=_at("fit"),
    )
    line_from = _line_end("Line from length")
    line_to = _line_end("Line to length")
    means = _Means(more=True)
    starts = _Clicked("Modes set by hand", "Starting means of single samples. Clicks write this.")
    peeled = _Clicked(
        "Lines peeled", "The first and last point of each line. Subtract writes this."
    )
    links = _Clicked("Links set by hand", "Blank links the modes automatically. Clicks write this.")
    held = Number(
        Term("held", "Mode held", "", "The first end of a new link.", at_least=0, whole=True),
        default=None,
        span=(0, 10),
        view=True,
        follows_data=True,
        shown=lambda page: False,
    )

    def is_slow(self) -> bool:
        return self.has_tables and self.data.counts.size > _LARGE_TABLE

    def panels(self) -> Panels:
        return Panels(rows=2, share_x=True) if self.step == "peel" else Panels()

    def conclusion(self, fit: LengthModesFit) -> str:
        if self.step == "link":
            return mode_conclusions.of_links(self, fit)
        if self.step == "peel":
            return mode_conclusions.of_line(self, fit)
        return mode_conclusions.of_modes(self, fit)

    def draw(self, axes: Any, fit: LengthModesFit) -> None:
        length = self.label(terms.LENGTH)
        handled = axes[1] if self.step == "peel" else axes
        if self.step == "link":
            plots.draw_progression(axes, fit, editing.held_mode(self))
            axes.set_ylabel(length)
        elif self.step == "peel":
            plots.draw_peeling(axes[0], axes[1], fit.shown, *editing.chosen_line(self)[:2])
            handled.set_xlabel(length)
        else:
            plots.draw_mixture(axes, fit.shown)
            axes.set_xlabel(length)
        handled.set_title(_HINTS[self.step], fontweight="normal")

    def readout(self, panel: int, x: float, y: float) -> str:
        if self.step != "link":
            return ""
        fit = self.result
        nearest = fit.samples[min(range(len(fit.samples)), key=lambda i: abs(fit.day(i) - x))]
        return f"{plots.date_name(nearest.date, nearest.name)}, length {y:.3g}"

    def on_set(self, name: str, value: Any) -> Changes:
        if name == "modes":
            cleared = {} if self.outcome().error else editing.for_shown(self, starts=(), peeled=())
            return {name: value, "means": (), **cleared}
        if name in ("sample", "step"):
            return {name: value, "held": None, **editing.NO_BRUSH}
        return {name: value, "modes": None} if name == "means" else {name: value}

    def on_pick(self, key: float) -> Changes:
        if self.outcome().error:
            return {}
        if self.step == "link":
            return (
                editing.picked_for_link(self, int(key))
                if self.result.link_count is not None
                else {}
            )
        means = editing.fitted_means(self.result)
        return editing.starting_from(self, means[: int(key)] + means[int(key) + 1 :])

    def on_click(self, panel: int, x: float, y: float) -> Changes:
        if self.step == "peel":
            return editing.brushed_to(self, x)
        if self.step == "link":
            return editing.cut_at(self, x, y)
        return editing.starting_from(self, [*editing.fitted_means(self.result), x])

    def on_drag(self, drag: Drag) -> Changes:
        if self.step == "peel":
            return editing.brushed(self, drag)
        if self.step == "link":
            return editing.linked_along(self, drag)
        return editing.moved_mode(self, drag)

    @action("Subtract this group", when=_ready("peel", lambda page: True))
    def subtract(self) -> Changes:
        """Take the group of the red line out of the sample, and go on to the right."""
        _, line, reason = editing.chosen_line(self)
        if line is None:
            raise InputError(f"There is no group to subtract. {reason}")
        return editing.peeled_as(self, [*self.result.shown.peeling.groups, line])

    @action("Refine by likelihood", when=_ready("peel", lambda p: p.result.shown.peeling.groups))
    def refine(self) -> Changes:
        """Start the likelihood fit (NORMSEP) from the groups that were subtracted."""
        return {**editing.starting_from(self, editing.fitted_means(self.result)), "step": "fit"}

    @action("Put the last group back", when=_ready("peel", lambda p: p.result.shown.peeling.groups))
    def put_back(self) -> Changes:
        """Return its fish to the sample, and choose its points again."""
        *kept, last = self.result.shown.peeling.groups
        return {**editing.peeled_as(self, kept), "line_from": last.first, "line_to": last.last}

    @action("Suggest a line", when=_ready("peel", lambda page: page.line_from is not None))
    def suggest(self) -> Changes:
        """Forget the chosen points."""
        return editing.NO_BRUSH

    @action(
        "Find the modes again",
        when=_ready("fit", lambda p: p.result.shown.starts or p.result.shown.peeling.groups),
    )
    def forget_modes(self) -> Changes:
        """Forget the starting means and lines of this sample, and search from many starts."""
        return {**editing.for_shown(self, starts=(), peeled=()), "means": ()}

    @action("Confirm these links", when=_ready("link", lambda p: p.result.linked and not p.links))
    def confirm_links(self) -> Changes:
        """Keep the automatic links as your own."""
        return editing.linked_as(self.result, self.result.linked)

    @action("Link automatically", when=_ready("link", lambda page: page.links))
    def forget_links(self) -> Changes:
        """Link each mode to the nearest one at the next date that is not smaller."""
        return {"links": None, "held": None}

    @action("Remove all links", when=_ready("link", lambda page: page.result.linked))
    def remove_links(self) -> Changes:
        """Start from no links, to draw your own."""
        return {"links": NO_LINKS, "held": None}
