from typing import ClassVar

import numpy as np

from ...core import glossary as terms
from ...core import mortality
from ...core.glossary import FIRST_AGE, LAST_AGE
from ...core.mortality import CatchCurveFit
from ...core.sampling import Fish
from ...ui import About, Axes, Choice, Equation, Example, Number, Picks, TableInput
from .. import references
from ..spans import column_span
from .age_table import AgeTable
from .chosen_fit import ChosenFit
from .conclusions import yearly_deaths
from .plots import draw_fit, draw_regression


class CatchCurve(ChosenFit):
    """Total mortality from the decline of numbers with age."""

    name = "catch_curve"
    title = "Catch curve by age"
    function = mortality.catch_curve
    headline = ("z", "z_chapman_robson", "r2", "n_points")
    ends = ("first_age", "last_age")
    sampling = Fish(
        points=lambda fit: fit.age[fit.used], pinned=("first_age",), choices=lambda fit: fit.choices
    )
    suits = ("ages", "catch_at_age")
    examples = (
        Example("cod_1976_by_age"),
        Example("cod_1970_by_age"),
        Example("simulated_aged_sample"),
    )
    gives: ClassVar = {"z": "z"}
    takes: ClassVar = {"numbers_at_age": "data"}
    about = About(
        equations=(
            Equation(r"\ln N_t = a - Z\,t", "The catch curve"),
            Equation(r"Z = -\ln\dfrac{T}{n + T - 1}", "Chapman and Robson's estimator"),
        ),
        explanation=(
            "Once fish are fully caught, the logarithm of their number N falls with age t along a "
            "line of slope −Z. The fit starts one age past the largest count. If every age from "
            "there has five fish or more, Z is that of the regression. Otherwise it comes from a "
            "Poisson fit to the numbers, in which empty ages count too; the regression, which "
            "stops before the first such age, is drawn beside it. Chapman and Robson use the n "
            "fish from the first age on, and the sum T of their ages counted from there; they need "
            "true counts, and all the older fish. They estimate a slope and fit no line, so theirs "
            "has no band."
        ),
        assumptions=(
            "Z is the same at all the ages used, and has been over the years.",
            "Recruitment has varied only at random.",
            "The gear catches all the ages used equally well, and the fish are correctly aged.",
        ),
        bias=(
            "Old ages with a fish or two flatten the regression and make its Z too low. Year "
            "classes of very uneven strength make Z 3 to 7% too low. Rising recruitment, or a gear "
            "that misses old fish, makes it too high; a steady rise leaves the line straight, so no "
            "one sample can show it."
        ),
        alternative="With catches at age for several years, VPA follows each cohort by itself.",
        citations=(f"{references.PAULY_1984} Chapter 5.", references.CHAPMAN_ROBSON_1960),
    )

    data = TableInput(
        AgeTable(),
        "Numbers at age",
        "The number of fish at each age in years. The regression also takes catch rates or "
        "percentages. The last age may be a plus group, such as 10+.",
    )
    first_age = Number(FIRST_AGE, default=None, span=column_span("age"), follows_data=True)
    last_age = Number(LAST_AGE, default=None, span=column_span("age"), follows_data=True)
    excluded = Picks("Ages that are left out of the fit.")
    estimator = Choice(
        "Estimator",
        {
            "auto": "Automatic",
            "regression": "Regression",
            "poisson": "Poisson fit",
            "chapman_robson": "Chapman-Robson",
        },
        "Which gives Z and the line. Automatic is the Poisson fit if some ages have under five "
        "fish, and otherwise the regression. Chapman-Robson needs counts of fish.",
        formerly="regression",
    )

    def conclusion(self, fit: CatchCurveFit) -> str:
        return yearly_deaths(fit, from_growth=False)

    def draw(self, axes: Axes, fit: CatchCurveFit) -> None:
        draw_fit(
            axes,
            fit,
            fit.age,
            fit.fitted,
            fit.age,
            lambda i: f"Age {fit.age[i]:g}: {fit.count[i]:g} fish",
            None if fit.chosen_line is None else fit.chosen_line.band,
        )
        if fit.estimator != "regression":
            draw_regression(axes, fit.line, fit.age[fit.regressed], "Regression")
        axes.locator_params(axis="x", integer=bool(np.ptp(fit.age) >= 3))
        axes.set(xlabel=self.label(terms.AGE), ylabel="Log of the number of fish, ln N")
