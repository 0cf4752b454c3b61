from collections.abc import Mapping
from typing import Any, ClassVar

from ...analysis.declarations import Changes
from ...core import cohorts
from ...core import glossary as terms
from ...core.cohorts import LengthCohort, length_structured
from ...core.sampling import NoSampling
from ...files import LengthTable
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
from ..spans import linf_span
from . import conclusions
from .trials import draw_trials

_STOCK = ("linf", "k", "m", "a", "b", "surface_factor")


def _has_rates(widget: "LengthVpa") -> bool:
    return widget.m_over_k is None


class LengthVpa(MethodWidget):
    """Numbers and F by length, worked back from the catch at length."""

    name = "length_vpa"
    title = "Length-structured VPA"
    function = cohorts.length_vpa
    headline = ("recruits", "mean_f", "highest_f", "mean_e", "mean_biomass", "total_yield")
    sampling = NoSampling(
        "The catches are raised totals, not the fish measured, so they cannot be drawn again; and "
        "each class rests on all the longer ones, so none can be left out."
    )
    suits = ("catch_at_age",)
    examples = (Example("hake", linf=130, k=0.1, m=0.28, terminal_f=0.28, terminal_e=0.5),)
    gives: ClassVar = {"f_at_length": "f_at_length", **{name: name for name in _STOCK}}
    takes: ClassVar = {"catch_at_length": "data", **{name: name for name in _STOCK}}
    about = About(
        equations=(
            Equation(
                r"C_i = N_{i+1}\,\dfrac{F_i}{Z_i}\,(e^{Z_i\,\Delta t_i} - 1)", "The catch equation"
            ),
            Equation(
                r"N_i = (N_{i+1}\,e^{M \Delta t_i/2} + C_i)\,e^{M \Delta t_i/2}",
                "Jones' approximation",
            ),
            Equation(r"N = C\,Z / F", "The plus group"),
        ),
        explanation=(
            "In a steady stock, one year's catch C of all sizes equals the catch of one cohort "
            "over its life. The growth curve gives the time Δt spent in each class i, and the "
            "cohort is worked back from the largest fish. N counts the fish that reach a class in "
            "a year, and Z is fishing mortality F plus natural mortality M. The pale lines show "
            "other terminal F; nothing is fitted, so there is no confidence band. With M/K alone "
            "(under More settings) you get numbers and the exploitation rate E, but no F."
        ),
        assumptions=(
            "Recruitment and mortality have been steady; average the catches of several years.",
            "The data are the whole catch of a year, in numbers.",
            "All fish follow one growth curve, and M is the same at all lengths.",
        ),
        bias=(
            "F in the largest classes only repeats the terminal F. Too high an M/K gives too many "
            "fish and too low an F. In wide classes Jones' method gives too low an F."
        ),
        alternative="Length-based SPR (Hordyk and others 2016) allows for spread in growth.",
        citations=(
            f"{references.PAULY_1984} Chapter 7, programs FB 19 and FB 20.",
            references.JONES_1974,
            references.HORDYK_2016,
        ),
    )

    data = TableInput(
        LengthTable(years="averaged"),
        "Catch at length",
        "The total catch of a year in numbers of fish (or thousands) by length class, not a "
        "sample. Months are added, years are averaged, and the last class holds all longer fish.",
    )
    terminal_f = Number(length_structured.TERMINAL_F, when=_has_rates)
    terminal_e = Number(length_structured.TERMINAL_E, when=lambda widget: not _has_rates(widget))
    linf = Number(terms.LINF, span=linf_span)
    k = Number(terms.K, when=_has_rates)
    m = Number(terms.M, when=_has_rates)
    solver = Choice(
        "Method",
        {"exact": "Exact (VPA)", "jones": "Jones' analysis"},
        "Jones' approximation takes the whole catch of a class at the middle of its time.",
    )
    plus_length = Number(
        length_structured.PLUS_LENGTH,
        default=None,
        span=lambda widget: (widget.data.upper[0], widget.data.lower[-1]),
        follows_data=True,
    )
    a = Number(terms.A, default=None, stock=True, span=(0.001, 0.05))
    b = Number(terms.B, default=None, stock=True)
    m_over_k = Number(
        terms.M_OVER_K.but(
            label="Ratio M/K alone",
            help="If only the ratio is known. It replaces M and K until cleared.",
        ),
        default=None,
        more=True,
    )
    surface_factor = Number(terms.SURFACE_FACTOR, default=1.0, more=True)

    def on_receive(self, values: Mapping[str, Any]) -> Changes:
        ratio = {"m_over_k": None} if "m" in values or "k" in values else {}
        return {**super().on_receive(values), **ratio}

    def conclusion(self, cohort: LengthCohort) -> str:
        return conclusions.of_length_vpa(cohort, self.unit(terms.LENGTH))

    def panels(self) -> Panels:
        return Panels(columns=2)

    def draw(self, axes: Any, cohort: LengthCohort) -> None:
        numbers, mortality = axes
        mid = cohort.lower + cohort.width / 2
        trial_numbers, trial_rates = cohort.trials
        marks.bars(
            numbers, mid, cohort.catch, 0.9 * cohort.width, color=theme.ORANGE, label="Catch"
        )
        draw_trials(numbers, cohort.lower, cohort.n, trial_numbers)
        draw_trials(mortality, mid, cohort.e if cohort.f is None else cohort.f, trial_rates)
        numbers.set_ylabel("Fish that reach the length (unit of the catch)")
        mortality.set_ylabel(self.label(terms.E if cohort.f is None else terms.F))
        for panel in axes:
            panel.set_xlabel(self.label(terms.LENGTH))
