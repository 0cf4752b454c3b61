from collections.abc import Callable
from functools import partial
from typing import Any, ClassVar

import pandas as pd

from ...analysis.declarations import Changes
from ...analysis.inputs import Span
from ...core import cohorts
from ...core.cohorts import AssessedStock, age_observations, stock_summary
from ...core.cohorts import statistical_catch_at_age as terms
from ...core.sampling import NoSampling
from ...files import CatchTable
from ...files.age_tables import CatchByYearAndAge, SurveyByYearAndAge
from ...ui import (
    About,
    Choice,
    Equation,
    Example,
    Flag,
    MethodWidget,
    Number,
    Numbers,
    Panels,
    TableInput,
    action,
)
from .. import references
from . import conclusions
from .assessed_plots import draw_residuals, draw_series

_SERIES_PANELS = Panels(rows=3, share_x=True)
_SLOW_CELLS = 1000


def _ages(widget: "CatchAtAge") -> list[float]:
    ages = pd.to_numeric(widget.data["age"].astype(str).str.removesuffix("+"))
    return sorted(set(ages))


def _age_span(widget: "CatchAtAge") -> Span:
    ages = _ages(widget)
    return ages[0], ages[-1]


def _year_span(widget: "CatchAtAge") -> Span:
    years = widget.data["year"]
    return years.min(), max(years.min(), years.max() - age_observations.FEWEST_YEARS + 1)


def _yearly_table(holds: str, label: str, template: str) -> TableInput:
    return TableInput(
        CatchTable(holds),
        f"{label} by age and year",
        f"Optional: {holds} for each age and year, in place of a column beside the catch.",
        default=None,
        stock=True,
        template=template,
    )


class CatchAtAge(MethodWidget):
    """Spawners, F and recruits, tuned to surveys."""

    name = "catch_at_age"
    title = "Statistical catch at age"
    function = cohorts.catch_at_age
    headline = ("ssb", "fbar", "recruits", "rho_ssb")
    sampling = NoSampling(
        "The limits come from the fit, and the retrospective shows what leaving out years does."
    )
    suits = ("catch_at_age",)
    examples = (
        Example(
            "north_sea_herring",
            survey="north_sea_herring_surveys",
            plus_group=True,
            fbar_first_age=2,
            fbar_last_age=6,
            spawning_time=0.67,
        ),
    )
    gives: ClassVar = {
        name: name
        for name in (
            "stock_at_age",
            "stock_year",
            "full_f",
            "median_recruits",
            "sd_log_recruits",
            "spawning_time",
            "spawners_recruits",
        )
    }
    about = About(
        equations=(
            Equation(r"F_{y,a} = f_y\,s_a", "Fishing mortality"),
            Equation(r"N_{y+1,a+1} = N_{y,a}\,e^{-Z_{y,a}}", "Survivors"),
            Equation(r"C = N\,\dfrac{F}{Z}\,(1 - e^{-Z})", "Catch"),
            Equation(r"I = q_a N\,e^{-\tau Z}", "Survey index"),
            Equation(
                r"\sum \left(\dfrac{\ln x - \ln \hat{x}}{\sigma}\right)^2",
                "The misfit that is minimised",
            ),
        ),
        explanation=(
            "Each cohort's numbers N are followed forward. Its size, each year's fishing f and "
            "the selection s at each age are chosen to fit the catches and the surveys together; "
            "Z is F plus natural mortality. A survey has a catchability q, and is made a part τ "
            "into the year. The surveys settle the last years, which a VPA must assume. Each "
            "observation x is weighted by the scatter σ of its own series. Blocks of one colour "
            "in the residuals, or shorter fits that all miss on one side, show a misfit."
        ),
        assumptions=(
            "Selection and the catchability of the surveys never change.",
            "M is known exactly, and the catches are complete.",
            "Errors are lognormal, and independent between ages and years.",
        ),
        bias=(
            "The limits are too narrow, since selection does change and M is not known. The "
            "example's last spawning stock is 77% higher when it is fitted from 2002."
        ),
        alternative="State-space models such as SAM (Nielsen and Berg 2014) let selection drift.",
        citations=(
            references.DOUBLEDAY_1976,
            references.FOURNIER_ARCHIBALD_1982,
            references.DERISO_1985,
            references.MOHN_1999,
            references.NIELSEN_BERG_2014,
        ),
    )

    data = TableInput(
        CatchByYearAndAge(),
        "Catch at age",
        "The total catch in numbers, by year and age. If you have them, also weight (in the "
        "stock), maturity and m.",
    )
    survey = TableInput(
        SurveyByYearAndAge(),
        "Surveys",
        "An index of numbers by year and age; with several surveys, their names (survey); and the "
        "share of the year gone (timing). A Lowestoft tuning file will do.",
        default=None,
        stock=True,
    )
    m_table = _yearly_table("natural mortality", "M", "yearly_m")
    weight_table = _yearly_table("weights", "Weight", "yearly_weights")
    maturity_table = _yearly_table("maturity", "Maturity", "yearly_maturity")
    m = Numbers(
        age_observations.M,
        per="age",
        labels=lambda widget: [f"{age:g}" for age in _ages(widget)],
        default=None,
        stock=True,
    )
    flat_age = Number(terms.FLAT_AGE, default=None, span=_age_span, follows_data=True)
    first_year = Number(
        age_observations.FIRST_YEAR, default=None, span=_year_span, follows_data=True
    )
    plus_group = Flag(
        "Last age is a plus group",
        "The oldest age holds all older fish. An age written as 8+ always does.",
    )
    plot = Choice("Plot", {"stock": "Stock", "residuals": "Residuals"}, "What to draw.", view=True)
    fbar_first_age = Number(
        stock_summary.FBAR_FIRST_AGE.but(whole=True), default=None, span=_age_span, more=True
    )
    fbar_last_age = Number(
        stock_summary.FBAR_LAST_AGE.but(whole=True), default=None, span=_age_span, more=True
    )
    spawning_time = Number(stock_summary.SPAWNING_TIME, default=0.0, more=True)
    peels = Number(terms.PEELS, default=0, more=True)

    @action("Run a retrospective", when=lambda widget: not widget.peels)
    def run_retrospective(self) -> Changes:
        """Fit again without the last one to five years."""
        return {"peels": 5, "plot": "stock"}

    @action("Drop the retrospective", when=lambda widget: bool(widget.peels))
    def drop_retrospective(self) -> Changes:
        """Fit all the years only, which is quicker."""
        return {"peels": 0}

    def is_slow(self) -> bool:
        return self.data is not None and len(self.data) * (1 + self.peels) > _SLOW_CELLS

    def conclusion(self, result: AssessedStock) -> str:
        return conclusions.of_catch_at_age(result)

    def panels(self) -> Panels:
        return Panels() if self.plot == "residuals" else _SERIES_PANELS

    def draw(self, axes: Any, result: AssessedStock) -> None:
        if self.plot == "residuals":
            draw_residuals(axes, result)
        else:
            draw_series(axes, result, self.units())

    def further_figures(
        self, result: AssessedStock
    ) -> list[tuple[str, Panels, Callable[[Any], None]]]:
        if self.plot == "residuals":
            series = partial(draw_series, result=result, units=self.units())
            return [("Spawners, F and recruits", _SERIES_PANELS, series)]
        return [("Residuals", Panels(), partial(draw_residuals, result=result))]
