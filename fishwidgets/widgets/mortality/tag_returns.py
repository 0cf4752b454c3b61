from typing import Any, ClassVar

import numpy as np

from ...analysis.inputs import Span
from ...core import glossary as terms
from ...core import mortality
from ...core.doubt import codes
from ...core.mortality import TagReturnsFit, tagging
from ...core.sampling import Series
from ...files import Column, ColumnTable
from ...ui import About, Axes, Choice, Equation, Example, Number, Picks, TableInput
from .. import references
from ..hedging import are_wide, hedged, percent
from ..spans import column_span
from .chosen_fit import ChosenFit
from .conclusions import DOUBTS, dying
from .plots import draw_fit


def _released_span(widget: Any) -> Span:
    returned = max(widget.data["count"].sum(), 1)
    return returned, 10 * returned


class TagReturns(ChosenFit):
    """Z, F and M from the returns of one release of tagged fish."""

    name = "tag_returns"
    title = "Mortality from tag returns"
    function = mortality.tag_returns
    headline = ("z", "f", "m", "z_per_period")
    ends = ("first_period", "last_period")
    sampling = Series(
        observed=lambda fit: "count",
        fitted=lambda fit: np.where(fit.used & (fit.count > 0), np.exp(fit.fitted), np.nan),
        points=lambda fit: fit.period[fit.used],
        choices=lambda fit: fit.choices,
    )
    suits = ("tags",)
    examples = (
        Example("simulated_tag_returns", released=2000, periods_per_year=4),
        Example("chub_mackerel_tag_returns", released=5230, periods_per_year=12),
    )
    gives: ClassVar = {name: name for name in ("z", "f", "m", "e")}
    about = About(
        equations=(
            Equation(r"\ln N_r = a - Z\,r", "The decline of the returns"),
            Equation(r"F = \dfrac{e^a\,Z}{N_0\,(1 - e^{-Z})}", "Fishing mortality"),
            Equation(r"M = Z - F", "Natural mortality"),
        ),
        explanation=(
            "Returns N dwindle with the tagged fish, so their slope over the periods r = 0, 1, "
            "2... gives Z. Their level, beside the number N₀ released, gives F. Leave the first "
            "period out if the fish had not yet mixed with the stock. If some periods have under "
            "five returns, a Poisson fit takes the place of the regression."
        ),
        assumptions=(
            "All fish were released at one time, and F and M stayed constant afterwards.",
            "Tagged fish mix with the others, keep their tags and stay in the area.",
            "Every recapture is reported, or the share reported is known.",
        ),
        bias=(
            "Unreported tags and deaths from tagging make F too low. Lost tags and emigration make "
            "Z too high. All of these end up in M."
        ),
        alternative="Releases in several years can separate survival from the reporting of tags.",
        citations=(f"{references.PAULY_1984} Chapter 5, program FB 14.",),
    )

    data = TableInput(
        ColumnTable(
            Column(tagging.PERIOD, ("month", "week", "quarter", "year", "time", "interval")),
            Column(terms.COUNT, ("returns", "recoveries", "recaptures", "catch"), blank="zero"),
            key="period",
        ),
        "Tag returns",
        "The number of tags returned in each period after the release. Periods are of equal "
        "length, and numbered 0, 1, 2 and so on.",
    )
    released = Number(tagging.RELEASED, span=_released_span)
    periods_per_year = Number(tagging.PERIODS_PER_YEAR, default=None, stock=True)
    reporting_rate = Number(tagging.REPORTING_RATE, default=1.0)
    first_period = Number(
        tagging.FIRST_PERIOD, default=None, span=column_span("period"), follows_data=True
    )
    last_period = Number(
        tagging.LAST_PERIOD, default=None, span=column_span("period"), follows_data=True
    )
    excluded = Picks("Periods that are left out of the fit.")
    estimator = Choice(
        "Estimator",
        {"auto": "Automatic", "regression": "Regression", "poisson": "Poisson fit"},
        "Automatic is the Poisson fit if some periods have under five returns, and otherwise the "
        "book's regression.",
        formerly="regression",
    )
    release_period = Number(
        tagging.RELEASE_PERIOD,
        default=None,
        span=column_span("period"),
        follows_data=True,
        more=True,
    )

    def conclusion(self, fit: TagReturnsFit) -> str:
        if "not_fixed" in codes(fit.warnings) or are_wide(fit.z_lower, fit.z_upper):
            return "These returns are too few or too scattered to fix the rates of death."
        rate, time = (fit.z_per_period, "period") if fit.z is None else (fit.z, "year")
        finding = f"about {dying(rate)} of the tagged fish die or vanish each {time}"
        if fit.e is not None:
            finding += f", and {percent(fit.e)} of those are caught"
        return hedged(finding, fit, DOUBTS)

    def draw(self, axes: Axes, fit: TagReturnsFit) -> None:
        draw_fit(
            axes,
            fit,
            fit.period,
            fit.fitted,
            fit.period,
            lambda i: f"Period {fit.period[i]:g}: {fit.count[i]:g} tags",
            fit.band,
        )
        axes.locator_params(axis="x", integer=True)
        axes.set(xlabel="Period at large", ylabel="Log of the tags returned")
