from collections.abc import Mapping
from typing import Any, ClassVar

import numpy as np

from ...core import advice
from ...core import glossary as terms
from ...core.advice import AdvisedCatch
from ...core.advice.catch_rule_result import (
    INDEX_TRIGGER,
    MULTIPLIER,
    PREVIOUS_ADVICE,
    REFERENCE_LENGTH,
    TARGET_RATE,
)
from ...core.advice.indicators import EARLIER_YEARS, MEAN_LENGTH
from ...core.production.terms import INDEX
from ...core.sampling import NoSampling
from ...core.terms import Term
from ...files import Column, ColumnTable
from ...files.display import readable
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
from ..production.stock_plots import draw_level, say_absent
from ..production.yearly import INDEX_HEADINGS, OPTIONAL_EFFORT, OPTIONAL_INDEX, YEAR, year_axis


def _has_targets(widget: Any) -> bool:
    return widget.rule != "two_over_three"


def _uses_lengths(widget: Any) -> bool:
    return widget.rule == "rfb" or (widget.rule == "chr" and widget.target_harvest_rate is None)


def _works_out_length(widget: Any) -> bool:
    return _uses_lengths(widget) and widget.reference_length is None


class CatchAdvice(MethodWidget):
    """Next year's catch from an index, by the rules of ICES."""

    name = "catch_advice"
    title = "Catch advice"
    function = advice.catch_advice
    headline = ("advice", "uncapped_advice", "index_ratio", "length_ratio", "safeguard")
    sampling = NoSampling("A rule takes its indicators as they are: its multiplier is its margin.")
    suits = ("catch_effort", "survey")
    examples = (Example("western_channel_plaice", previous_advice=1742, k=0.1, linf=585, lc=264),)
    takes: ClassVar = {"abundance_index": "index", "k": "k", "linf": "linf", "lc": "lc"}
    about = About(
        equations=(
            Equation(r"A_{y+1} = A_y\,r\,f\,b\,m", "Trend rule (rfb), for two years"),
            Equation(r"A_{y+1} = I\,H\,b\,m", "Constant harvest rate (chr), for one year"),
            Equation(r"A_{y+1} = A_y\,r", "Two years over three"),
        ),
        explanation=(
            "A is the advised catch and I the last index. r is the mean index of the last two "
            "years over that of the three before, and f the last mean length over its reference. "
            "The safeguard b is I over the trigger, at most 1. H is the target of catch over index, "
            "and m a margin for safety. The stability clause allows a rise of 20% and a fall of "
            "30%, but only while b is 1. For 2 over 3 it allows 20% either way. Nothing is "
            "fitted, so there is no confidence band."
        ),
        assumptions=(
            "The index is proportional to biomass.",
            "Mean length follows fishing, with M/K near 1.5, and not a strong year class.",
            "The trigger, the reference length and the target are set once, and then kept.",
        ),
        bias=(
            "The rules aim to be safe over many years, not to estimate MSY. If the index began on a "
            "depleted stock, the trigger is too low. 2 over 3 has no target: it can hold a stock at "
            "any level, and ICES has replaced it."
        ),
        alternative="With ten years of catch and index, try the state-space production model first.",
        citations=(
            f"{references.ICES_2012} The 2 over 3 rule.",
            f"{references.ICES_2025} The rfb and chr rules.",
            references.FISCHER_2020,
            references.FISCHER_2022,
        ),
    )

    data = TableInput(
        ColumnTable(
            YEAR,
            OPTIONAL_INDEX,
            Column(terms.CATCH, required=False, blank="missing"),
            Column(MEAN_LENGTH, ("length", "lmean", "lbar"), required=False, blank="missing"),
            OPTIONAL_EFFORT,
            key="year",
        ),
        "Index, catch and length",
        "One row for each year: an index of biomass and, as the rule needs them, the total catch "
        "and the mean length of the fish caught above Lc. Cells may be blank.",
    )
    index = TableInput(
        ColumnTable(YEAR, Column(INDEX, INDEX_HEADINGS, blank="missing"), key="year"),
        "Separate index",
        "Optional: an index of biomass from a second file. It is joined by year, and replaces the "
        "index of the first table.",
        default=None,
        stock=True,
        template="simulated_index",
    )
    rule = Choice(
        "Rule",
        {
            "rfb": "Trend, size (rfb)",
            "chr": "Fixed rate (chr)",
            "two_over_three": "Trend (2 over 3)",
        },
        "rfb is for slow growth (K below 0.32), and chr, a constant harvest rate, for K up to 0.45.",
    )
    previous_advice = Number(PREVIOUS_ADVICE)
    k = Number(terms.K.but(span=(0.05, 0.6)), default=None, stock=True, when=_has_targets)
    linf = Number(terms.LINF, default=None, stock=True, when=_works_out_length)
    lc = Number(terms.LC, default=None, stock=True, when=_works_out_length)
    reference_length = Number(REFERENCE_LENGTH, default=None, follows_data=True, when=_uses_lengths)
    target_harvest_rate = Number(
        TARGET_RATE, default=None, follows_data=True, when=lambda widget: widget.rule == "chr"
    )
    stability_clause = Flag(
        "Cap the change",
        "The stability clause: limit the change from the previous advice.",
        default=True,
    )
    buffer = Flag(
        "Precautionary buffer",
        "Take 20% off, as when the state of the stock is unknown.",
        when=lambda widget: not _has_targets(widget),
    )
    index_trigger = Number(
        INDEX_TRIGGER, default=None, follows_data=True, more=True, when=_has_targets
    )
    multiplier = Number(MULTIPLIER, default=None, more=True, when=_has_targets)

    def on_receive(self, values: Mapping[str, Any]) -> dict[str, Any]:
        """An index is never joined to the example's catches: alone, it allows only 2 over 3."""
        changes = dict(super().on_receive(values))
        if "index" in changes and not self.entries.has_own_data:
            changes |= {"data": changes["index"], "index": None, "rule": "two_over_three"}
        return changes

    def conclusion(self, result: AdvisedCatch) -> str:
        amount = f"{readable(result.advice)} {self.unit(terms.CATCH)}".strip()
        period = "in each of the next two years" if self.rule == "rfb" else "next year"
        direction = "more" if result.change > 0 else "less"
        capped = "" if result.factors["Stability"] == 1 else " (capped)"
        if result.warnings:
            return f"The rule gives {amount} {period}, but that is in doubt: see the warning."
        return (
            f"Catch at most {amount} {period}: {abs(result.change):.0%} {direction} than last "
            f"advised{capped}."
        )

    def panels(self) -> Panels:
        return Panels(rows=2, columns=2)

    def draw(self, axes: Any, result: AdvisedCatch) -> None:
        series = result.series
        self._draw_series(axes[0], result, INDEX, result.index_trigger, "Trigger or reference")
        if self.rule != "chr":
            years, (earlier, recent) = series.trend_years, series.index_means()
            x = [years[0], years[EARLIER_YEARS - 1], np.nan, years[EARLIER_YEARS], years[-1]]
            y = [earlier, earlier, np.nan, recent, recent]
            axes[0].plot(x, y, color=theme.RED, linewidth=3, label="Means compared")
        self._draw_series(axes[1], result, MEAN_LENGTH, result.reference_length)
        self._draw_series(axes[2], result, terms.CATCH, None)
        if np.isfinite(series.catch).any():
            axes[2].plot(series.year[-1] + 1, result.advice, "D", color=theme.GREEN, label="Advice")
            axes[2].set_ylim(0, 1.15 * max(np.nanmax(series.catch), result.advice))
        self._draw_steps(axes[3], result)

    def _draw_series(
        self,
        axes: Axes,
        result: AdvisedCatch,
        term: Term,
        level: float | None,
        name: str | None = None,
    ) -> None:
        year, values = result.series.year, getattr(result.series, term.name)
        label = self.label(term) if self.unit(term) else term.label
        if np.isnan(values).all():
            say_absent(axes, "Year", label, "Not in these data")
            return
        axes.plot(year, values, "o-", color=theme.BLUE, linewidth=1.2, markersize=4)
        if level is not None:
            draw_level(axes, year, level, name)
        if term is INDEX:
            axes.set_ylim(0, 1.15 * max(np.nanmax(values), level or 0))
        year_axis(axes)
        axes.set_ylabel(label)

    def _draw_steps(self, axes: Axes, result: AdvisedCatch) -> None:
        """From the top down. A factor's bar runs from the catch before it to the catch after."""
        running = result.steps["catch"].to_numpy()
        starts, ends = np.array([0, *running[:-1], 0]), np.append(running, result.advice)
        places = -np.arange(len(ends), dtype=float)
        colours = {
            theme.GREY: slice(0, 1),
            theme.ORANGE: slice(1, -1),
            theme.GREEN: slice(-1, None),
        }
        for colour, part in colours.items():
            low, high = places[part] - 0.35, places[part] + 0.35
            marks.rectangles(axes, starts[part], ends[part], low, high, color=colour, linewidth=1)
        for row, factor in enumerate(result.factors.values(), 1):
            axes.text(
                max(starts[row], ends[row]), places[row], f" × {factor:.2f}", va="center", size=9
            )
        marks.ticks(axes.yaxis, places, [*result.steps["step"], "Advice"])
        axes.set_xlim(0, 1.3 * ends.max())
        axes.set_ylim(places[-1] - 0.6, 0.6)
        axes.set_xlabel(self.label(terms.CATCH) if self.unit(terms.CATCH) else "Catch")
