from typing import Any, ClassVar

import numpy as np

from ...analysis.declarations import Changes
from ...core import glossary as terms
from ...core import yields
from ...core.arrays import Floats
from ...core.sampling import NoSampling
from ...core.terms import Term
from ...core.yields import RelativeYieldCurve
from ...core.yields.relative import LC_OVER_LINF, PROBABILITY, SELECTION_RANGE
from ...files import Column, ColumnTable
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
from . import conclusions
from .surface_plot import draw_surface

_AZIMUTH = Term("", "Turn", "°", "Turns the surface; you can also drag it.", span=(-180, 180))
_ELEVATION = Term("", "Tilt", "°", "The angle from which the surface is seen.", span=(0, 90))
_E_LABEL, _SIZE_LABEL = "Exploitation rate E", "First capture Lc/L∞"
_REFERENCE_POINTS = (
    ("e_max", "Peak, Emax", "^", theme.RED),
    ("e_01", "Near peak, E0.1", "D", theme.ORANGE),
    ("e_at_f01", "Cautious, F0.1", "s", theme.PURPLE),
)


def _tabled(widget: "RelativeYield") -> bool:
    return widget.selection == "table"


def _turnable(widget: "RelativeYield") -> bool:
    return widget.plot == "surface"


class RelativeYield(MethodWidget):
    """Yield and biomass against exploitation and size at first capture."""

    name = "relative_yield"
    title = "Relative yield per recruit"
    function = yields.relative_yield
    headline = ("e_max", "e_01", "e_at_f01", "e_05", "relative_yield", "biomass_ratio")
    sampling = NoSampling()
    suits = ("parameters",)
    examples = (
        Example("swordfish", m_over_k=1.9, lc_over_linf=0.38),
        Example("assumed_ogive", m_over_k=1.5, linf=40, selection="table", lc_over_linf=0.4),
    )
    takes: ClassVar = {name: name for name in ("m_over_k", "lc_over_linf", "e", "linf", "ogive")}
    about = About(
        equations=(
            Equation(
                r"Y'/R = E\,U^{M/K} \left(1 - \frac{3U}{1+m} + \frac{3U^2}{1+2m} - \frac{U^3}{1+3m}\right)",
                "Relative yield per recruit",
            ),
            Equation(r"U = 1 - L_c / L_\infty", "Growth still to come at first capture"),
            Equation(r"m = (1 - E) / (M/K)", "Growth over total mortality"),
        ),
        explanation=(
            "Y′/R is the lifetime yield of one recruit as a fraction of W∞; B/B₀ is the share of "
            "the unfished, exploitable biomass that is left. E0.1 is where the slope of yield "
            "against E falls to a tenth of its first value. The classical F0.1 takes that slope "
            "against F, and is always lower. Under an ogive, each length class is fished at its "
            "probability of capture times F. The curves are calculated, not fitted, so they have "
            "no confidence band."
        ),
        assumptions=(
            "The stock is in a steady state, and recruitment does not depend on spawners.",
            "Growth follows von Bertalanffy's curve, and weight is length cubed.",
            "M is the same at all sizes.",
        ),
        bias=(
            "The model cannot show recruitment overfishing, so Emax is unsafe as a target, above "
            "all when M/K is high. The Pauly-Soriano sum understates yield at high E."
        ),
        alternative="The spawning potential ratio (SPR) tracks the spawners that yield per recruit ignores.",
        citations=(
            f"{references.PAULY_1984} Chapter 8.",
            references.GAYANILO_2005,
            references.BEVERTON_HOLT_1966,
            references.PAULY_SORIANO_1986,
        ),
    )

    ogive = TableInput(
        ColumnTable(
            Column(terms.LENGTH_LOWER, ("length",)), Column(PROBABILITY), key="length_lower"
        ),
        "Selection ogive",
        "The probability of capture, from 0 to 1, in each length class, by its lower limit. The "
        "last class runs to L∞.",
        selects={"selection": "table"},
        when=_tabled,
    )
    m_over_k = Number(terms.M_OVER_K)
    lc_over_linf = Number(LC_OVER_LINF, when=lambda widget: not _tabled(widget))
    linf = Number(terms.LINF, when=_tabled)
    e = Number(terms.E.but(words="Present exploitation"), default=None, stock=True)
    selection = Choice(
        "Selection",
        {"knife_edge": "Knife-edge", "logistic": "Logistic ogive", "table": "Ogive from a table"},
        "Whether the gear keeps all fish above Lc and none below, or more and more with length.",
    )
    selection_range = Number(
        SELECTION_RANGE, default=0.1, when=lambda widget: widget.selection == "logistic"
    )
    ogive_sum = Choice(
        "Sum over classes",
        {"exact": "Exact", "pauly_soriano": "Pauly-Soriano"},
        "The Pauly-Soriano sum is the approximation in the FiSAT II guide.",
        when=lambda widget: widget.selection != "knife_edge",
    )
    plot = Choice(
        "Plot",
        {"curves": "Curves", "isopleths": "Contour map", "surface": "3-D surface"},
        "Curves hold Lc as it is. The contour map (isopleths) and the surface vary it too.",
        view=True,
    )
    quantity = Choice(
        "Showing",
        {"yield": "Yield", "biomass": "Biomass"},
        "What the colours and the height stand for.",
        view=True,
        when=lambda widget: widget.plot != "curves",
    )
    floor = Flag(
        "Map on the floor", "Draw the surface's contour map beneath it.", view=True, when=_turnable
    )
    ceiling = Flag(
        "Map on the ceiling",
        "Draw the surface's contour lines above it.",
        view=True,
        when=_turnable,
    )
    azimuth = Number(_AZIMUTH, default=-125.0, view=True, when=_turnable)
    elevation = Number(_ELEVATION, default=28.0, view=True, when=_turnable)

    def conclusion(self, model: RelativeYieldCurve) -> str:
        return conclusions.of_relative_yield(model, self.e)

    def panels(self) -> Panels:
        return Panels(columns=2) if self.plot == "curves" else Panels(three_d=_turnable(self))

    def draw(self, axes: Any, model: RelativeYieldCurve) -> None:
        if self.plot == "curves":
            self._draw_curves(axes[0], axes[1], model)
        elif self.plot == "isopleths":
            self._draw_isopleths(axes, model)
        else:
            self._draw_surface(axes, model)

    def _draw_curves(self, yields: Axes, biomass: Axes, model: RelativeYieldCurve) -> None:
        e = np.linspace(0, 1, 101)
        yields.plot(e, model.yield_at(e), color=theme.BLUE)
        biomass.plot(e, model.biomass_at(e), color=theme.BLUE)
        for name, label, marker, colour in _REFERENCE_POINTS:
            rate = getattr(model, name)
            rates = [] if rate is None else [rate]
            yields.plot(
                rates, model.yield_at(rates), marker, color=colour, markersize=9, label=label
            )
        biomass.plot(
            [model.e_05 or np.nan],
            [0.5],
            "o",
            color=theme.GREEN,
            markersize=9,
            label="Half left, E0.5",
        )
        for panel, label in (
            (yields, "Relative yield per recruit Y′/R"),
            (biomass, "Biomass left, B/B₀"),
        ):
            if self.e is not None:
                panel.axvline(
                    self.e, color=theme.INK, linestyle=":", linewidth=1.5, label="Present E"
                )
            panel.set_xlim(0, 1)
            panel.set_ylim(bottom=0)
            panel.set_xlabel(_E_LABEL)
            panel.set_ylabel(label)

    def _percentages(self, model: RelativeYieldCurve) -> tuple[Floats, str]:
        if self.quantity == "biomass":
            return 100 * model.biomass_surface, "Biomass left (% of unfished)"
        return 100 * model.yield_surface / model.yield_surface.max(), "Yield (% of the highest)"

    def _draw_isopleths(self, axes: Axes, model: RelativeYieldCurve) -> None:
        values, label = self._percentages(model)
        marks.isopleths(axes, *model.grid, values.clip(min=0))
        marks.colour_scale(axes, 0, 100, label)
        axes.axhline(model.lc_over_linf, color=theme.RED, label="Present size at capture")
        if self.e is not None:
            axes.plot(
                self.e,
                model.lc_over_linf,
                "o",
                color=theme.RED,
                markeredgecolor="white",
                markersize=11,
                label="Present E",
            )
        axes.set(xlim=(0, 1), ylim=(0.05, 0.95), xlabel=_E_LABEL, ylabel=_SIZE_LABEL)

    def _draw_surface(self, axes: Any, model: RelativeYieldCurve) -> None:
        values, label = self._percentages(model)
        rates = model.grid[0]
        along = (
            model.biomass_at(rates)
            if self.quantity == "biomass"
            else model.yield_at(rates) / model.yield_surface.max()
        )
        draw_surface(axes, *model.grid, values, floor=self.floor, ceiling=self.ceiling)
        axes.plot(
            rates,
            np.full_like(rates, model.lc_over_linf),
            100 * along,
            color=theme.RED,
            zorder=10,
            label="Present size at capture",
        )
        axes.set(xlim=(0, 1), ylim=(0, 1), xlabel=_E_LABEL, ylabel=_SIZE_LABEL, zlabel=label)
        axes.view_init(self.elevation, self.azimuth)

    def readout(self, panel: int, x: float, y: float) -> str:
        model, c = self.result, None if self.plot == "curves" else y
        place = f"E {x:.2f}" + ("" if c is None else f", Lc/L∞ {c:.2f}")
        caught, left = model.yield_at([x], c)[0], model.biomass_at([x], c)[0]
        return f"{place}: yield Y′/R {caught:.3g}, biomass B/B₀ {left:.2f}"

    def on_click(self, panel: int, x: float, y: float) -> Changes:
        """Adopt the exploitation rate and, on the isopleths, the size at first capture."""
        if self.plot == "isopleths" and not _tabled(self):
            return {"e": round(x, 2), "lc_over_linf": round(y, 2)}
        return {"e": round(x, 2)}
