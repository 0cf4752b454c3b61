from typing import Any, ClassVar

import numpy as np

from ...core import glossary as terms
from ...core import yields
from ...core.sampling import Fish
from ...core.yields import LbsprFit
from ...core.yields.length_based_spr import pooled_samples
from ...core.yields.length_based_spr_model import CV_LINF, L50, L95, ogive
from ...files import LengthTable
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
from ..common import LENGTHS_MEANING
from ..spans import length_span, linf_span
from .conclusions import SPR_LIMIT, SPR_TARGET, of_lbspr

_MOST_QUICK_FITS = 15


class Lbspr(MethodWidget):
    """How much spawning is left, from the lengths of the catch."""

    name = "lbspr"
    title = "Length-based SPR"
    function = yields.lbspr
    headline = ("spr", "f_over_m", "sl50")
    sampling = Fish(no_jackknife="The classes are fitted as one composition, not as points.")
    suits = ("lengths",)
    examples = (
        Example("lbspr_equilibrium", linf=100, m_over_k=1.5, l50=66, l95=70),
        Example("lbspr_rising_effort", linf=100, m_over_k=1.5, l50=66, l95=70),
        Example(
            "lbspr_assumed_maturity",
            data="banded_grouper",
            linf=30.9,
            m_over_k=2.24,
            l50=18,
            l95=21,
        ),
    )
    gives: ClassVar = {"lc": "sl50", "linf": "linf", "m_over_k": "m_over_k"}
    takes: ClassVar = {
        "linf": "linf",
        "m_over_k": "m_over_k",
        "l50": "l50",
        "l95": "l95",
        "length_frequency": "data",
    }
    about = About(
        equations=(
            Equation(r"Z/K = (M/K)\,(1 + S\,F/M)", "Mortality in a length class"),
            Equation(
                r"N_{i+1} = N_i \left(\dfrac{L_\infty - L_{i+1}}{L_\infty - L_i}\right)^{Z/K}",
                "Fish that reach the next class",
            ),
            Equation(
                r"SPR = \dfrac{\sum_i \bar{N}_i\,p_i\,L_i^3}{\sum_i \bar{N}_{0,i}\,p_i\,L_i^3}",
                "Spawning potential ratio",
            ),
        ),
        explanation=(
            "M/K and L∞ fix how many large fish an unfished stock has. Fishing removes them, so "
            "their shortfall in the catch measures F/M. Thirteen groups with different L∞ pass "
            "through the length classes, and F/M and the logistic selection S are fitted by "
            "multinomial likelihood. SPR compares the eggs of the fish in each class with those "
            "of an unfished stock (N₀), where p is the share mature and L the length. An SPR of "
            "0.4 is a common target, and 0.2 a common limit. The bands are 95% limits of the "
            "fitted curves; a fit that ran to a bound has none."
        ),
        assumptions=(
            "Recruitment and mortality have been steady, and the sample stands for a year's catch.",
            "The gear catches the largest fish fully: selection is not dome-shaped.",
            "M is the same at all sizes, both sexes grow alike, and eggs go with length cubed.",
        ),
        bias=(
            "Too high an L∞, too low an M/K or a gear that misses large fish makes SPR too low. The "
            "95% limits take L∞, M/K and maturity as exact, so they are too narrow. The R package "
            "LBSPR takes selection one class lower, and gives a higher SPR when classes are wide."
        ),
        alternative="With ages and total catches, a VPA needs no steady state.",
        citations=(references.HORDYK_2016,),
    )

    data = TableInput(
        LengthTable(years="kept"), "Lengths", f"{LENGTHS_MEANING} It must stand for the catch."
    )
    linf = Number(terms.LINF, span=linf_span)
    m_over_k = Number(terms.M_OVER_K)
    l50 = Number(L50, span=length_span)
    l95 = Number(L95, span=length_span)
    cv_linf = Number(CV_LINF, default=0.1)
    fit_by = Choice(
        "One fit for",
        {"year": "Each year", "sample": "Each sample", "all": "All together"},
        "Samples within twelve months make one year. Samples with no date are fitted apart.",
    )

    def _period_count(self) -> int:
        return len(pooled_samples(self.data, self.fit_by)) if self.has_tables else 0

    def is_slow(self) -> bool:
        return self._period_count() > _MOST_QUICK_FITS

    def conclusion(self, fit: LbsprFit) -> str:
        return of_lbspr(fit)

    def panels(self) -> Panels:
        return Panels(columns=2, widths=(3, 2))

    def draw(self, axes: Any, fit: LbsprFit) -> None:
        self._draw_lengths(axes[0], fit)
        if len(fit.periods) == 1:
            self._draw_ogives(axes[1], fit)
        else:
            self._draw_periods(axes[1], fit)

    def _draw_lengths(self, axes: Axes, fit: LbsprFit) -> None:
        period, groups, data = fit.periods[-1], fit.groups, fit.data
        marks.bars(axes, data.mid, period.counts, 0.9 * data.width, color=theme.SKY, label="Catch")
        if period.fit.shares is not None:
            fitted = period.fish_used * period.fit.shares
            axes.plot(groups.mid, fitted, color=theme.RED, label="Fitted")
        if band := fit.fitted_band():
            marks.band(axes, groups.mid, *band, color=theme.RED, alpha=0.25)
        if fit.sl50 is not None and fit.sl95 is not None:
            unfished = period.fish_used * groups.catch_shares(0, fit.sl50, fit.sl95)
            axes.plot(groups.mid, unfished, "--", color=theme.INK, lw=1.5, label="If unfished")
        axes.set_xlim(0, 1.15 * data.upper[-1])
        axes.set_ylim(0, 1.25 * period.counts.max())
        axes.set_xlabel(self.label(terms.LENGTH))
        axes.set_ylabel("Number of fish")

    def _draw_ogives(self, axes: Axes, fit: LbsprFit) -> None:
        lengths = np.linspace(0, fit.data.upper[-1], 120)
        mature = ogive(lengths, fit.groups.l50, fit.groups.l95)
        axes.plot(lengths, mature, color=theme.PURPLE, label="Mature")
        if fit.sl50 is not None and fit.sl95 is not None:
            kept = ogive(lengths, fit.sl50, fit.sl95)
            axes.plot(lengths, kept, "-.", color=theme.GREEN, label="Selected")
        if band := fit.selection_band(lengths):
            marks.band(axes, lengths, *band, color=theme.GREEN, alpha=0.25)
        axes.set_ylim(0, 1.05)
        axes.set_xlabel(self.label(terms.LENGTH))
        axes.set_ylabel("Share of fish")

    def _draw_periods(self, axes: Axes, fit: LbsprFit) -> None:
        count = len(fit.periods)
        spr, lower, upper = (
            np.array([period.fit.values.get(name, np.nan) for period in fit.periods])
            for name in ("spr", "spr_lower", "spr_upper")
        )
        marks.whiskers(axes, range(count), lower, upper, color=theme.BLUE, linewidth=1.5)
        axes.plot(spr, "o", color=theme.BLUE, label="Spawning left, SPR")
        ends = (-0.5, count - 0.5)
        axes.plot(
            ends, [SPR_TARGET] * 2, "-.", color=theme.GREEN, lw=1.5, label=f"Target {SPR_TARGET}"
        )
        axes.plot(ends, [SPR_LIMIT] * 2, ":", color=theme.ORANGE, label=f"Limit {SPR_LIMIT}")
        most = 5 if len(fit.periods[0].name) <= 4 else 2
        places = range(count - 1, -1, -int(np.ceil(count / most)))
        marks.ticks(axes.xaxis, places, [fit.periods[i].name for i in places])
        axes.set_xlim(*ends)
        axes.set_ylim(0, 1.03)
        axes.set_xlabel("Period")
        axes.set_ylabel("Spawning left, with 95% limits")
