from typing import Any, ClassVar

import numpy as np

from ...analysis.declarations import Changes
from ...core import glossary as terms
from ...core.assessment import indicators
from ...core.assessment.indicators import REFERENCE_POINTS
from ...core.sampling import Fish
from ...files import LengthTable
from ...ui import (
    About,
    Axes,
    Drag,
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

_MOST_YEAR_LABELS = 4


class LengthIndicators(MethodWidget):
    """Lengths caught, against maturity, L∞ and the best size."""

    name = "length_indicators"
    title = "Length-based indicators"
    function = indicators.length_indicators
    headline = ("mean_over_lfm", "lc_over_l50", "lmax5_over_linf", "p_mature")
    sampling = Fish(no_jackknife="One fish more or less seldom moves a quantile.")
    suits = ("lengths",)
    examples = (Example("banded_grouper_indicators", linf=30.9, l50=18),)
    gives: ClassVar = {"length_frequency": "data"}
    takes: ClassVar = {
        "linf": "linf",
        "l50": "l50",
        "m_over_k": "m_over_k",
        "length_frequency": "data",
    }
    about = About(
        equations=(
            Equation(
                r"L_\mathrm{opt} = \dfrac{3 L_\infty}{3 + M/K}",
                "The length at which a cohort weighs most",
            ),
            Equation(
                r"L_{F=M} = \dfrac{L_\infty + 2 (M/K)\,L_c}{1 + 2 M/K}",
                "The mean length caught if fishing equals natural mortality",
            ),
        ),
        explanation=(
            "Six ratios ask whether young fish are spared, whether large fish are left, and "
            "whether the mean length is that of a stock fished for a good yield. Each is set "
            "against its reference point, year by year. Drag the lines of first capture, maturity "
            "and L∞ to see which verdicts rest on them."
        ),
        assumptions=(
            "Recruitment and mortality have been steady, and the sample is typical of the catch.",
            "The gear catches all fish above the length at first capture equally well.",
        ),
        bias=(
            "A gear that misses big fish fails both checks of large fish in a healthy stock, and "
            "a strong year class lowers every length. Too low an L∞ flatters the stock. The shares "
            "near the optimum and of large spawners cannot both be met."
        ),
        alternative="LBSPR fits a model to the same lengths, and gives limits.",
        citations=(references.ICES_2015, references.FROESE_2004),
    )

    data = TableInput(LengthTable(years="kept"), "Lengths", LENGTHS_MEANING)
    linf = Number(terms.LINF, span=linf_span)
    l50 = Number(indicators.L50, span=length_span)
    m_over_k = Number(terms.M_OVER_K, default=1.5, stock=True)
    lc = Number(
        indicators.LC.but(help=f"{indicators.LC.help} Leave it blank to find it for each year."),
        default=None,
        stock=True,
        span=length_span,
        follows_data=True,
    )

    def panels(self) -> Panels:
        return Panels(columns=2, widths=(5, 2))

    def conclusion(self, fit: indicators.LengthIndicators) -> str:
        year = list(fit.by_year)[-1]
        met = sum(fit.is_met(indicator, year) for indicator in REFERENCE_POINTS)
        side = "at or below" if fit.is_met(indicators.MEAN_OVER_LFM, year) else "above"
        return (
            f"The catch{f' of {year}' if year else ''} meets {met} of {len(REFERENCE_POINTS)} "
            f"reference points, and its mean length suggests fishing {side} natural mortality."
        )

    def draw(self, axes: Any, fit: indicators.LengthIndicators) -> None:
        lengths, verdicts = axes
        top = 1.08 * fit.counts.max()
        left, right, low, high = np.array([[0.9 * fit.lopt], [1.1 * fit.lopt], [0], [top]])
        marks.rectangles(
            lengths, left, right, low, high, color=theme.GREEN, alpha=0.2, label="Optimum ± 10%"
        )
        marks.bars(lengths, fit.mid, fit.counts, 0.92 * self.data.width, color=theme.SKY)
        for length, colour, style, label in (
            (fit.lc, theme.RED, "-", "First capture"),
            (self.l50, theme.PURPLE, "--", "Maturity"),
            (self.linf, theme.INK, ":", "L∞"),
        ):
            lengths.plot([length] * 2, [0, top], style, color=colour, label=label)
        year = list(fit.by_year)[-1]
        lengths.set(xlabel=self.label(terms.LENGTH), ylabel=f"Fish in {year}" if year else "Fish")
        _draw_verdicts(verdicts, fit)

    def on_click(self, panel: int, x: float, y: float) -> Changes:
        return self._move_nearest_line(x, x) if panel == 0 else {}

    def on_drag(self, drag: Drag) -> Changes:
        return self._move_nearest_line(drag.start_x, drag.x) if drag.panel == 0 else {}

    def _move_nearest_line(self, start: float, end: float) -> Changes:
        lines = {"lc": self.result.lc, "l50": self.l50, "linf": self.linf}
        nearest = min(lines, key=lambda name: abs(lines[name] - start))
        return {nearest: float(f"{end:.3g}")} if end > 0 else {}

    def readout(self, panel: int, x: float, y: float) -> str:
        years, rows = list(self.result.by_year.values()), list(REFERENCE_POINTS)
        if panel != 1 or not (0 <= round(x) < len(years) and 0 <= round(-y) < len(rows)):
            return ""
        term = rows[round(-y)]
        return f"{term.label}: {years[round(x)][term.name]:.2f}. {term.help}"


def _draw_verdicts(axes: Axes, fit: indicators.LengthIndicators) -> None:
    years = list(fit.by_year)
    met = np.array([[fit.is_met(term, year) for year in years] for term in REFERENCE_POINTS])
    size = float(np.clip(90 / len(years), 4, 13))
    for cells, marker, colour, label in (
        (met, "o", theme.BLUE, "Met"),
        (~met, "X", theme.RED, "Not met"),
    ):
        rows, columns = np.nonzero(cells)
        axes.plot(columns, -rows, marker, color=colour, markersize=size, label=label)
    places = np.arange(len(years))[:: -(len(years) // _MOST_YEAR_LABELS + 1)][::-1]
    marks.ticks(axes.xaxis, places, [str(years[i] or "All") for i in places])
    marks.ticks(axes.yaxis, -np.arange(len(met)), [term.label for term in REFERENCE_POINTS])
    axes.set(xlim=(-0.5, len(years) - 0.5), ylim=(0.5 - len(met), 0.5), xlabel="Year")
