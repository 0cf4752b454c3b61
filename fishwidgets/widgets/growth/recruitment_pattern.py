import calendar
from typing import ClassVar

import numpy as np

from ...core import glossary as terms
from ...core import growth
from ...core.sampling import Fish
from ...files import LengthTable
from ...ui import (
    About,
    Axes,
    Choice,
    Equation,
    Example,
    MethodWidget,
    Number,
    TableInput,
    marks,
    theme,
)
from .. import references
from ..common import LENGTHS_MEANING
from ..size.wording import finished, warns_of
from ..spans import linf_span

# In percent; an even year has 8.3 in every month.
_LEAST_PULSE = 10


class RecruitmentPattern(MethodWidget):
    """When in the year young fish arise, from lengths and growth."""

    name = "recruitment_pattern"
    title = "Recruitment pattern"
    function = growth.recruitment_pattern
    headline = ("peak_month", "peak_percent")
    sampling = Fish(no_jackknife="One fish more or less hardly moves the pattern.")
    suits = ("lengths",)
    examples = (Example("white_goby", linf=26.5, k=0.7),)
    gives: ClassVar = {"length_frequency": "data"}
    takes: ClassVar = {"linf": "linf", "k": "k", "t0": "t0", "length_frequency": "data"}
    about = About(
        equations=(
            Equation(
                r"t_{\mathrm{birth}} = t - t_0 + \ln (1 - L / L_\infty) / K", "The date of age 0"
            ),
        ),
        explanation=(
            "A fish of length L was caught on the date t. Each length class of each sample is "
            "traced back along the growth curve to the date at which its fish were of age 0. The "
            "dates are folded onto one year and added by twelfths. Drag L∞ and K to see how little "
            "it takes to move a pulse, or to make a second one. No curve is fitted, so there is no "
            "band."
        ),
        assumptions=(
            "All fish follow the one curve exactly, with no seasons in their growth.",
            "The pattern is the same every year, and the samples cover the year evenly.",
        ),
        bias=(
            "Fish of one age differ in length, which smears a short pulse over many months. An "
            "error in K shifts old fish more than young ones, and can split one pulse in two."
        ),
        alternative="Gonad stages by month, or daily rings in otoliths, date spawning directly.",
        citations=(references.PAULY_1982, references.MOREAU_CUENDE_1991, references.GAYANILO_2005),
    )

    data = TableInput(
        LengthTable(needs_dates=True), "Lengths", f"{LENGTHS_MEANING} Each sample needs a date."
    )
    linf = Number(terms.LINF, span=linf_span)
    k = Number(terms.K)
    t0 = Number(terms.T0, default=0.0, stock=True)
    pooling = Choice(
        "Weigh samples",
        {"percent": "Equally", "raw": "By their fish"},
        "Whether a large sample counts for more than a small one.",
    )
    projection = Choice(
        "Trace back",
        {"interval": "Whole class", "midpoint": "Midpoint"},
        "A midpoint puts all the fish of a class in one month, which makes false spikes.",
        more=True,
    )

    def conclusion(self, fit: growth.RecruitmentPattern) -> str:
        if warns_of(fit, "few_months", "slow_classes", "implausible_k"):
            return "These samples cannot tell when in the year the young fish arise."
        if fit.peak_percent < _LEAST_PULSE:
            return finished(
                "On this growth curve, no month stands out as a pulse of young fish", fit
            )
        peak = f"On this growth curve, young fish peak in {fit.peak_name}"
        return finished(
            peak if self.t0 else f"{peak}; with t₀ at 0, trust the shape and not the month", fit
        )

    def draw(self, axes: Axes, fit: growth.RecruitmentPattern) -> None:
        months = np.arange(1, 13)
        marks.bars(axes, months, fit.percent, 0.85, color=theme.BLUE, label="Fish traced back")
        axes.plot([0.5, 12.5], [100 / 12] * 2, "--", color=theme.RED, label="An even year")
        marks.ticks(axes.xaxis, months, calendar.month_abbr[1:])
        axes.set(xlabel="Month of age 0", ylabel="Share of the fish (%)")
