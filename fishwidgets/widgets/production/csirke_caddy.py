from typing import Any

import numpy as np

from ...core import glossary as terms
from ...core import production
from ...core.doubt import codes
from ...core.production import CsirkeCaddyFit
from ...core.production.terms import B_INF
from ...core.production.total_mortality import FULL_LENGTH, VIRGIN_RATE
from ...core.sampling import Series
from ...files import Column, ColumnTable
from ...files.display import readable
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
from ..hedging import are_wide, hedged
from .conclusions import DOUBTS, at_equilibrium
from .yearly import OPTIONAL_EFFORT, OPTIONAL_INDEX, YEAR, drop_line, year_points, years_left_out


def _fits_rate(widget: Any) -> bool:
    return bool(widget.relation == "catch_rate")


def _has_only_z_over_k(widget: Any) -> bool:
    return widget.data is not None and "z" not in widget.data


class CsirkeCaddy(MethodWidget):
    """MSY and M from catch and total mortality, with no need of effort."""

    name = "csirke_caddy"
    title = "Csirke and Caddy"
    function = production.csirke_caddy
    headline = ("msy", "z_msy", "z_over_k_msy", "m", "m_over_k", "f_msy", "mean_length_msy", "r2")
    sampling = Series(
        points=lambda fit: fit.year[fit.used],
        observed=lambda fit: fit.response.column,
        fitted=lambda fit: fit.fitted * fit.response.divisor,
        coefficients=3,
    )
    suits = ("catch_effort",)
    examples = (
        Example("simulated_catch_on_z"),
        Example("shorthead_anchovy", excluded=[1978]),
        Example("simulated_catch_rate_on_z", relation="catch_rate", virgin_rate=50, b_inf=1000),
    )
    about = About(
        equations=(
            Equation(r"Y = a + b_1\,Z + b_2\,Z^2", "The parabola; Z/K can stand for Z"),
            Equation(r"U = a - b\,Z", "The line"),
            Equation(
                r"M = \dfrac{a - U_\infty}{b},\quad F_\mathrm{msy} = \dfrac{U_\infty}{2b}",
                "What the line gives",
            ),
        ),
        explanation=(
            "Total mortality Z rises with fishing, so it can stand in for effort in Schaefer's "
            "parabola. The catch Y is zero where Z is M, and greatest at the top. With only a catch "
            "rate U, a straight line gives M where it reaches the unfished rate U∞."
        ),
        assumptions=(
            "The stock is in equilibrium with each year's mortality.",
            "M is the same in every year.",
            "Z is known without error, over a range that spans the top of the parabola.",
        ),
        bias=(
            "Like every equilibrium fit, it overestimates MSY while a stock is being fished down: by "
            "about 50% in a simulated stock with r = 0.4, with limits that never hold the truth. M "
            "is an extrapolation. The book's example rests on leaving out the highest catch."
        ),
        alternative="With effort or an index, the biomass dynamic model assumes no equilibrium.",
        citations=(
            references.CSIRKE_CADDY_1983,
            f"{references.PAULY_1984} Chapter 10, program FB 28.",
            references.SCHAEFER_1954,
        ),
    )

    data = TableInput(
        ColumnTable(
            YEAR,
            Column(terms.CATCH, required=False, blank="missing"),
            Column(terms.Z, ("total mortality", "mortality"), required=False, blank="missing"),
            Column(terms.Z_OVER_K, ("zk",), required=False, blank="missing"),
            OPTIONAL_INDEX,
            OPTIONAL_EFFORT,
            key="year",
        ),
        "Catch and mortality",
        "One row for each year: Z or Z/K, and the total catch in weight or a catch rate.",
    )
    relation = Choice(
        "Data fitted",
        {"catch": "Catch", "catch_rate": "Catch rate"},
        "A parabola through the catches, or a line through the catch rates.",
    )
    virgin_rate = Number(VIRGIN_RATE, default=None, stock=True, when=_fits_rate)
    b_inf = Number(B_INF, default=None, stock=True, when=_fits_rate)
    linf = Number(terms.LINF, default=None, stock=True, span=(5, 100), when=_has_only_z_over_k)
    full_length = Number(
        FULL_LENGTH, default=None, stock=True, span=(1, 50), when=_has_only_z_over_k
    )
    excluded = years_left_out()

    def conclusion(self, fit: CsirkeCaddyFit) -> str:
        is_unfixed = {"no_meaning", "not_fixed"} & set(codes(fit.warnings))
        if is_unfixed or are_wide(fit.msy_lower, fit.msy_upper):
            return "These years fix the curve too loosely to tell what the stock can sustain."
        if fit.msy is not None:
            return at_equilibrium(fit, self.unit(terms.MSY))
        best = readable(fit.z_msy or fit.z_over_k_msy)
        finding = f"at equilibrium the yield is greatest where {fit.axis.label} is about {best}"
        return hedged(finding, fit, DOUBTS)

    def draw(self, axes: Axes, fit: CsirkeCaddyFit) -> None:
        x, y = fit.mortality, fit.response.index
        year_points(axes, x, y, fit.year, fit, lambda i: f"{y[i]:.4g} at {fit.axis.label} {x[i]:g}")
        natural, best = fit.m or fit.m_over_k, fit.z_msy or fit.z_over_k_msy
        marked = [*x[fit.used], *(mark for mark in (natural, best) if mark)]
        span = np.linspace(min(marked), 1.05 * max(marked), 80)
        axes.plot(span, fit.curve(span), color=theme.RED, label="Fitted")
        marks.band(axes, span, *fit.band(span))
        if best:
            drop_line(axes, best, float(fit.curve(best)), "Top (MSY)")
        if natural:
            height = float(fit.curve(natural))
            axes.plot(natural, height, "s", color=theme.GREEN, clip_on=False, label="No fishing")
        axes.set_ylim(bottom=0)
        axes.set_xlabel(self.label(fit.axis))
        axes.set_ylabel("Catch rate" if _fits_rate(self) else self.label(terms.CATCH))
