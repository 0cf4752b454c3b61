"""The plots of a state-space production model."""

from itertools import cycle

import numpy as np

from ...core.arrays import Floats
from ...core.production import StateSpaceFit
from ...core.production.state_space import WITH_PRIORS
from ...ui import Axes, marks, theme
from .stock_plots import (
    FISHING_AXIS,
    MSY_STOCK,
    STOCK_AXIS,
    draw_band,
    draw_level,
    say_absent,
    shade,
)
from .yearly import year_axis

_COLOURS = (theme.BLUE, theme.GREEN, theme.PURPLE, theme.SKY, theme.INK)
_MARKERS = "os^vP<>X"


def _draw_each_index(axes: Axes, fit: StateSpaceFit, values: Floats, named: bool) -> None:
    styles = zip(fit.observed.names, values.T, cycle(_COLOURS), cycle(_MARKERS), strict=False)
    for name, column, colour, marker in styles:
        label = (name.removeprefix("index_").capitalize() or name) if named else None
        axes.plot(fit.year, column, marker, color=colour, markersize=5, label=label)


def draw_fit(axes: Axes, fit: StateSpaceFit, biomass_label: str) -> None:
    """With no status there is no scale, so biomass is drawn as a share of K."""
    share, scaled = fit.stock.b_over_k, fit.scaled_indices
    if fit.carrying_capacity is None or fit.b_msy is None:
        axes.plot(fit.year, share.middle, color=theme.RED, label="Fitted")
        year_axis(axes)
        top, biomass_label = share.middle.max(), "Relative biomass"
    else:
        biomass, scaled = fit.stock.biomass, scaled * fit.carrying_capacity
        draw_band(axes, fit.year, biomass, "Fitted")
        draw_level(axes, fit.year, fit.b_msy, MSY_STOCK)
        top = min(biomass.upper.max(), 3 * biomass.middle.max())
    _draw_each_index(axes, fit, scaled, named=True)
    axes.set_ylim(0, 1.08 * max(top, np.nanmax(scaled)))
    axes.set_ylabel(biomass_label)


def draw_kobe(axes: Axes, fit: StateSpaceFit) -> None:
    if fit.msy is None:
        say_absent(axes, STOCK_AXIS, FISHING_AXIS)
        return
    biomass, fishing = fit.stock.b_over_b_msy.middle, fit.stock.f_over_f_msy.middle
    region = fit.stock.status_region()
    right, top = (
        1.1 * max(path.max(), 1.5, min(edge.max(), 2 * path.max()))
        for path, edge in zip((biomass, fishing), region, strict=True)
    )
    quarters = [
        [(1, 1), (x, 1), (x, y), (1, y)] for x, y in ((0, top), (right, 0), (0, 0), (right, top))
    ]
    colours = [theme.RED, theme.GREEN, theme.ORANGE, theme.ORANGE]
    shade(axes, quarters, facecolors=colours, alpha=[0.22, 0.18, 0.1, 0.1])
    shade(axes, [region.T], facecolor=theme.GREY, alpha=0.4)
    axes.plot(biomass, fishing, ".-", color=theme.INK, linewidth=1, markersize=4)
    axes.plot(biomass[-1], fishing[-1], "D", color=theme.ORANGE, label="Last year")
    axes.set_xlim(0, right)
    axes.set_ylim(0, top)
    axes.set_xlabel(STOCK_AXIS)
    axes.set_ylabel(FISHING_AXIS)


def draw_residuals(axes: Axes, fit: StateSpaceFit, named: bool = True) -> None:
    _draw_each_index(axes, fit, fit.stock.residuals, named)
    draw_level(axes, fit.year, 0)
    reach = max(3, 1.1 * np.nanmax(np.abs(fit.stock.residuals)))
    axes.set_ylim(-reach, reach)
    year_axis(axes)
    axes.set_ylabel("Residual (SDs)")


def draw_retrospective(axes: Axes, fit: StateSpaceFit, name: str, label: str) -> None:
    if fit.msy is None:
        say_absent(axes, "Year", label)
        return
    band = getattr(fit.stock, name)
    draw_band(axes, fit.year, band, "Fitted")
    draw_level(axes, fit.year, 1)
    top = min(band.upper.max(), 3 * band.middle.max())
    if paths := [getattr(stock, name).middle for stock in fit.peeled.values()]:
        x = np.concatenate([[*fit.year[: len(path)], np.nan] for path in paths])
        y = np.concatenate([[*path, np.nan] for path in paths])
        ends = list(np.flatnonzero(np.isnan(x)) - 1)
        axes.plot(x, y, "o-", color=theme.BLUE, linewidth=1, markevery=ends, label="Earlier fits")
        top = max(top, np.nanmax(y))
    axes.set_ylim(0, 1.08 * max(top, 1))
    axes.set_ylabel(label)


def draw_priors(axes: Axes, fit: StateSpaceFit) -> None:
    """All on one scale, as multiples of the prior's median."""
    if (rows := fit.prior_and_estimate) is None:
        say_absent(axes, "Priors", "", "No prior is in force")
        return
    places = np.arange(len(rows))
    kinds = [("Prior", -0.12, theme.GREY, ["prior", "prior_lower", "prior_upper"])]
    if fit.msy is not None:
        kinds.append(("Estimate", 0.12, theme.RED, ["estimate", "lower", "upper"]))
    for label, shift, colour, columns in kinds:
        middle, lower, upper = (np.log2((rows[c] / rows["prior"]).to_numpy()) for c in columns)
        marks.whiskers(axes, places + shift, lower, upper, color=colour)
        axes.plot(places + shift, middle, "s", color=colour, label=label)
    names = [WITH_PRIORS[name][0] for name in rows["quantity"]]
    marks.ticks(axes.xaxis, places, [n.replace(" ", "\n") if len(names) > 3 else n for n in names])
    marks.ticks(axes.yaxis, [-4, -2, 0, 2, 4], ["1/16", "1/4", "1", "4", "16"])
    axes.set_xlim(-0.5, len(rows) - 0.5)
    axes.set_ylim(-4.5, 4.5)
    axes.set_ylabel("Times the prior")
