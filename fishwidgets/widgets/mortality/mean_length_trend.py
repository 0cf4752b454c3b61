import math
from functools import partial
from typing import Any, ClassVar

import numpy as np
import pandas as pd

from ...analysis.declarations import Changes
from ...analysis.inputs import Span
from ...core import glossary as terms
from ...core import mortality
from ...core.doubt import codes
from ...core.lengths import LengthFrequency
from ...core.mortality import MeanLengthTrendFit, length_trend
from ...core.sampling import Arguments, Resampler, Series
from ...core.terms import Term
from ...ui import (
    About,
    Drag,
    Equation,
    Example,
    MethodWidget,
    Number,
    Panels,
    Picks,
    TableInput,
    action,
    marks,
    theme,
)
from .. import references
from ..hedging import are_wide, hedged
from .conclusions import DOUBTS, dying
from .mean_length_table import MeanLengthTable

_HELD = ("change_year", "previous_change", "earliest_change")


class _WeightedYears(Series):
    """A year with few fish gets a larger error."""

    def resampler(self, arguments: Arguments, result: MeanLengthTrendFit) -> tuple[int, Resampler]:
        years = result.years[result.used]
        weights, n = np.sqrt(years["count"]), len(years)
        residuals = (years.mean_length - years.fitted) * weights
        pool = (residuals - residuals.mean()) * math.sqrt(n / (n - 2 * len(result.rates) + 1))

        def draw(random: np.random.Generator) -> Arguments:
            means = years.fitted + random.choice(pool, n) / weights
            data = years[["year", "count"]].assign(mean_length=means)
            return {"data": data, "l_prime": result.means.l_prime, "excluded": ()}

        return n, draw


def _lengths(widget: Any) -> pd.Series:
    data = widget.data
    if isinstance(data, LengthFrequency):
        return pd.Series(data.edges)
    return data["mean_length" if "mean_length" in data else "length"].fillna(0)


def _linf_span(widget: Any) -> Span:
    low, high = (1.05, 3.0) if _lengths(widget).name == "mean_length" else (0.8, 1.6)
    return low * _lengths(widget).max(), high * _lengths(widget).max()


def _l_prime_span(widget: Any) -> Span:
    lengths = _lengths(widget)
    return 0, lengths.median() if lengths.name == "mean_length" else 0.8 * lengths.max()


def _year_span(widget: Any) -> Span:
    data = widget.data
    years = [day.year for day in data.dates] if isinstance(data, LengthFrequency) else data["year"]
    return min(years, default=0), max(years, default=2) - 1


def _held(term: Term, changes: int) -> Number:
    return Number(
        term.but(help=f"{term.help} Blank lets the fit choose; drag it on the plot to hold it."),
        default=None,
        span=_year_span,
        follows_data=True,
        overrides=True,
        when=lambda widget: widget.changes >= changes,
    )


class MeanLengthTrend(MethodWidget):
    """Total mortality, and when it changed, from yearly mean lengths."""

    name = "mean_length_trend"
    title = "Mortality from a trend in mean length"
    function = mortality.mean_length_trend
    headline = ("z", "z_first", "change_year", "aic")
    sampling = _WeightedYears(
        observed=lambda fit: "mean_length",
        fitted=lambda fit: fit.years.fitted,
        points=lambda fit: fit.means.year[fit.used],
    )
    suits = ("lengths",)
    examples = (Example("simulated_mean_lengths", linf=80, k=0.2, l_prime=30),)
    gives: ClassVar = {"z": "z", "linf": "linf", "k": "k"}
    takes: ClassVar = {"linf": "linf", "k": "k"}
    about = About(
        equations=(
            Equation(
                r"Z = K\,\dfrac{L_\infty - \bar{L}}{\bar{L} - L'}",
                "Beverton and Holt's equation, at equilibrium",
            ),
            Equation(
                r"\bar{L} = L_\infty - (L_\infty - L')\,\dfrac{\sum N_a\,e^{-K a}}{\sum N_a}",
                "The mean length in any year",
            ),
        ),
        explanation=(
            "When mortality rises, the old fish take years to vanish, so the mean length L̄ lags "
            "and the equilibrium formula gives too low a Z. This fit follows the numbers N at each "
            "age a, counted from L′, through each step in Z, and finds the steps that best explain "
            "the means. Years weigh by their number of fish. The Results tab compares the numbers "
            "of changes."
        ),
        assumptions=(
            "Recruitment and growth have been steady, and Z was steady before the first year.",
            "All fish above L′ are equally easy to catch. L′ is full selection, not an L50.",
        ),
        bias=(
            "A strong year class or a smaller mesh also lowers the mean, and passes for a rise in "
            "Z. The limits take L∞ and K as exact."
        ),
        alternative="With an effort series, Then and others (2018) estimate M and F apart.",
        citations=(
            references.GEDAMKE_HOENIG_2006,
            references.BEVERTON_HOLT_1956,
            references.THEN_2018,
        ),
    )

    data = TableInput(
        MeanLengthTable(),
        "Lengths by year",
        "Each year's mean length and count of the fish above L′; or lengths with their dates.",
    )
    linf = Number(terms.LINF, span=_linf_span)
    k = Number(terms.K)
    l_prime = Number(terms.L_PRIME, span=_l_prime_span)
    changes = Number(length_trend.CHANGES, default=1)
    change_year = _held(length_trend.CHANGE_YEAR, 1)
    previous_change = _held(length_trend.PREVIOUS_CHANGE, 2)
    earliest_change = _held(length_trend.EARLIEST_CHANGE, 3)
    excluded = Picks("Years that are left out of the fit.")

    @action("Let the fit choose", when=lambda w: any(w.entries[n] is not None for n in _HELD))
    def release(self) -> Changes:
        """Let go of the years that are held."""
        return dict.fromkeys(_HELD)

    def panels(self) -> Panels:
        return Panels(rows=2, heights=(3, 2), share_x=True)

    def draw(self, axes: Any, fit: MeanLengthTrendFit) -> None:
        means, rates = axes
        year, mean, fish, _, _ = fit.means
        x = np.linspace(year[0], year[-1], 100)
        fitted, reach = fit.curve(x)
        marks.band(means, x, fitted - reach, fitted + reach)
        means.plot(x, fitted, color=theme.RED, label="Fit")
        areas = 70 + 230 * fish / fish.max()
        style: dict[str, Any] = {"alpha": 0.5, "lw": 0, "zorder": 0, "label": "Number of fish"}
        bubbles = partial(means.scatter, year, mean, areas, theme.SKY, **style)
        marks.still(means, np.array([year, mean, areas]).tobytes(), bubbles)
        marks.fitted_points(
            means,
            year,
            mean,
            keys=year,
            used=fit.used,
            describe=lambda i: f"{year[i]:g}: mean {mean[i]:.4g} of {fish[i]:g} fish",
        )
        margin = 0.2 * np.ptp(mean) + 0.01 * mean.max()
        means.set_ylim(mean.min() - margin, mean.max() + margin)
        means.set_ylabel(self.label(terms.LENGTH.but(label="Mean length")))

        ends = np.repeat([year[0], *fit.change_years, year[-1]], 2)[1:-1]
        equilibrium = fit.equilibrium_z
        rates.plot(year, equilibrium, "o", color=theme.GREY, ms=4, label="Z if at equilibrium")
        rates.plot(ends, np.repeat(fit.rates, 2), color=theme.INK, label="Fitted Z")
        if len(fit.change_years):
            middles = (fit.rates[:-1] + fit.rates[1:]) / 2
            rates.plot(fit.change_years, middles, "D", color=theme.ORANGE, label="Change")
        highest = min(np.nanmax([*fit.rates, *equilibrium]), 3 * np.nanmax(equilibrium))
        # In steps of a factor of two, so that the axis holds still while a slider moves.
        rates.set_ylim(0, 2 ** math.ceil(math.log2(1.05 * highest)))
        rates.set(xlabel="Year", ylabel=self.label(terms.Z.but(words="Mortality")))
        shown = np.arange(year[0], year[-1] + 1, max(1, math.ceil(np.ptp(year) / 10)))
        marks.ticks(rates.xaxis, shown, [f"{each:g}" for each in shown])

    def on_click(self, panel: int, x: float, y: float) -> Changes:
        return self._hold_nearest(x, x) if panel == 1 else {}

    def on_drag(self, drag: Drag) -> Changes:
        return self._hold_nearest(drag.start_x, drag.x)

    def _hold_nearest(self, start: float, end: float) -> Changes:
        """Holds the change that is nearest to `start` at `end`, short of any other that is held."""
        fit = self.outcome().result
        if fit is None or not len(fit.change_years):
            return {}
        nearest = int(np.abs(fit.change_years[::-1] - start).argmin())
        held = [self.entries[name] for name in _HELD[: self.changes]]
        later = [year - 0.1 for year in held[:nearest] if year is not None]
        earlier = [year + 0.1 for year in held[nearest + 1 :] if year is not None]
        first, last = fit.model.years[[0, -1]]
        year = np.clip(end, max([first, *earlier]), min([last - 0.1, *later]))
        return {_HELD[nearest]: round(float(year), 1)}

    def readout(self, panel: int, x: float, y: float) -> str:
        return f"Drag a change here to hold it at {x:.1f}." if panel == 1 and self.changes else ""

    def notices(self, fit: MeanLengthTrendFit) -> list[tuple[str, str]]:
        notices = super().notices(fit)
        if self.changes and all(self.entries[name] is None for name in _HELD):
            notices.append(("info", "Drag a change (◆) to another year to hold it there."))
        return notices

    def conclusion(self, fit: MeanLengthTrendFit) -> str:
        is_unfixed = {"z_at_bound", "not_fixed"} & set(codes(fit.warnings))
        if is_unfixed or are_wide(fit.z_lower, fit.z_upper):
            return "These mean lengths cannot fix the mortality of every period."
        if fit.change_year is None:
            return hedged(
                f"about {dying(fit.z)} of these fish die each year, if that never changed",
                fit,
                DOUBTS,
            )
        before = fit.rates[-2]
        when = f"in about {fit.change_year:.0f}"
        if self.change_year is not None:
            when = f"if it changed in {fit.change_year:g}"
        finding = (
            f"the share that dies each year {'rose' if fit.z > before else 'fell'} from "
            f"{dying(before)} to {dying(fit.z)} {when}"
        )
        return hedged(finding, fit, DOUBTS)
