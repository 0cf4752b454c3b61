from typing import Any, ClassVar

import numpy as np

from ...core import glossary as terms
from ...core import growth
from ...core.growth.age_key import AgeComposition, MeasuredThenAged
from ...core.regression import confidence_limits
from ...files import LengthTable
from ...files.display import readable
from ...ui import (
    About,
    Choice,
    Equation,
    Example,
    MethodWidget,
    Panels,
    TableInput,
    marks,
    mpl,
    theme,
)
from .. import references
from ..size.wording import finished
from .key_table import KeyTable


def _colours(ages: int) -> list[str]:
    """Each age has its own, from dark to light. Neighbours are parted by a white line."""
    return [mpl.to_hex(colour) for colour in mpl.colormaps["viridis"](np.linspace(0, 0.95, ages))]


class AgeLengthKey(MethodWidget):
    """Numbers at age from many measured fish, some of them aged."""

    name = "age_length_key"
    title = "Age-length key"
    function = growth.age_length_key
    headline = ("mean_age", "fish", "fish_aged", "fish_in_gaps")
    sampling = MeasuredThenAged(no_jackknife="The table of ages has errors from a formula.")
    suits = ("ages",)
    examples = (Example("simulated_key"),)
    gives: ClassVar = {"numbers_at_age": "numbers_at_age", "catch_of_cohort": "catch_at_age"}
    takes: ClassVar = {"length_frequency": "sample"}
    about = About(
        equations=(
            Equation(r"p_a = \sum_i l_i\,q_{ia}", "Share of an age"),
            Equation(
                r"V_1 = \sum_i \dfrac{l_i^2\,q_{ia} (1 - q_{ia})}{n_i - 1}", "Variance from ageing"
            ),
            Equation(r"V_2 = \sum_i l_i\,(q_{ia} - p_a)^2 / N", "Variance from measuring"),
        ),
        explanation=(
            "Of N measured fish a share l is in each length class. Of the n aged fish of that "
            "class a share q has each age, and all its fish are shared among the ages likewise. "
            "Mean lengths at age come from all the measured fish, since the aged ones were often "
            "chosen by length. A cohort method takes these numbers as one cohort, which holds only "
            "if recruitment and mortality were steady and the lengths were raised to the whole "
            "catch. The variance of a share is V₁ + V₂. No curve is fitted, so there is no band."
        ),
        assumptions=(
            "The measured fish are a random sample, and within a class so are the aged ones.",
            "Ages are read without error.",
            "The key and the lengths are of the same stock, year and season.",
        ),
        bias=(
            "A borrowed key pulls the result towards its own year classes. Fish from a few hauls "
            "are more alike than a random sample, so the errors are then too small. A catch curve "
            "does not know how few of the fish were aged."
        ),
        alternative="With no aged fish, separate the modes of the lengths.",
        citations=(references.FRIDRIKSSON_1934, references.QUINN_DERISO_1999),
    )

    data = TableInput(
        KeyTable(),
        "Measured and aged fish",
        "One row for each fish, with its length and, if it was read, its age. Or length classes, "
        "with the count of all fish measured and a column of aged fish for each age.",
    )
    sample = TableInput(
        LengthTable(),
        "Other lengths",
        "Optional: lengths to apply the key to, in the same classes, such as the whole catch.",
        default=None,
        stock=True,
        template="banded_grouper",
    )
    gaps = Choice(
        "Lengths with no aged fish",
        {"nearest": "Use nearest", "drop": "Leave out"},
        "Borrow the ages of the nearest class. Leaving them out loses "
        "the largest and smallest fish, where most gaps are.",
    )

    def panels(self) -> Panels:
        return Panels(rows=2, heights=(3, 2), share_x=True)

    def conclusion(self, fit: AgeComposition) -> str:
        shares = fit.numbers.sum(axis=0) / fit.fish
        if fit.fish_in_gaps > 0.1 * fit.lengths.total.sum():
            return "This key cannot tell the ages well: too many fish are of lengths that were not aged."
        top, names = shares.argmax(), fit.classes.age_names
        share = f"{shares[top]:.0%}"
        if np.isfinite(error := fit.proportion_se[top]):
            lower, upper = np.clip(confidence_limits(shares[top], error, np.inf), 0, 1)
            share = f"{lower:.0%} to {upper:.0%}"
        return finished(
            f"The fish average {readable(fit.mean_age, 2)} years; age {names[top]} seems the "
            f"commonest, with {share} of them",
            fit,
        )

    def notices(self, fit: AgeComposition) -> list[tuple[str, str]]:
        as_cohort = (
            "A cohort method will take these numbers as one cohort. That holds only for the whole "
            "catch of a year, from a steady stock."
        )
        return [*super().notices(fit), ("info", as_cohort)]

    def draw(self, axes: Any, fit: AgeComposition) -> None:
        key, histogram = axes
        lengths, ages = fit.lengths, fit.classes.ages
        rows, columns = np.nonzero(fit.aged)
        colours = _colours(len(ages))
        largest = min(22, 500 / len(lengths.mid), 200 / len(ages)) ** 2
        sizes = largest * fit.shares[rows, columns]
        key.scatter(
            lengths.mid[rows], ages[columns], sizes, [colours[i] for i in columns], linewidths=0
        )
        left, right = lengths.mid - 0.46 * lengths.width, lengths.mid + 0.46 * lengths.width
        tops = fit.numbers.cumsum(axis=1)
        for colour, top, count in zip(colours, tops.T, fit.numbers.T, strict=True):
            corners = (side[count > 0] for side in (left, right, top - count, top))
            marks.rectangles(histogram, *corners, fc=colour, ec="white", linewidth=0.5)
        if fit.is_gap.any():
            gaps = lengths.mid[fit.is_gap]
            style = {"color": theme.INK, "label": "No aged fish"}
            key.plot(gaps, np.full(len(gaps), ages[0] - 0.5), "X", **style)
            histogram.plot(gaps, lengths.total[fit.is_gap], "X", **style)
        key.locator_params(axis="y", integer=True)
        key.set(ylim=(ages[0] - 1, ages[-1] + 1), ylabel=self.label(terms.AGE))
        histogram.set(xlim=lengths.edges[[0, -1]], ylim=(0, 1.08 * lengths.total.max()))
        histogram.set(xlabel=self.label(terms.LENGTH), ylabel="Fish, coloured by age")

    def readout(self, panel: int, x: float, y: float) -> str:
        fit = self.result
        row = int(np.abs(fit.lengths.mid - x).argmin())
        text = f"Class {fit.lengths.class_name(row)}: {fit.lengths.total[row]:g} fish, "
        text += f"{fit.aged[row].sum():g} aged"
        if panel == 0:
            column = int(np.abs(fit.classes.ages - y).argmin())
            text += f", {fit.aged[row, column]:g} of them as {fit.classes.age_names[column]}"
        return text
