from collections.abc import Mapping
from typing import Any, ClassVar

import numpy as np

from ...analysis.inputs import Span
from ...core import glossary as terms
from ...core import production
from ...core.production import SurplusYieldFit
from ...core.production.equilibrium import AVERAGING, COST, PRICE, Y_INF
from ...core.sampling import Series
from ...ui import About, Choice, Equation, Example, MethodWidget, Number, Panels, marks, theme
from .. import references
from ..hedging import are_wide, hedged
from .conclusions import DOUBTS, amount, at_equilibrium
from .yearly import catch_effort_input, drop_line, span_of, with_effort, year_points, years_left_out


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
        Example("red_snapper", averaging=2),
        Example("anchoveta_catch_effort"),
        Example("java_trawl", model="fox"),
        Example("gulf_of_thailand_trawl", model="asymptotic"),
        Example("simulated_decline"),
    )
    gives: ClassVar = {"catch_effort": "data"}
    takes: ClassVar = {"catch_effort": "data"}
    about = About(
        equations=(
            Equation(r"Y/f = a - b\,f", "Schaefer's line"),
            Equation(
                r"\mathrm{MSY} = \dfrac{a^2}{4b},\quad f_\mathrm{msy} = \dfrac{a}{2b}", "Its top"
            ),
            Equation(r"\ln(Y/f) = a - b\,f", "Fox's line"),
            Equation(
                r"\mathrm{MSY} = \dfrac{e^{a-1}}{b},\quad f_\mathrm{msy} = \dfrac{1}{b}", "Its top"
            ),
            Equation(r"Y = Y_\infty\,(1 - e^{-\alpha f})", "The asymptotic curve"),
            Equation(
                r"f_{0.1} = \dfrac{\ln 10}{\alpha}", "The effort that takes nine tenths of Y∞"
            ),
        ),
        explanation=(
            "More effort f thins the stock and lowers the catch Y per unit of it. A line through "
            "the yearly catch rates, multiplied by effort, is the yield curve. With a price and a "
            "cost, profit is the gap between that curve and the cost line: it is widest at the "
            "maximum economic yield (MEY), and an open fishery grows until it closes. A Y∞ that "
            "takes the line through the origin is set by a rule and has no errors, so its curve "
            "has no band."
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
        citations=(
            f"{references.PAULY_1984} Chapters 10 and 12, program FB 26.",
            references.SCHAEFER_1954,
            references.FOX_1970,
            references.RICKER_1973,
            references.POLACHECK_1993,
        ),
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
        "Highest yield from",
        {"origin": "Line via origin", "least_squares": "Least squares"},
        "Pauly varies Y∞ until the straightened curve meets the origin. Least squares fits the "
        "catches themselves.",
        when=lambda widget: widget.model == "asymptotic",
    )
    y_inf = Number(
        Y_INF.but(label="Trial highest yield Y∞", help="Try a Y∞ as in the book. Blank finds it."),
        default=None,
        follows_data=True,
        span=span_of("catch", 1.005, 1.5),
        when=lambda widget: widget.model == "asymptotic" and widget.asymptote == "origin",
    )
    averaging = Number(AVERAGING, default=1)
    price = Number(PRICE, default=None, stock=True, span=(0.1, 10))
    cost = Number(COST, default=None, stock=True, span=_cost_span)
    excluded = years_left_out()

    def on_receive(self, values: Mapping[str, Any]) -> dict[str, Any]:
        return with_effort(self, values)

    def panels(self) -> Panels:
        return Panels(columns=2, widths=(3, 2))

    def conclusion(self, fit: SurplusYieldFit) -> str:
        unit = self.unit(terms.MSY)
        if fit.curve is None:
            return (
                "These years fit no such yield curve, and cannot tell what the stock can sustain."
            )
        if fit.y_inf is not None and not are_wide(fit.y_inf_lower, fit.y_inf_upper):
            finding = f"the catch levels off near {amount(fit.y_inf, unit)} a year"
            if not fit.warnings:
                finding += ", if the stock was at equilibrium"
            return hedged(finding, fit, DOUBTS)
        if fit.msy_upper is None or are_wide(fit.msy_lower, fit.msy_upper):
            return "These years fix the yield curve too loosely to tell what the stock can sustain."
        return at_equilibrium(fit, unit)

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
            if (band := fit.rate_band(effort)) is not None:
                marks.band(yields, effort, *effort * np.array(band))
                marks.band(rates, effort, *band, label=None)
            for x, label, colour in (
                (fit.effort_msy, "Top (MSY)", theme.INK),
                (fit.effort_01, "Target effort f0.1", theme.INK),
                (fit.effort_mey, "Greatest profit", theme.GREEN),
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
        rates.set_ylabel("Catch per unit of effort")
