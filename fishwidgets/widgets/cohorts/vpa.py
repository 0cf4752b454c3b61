from typing import Any, ClassVar

import numpy as np

from ...core import CatchAtAge, Cohort, cohorts
from ...core.arrays import Floats
from ...core.cohorts import VirtualPopulation, stock_summary, terminal_values
from ...core.cohorts import virtual_population as terms
from ...core.sampling import NoSampling
from ...files import CatchTable
from ...ui import (
    About,
    Axes,
    Choice,
    Equation,
    Example,
    Flag,
    MethodWidget,
    Number,
    Numbers,
    Panels,
    TableInput,
    marks,
    mpl,
    theme,
)
from .. import references
from . import conclusions
from .trials import draw_trials

_COD_TERMINAL_F = (
    "0.01, 0.13, 0.291, 0.52, 0.587, 0.708, 0.573, 0.575, 0.631, 0.308, 0.367, 0.197, 0.45"
)
_COD_OLDEST_F = "0.28, 0.28, 0.28, 0.28, 0.04, 0.09, 0.03, 0.4, 0.13, 0.45"


def _ages(widget: "Vpa") -> list[str]:
    return widget.data.age_names


def _last_year_ages(widget: "Vpa") -> list[str]:
    return widget.data.age_names if isinstance(widget.data, CatchAtAge) else []


def _age_span(widget: "Vpa") -> tuple[float, float]:
    return widget.data.ages[0], widget.data.ages[-1]


def _is_matrix(widget: "Vpa") -> bool:
    return isinstance(widget.data, CatchAtAge)


class Vpa(MethodWidget):
    """Past numbers and F, worked back from catch at age."""

    name = "vpa"
    title = "Virtual population analysis"
    function = cohorts.vpa
    headline = (
        "final_numbers",
        "final_biomass",
        "final_spawning_biomass",
        "fbar",
        "final_f",
        "mean_f",
        "recruits",
        "converged_until",
    )
    sampling = NoSampling(
        "Each step of a VPA rests on all the later catches, so none can be left out or drawn again."
    )
    suits = ("catch_at_age",)
    examples = (
        Example("cod", m=0.2, terminal_f=_COD_TERMINAL_F, oldest_f=_COD_OLDEST_F),
        Example("moroccan_sardine", m=0.2, terminal_f=0.2),
        Example("anchoveta_cohort", m=0.2, terminal_f=0.2, solver="pope"),
    )
    gives: ClassVar = {
        "stock_at_age": "stock_at_age",
        "stock_year": "stock_year",
        "full_f": "full_f",
        "median_recruits": "median_recruits",
        "sd_log_recruits": "sd_log_recruits",
        "spawners_recruits": "spawners_recruits",
    }
    takes: ClassVar = {"catch_of_cohort": "data"}
    about = About(
        equations=(
            Equation(r"C = N_{t+1}\,\dfrac{F}{Z}\,(e^{Z} - 1)", "The catch equation"),
            Equation(r"N_t = N_{t+1}\,e^{Z}", "Numbers a step before"),
            Equation(r"N_t = N_{t+1}\,e^{M} + C\,e^{M/2}", "Pope's approximation"),
        ),
        explanation=(
            "A guess of fishing mortality, the terminal F, turns the last catch C of a cohort "
            "into its numbers N. Each earlier catch then gives the F and the numbers of the step "
            "before; Z is F plus natural mortality M. The more of a cohort is caught, the less "
            "the guess matters: the pale lines show terminal F from half to twice yours. They are "
            "no confidence band, since nothing is fitted. Rates are per time step of the data."
        ),
        assumptions=(
            "The catches are complete, in numbers, and correctly aged.",
            "M is known, and no fish enter or leave the stock.",
            "Fishing is spread evenly over each step (exact), or falls at its middle (Pope).",
        ),
        bias=(
            "The last years, which matter most for advice, only repeat the terminal F that you "
            "assumed. Too high an M gives too many fish and too low an F."
        ),
        alternative="Tuned VPA and statistical catch-at-age models fix terminal F from a survey index.",
        citations=(
            f"{references.MARSHALL_1978} Programs VPA and COHORT.",
            f"{references.PAULY_1984} Chapter 7, program FB 18.",
            references.GULLAND_1965,
            references.POPE_1972,
        ),
    )

    data = TableInput(
        CatchTable(),
        "Catch at age",
        "The total catch in numbers of fish (or thousands), not a sample and not weight: ages by "
        "years, or the successive catches of one cohort.",
    )
    m_table = TableInput(
        CatchTable("natural mortality"),
        "M by age and year",
        "Optional: natural mortality for each age and year of the catch. It stands in for M.",
        default=None,
        stock=True,
        template="yearly_m",
    )
    weight_table = TableInput(
        CatchTable("weights"),
        "Weight by age and year",
        "Optional: the mean weight of a fish in the stock, for each age and year of the catch.",
        default=None,
        stock=True,
        template="yearly_weights",
    )
    maturity_table = TableInput(
        CatchTable("maturity"),
        "Maturity by age and year",
        "Optional: the share of fish that are mature (0 to 1). With weights, it gives spawners.",
        default=None,
        stock=True,
        template="yearly_maturity",
    )
    m = Numbers(terms.M, per="age", labels=_ages, when=lambda widget: widget.m_table is None)
    terminal_f = Numbers(terminal_values.TERMINAL_F, per="age", labels=_last_year_ages)
    oldest_f = Numbers(
        terminal_values.OLDEST_F,
        per="year",
        labels=lambda widget: widget.data.year_names,
        default=None,
        stock=True,
        when=lambda widget: not isinstance(widget.data, Cohort),
    )
    solver = Choice(
        "Method",
        {"exact": "Exact (VPA)", "pope": "Pope's cohort analysis"},
        "Pope's approximation takes the whole catch at the middle of each step.",
    )
    fishing_complete = Flag(
        "Fishing complete",
        "Tick if the oldest age's catch includes all later catches of its cohort.",
    )
    weights = Numbers(
        terms.WEIGHTS,
        per="age",
        labels=_ages,
        default=None,
        stock=True,
        span=(0.01, 10),
        when=lambda widget: widget.weight_table is None,
    )
    maturity = Numbers(
        terms.MATURITY,
        per="age",
        labels=_ages,
        default=None,
        stock=True,
        span=(0, 1),
        more=True,
        when=lambda widget: widget.maturity_table is None,
    )
    fbar_first_age = Number(
        stock_summary.FBAR_FIRST_AGE, default=None, span=_age_span, more=True, when=_is_matrix
    )
    fbar_last_age = Number(
        stock_summary.FBAR_LAST_AGE, default=None, span=_age_span, more=True, when=_is_matrix
    )
    plot = Choice(
        "Plot",
        {"totals": "Totals", "at_age": "By age"},
        "What to draw.",
        view=True,
        when=lambda widget: not isinstance(widget.data, Cohort),
    )

    def conclusion(self, stock: VirtualPopulation) -> str:
        return conclusions.of_vpa(stock)

    def panels(self) -> Panels:
        return Panels(columns=2)

    def draw(self, axes: Any, stock: VirtualPopulation) -> None:
        numbers, mortality = axes
        rate = f"(/{self.entries.units().get('step', 'yr')})"
        f_label = f"Fishing mortality F {rate}"
        one_cohort = isinstance(stock.data, Cohort)
        if isinstance(stock.data, CatchAtAge) and self.plot == "at_age":
            share = 100 * stock.n / np.maximum(stock.n.max(axis=1, keepdims=True), 1e-300)
            _draw_matrix(numbers, stock.data, share, 100, "Numbers, % of the most at that age")
            _draw_matrix(mortality, stock.data, stock.f, max(1, np.ceil(stock.f.max())), f_label)
            return
        biomass = stock.total_biomass
        draw_trials(numbers, stock.times, stock.total_numbers, stock.trial_numbers)
        draw_trials(mortality, stock.times, stock.weighted_f, stock.trial_f)
        if stock.yearly_fbar is not None:
            mortality.plot(
                stock.times, stock.yearly_fbar, ":", color=theme.RED, label="F of chosen ages"
            )
        numbers.set_ylabel("Numbers (unit of the catch)")
        mortality.set_ylabel(f_label if one_cohort else f"Mean fishing mortality {rate}")
        if biomass is not None:
            second = marks.twin(numbers)
            second.plot(stock.times, biomass, "--", color=theme.GREEN, label="Biomass")
            if stock.spawning_biomass is not None:
                second.plot(
                    stock.times, stock.spawning_biomass, "-.", color=theme.PURPLE, label="Spawners"
                )
            second.set_ylim(bottom=0)
            second.set_ylabel("Biomass (numbers × weight)")
        for panel in axes:
            by_age = isinstance(stock.data, Cohort) and not stock.data.calendar
            panel.set_xlabel("Age or period" if by_age else "Year")


def _draw_matrix(axes: Axes, data: CatchAtAge, values: Floats, top: float, label: str) -> None:
    axes.pcolormesh(data.years, data.ages, values, vmin=0, vmax=top, cmap=theme.SEQUENTIAL)
    marks.colour_scale(axes, 0, top, label)
    axes.xaxis.set_major_locator(mpl.MaxNLocator(4, integer=True))
    axes.set(xlabel="Year", ylabel="Age (yr)")
