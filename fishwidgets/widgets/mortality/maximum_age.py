from typing import Any, ClassVar

import numpy as np

from ...core import glossary as terms
from ...core import mortality
from ...core.mortality import MaximumAgeEstimate
from ...core.mortality.longevity import AGE_MAX, SAMPLE_SIZE
from ...core.mortality.mean_size import AGE_FIRST_CAPTURE
from ...core.sampling import NoSampling
from ...core.terms import Term
from ...files import Column, ColumnTable
from ...ui import (
    About,
    Axes,
    Choice,
    Equation,
    Example,
    MethodWidget,
    Number,
    TableInput,
    marks,
    theme,
)
from .. import references
from ..hedging import are_wide, hedged
from .conclusions import DOUBTS, cannot_fix, dying


def _one_stock(widget: Any) -> bool:
    return "data" not in widget.entries.readings


class MaximumAge(MethodWidget):
    """A first guess at total mortality from the oldest fish."""

    name = "maximum_age"
    title = "Mortality from maximum age"
    function = mortality.maximum_age
    headline = ("z", "z_hoenig", "z_lowest", "z_highest")
    sampling = NoSampling("The oldest fish is one observation, and cannot be drawn again.")
    reads_project_table = False
    suits = ("ages", "parameters")
    examples = (
        Example("croaker_oldest_age", age_max=7, sample_size=115),
        Example("new_caledonia_longevity"),
    )
    gives: ClassVar = {"z": "z"}
    about = About(
        equations=(
            Equation(r"\ln Z = 1.44 - 0.984\,\ln t_\mathrm{max}", "Hoenig's regression"),
            Equation(r"Z = \dfrac{1}{c_1\,(t_\mathrm{max} - t_c)}", "Hoenig and Lawing's estimate"),
            Equation(r"\mathrm{s.e.} = Z\,\sqrt{c_2}", "Its standard error"),
        ),
        explanation=(
            "Hoenig's line is an average over many species. A larger sample holds an older fish at "
            "the same Z; given its size, Hoenig and Lawing allow for that, and Z is theirs. Count "
            "all the fish from which the largest were picked for ageing. The age tmax is the "
            "oldest, tc is that at first capture, and c₁ and c₂ depend on the size of the sample. "
            "Hoenig's line is not fitted to your data, and has no band."
        ),
        assumptions=(
            "Z is the same at all ages from first capture, and has been for a lifetime.",
            "Old fish are caught as readily as young ones, and are correctly aged.",
        ),
        bias=(
            "One fish decides the result. If fishing has grown since it was young, Z is too low; "
            "if its age is underestimated, too high."
        ),
        alternative="A catch curve uses every fish. Then and others (2015) updated Hoenig's line for M.",
        citations=(
            f"{references.PAULY_1984} Chapter 5.",
            references.HOENIG_1983,
            references.HOENIG_LAWING_1982,
            references.THEN_2015,
        ),
    )

    data = TableInput(
        ColumnTable(
            Column(Term("species", "Species"), ("stock", "name"), required=False, holds="text"),
            Column(AGE_MAX, ("tmax", "max age", "maximum age", "age")),
            Column(SAMPLE_SIZE, ("count",), required=False, blank="missing"),
        ),
        "Several stocks",
        "Optional: a row for each stock, with its oldest age in years and, if known, the size of "
        "the sample.",
        default=None,
        stock=True,
    )
    age_max = Number(AGE_MAX, when=_one_stock)
    sample_size = Number(SAMPLE_SIZE, default=None, stock=True, when=_one_stock)
    age_first_capture = Number(AGE_FIRST_CAPTURE, default=0.0)
    coefficients = Choice(
        "Coefficients",
        {"table": "Pauly's table", "exact": "Exact"},
        "The table has three decimals, for 5 to 1000 fish. Beyond it the exact values are used.",
        more=True,
    )

    def conclusion(self, result: MaximumAgeEstimate) -> str:
        if result.z is None:
            assert result.z_lowest is not None and result.z_highest is not None
            shares = f"{dying(result.z_lowest)} to {dying(result.z_highest)}"
            finding = (
                f"the oldest fish suggest, as a first guess, that these stocks lose {shares} a year"
            )
        elif result.z_lower and result.z_upper and are_wide(result.z_lower, result.z_upper):
            return cannot_fix(result.z_lower, result.z_upper)
        else:
            finding = (
                f"the oldest fish suggests, as a first guess, that {dying(result.z)} die each year"
            )
        return hedged(finding, result, DOUBTS)

    def draw(self, axes: Axes, result: MaximumAgeEstimate) -> None:
        oldest, z = (np.array([row[key] for row in result.rows]) for key in ("age_max", "z"))
        start = self.age_first_capture
        ages = start + np.geomspace(0.5 * (oldest.min() - start), 2 * (oldest.max() - start), 60)
        axes.plot(ages, mortality.hoenig_z(ages), color=theme.GREY, label="Hoenig's line")
        if result.z_se is not None:
            stretch = (oldest[0] - start) / (ages - start)
            lower, upper = np.outer([result.z_lower, result.z_upper], stretch)
            marks.band(axes, ages, lower, upper, color=theme.BLUE)
            axes.plot(ages, z[0] * stretch, color=theme.BLUE, label="Hoenig and Lawing")
        axes.plot(oldest, z, "o", color=theme.RED, label="Oldest fish")
        axes.set_xlim(left=0)
        axes.set_ylim(bottom=0)
        axes.set(xlabel=self.label(AGE_MAX), ylabel=self.label(terms.Z))
