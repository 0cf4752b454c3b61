import math
from typing import Any, ClassVar

import numpy as np
import pandas as pd
from matplotlib.patches import Polygon

from ...analysis.declarations import Changes
from ...analysis.inputs import Span
from ...core import glossary as terms
from ...core import mortality
from ...core.lengths import LengthFrequency
from ...core.mortality import MeanLengthTrendFit, length_trend
from ...core.sampling import Arguments, Resampler, Series
from ...core.terms import Term
from ...files.display import readable
from ...ui import (
    About,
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
        term.but(help=f"{term.help} Blank lets the fit choose; a click on the Z plot holds it."),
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
            "Z = K (L∞ − mean) / (mean − L′)   (at equilibrium; Beverton and Holt)",
            "mean = L∞ − (L∞ − L′) Σ N_{age} e^{−K age} / Σ N_{age}   (age counted from L′)",
        ),
        explanation=(
            "When mortality rises, the old fish take years to vanish, so the mean length lags and "
            "the equilibrium formula gives too low a Z. This fit follows the numbers at age "
            "through each step in Z, and finds the steps that best explain the means. Years weigh "
            "by their number of fish. The Results tab compares the numbers of changes."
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
            "Gedamke, T. and J.M. Hoenig. 2006. Estimating mortality from mean length data in "
            "nonequilibrium situations. Transactions of the American Fisheries Society 135: 476–487.",
        ),
    )

    data = TableInput(
        MeanLengthTable(),
        "Lengths by year",
        "Each year's mean length and count of the fish above L′; or lengths with their dates.",
    )
    linf = Number(terms.LINF, span=_linf_span)
    k = Number(terms.K)
    l_prime = Number(terms.L_PRIME.but(label="Fully caught from L′"), span=_l_prime_span)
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
        x = np.linspace(year[0], year[-1], 160)
        fitted, reach = fit.curve(x)
        if np.isfinite(reach).all():
            band = marks.outline(x, fitted - reach, fitted + reach)
            means.add_artist(Polygon(band, color=theme.RED, alpha=0.15, lw=0, label="95% band"))
        means.plot(x, fitted, color=theme.RED, label="Fit")
        areas = 70 + 230 * fish / fish.max()
        means.scatter(year, mean, areas, theme.SKY, alpha=0.5, lw=0, label="Number of fish")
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
        means.set_ylabel(self.label(terms.LENGTH.but(label="Mean")))

        ends = np.repeat([year[0], *fit.change_years, year[-1]], 2)[1:-1]
        equilibrium = fit.years.equilibrium_z
        rates.plot(year, equilibrium, "o", color=theme.GREY, ms=4, label="Z if at equilibrium")
        rates.plot(ends, np.repeat(fit.rates, 2), color=theme.INK, label="Fitted Z")
        highest = min(max(fit.rates.max(), equilibrium.max()), 3 * equilibrium.max())
        # In steps of a factor of two, so that the axis holds still while a slider moves.
        rates.set_ylim(0, 2 ** math.ceil(math.log2(1.05 * highest)))
        rates.set(xlabel="Year", ylabel=self.label(terms.Z))
        shown = np.arange(year[0], year[-1] + 1, max(1, math.ceil(np.ptp(year) / 10)))
        marks.ticks(rates.xaxis, shown, [f"{each:g}" for each in shown])

    def on_click(self, panel: int, x: float, y: float) -> Changes:
        fit = self.outcome().result
        if panel != 1 or fit is None or not len(fit.change_years):
            return {}
        nearest = int(np.abs(fit.change_years[::-1] - x).argmin())
        first, last = fit.model.years[[0, -1]]
        return {_HELD[nearest]: round(float(np.clip(x, first, last - 0.1)), 1)}

    def conclusion(self, fit: MeanLengthTrendFit) -> str:
        deaths = f"{-math.expm1(-fit.z):.0%} of these fish die each year"
        if fit.change_year is None:
            return f"With no change in mortality, {deaths}."
        before = fit.rates[-2]
        return (
            f"Z {'rose' if fit.z > before else 'fell'} from {readable(before)} to "
            f"{readable(fit.z)} about {fit.change_year:.0f}, so that {deaths}."
        )
