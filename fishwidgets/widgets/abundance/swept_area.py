from collections.abc import Callable, Mapping
from typing import Any, ClassVar

import numpy as np

from ...analysis.declarations import Changes
from ...analysis.inputs import Span
from ...core import abundance
from ...core import glossary as terms
from ...core.abundance import StandingStock, survey
from ...core.doubt import codes
from ...core.sampling import NoSampling
from ...ui import (
    About,
    Axes,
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
from ..hedging import are_wide, hedged, percent
from .conclusions import DOUBTS, about, cannot_fix
from .survey_table import SurveyTable

_MOST_NAMES = 6


def _surveyed(widget: Any) -> bool:
    return widget.source == "survey"


def _around(name: str) -> Callable[[Any], Span]:
    """A slider's range for a total that may be of any size, or not yet given."""
    return lambda widget: (0, 2 * abs(getattr(widget, name) or 5000))


class SweptArea(MethodWidget):
    """Biomass and F from a trawl survey, or from the annual catch."""

    name = "swept_area"
    title = "Swept area"
    function = abundance.swept_area
    headline = ("biomass", "f", "f_from_catch", "density", "swept_per_hour")
    sampling = NoSampling(
        "With two or more hauls in every stratum, the biomass has the standard error of a "
        "stratified survey, so there is no need to resample."
    )
    suits = ("survey", "parameters")
    examples = (
        Example("san_miguel_bay", speed=2, headrope=17, annual_swept=5966),
        Example("stratified_hauls", speed=3, headrope=25, annual_catch=900),
        Example("oil_sardine", source="catch_and_f", annual_catch=210_000, f=0.54),
        Example(
            "west_african_carangids",
            source="catch_and_biomass",
            annual_catch=465_000,
            biomass=4_200_000,
        ),
    )
    gives: ClassVar = {"f": "f"}
    takes: ClassVar = {"f": "f"}
    about = About(
        equations=(
            Equation(r"B = \dfrac{U\,A}{a\,X_1}", "Biomass from a survey"),
            Equation(r"a = v\,h\,X_2", "The area swept in an hour"),
            Equation(
                r"F = \dfrac{S\,X_1}{A}", "Fishing mortality from the area that the fleet sweeps"
            ),
            Equation(r"F = \dfrac{Y}{B}", "Fishing mortality from the catch"),
        ),
        explanation=(
            "A trawl with a head rope h, spread to a share X₂ of that and towed at the speed v, "
            "sweeps an area a in an hour. It catches a share X₁ of the fish there. Its catch rate "
            "U thus gives their density and, over the area A of each stratum, their biomass B. The "
            "same reasoning for the area S that the whole fleet sweeps in a year gives F; over "
            "strata it is averaged by biomass. With no survey, the annual catch Y links F to the "
            "mean biomass. A knot is 1.852 km/h here; the book's 1.83 gives 1,809 t for San Miguel "
            "Bay. The curve is the formula itself and not a fit, so it has no band."
        ),
        assumptions=(
            "The fish live on the bottom, and the hauls are a random sample of each stratum.",
            "X₁ and X₂ are known. Both are 0.5 unless you set them, as is usual in Southeast Asia.",
            "For F from the area swept, the fleet fishes at random within a stratum, with the same X₁.",
        ),
        bias=(
            "X₁ is seldom measured, and halving it doubles the biomass. The 95% limits cover only "
            "the differences between hauls. A few hauls on patchy fish are right on average, but "
            "usually miss the densest patches: the biomass is then typically 5 to 10% too low, and "
            "the limits hold it about 85% of the time. More hauls, or an acoustic survey, do better."
        ),
        alternative="An acoustic survey gives a biomass that does not depend on X₁.",
        citations=(f"{references.PAULY_1984} Chapter 6.",),
    )

    data = TableInput(
        SurveyTable(),
        "Survey",
        "A row for each stratum or each haul: the stratum, its area (km²), and the catch rate "
        "(kg/h) or the catch (kg) and duration (h).",
        selects={"source": "survey"},
        when=_surveyed,
    )
    source = Choice(
        "Using",
        {
            "survey": "Trawl survey",
            "catch_and_f": "Catch and F",
            "catch_and_biomass": "Catch and biomass",
        },
        "What you have. The annual catch gives the biomass from F, or F from the biomass.",
    )
    speed = Number(survey.SPEED, when=_surveyed)
    headrope = Number(survey.HEADROPE, when=_surveyed)
    spread = Number(survey.SPREAD, default=0.5, when=_surveyed)
    retained = Number(survey.RETAINED, default=0.5, when=_surveyed)
    annual_swept = Number(
        survey.ANNUAL_SWEPT, span=_around("annual_swept"), default=None, stock=True, when=_surveyed
    )
    annual_catch = Number(
        survey.ANNUAL_CATCH, span=_around("annual_catch"), default=None, stock=True
    )
    f = Number(survey.FISHED_F, when=lambda widget: widget.source == "catch_and_f")
    biomass = Number(
        survey.BIOMASS,
        span=_around("biomass"),
        when=lambda widget: widget.source == "catch_and_biomass",
    )
    limits = Choice(
        "Limits",
        {"log": "Log scale", "symmetric": "Symmetric"},
        "Catches are skewed, so symmetric limits too often fall short of the true biomass.",
        formerly="symmetric",
        more=True,
        when=_surveyed,
    )

    def on_receive(self, values: Mapping[str, Any]) -> Changes:
        return {**super().on_receive(values), "source": "catch_and_f"}

    def conclusion(self, stock: StandingStock) -> str:
        biomass = f"{about(stock.biomass)} t"
        if self.source == "catch_and_f":
            finding = f"to yield this catch at this F, the stock must average about {biomass}"
        elif self.source == "catch_and_biomass":
            finding = f"each year the fishery takes {percent(stock.f or 0)} of the mean biomass"
        elif "not_fixed" in codes(stock.warnings):
            return "These hauls are too few, and differ too much, to fix the size of the stock."
        elif are_wide(stock.biomass_lower, stock.biomass_upper):
            return cannot_fix("These hauls", stock.biomass_lower, stock.biomass_upper, "t")
        else:
            finding = (
                f"the area holds about {biomass}, if the net catches {self.retained:.0%} of the "
                "fish in its path"
            )
            if not stock.warnings:
                finding += "; the biomass is only as sure as that share"
        return hedged(finding, stock, DOUBTS)

    def _is_stratified(self) -> bool:
        data = self.data if _surveyed(self) else None
        return data is not None and "stratum" in data and data["stratum"].nunique() > 1

    def panels(self) -> Panels:
        return Panels(columns=2 if self._is_stratified() else 1)

    def draw(self, axes: Any, stock: StandingStock) -> None:
        if stock.by_stratum is not None and self._is_stratified():
            self._draw_strata(axes[0], stock.by_stratum)
            axes = axes[1]
        if _surveyed(self):
            here, x = self.retained, np.linspace(min(0.25, self.retained), 1, 80)
            axes.plot(x, stock.biomass_if_retained(x), color=theme.BLUE, label="For another share")
            axes.set_xlabel(self.label(survey.RETAINED))
        else:
            assert stock.f is not None
            here, x = stock.f, stock.f * np.geomspace(0.4, 2.5, 80)
            axes.plot(x, stock.biomass_if_f(x), color=theme.BLUE, label="The same catch")
            axes.set_xlabel(self.label(terms.F))
        if stock.biomass_upper is not None:
            limits = [stock.biomass_lower, stock.biomass_upper]
            axes.plot([here, here], limits, color=theme.RED, label="95% limits")
        axes.plot(here, stock.biomass, "o", color=theme.RED, markersize=9, label="Estimate")
        axes.set_ylim(bottom=0)
        axes.set_ylabel(self.label(survey.BIOMASS))

    def _draw_strata(self, axes: Axes, strata: survey.Strata) -> None:
        x, biomass, se = np.arange(len(strata.stratum)), strata.biomass, strata.biomass_se
        marks.bars(axes, x, biomass, 0.7, color=theme.SKY)
        if np.isfinite(se).any():
            marks.whiskers(
                axes, x, biomass - se, biomass + se, color=theme.INK, label="± 1 standard error"
            )
        shown = slice(None, None, -(-len(x) // _MOST_NAMES))
        marks.ticks(axes.xaxis, x[shown], [name[:10] for name in strata.stratum[shown]])
        axes.set_xlabel("Stratum")
        axes.set_ylabel(self.label(survey.BIOMASS))
