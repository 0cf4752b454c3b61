"""One figure for several groups: their estimates with limits, and each group's own plot."""

import math
from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np
from matplotlib.axes import Axes
from matplotlib.backends.backend_agg import FigureCanvasAgg

from . import theme
from .figures import DPI, Draw, NotebookFigure, add_panels, fill, place_legend
from .panels import Panels

_MOST_SMALL_PANELS = 8


class Dots(NamedTuple):
    """One estimate for every group. NaN marks what a group lacks."""

    label: str
    value: Sequence[float]
    lower: Sequence[float]
    upper: Sequence[float]


def figure(
    names: Sequence[str],
    dots: Sequence[Dots],
    plots: Mapping[str, tuple[Panels, Draw]],
    width: float,
) -> NotebookFigure:
    if len(plots) > _MOST_SMALL_PANELS:
        plots = {}
    shapes = [panels for panels, _ in plots.values()]
    across = 1 if width < 700 or any(p.columns > 1 for p in shapes) else 2
    down = math.ceil(len(plots) / across)
    heights = [70 + 24 * len(names), *[250 * max((p.rows for p in shapes), default=1)] * down]
    with theme.themed(), np.errstate(all="ignore"):
        whole = NotebookFigure(
            figsize=(width / DPI, (sum(heights) + 30) / DPI), dpi=DPI, layout="constrained"
        )
        FigureCanvasAgg(whole)
        grid = whole.add_gridspec(1 + down, across, height_ratios=heights)
        top = whole.add_subfigure(grid[0, :]).subplots(1, len(dots), sharey=True, squeeze=False)[0]
        for axes, each in zip(top, dots, strict=True):
            _draw_dots(axes, names, each)
        top[0].set_ylim(len(names) - 0.5, -0.5)
        firsts = []
        for place, (name, (panels, draw)) in enumerate(plots.items()):
            part = whole.add_subfigure(grid[1 + place // across, place % across])
            own = add_panels(part, panels)  # type: ignore[arg-type]
            fill(own, draw)
            part.suptitle(name, x=0.01, ha="left", fontsize=11, fontweight="bold")
            firsts.append(own[0])
        _share_limits(firsts)
        place_legend(whole)
        whole.draw_without_rendering()
    return whole


def _draw_dots(axes: Axes, names: Sequence[str], dots: Dots) -> None:
    places = np.arange(len(names))
    axes.hlines(places, dots.lower, dots.upper, color=theme.BLUE, linewidth=2)
    axes.plot(dots.value, places, "o", color=theme.BLUE)
    axes.set_yticks(places, names)
    axes.set_xlabel(dots.label)
    axes.locator_params(axis="x", nbins=4)


def _share_limits(panels: Sequence[Axes]) -> None:
    """So that a larger fish looks larger."""
    if len({(p.get_xlabel(), p.get_ylabel(), p.name) for p in panels}) != 1:
        return
    for get, put in ((Axes.get_xlim, Axes.set_xlim), (Axes.get_ylim, Axes.set_ylim)):
        limits = np.array([get(panel) for panel in panels])
        if (limits[:, 0] < limits[:, 1]).all():
            for panel in panels:
                put(panel, (limits.min(), limits.max()))
