from collections.abc import Mapping
from typing import Any, ClassVar

import numpy as np

from ...core import glossary as terms
from ...core import production
from ...core.doubt import codes
from ...core.production import SchnuteFit
from ...core.production.schnute_regression import NEXT_EFFORT
from ...core.production.schnute_sampling import PairsOfYears
from ...ui import (
    About,
    Axes,
    Choice,
    Equation,
    Example,
    MethodWidget,
    Number,
    Panels,
    Picks,
    marks,
    theme,
)
from .. import references
from ..hedging import are_wide, hedged
from .conclusions import DOUBTS, amount
from .yearly import catch_effort_input, drop_line, span_of, with_effort, year_axis, year_points


class Schnute(MethodWidget):
    """r, K and next year's catch from yearly changes in the catch rate."""

    name = "schnute"
    title = "Schnute's regression"
    function = production.schnute
    headline = ("msy", "effort_msy", "r", "carrying_capacity", "r2", "next_catch")
    sampling = PairsOfYears()
    suits = ("catch_effort",)
    examples = (
        Example("simulated_pulse_fishing"),
        Example("red_snapper"),
        Example("simulated_recovery"),
    )
    gives: ClassVar = {"catch_effort": "data"}
    takes: ClassVar = {"catch_effort": "data"}
    about = About(
        equations=(
            Equation(
                r"\ln\dfrac{U_i}{U_{i-1}} = r - q\,\bar{f}_i - \dfrac{r}{q K}\,\bar{U}_i",
                "Schnute's regression",
            ),
            Equation(
                r"\mathrm{MSY} = \dfrac{r K}{4},\quad f_\mathrm{msy} = \dfrac{r}{2q}",
                "The top of the yield curve",
            ),
        ),
        explanation=(
            "The catch rate U changes from one year to the next by the stock's growth, less the "
            "effects of effort f and of crowding; a bar marks the mean of the two years. One "
            "multiple regression thus gives the rate of increase r, the catchability q and the "
            "unfished stock K with no assumption of equilibrium. The last catch rate then predicts "
            "next year's catch at any effort. Where MSY has no limits, the equilibrium curve has "
            "no band."
        ),
        assumptions=(
            "The stock grows logistically, and the catch rate is proportional to its biomass.",
            "Catch rates are measured well; the scatter comes from the stock's growth.",
            "Effort and catch rate have varied, and not in step with each other.",
        ),
        bias=(
            "With noisy catch rates the regression is unstable, and often gives impossible signs. "
            "For a slow stock (r = 0.2) one series in ten gives no limits, and they hold the effort "
            "at MSY in about 80% of all. The book's own example explains under 1% of the variance."
        ),
        alternative=(
            "The biomass dynamic model (Polacheck, Hilborn and Punt 1993) puts the error in the "
            "catch rates instead."
        ),
        citations=(
            references.SCHNUTE_1977,
            f"{references.PAULY_1984} Chapter 10, program FB 27.",
            f"{references.MARSHALL_1978} Program SCHNUT.",
            references.POLACHECK_1993,
        ),
    )

    data = catch_effort_input()
    next_effort = Number(NEXT_EFFORT, default=None, follows_data=True, span=span_of("effort", 0, 2))
    pairs = Choice(
        "Pairs of years",
        {"overlapping": "Overlapping", "independent": "Independent"},
        "Each pair shares a year with the next. Limits that take them as independent are too narrow.",
        formerly="independent",
        more=True,
    )
    excluded = Picks("Pairs of years that are left out of the fit, each named by its later year.")

    def conclusion(self, fit: SchnuteFit) -> str:
        is_loose = fit.msy_upper is None or are_wide(fit.msy_lower, fit.msy_upper)
        if fit.msy is None or is_loose or "poor_fit" in codes(fit.warnings):
            return "The yearly changes in these catch rates cannot tell what the stock can sustain."
        finding = (
            f"the stock can yield about {amount(fit.msy, self.unit(terms.MSY))} a year, at a steady "
            f"effort near {amount(fit.effort_msy or 0, self.unit(terms.EFFORT))}"
        )
        return hedged(finding, fit, DOUBTS)

    def on_receive(self, values: Mapping[str, Any]) -> dict[str, Any]:
        return with_effort(self, values)

    def panels(self) -> Panels:
        return Panels(columns=2)

    def draw(self, axes: Any, fit: SchnuteFit) -> None:
        changes, year = axes[0], fit.series.year

        def detail(i: int) -> str:
            return f"catch rate × {np.exp(fit.change[i]):.2f} on the year before"

        year_points(changes, year, fit.change, year, fit, detail)
        changes.plot(year, fit.fitted_change, color=theme.RED, label="Fitted")
        marks.band(changes, year, *fit.change_band)
        year_axis(changes)
        changes.set_ylabel("Change in the log of the catch rate")
        self._draw_yield(axes[1], fit)

    def _draw_yield(self, axes: Axes, fit: SchnuteFit) -> None:
        series = fit.series
        axes.plot(series.effort, series.catch, ".", color=theme.INK, label="Catches")
        effort = np.linspace(0, max(2 * np.nanmax(series.effort), fit.next_effort or 0), 61)
        if fit.model is not None:
            axes.plot(effort, fit.model.curve(effort), color=theme.ORANGE, label="Equilibrium")
        if (band := fit.yield_band(effort)) is not None:
            marks.band(axes, effort, *band, color=theme.ORANGE, label=None)
        if fit.next_effort is not None and fit.next_catch is not None:
            catch, lower, upper = fit.forecast(effort)
            marks.band(axes, effort, lower, upper, color=theme.GREEN, label=None)
            axes.plot(effort, catch, "--", color=theme.GREEN, label="Next year")
            drop_line(axes, fit.next_effort, fit.next_catch, "Next catch", theme.GREEN)
        axes.set_xlim(left=0)
        axes.set_ylim(bottom=0)
        axes.set_xlabel(self.label(terms.EFFORT))
        axes.set_ylabel(self.label(terms.CATCH))
