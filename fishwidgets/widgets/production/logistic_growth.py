from typing import Any

import numpy as np

from ...core import production
from ...core.production import LogisticGrowthFit
from ...core.production.logistic import CEILING
from ...core.production.terms import INDEX
from ...core.sampling import Rows
from ...files import Column, ColumnTable
from ...files.display import readable
from ...ui import (
    About,
    Choice,
    Equation,
    Example,
    MethodWidget,
    Number,
    Panels,
    TableInput,
    marks,
    theme,
)
from .. import references
from ..hedging import are_wide, hedged
from .conclusions import DOUBTS
from .yearly import INDEX_HEADINGS, YEAR, drop_line, span_of, year_axis, year_points, years_left_out


class LogisticGrowth(MethodWidget):
    """The rate of increase of a population that is filling its habitat."""

    name = "logistic_growth"
    title = "Logistic population growth"
    function = production.logistic_growth
    headline = ("r", "t_inflection", "r2", "n_points")
    sampling = Rows(label="year", used="used")
    suits = ("survey", "catch_effort")
    examples = (
        Example("simulated_increase", b_inf=80),
        Example("lizardfish_invasion", b_inf=80, estimator="regression"),
    )
    about = About(
        equations=(
            Equation(r"B = \dfrac{B_\infty}{1 + e^{-r\,(t - t_i)}}", "The logistic curve"),
            Equation(r"\ln(B_\infty/B - 1) = r\,t_i - r\,t", "The same, straightened"),
        ),
        explanation=(
            "A new or recovering population B first multiplies at the rate r, grows fastest at "
            "half of its ceiling B∞, in the year tᵢ, and then levels off. For a chosen B∞ the "
            "curve can be straightened, and its slope is −r. The book fits that line; the default "
            "fits the curve itself, to ln B."
        ),
        assumptions=(
            "Fishing takes too little to slow the increase.",
            "The index is proportional to the population, and the ceiling is constant.",
        ),
        bias=(
            "r depends strongly on B∞, which the limits and the band take as exact. Years close to "
            "B∞ pull hardest on the book's line, and make its r too low."
        ),
        alternative="For a fished stock, the biomass dynamic model allows for the catches.",
        citations=(f"{references.PAULY_1984} Chapter 11, program FB 29.",),
    )

    data = TableInput(
        ColumnTable(YEAR, Column(INDEX, (*INDEX_HEADINGS, "count"), blank="missing"), key="year"),
        "Abundance",
        "One row for each year of the increase: a biomass, a number of fish or a catch rate.",
    )
    b_inf = Number(CEILING, span=span_of("index", 1.01, 2))
    estimator = Choice(
        "Fitted by",
        {"lognormal": "Lognormal errors", "regression": "Book's regression"},
        "Least squares on ln B, or a straight line through ln(B∞/B − 1).",
        formerly="regression",
    )
    excluded = years_left_out()

    def conclusion(self, fit: LogisticGrowthFit) -> str:
        if are_wide(fit.r_lower, fit.r_upper):
            return "These years cannot tell how fast the population grows: the limits of r are too wide."
        finding = (
            "with this ceiling, a small population doubles in about "
            f"{readable(fit.doubling_time, 2)} years"
        )
        return hedged(finding, fit, DOUBTS)

    def panels(self) -> Panels:
        return Panels(columns=2, widths=(3, 2))

    def draw(self, axes: Any, fit: LogisticGrowthFit) -> None:
        growth, straight = axes
        for panel, y in ((growth, fit.index), (straight, fit.ordinate)):
            year_points(panel, fit.year, y, fit.year, fit, lambda i: f"{fit.index[i]:g}")
            year_axis(panel)
        margin = 0.2 * np.ptp(fit.year)
        years = np.linspace(fit.year.min() - margin, fit.year.max() + margin, 100)
        growth.plot(years, fit.curve(years), color=theme.RED, label="Logistic")
        marks.band(growth, years, *fit.band(years))
        growth.plot(years[[0, -1]], [fit.b_inf] * 2, "--", color=theme.GREY, label=CEILING.caption)
        if years[0] <= fit.t_inflection <= years[-1]:
            drop_line(growth, fit.t_inflection, fit.b_inf / 2, "Fastest growth")
        ends = fit.year[fit.used][[0, -1]]
        straight.plot(ends, fit.line(ends), color=theme.RED)
        along = np.linspace(ends[0], ends[1], 25)
        marks.band(straight, along, *fit.line.band(along), label=None)
        if self.estimator == "lognormal" and fit.straightened is not None:
            book = fit.straightened(ends)
            straight.plot(ends, book, "-.", color=theme.GREEN, label="Book's regression")
        growth.set_ylim(bottom=0)
        growth.set_ylabel(self.label(INDEX))
        straight.set_ylabel("Straightened, ln(B∞/B − 1)")
