from collections.abc import Mapping
from typing import Any, ClassVar

import numpy as np

from ...core import production
from ...core.doubt import codes
from ...core.production import StockRecruitmentFit
from ...core.production.recruitment import AT_SPAWNERS, LAG, RECRUITS, SPAWNERS, VIRGIN_SPAWNERS
from ...core.production.recruitment_curves import Ricker
from ...core.sampling import Series
from ...ui import (
    About,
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
from .recruit_table import RecruitTable
from .yearly import drop_line, span_of, year_points, years_left_out


class StockRecruitment(MethodWidget):
    """How the number of recruits depends on the parent stock."""

    name = "stock_recruitment"
    title = "Stock and recruitment"
    function = production.stock_recruitment
    headline = ("alpha", "beta", "max_recruits", "ricker_a", "predicted_mean")
    sampling = Series(
        points=lambda fit: fit.year[fit.used],
        observed=lambda fit: "recruits",
        fitted=lambda fit: fit.fitted_as_listed,
    )
    suits = ("catch_at_age",)
    examples = (
        Example("simulated_recruitment", model="ricker"),
        Example("false_trevally_recruitment", model="ricker", virgin_spawners=2660),
        Example("sea_bream_recruitment", excluded=[1956], estimator="regression"),
    )
    gives: ClassVar = {
        "ricker_a": "ricker_a",
        "recruit_curve": "recruit_curve",
        "recruit_alpha": "alpha",
        "recruit_beta": "beta",
        "sd_log_recruits": "sd_log_recruits",
    }
    takes: ClassVar = {"spawners_recruits": "data"}
    about = About(
        equations=(
            Equation(r"R = \dfrac{1}{\alpha + \beta/P}", "Beverton and Holt's curve"),
            Equation(r"P/R = \beta + \alpha\,P", "The same, straightened"),
            Equation(r"R = \alpha\,P\,e^{-\beta P}", "Ricker's curve"),
            Equation(r"\ln(R/P) = \ln\alpha - \beta\,P", "The same, straightened"),
            Equation(r"R = P\,e^{a\,(1 - P/P_r)},\quad a = \beta\,P_r", "Ricker's second form"),
        ),
        explanation=(
            "Beverton and Holt's curve levels off; Ricker's falls again when spawners P are many. "
            "Both are fitted by least squares on ln R, which gives the geometric mean of recruits "
            "R; the book's line for Beverton and Holt gives the harmonic mean. A factor raises "
            "each to the long-run average. Recruits above the replacement line are a surplus that "
            "can be caught; the line meets the curve at the stock Pr. The band is that of the "
            "fitted curve, and single years scatter far more widely."
        ),
        assumptions=(
            "The lag pairs spawners with their own young.",
            "Spawners are known without error.",
            "The environment varies from year to year, but has no trend.",
        ),
        bias=(
            "Error in the spawners hides the relation, and makes small stocks look productive. "
            "Spawners are on both axes of each regression, so r² can be high with no relation."
        ),
        alternative=(
            "The book's regression of P/R on P is a choice, and is drawn beside the lognormal fit. "
            "Poor years dominate it, so its α and β tend to be too high."
        ),
        citations=(
            f"{references.PAULY_1984} Chapter 9, programs FB 24 and FB 25.",
            references.BEVERTON_HOLT_1957,
            references.RICKER_1954,
        ),
    )

    data = TableInput(
        RecruitTable(),
        "Spawners and recruits",
        "One row for each year: the parent stock, and the recruits that it produced. If recruits "
        "stand in the year in which they recruit, set the lag.",
    )
    model = Choice(
        "Curve",
        {"beverton_holt": "Beverton-Holt", "ricker": "Ricker"},
        "A curve that levels off, or one with a top.",
    )
    estimator = Choice(
        "Fitted by",
        {"lognormal": "Lognormal errors", "regression": "Book's regression"},
        "Least squares on ln R, or the straight line of spawners / recruits on spawners.",
        formerly="regression",
        when=lambda widget: widget.model == "beverton_holt",
    )
    lag = Number(LAG, default=None, follows_data=True, formerly=0)
    at_spawners = Number(
        AT_SPAWNERS, default=None, follows_data=True, span=span_of("spawners", 0.01, 1.1)
    )
    same_units = Flag(
        "Same units", "Recruits are in the unit of spawners, so the replacement line is R = P."
    )
    virgin_spawners = Number(
        VIRGIN_SPAWNERS,
        default=None,
        stock=True,
        span=span_of("spawners", 0.5, 2),
        when=lambda widget: not widget.same_units,
    )
    excluded = years_left_out()

    def on_receive(self, values: Mapping[str, Any]) -> dict[str, Any]:
        """The rows arrive paired by year class."""
        return {"data": values["spawners_recruits"], "lag": 0}

    def conclusion(self, fit: StockRecruitmentFit) -> str:
        found, unit = codes(fit.warnings), self.unit(SPAWNERS)
        if "level_recruitment" in found:
            return "These years cannot tell how few spawners are too few: recruits show no fall."
        if "no_ceiling" in found:
            return "These years cannot tell where recruits level off: they keep rising."
        if fit.curve is None or "shape_not_fixed" in found:
            return "These years cannot tell how the number of recruits depends on the spawners."
        if isinstance(fit.curve, Ricker):
            top = amount(fit.spawners_at_max or 0, unit)
            finding = f"recruits are most numerous at a spawning stock near {top}"
        elif fit.beta_lower == 0:
            return "These years cannot tell how few spawners are too few: any fall may be chance."
        else:
            half = fit.curve.half_ceiling()
            finding = f"recruits fall to half of their ceiling at a spawning stock near {amount(half, unit)}"
            if half < fit.spawners[fit.used].min():
                finding += ", below any seen"
        if are_wide(fit.alpha_lower, fit.alpha_upper) or are_wide(fit.beta_lower, fit.beta_upper):
            return f"At face value {finding}, but these years fix the curve only loosely."
        return hedged(finding, fit, DOUBTS)

    def panels(self) -> Panels:
        return Panels(columns=2, widths=(3, 2))

    def draw(self, axes: Any, fit: StockRecruitmentFit) -> None:
        curves, straight = axes
        ricker, sizes = self.model == "ricker", fit.stock_sizes

        def detail(i: int) -> str:
            return f"{fit.spawners[i]:g} spawners, {fit.recruits[i]:g} recruits"

        for panel, y in ((curves, fit.recruits), (straight, fit.ordinate)):
            year_points(panel, fit.spawners, y, fit.year, fit, detail)
            panel.set_xlabel(self.label(SPAWNERS))
        ends = np.array([0, fit.spawners[fit.used].max()])
        by_lognormal = not ricker and self.estimator == "lognormal"
        if by_lognormal and fit.curve is not None:
            straight.plot(ends, fit.curve.beta + fit.curve.alpha * ends, color=theme.RED)
            straight.plot(ends, fit.line(ends), "-.", color=theme.GREEN, label="Book's regression")
        else:
            straight.plot(ends, fit.line(ends), color=theme.RED)
        along = np.linspace(ends[0], ends[1], 25)
        marks.band(straight, along, *fit.straightened_band(along), label=None)
        if fit.curve is not None and fit.mean_factor is not None:
            recruits = fit.curve(sizes)
            label = "Geometric mean" if ricker or by_lognormal else "Harmonic mean"
            lower, upper = fit.band(sizes)
            marks.band(curves, sizes, lower, np.minimum(upper, 10 * np.nanmax(fit.recruits)))
            curves.plot(sizes, recruits, color=theme.RED, label=label)
            curves.plot(
                sizes, recruits * fit.mean_factor, "--", color=theme.ORANGE, label="Long-run mean"
            )
        if by_lognormal and fit.linearised is not None:
            curves.plot(sizes, fit.linearised(sizes), "-.", color=theme.GREEN)
        elif not (ricker or by_lognormal) and fit.lognormal is not None:
            curves.plot(sizes, fit.lognormal(sizes), "-.", color=theme.GREEN, label="Lognormal fit")
        if fit.replacement is not None and fit.replacement_slope is not None:
            line = np.array([0, 1.1 * fit.replacement])
            curves.plot(line, line * fit.replacement_slope, color=theme.GREY, label="Replacement")
        if fit.predicted_mean is not None:
            drop_line(curves, self.at_spawners, fit.predicted_mean, "Predicted")
        for panel in axes:
            panel.set_xlim(left=0)
        curves.set_ylim(bottom=0)
        curves.set_ylabel(self.label(RECRUITS))
        straight.set_ylabel("Log of recruits per spawner" if ricker else "Spawners per recruit")
