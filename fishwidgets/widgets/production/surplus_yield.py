from typing import Any, ClassVar

import numpy as np

from ...analysis.inputs import Span
from ...core import glossary as terms
from ...core import production
from ...core.production import SurplusYieldFit
from ...core.production.equilibrium import AVERAGING, COST, PRICE, Y_INF
from ...core.sampling import Series
from ...ui import About, Choice, Example, MethodWidget, Number, Panels, theme
from ..common import PAULY
from .yearly import catch_effort_input, drop_line, span_of, year_points, years_left_out


def _cost_span(widget: Any) -> Span:
    fished = widget.data[widget.data["effort"] > 0].dropna()
    best_rate = max(fished["catch"] / fished["effort"], default=0)
    best_earnings = abs(widget.price or 1) * best_rate or 1
    return 0.02 * best_earnings, best_earnings


class SurplusYield(MethodWidget):
    """MSY from catch and effort, taking each year as an equilibrium."""

    name = "surplus_yield"
    title = "Equilibrium surplus yield"
    function = production.surplus_yield
    headline = (
        "msy",
        "effort_msy",
        "y_inf",
        "effort_01",
        "yield_01",
        "r2",
        "effort_mey",
        "effort_open_access",
    )
    sampling = Series(
        points=lambda fit: fit.series.year[fit.used],
        observed=lambda fit: "catch",
        fitted=lambda fit: fit.fitted_catch,
    )
    suits = ("catch_effort",)
    examples = (
        Example("anchoveta_catch_effort"),
        Example("java_trawl", model="fox"),
        Example("red_snapper", averaging=2),
        Example("gulf_of_thailand_trawl", model="asymptotic"),
        Example("simulated_decline"),
    )
    gives: ClassVar = {"catch_effort": "data"}
    takes: ClassVar = {"catch_effort": "data"}
    about = About(
        equations=(
            "Y/f = a − b f,   MSY = a^{2} / 4b at f = a / 2b   (Schaefer, eq. 10.13)",
            "ln(Y/f) = a − b f,   MSY = e^{a − 1} / b at f = 1 / b   (Fox, eq. 10.16)",
            "Y = Y∞ (1 − e^{−α f}),   f_{0.1} = ln 10 / α   (asymptotic, eq. 12.10)",
        ),
        explanation=(
            "More effort f thins the stock and lowers the catch rate Y/f. A line through the "
            "yearly catch rates, multiplied by effort, is the yield curve. With a price and a "
            "cost, profit is the gap between that curve and the cost line: it is widest at MEY, "
            "and an open fishery grows until it closes."
        ),
        assumptions=(
            "The stock adjusts to each year's effort within that year.",
            "A unit of effort has always taken the same share of the stock.",
            "The catch is the whole catch of one stock, or of a steady mix of species.",
        ),
        bias=(
            "While a stock is being fished down, part of each catch is capital and not surplus, so "
            "MSY and its effort come out too high: MSY by about 50% in a simulated stock with r = 0.4, "
            "with limits that never hold the truth. Averaging effort and geometric-mean regression "
            "do not cure this. Effort is on both axes, which inflates r² and narrows the limits."
        ),
        alternative=(
            "The biomass dynamic model (Polacheck, Hilborn and Punt 1993) takes the same data and "
            "assumes no equilibrium."
        ),
        citations=(f"{PAULY} Chapters 10 and 12, program FB 26.",),
    )

    data = catch_effort_input()
    model = Choice(
        "Model",
        {"schaefer": "Schaefer", "fox": "Fox", "asymptotic": "Asymptotic"},
        "A parabola, a dome with a long tail, or a flat top for a mix of species.",
    )
    regression = Choice(
        "Regression",
        {"gm": "Geometric mean", "ols": "Ordinary"},
        "Pauly uses the geometric mean, whose line is steeper when the points are scattered.",
        when=lambda widget: widget.model != "asymptotic",
    )
    asymptote = Choice(
        "Y∞ from",
        {"origin": "Line via origin", "least_squares": "Least squares"},
        "Pauly varies Y∞ until the straightened curve meets the origin. Least squares fits the "
        "catches themselves.",
        when=lambda widget: widget.model == "asymptotic",
    )
    y_inf = Number(
        Y_INF.but(label="Trial Y∞", help="Try a Y∞ as in the book. Blank finds it."),
        default=None,
        follows_data=True,
        span=span_of("catch", 1.005, 1.5),
        when=lambda widget: widget.model == "asymptotic" and widget.asymptote == "origin",
    )
    averaging = Number(AVERAGING, default=1)
    price = Number(PRICE, default=None, stock=True, span=(0.1, 10))
    cost = Number(COST, default=None, stock=True, span=_cost_span)
    excluded = years_left_out()

    def panels(self) -> Panels:
        return Panels(columns=2, widths=(3, 2))

    def conclusion(self, fit: SurplusYieldFit) -> str:
        if fit.curve is None or fit.fished_down:
            return ""
        return (
            "Equilibrium fits overestimate MSY while a stock is being fished down. Send the data "
            "to the biomass dynamic model to compare."
        )

    def draw(self, axes: Any, fit: SurplusYieldFit) -> None:
        yields, rates = axes
        series, effort = fit.series, fit.efforts

        def detail(i: int) -> str:
            mean = f" (drawn at the mean, {fit.mean_effort[i]:.4g})" if self.averaging > 1 else ""
            return f"catch {series.catch[i]:g}, effort {series.effort[i]:g}{mean}"

        for panel, y in ((yields, series.rate * fit.mean_effort), (rates, series.rate)):
            year_points(panel, fit.mean_effort, y, series.year, fit, detail)
        if fit.curve is not None:
            yields.plot(effort, fit.curve(effort), color=theme.RED, label="Equilibrium")
            rates.plot(effort, fit.curve.rate(effort), color=theme.RED)
            for x, label, colour in (
                (fit.effort_msy, "MSY", theme.INK),
                (fit.effort_01, "f0.1", theme.INK),
                (fit.effort_mey, "MEY", theme.GREEN),
                (fit.effort_open_access, "Open access", theme.PURPLE),
            ):
                if x is not None:
                    drop_line(yields, x, float(fit.curve(x)), label, colour)
            if fit.cost_over_price is not None:
                end = min(effort[-1], 1.1 * fit.curve(effort).max() / fit.cost_over_price)
                line = np.array([0, end])
                yields.plot(
                    line, line * fit.cost_over_price, "--", color=theme.ORANGE, label="Cost / price"
                )
        for panel in axes:
            panel.set_xlim(left=0)
            panel.set_ylim(bottom=0)
            panel.set_xlabel(self.label(terms.EFFORT))
        yields.set_ylabel(self.label(terms.CATCH))
        rates.set_ylabel("Catch / effort")
