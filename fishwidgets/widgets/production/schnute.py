from typing import Any, ClassVar

import numpy as np
from matplotlib.axes import Axes

from ...core import glossary as terms
from ...core import production
from ...core.production import SchnuteFit
from ...core.production.schnute_regression import NEXT_EFFORT
from ...core.production.schnute_sampling import PairsOfYears
from ...ui import About, Choice, Example, MethodWidget, Number, Panels, Picks, theme
from ..common import MARSHALL, PAULY
from .yearly import catch_effort_input, drop_line, span_of, year_axis, year_points


class Schnute(MethodWidget):
    """r, K and next year's catch from yearly changes in the catch rate."""

    name = "schnute"
    title = "Schnute's regression"
    function = production.schnute
    headline = ("msy", "effort_msy", "r", "carrying_capacity", "r2", "next_catch")
    sampling = PairsOfYears()
    suits = ("catch_effort",)
    examples = (Example("red_snapper"), Example("simulated_recovery"))
    gives: ClassVar = {"catch_effort": "data"}
    takes: ClassVar = {"catch_effort": "data"}
    about = About(
        equations=(
            "ln(U_{i} / U_{i−1}) = r − q (f_{i} + f_{i−1})/2 − (r / qK) (U_{i} + U_{i−1})/2",
            "MSY = r K / 4 at f = r / 2q",
        ),
        explanation=(
            "The catch rate U changes from one year to the next by the stock's growth, less the "
            "effects of effort f and of crowding. One multiple regression (eq. 10.15) thus gives r, "
            "q and K with no assumption of equilibrium. The last catch rate then predicts next "
            "year's catch at any effort."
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
        citations=(f"{PAULY} Chapter 10, program FB 27.", f"{MARSHALL} Program SCHNUT."),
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

    def panels(self) -> Panels:
        return Panels(columns=2)

    def draw(self, axes: Any, fit: SchnuteFit) -> None:
        changes, year = axes[0], fit.series.year

        def detail(i: int) -> str:
            return f"catch rate × {np.exp(fit.change[i]):.2f} on the year before"

        year_points(changes, year, fit.change, year, fit, detail)
        changes.plot(year, fit.fitted_change, color=theme.RED, label="Fitted")
        year_axis(changes)
        changes.set_ylabel("Change in ln(catch / effort)")
        self._draw_yield(axes[1], fit)

    def _draw_yield(self, axes: Axes, fit: SchnuteFit) -> None:
        series = fit.series
        axes.plot(series.effort, series.catch, ".", color=theme.INK, label="Catches")
        effort = np.linspace(0, max(2 * np.nanmax(series.effort), fit.next_effort or 0), 61)
        if fit.model is not None:
            axes.plot(effort, fit.model.curve(effort), color=theme.ORANGE, label="Equilibrium")
        if fit.next_effort is not None and fit.next_catch is not None:
            catch, lower, upper = fit.forecast(effort)
            axes.fill_between(effort, lower, upper, color=theme.GREEN, alpha=0.15, linewidth=0)
            axes.plot(effort, catch, "--", color=theme.GREEN, label="Next year, 95%")
            drop_line(axes, fit.next_effort, fit.next_catch, "Next catch", theme.GREEN)
        axes.set_xlim(left=0)
        axes.set_ylim(bottom=0)
        axes.set_xlabel(self.label(terms.EFFORT))
        axes.set_ylabel(self.label(terms.CATCH))
