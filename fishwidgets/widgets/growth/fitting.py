"""Inputs that the fits to ages and to tags share."""

from typing import Any, ClassVar

from ...analysis.inputs import Span
from ...core import glossary as terms
from ...core.growth.observations import Scale
from ...core.sampling import Rows, Sampling
from ...core.terms import Term
from ...ui import Choice, Flag, MethodWidget, Number, Picks, TableInput
from .size_tables import SizeAtAgeTable, TagTable

_AGES_MEANING = "Age and length or weight: one row for each fish, or means with their numbers."
_GIVES = {name: name for name in ("linf", "winf", "k", "surface_factor", "b")}
_TAKES = {name: name for name in ("surface_factor", "b")}


def _columns(widget: Any, *starts: str) -> list[str]:
    names = [] if (data := widget.data) is None else data.columns.tolist()
    return [name for name in names if name.startswith(starts)]


def _has_both_sizes(widget: Any) -> bool:
    return bool(_columns(widget, "weight") and _columns(widget, "length"))


def by_weight(widget: Any) -> bool:
    if not _columns(widget, "weight"):
        return False
    return widget.size == "weight" or not _columns(widget, "length")


def asymptote_input(term: Term, blank_means: str, lengths_only: bool = False) -> Number:
    """L∞ or W∞, shown when the fit is to that kind of size."""
    size, far = ("weight", 3.4) if term is terms.WINF else ("length", 1.5)

    def span(widget: Any) -> Span:
        largest = float(widget.data[_columns(widget, size)].max(axis=None))
        return (1.02 * largest, far * largest) if largest > 0 else (1, 100)

    return Number(
        term.but(help=f"{term.help} {blank_means}"),
        default=None,
        span=span,
        follows_data=True,
        when=lambda widget: lengths_only or by_weight(widget) == (size == "weight"),
    )


def trial_input(term: Term, lengths_only: bool = False) -> Number:
    return asymptote_input(term, "A trial value; leave it blank for the best.", lengths_only)


def ages_input(meaning: str = _AGES_MEANING) -> TableInput:
    return TableInput(SizeAtAgeTable(), "Sizes at age", meaning)


def ages_left_out() -> Picks:
    return Picks("Ages that are left out of the fit, with all their fish.")


def fixed_t0_input(**options: Any) -> Number:
    help = f"{terms.T0.help} Fix it if young fish are missing; leave it blank to estimate it."
    term = terms.T0.but(label="Fix age at size zero t₀", help=help)
    return Number(term, default=None, stock=True, follows_data=True, **options)


def weighted_input() -> Flag:
    return Flag(
        "Weigh means by their fish",
        "Give each mean as much weight as it has fish.",
        default=True,
        when=lambda widget: bool(_columns(widget, "count")),
    )


def standard_errors_input() -> Choice:
    return Choice(
        "Standard errors",
        {"auto": "Automatic", "classical": "Classical", "robust": "Robust"},
        "Robust ones allow the scatter to change with size. Automatic uses them from 20 points.",
        more=True,
    )


class SizeFit(MethodWidget):
    """A fit to lengths or to weights."""

    size = Choice(
        "Fit to",
        {"length": "Lengths", "weight": "Weights"},
        "Weights are fitted as W to the power 1/b, which makes K that of length.",
        when=_has_both_sizes,
    )
    b = Number(terms.B, default=3.0, when=by_weight)
    surface_factor = Number(terms.SURFACE_FACTOR, default=1.0, more=True)

    def raised_label(self, scale: Scale, words: str, per: str = "") -> str:
        """An axis label for sizes on the scale of the fit, which has no unit unless it is length."""
        if scale.power == 1:
            return self.label(scale.term.but(label=words, unit=scale.term.unit + per))
        return f"{words} (as {'W^(D/b)' if scale.by_weight else 'L^D'}{per})"


class AgeFit(SizeFit):
    sampling: ClassVar[Sampling] = Rows(label="age", used="used")
    suits = ("ages",)
    gives: ClassVar = {**_GIVES, "t0": "t0", "size_at_age": "data"}
    takes: ClassVar = {**_TAKES, "size_at_age": "data"}


class TagFit(SizeFit):
    sampling = Rows(label="length_release", used="used")
    suits = ("tags",)
    gives: ClassVar = {**_GIVES, "tag_increments": "data"}
    takes: ClassVar = {**_TAKES, "tag_increments": "data"}

    data = TableInput(
        TagTable(),
        "Tag increments",
        "One row for each fish: its length or weight at release and at recapture, and the days "
        "between (or the two dates).",
    )


def fish_left_out() -> Picks:
    return Picks("Sizes at release of the fish that are left out of the fit.")
