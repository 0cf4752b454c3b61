"""What the pages of this topic share: tables by year, and marks on their plots."""

from collections.abc import Callable, Mapping
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ...analysis.inputs import Span
from ...core import glossary as terms
from ...core.arrays import Floats, floats
from ...core.errors import InputError
from ...core.production.terms import INDEX
from ...files import Column, ColumnTable
from ...files.sheet import as_sheet
from ...ui import Axes, Picks, TableInput, marks, mpl, theme

YEAR = Column(terms.YEAR)
CATCH = Column(terms.CATCH, blank="missing")
OPTIONAL_EFFORT = Column(terms.EFFORT, required=False, blank="missing")
INDEX_HEADINGS = ("abundance", "biomass", "survey", "survey biomass")
OPTIONAL_INDEX = Column(INDEX, INDEX_HEADINGS, required=False, blank="missing")


def catch_effort_input() -> TableInput:
    return TableInput(
        ColumnTable(YEAR, CATCH, Column(terms.EFFORT, blank="missing"), key="year"),
        "Catch and effort",
        "One row for each year: the total catch in weight, and the total effort that took it.",
    )


def with_effort(widget: Any, values: Mapping[str, Any]) -> dict[str, Any]:
    """What `catch_effort_input` receives. Other production models also run on an index alone."""
    table = values["catch_effort"]
    if error := widget.entries.read("data", as_sheet(table, "The table")).error:
        raise InputError(f"Nothing was sent, as {widget.title} needs catch and effort. {error}")
    return {"data": table}


def years_left_out() -> Picks:
    return Picks("Years that are left out of the fit.")


def span_of(name: str, low: float, high: float) -> Callable[[Any], Span]:
    """A slider's range, as multiples of the largest value in a column of the data."""

    def span(widget: Any) -> Span:
        largest = widget.data[name].max() if name in widget.data else 1
        return (low * largest, high * largest) if largest > 0 else (low, high)

    return span


def year_points(
    axes: Axes, x: ArrayLike, y: ArrayLike, year: Floats, fit: Any, detail: Callable[[int], str]
) -> None:
    """One clickable point for each year of a result that has the masks `used` and `excluded`."""
    drawn = np.isfinite(floats(x) + floats(y))
    marks.fitted_points(
        axes,
        x,
        y,
        keys=year,
        # A year with no point must not bring "Not used" into the legend.
        used=fit.used | ~drawn,
        excluded=fit.excluded & drawn,
        describe=lambda i: f"{year[i]:g}: {detail(i)}",
    )


def drop_line(axes: Axes, x: float, y: float, label: str, colour: str = theme.INK) -> None:
    """A reference point on a curve, joined to the x axis."""
    axes.plot([x, x], [0, y], ":D", color=colour, linewidth=1.5, markevery=[1], label=label)


def year_axis(axes: Axes) -> None:
    axes.xaxis.set_major_locator(mpl.MaxNLocator(5, integer=True, steps=[1, 2, 5, 10]))
    axes.set_xlabel("Year")
