from typing import ClassVar

import numpy as np
from matplotlib.axes import Axes

from ...core import glossary as terms
from ...core import mortality
from ...core.glossary import FIRST_AGE, LAST_AGE
from ...core.mortality import CatchCurveFit
from ...core.sampling import Fish
from ...ui import About, Choice, Example, Number, Picks, TableInput
from ..common import PAULY
from ..range_fit import RangeFit
from ..spans import column_span
from .age_table import AgeTable
from .plots import draw_fit


class CatchCurve(RangeFit):
    """Total mortality from the decline of numbers with age."""

    name = "catch_curve"
    title = "Catch curve by age"
    function = mortality.catch_curve
    headline = ("z", "survival", "z_chapman_robson", "r2", "n_points")
    ends = ("first_age", "last_age")
    sampling = Fish(points=lambda fit: fit.age[fit.used], pinned=("first_age",))
    suits = ("ages", "catch_at_age")
    examples = (Example("cod_1970_by_age"), Example("simulated_aged_sample"))
    gives: ClassVar = {"z": "z"}
    about = About(
        equations=(
            "ln N_{t} = a − Z t   (eq. 5.15)",
            "Z = −ln(T / (n + T − 1))   (Chapman and Robson)",
        ),
        explanation=(
            "Once fish are fully caught, the logarithm of their numbers falls with age along a "
            "line of slope −Z. The regression starts one age past the largest count and stops "
            "before the first age with fewer than five fish, unless you choose otherwise. Chapman "
            "and Robson use the n fish from the first age on, and the sum T of their ages counted "
            "from there; they need true counts, and all the older fish."
        ),
        assumptions=(
            "Z is the same at all the ages used, and has been over the years.",
            "Recruitment has varied only at random.",
            "The gear catches all the ages used equally well, and the fish are correctly aged.",
        ),
        bias=(
            "Old ages with a fish or two flatten the line and make Z too low. Rising recruitment, "
            "or a gear that misses old fish, makes it too high."
        ),
        alternative="With catches at age for several years, VPA follows each cohort by itself.",
        citations=(f"{PAULY} Chapter 5.", "Chapman and Robson 1960."),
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
        {"regression": "Regression", "chapman_robson": "Chapman-Robson"},
        "Which of the two gives Z and the line. Chapman-Robson needs counts of fish.",
    )

    def draw(self, axes: Axes, fit: CatchCurveFit) -> None:
        draw_fit(
            axes,
            fit,
            fit.age,
            fit.fitted,
            fit.age,
            lambda i: f"Age {fit.age[i]:g}: {fit.count[i]:g} fish",
        )
        axes.locator_params(axis="x", integer=bool(np.ptp(fit.age) >= 3))
        axes.set(xlabel=self.label(terms.AGE), ylabel="ln N")
