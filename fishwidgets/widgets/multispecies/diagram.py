"""Drawing a food web: a box for each group, and an arrow for each flow."""

import textwrap
from itertools import compress

import numpy as np

from ...core.arrays import Mask, floats
from ...core.multispecies import FoodWeb
from ...files.display import readable
from ...ui import Axes, marks, mpl, theme
from . import stamps
from .web_layout import CORNERS, Layout, layout

_WIDEST_FLOW = 4


def spoken(name: str) -> str:
    return name.replace("_", " ").strip() or name


def draw_web(axes: Axes, web: FoodWeb) -> None:
    places = layout(web.eats)
    size = float(np.clip(min(115 * places.half[0], 165 * places.half[1]), 6, 10.5))
    axes.set_xlim(0, 1)
    axes.set_ylim(0, 1)
    axes.set_axis_off()
    flow, assumed = web.flow[web.eats], web.assumed[web.eats]
    measured, unknown = np.isfinite(flow) & ~assumed, np.isnan(flow)
    # On the scale of the measured flows, so that an assumed ration moves only its own arrows.
    scale = flow[measured].max(initial=0) or flow[assumed].max(initial=0) or 1
    widths = 1.2 + 2.4 * np.sqrt(np.nan_to_num(flow / scale).clip(max=_WIDEST_FLOW))

    def draw_flows(chosen: Mask, label: str, colour: str, style: str) -> None:
        if chosen.any():
            shafts = list(compress(places.shafts, chosen))
            lines = mpl.LineCollection(
                shafts, colors=colour, linewidths=widths[chosen], linestyles=style, label=label
            )
            axes.add_collection(lines, autolim=False)
            headings = places.tips[chosen] - floats([shaft[-1] for shaft in shafts])
            heads = stamps.arrowheads(places.tips[chosen], headings * axes.bbox.size, colour)
            known = chosen & ~unknown
            labels = stamps.labels(places.label_places[known], map(readable, flow[known]), size)
            stamps.apply(axes, heads + labels)

    def draw_measured() -> None:
        _draw_boxes(axes, web, places, size)
        draw_flows(measured, "Eaten in a year", theme.BLUE, "-")

    arrays = (web.eats, web.biomass, web.catch, measured, flow[measured], axes.bbox.size)
    marks.still(axes, (web.names, *(floats(values).tobytes() for values in arrays)), draw_measured)
    draw_flows(assumed, "From the assumed ration", theme.ORANGE, "--")
    draw_flows(unknown, "Not known", theme.GREY, ":")


def _draw_boxes(axes: Axes, web: FoodWeb, places: Layout, size: float) -> None:
    measured = np.isfinite(web.biomass)
    boxes = mpl.PolyCollection(
        places.centres[:, None] + CORNERS * places.half,
        facecolors=["#e3f1fa" if known else "#f3f5f7" for known in measured],
        edgecolors=[theme.BLUE if known else theme.GREY for known in measured],
        zorder=1,
        label="Mean biomass B, yearly catch Y",
    )
    axes.add_collection(boxes, autolim=False)
    box_points = 2 * places.half[0] * axes.figure.bbox.width * 72 / axes.figure.dpi
    letters = max(int(box_points / (0.58 * size)), 4)
    groups = zip(places.centres, web.names, web.biomass, web.catch, strict=True)
    for (x, y), name, biomass, catch in groups:
        lines = textwrap.wrap(spoken(name), letters, max_lines=2, placeholder="…")
        figures = [f"{mark} {readable(v)}" for mark, v in (("B", biomass), ("Y", catch)) if v > 0]
        caption = "\n".join(filter(None, [*lines, "  ".join(figures)]))
        axes.text(x, y, caption, size=size, ha="center", va="center", zorder=1)
