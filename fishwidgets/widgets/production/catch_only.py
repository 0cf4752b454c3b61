from typing import Any, ClassVar

import numpy as np

from ...analysis.inputs import REQUIRED
from ...core import glossary as terms
from ...core import production
from ...core.doubt import codes
from ...core.production import CatchOnlyFit
from ...core.production.catch_only_fit import (
    CAPACITY_RANGE,
    FIRST_RANGE,
    LAST_RANGE,
    R_RANGE,
    RESILIENCE,
    RUNS,
    YEARLY_ERROR,
)
from ...core.production.terms import R
from ...core.sampling import NoSampling
from ...files import ColumnTable
from ...ui import (
    About,
    Axes,
    Choice,
    Equation,
    Example,
    Flag,
    MethodWidget,
    Number,
    Panels,
    TableInput,
    marks,
    theme,
)
from .. import references
from ..hedging import are_wide, hedged
from .conclusions import DOUBTS, amount
from .pair_inputs import RangeSliders, TypedPair
from .stock_plots import STOCK_AXIS, draw_band, draw_level, shade, weight_axis
from .yearly import CATCH, YEAR, year_axis

# More points than this draw slowly and show nothing more.
MOST_POINTS = 1500
_ENDS = "the lowest and the highest"
# Runs times years that take about half a second.
_SLOW = 12_000_000


class CatchOnly(MethodWidget):
    """A first MSY from catches alone, and how much of it was assumed."""

    name = "catch_only"
    title = "Catch-only MSY"
    function = production.catch_only
    headline = ("msy", "b_over_b_msy", "prior_b_over_b_msy", "prior_overlap")
    sampling = NoSampling("The catches are taken as exact. The limits come from the ranges given.")
    suits = ("catch_effort",)
    examples = (
        Example(
            "south_atlantic_albacore",
            resilience="medium",
            first_b_over_k_range=(0.8, 1),
            last_b_over_k_range=(0.2, 0.6),
        ),
    )
    gives: ClassVar = {
        "production_model": "production_model",
        "r": "r",
        "carrying_capacity": "carrying_capacity",
        "b_over_k": "b_over_k",
        "process_sd": "process_error",
    }
    takes: ClassVar = {"catch_effort": "data"}
    about = About(
        equations=(
            Equation(
                r"P_{t+1} = [P_t + r\,P_t\,(1 - P_t)\,d_t - C_t/K]\,e^{\varepsilon_t}",
                "Schaefer's model",
            ),
            Equation(r"d_t = \min(1,\ 4 P_t)", "Reduced recruitment; without it d is 1"),
            Equation(r"\mathrm{MSY} = r\,K/4", "Maximum sustainable yield"),
        ),
        explanation=(
            "P is the biomass B as a share of the unfished K, and ε a normal error that makes a "
            "year good or bad. Many stocks are drawn, with a rate of increase r, a K and a first "
            "biomass from the ranges given, and the catches C are taken from each. Those that "
            "never collapse, and end within the range of the last B/K, are kept. Their spread is "
            "the result. The overlap says how much of the status is just the range that was put "
            "in."
        ),
        assumptions=(
            "The ranges of B/K come from knowledge of the stock, and not from its catches.",
            "Every year's catch is known, and the stock follows Schaefer's model.",
        ),
        bias=(
            "The status mostly repeats the range of the last B/K, right or wrong. For a lightly "
            "fished stock the catches set only a floor under MSY. Medians of r and K taken apart "
            "need not multiply to the median MSY."
        ),
        alternative=(
            "With any index of abundance, use the state-space production model. CMSY itself takes r "
            "from the upper part of the kept pairs and adds catch error, so its figures differ."
        ),
        citations=(
            references.MARTELL_FROESE_2013,
            references.FROESE_2017,
            references.SCHAEFER_1954,
        ),
    )

    data = TableInput(
        ColumnTable(YEAR, CATCH, key="year"),
        "Catches",
        "One row for every year: the total catch in weight.",
    )
    resilience = Choice(
        "Resilience",
        {name: name.replace("_", " ").capitalize() for name in RESILIENCE},
        "How fast the stock can grow. FishBase lists it for most species.",
        default=REQUIRED,
        when=lambda widget: widget.r_range is None,
    )
    process_error = Number(YEARLY_ERROR, default=0.05, more=True)
    first_b_over_k_range = RangeSliders(FIRST_RANGE)
    last_b_over_k_range = RangeSliders(LAST_RANGE)
    r_range = TypedPair(R_RANGE, _ENDS, stock=True, more=True)
    carrying_capacity_range = TypedPair(CAPACITY_RANGE, _ENDS, follows_data=True, more=True)
    reduced_recruitment = Flag(
        "Reduced recruitment",
        "Below a quarter of K, growth falls in proportion to the stock.",
        default=True,
        more=True,
    )
    runs = Number(RUNS, default=50_000, more=True)
    seed = Number(terms.SEED, default=0, more=True)

    def is_slow(self) -> bool:
        return self.data is not None and self.runs * len(self.data) > _SLOW

    def conclusion(self, fit: CatchOnlyFit) -> str:
        unit = self.unit(terms.MSY)
        if "wide_limits" in codes(fit.warnings) or are_wide(fit.msy_lower, fit.msy_upper):
            return (
                f"These catches cannot fix MSY: from {amount(fit.msy_lower, '')} to "
                f"{amount(fit.msy_upper, unit)} a year would fit them and your ranges."
            )
        finding = f"the stock can yield about {amount(fit.msy, unit)} a year"
        if fit.warnings:
            return hedged(finding, fit, DOUBTS)
        return f"If your ranges hold, {finding}; its status mostly repeats what you assumed."

    def panels(self) -> Panels:
        return Panels(rows=2, columns=2, widths=(3, 2))

    def draw(self, axes: Any, fit: CatchOnlyFit) -> None:
        _draw_years(axes[0], fit)
        _draw_prior_and_result(axes[1], fit)
        self._draw_catches(axes[2], fit)
        self._draw_pairs(axes[3], fit)

    def _draw_catches(self, axes: Axes, fit: CatchOnlyFit) -> None:
        limits = marks.outline(fit.year[[0, -1]], *np.outer([fit.msy_lower, fit.msy_upper], [1, 1]))
        shade(axes, [limits], facecolor=theme.PALE)
        axes.plot(fit.year, fit.catch, ".-", color=theme.BLUE, linewidth=1.2)
        axes.plot(fit.year[[0, -1]], [fit.msy, fit.msy], "--", color=theme.GREEN, label="MSY")
        axes.set_ylim(0, 1.2 * max(fit.catch.max(), fit.msy))
        year_axis(axes)
        axes.set_ylabel(weight_axis(self, "Catch"))

    def _draw_pairs(self, axes: Axes, fit: CatchOnlyFit) -> None:
        r, capacity, kept, _ = fit.tried
        style: dict[str, Any] = {"linestyle": "none", "marker": ".", "markeredgewidth": 0}
        for label, chosen, colour in (
            ("Tried", slice(None), theme.GREY),
            ("Kept", kept, theme.RED),
        ):
            x, y = r[chosen][:MOST_POINTS], np.log10(capacity[chosen][:MOST_POINTS])
            axes.plot(x, y, color=colour, markersize=3, label=label, **style)
        low, high = np.log10(fit.candidates.capacity)
        powers = np.arange(np.ceil(low), high + 1e-9) if high - low > 1.5 else np.array([low, high])
        marks.ticks(axes.yaxis, powers, [f"{float(f'{10**power:.3g}'):g}" for power in powers])
        axes.set_ylim(low - 0.05, high + 0.05)
        axes.set_xlabel(self.label(R))
        axes.set_ylabel(weight_axis(self, "Unfished K"))


def _draw_years(axes: Axes, fit: CatchOnlyFit) -> None:
    draw_band(axes, fit.year, fit.status_by_year, "Result")
    draw_level(axes, fit.year, 1)
    lower, upper = 2 * np.transpose([fit.candidates.first, fit.candidates.last])
    marks.whiskers(axes, fit.year[[0, -1]], lower, upper, color=theme.INK, label="Assumed")
    axes.set_ylim(0, max(2.3, fit.status_by_year.upper.max()))
    axes.set_ylabel(STOCK_AXIS)


def _draw_prior_and_result(axes: Axes, fit: CatchOnlyFit) -> None:
    low, high = 2 * np.array(fit.candidates.last)
    width = (high - low) / 10
    marks.bars(axes, low + width * (np.arange(10) + 0.5), 100 * fit.tenths, width, color=theme.RED)
    axes.plot([low, low, high, high], [0, 10, 10, 0], color=theme.INK)
    axes.set_xlim(0, 2.05)
    axes.set_ylim(0, max(30, 110 * fit.tenths.max()))
    axes.set_xlabel("Last stock B/Bmsy")
    axes.set_ylabel("Runs (%)")
