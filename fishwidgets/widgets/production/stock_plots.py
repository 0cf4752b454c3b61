"""Marks that the plots of a fitted stock share."""

from typing import Any

from ...core.arrays import Floats
from ...core.glossary import CATCH
from ...core.production.state_space_stock import Band
from ...ui import Axes, marks, mpl, theme
from .yearly import year_axis

STOCK_AXIS, FISHING_AXIS = "Stock B/Bmsy", "Fishing F/Fmsy"
MSY_STOCK = "Stock at MSY"


def shade(axes: Axes, outlines: list[Any], **style: Any) -> None:
    """Several times faster than `Axes.fill`."""
    axes.add_collection(mpl.PolyCollection(outlines, **style), autolim=False)


def weight_axis(widget: Any, name: str) -> str:
    """With the unit of the catch on a second line, so that it fits a small panel."""
    unit = widget.unit(CATCH)
    return f"{name}\n({unit})" if unit else name


def say_absent(
    axes: Axes, x_label: str, y_label: str, why: str = "Not known from these data"
) -> None:
    axes.text(0.5, 0.5, why, ha="center", transform=axes.transAxes)
    axes.set_xlim(0, 2)
    axes.set_ylim(0, 2)
    axes.set_xlabel(x_label)
    axes.set_ylabel(y_label)


def draw_band(axes: Axes, year: Floats, band: Band, label: str) -> None:
    marks.band(axes, year, band.lower, band.upper)
    axes.plot(year, band.middle, color=theme.RED, label=label)
    year_axis(axes)


def draw_level(axes: Axes, year: Floats, level: float, label: str | None = None) -> None:
    axes.plot(year[[0, -1]], [level, level], ":", color=theme.INK, linewidth=1, label=label)
