"""Laying out and drawing a food web, on a unit square with predators above their prey."""

import textwrap
from functools import lru_cache

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection, PolyCollection

from ...core.arrays import Floats, Mask, floats
from ...core.multispecies import FoodWeb
from ...files.record import readable
from ...ui import theme
from .stamps import arrowheads, write

_ALONG = np.linspace(0, 1, 121)[:, None]
_BENDS = (0, 0.15, -0.15, 0.3, -0.3, 0.45, -0.45, 0.6, -0.6, 0.8, -0.8)
_CORNERS = np.array([[-1, -1], [1, -1], [1, 1], [-1, 1]])
_MOST_IN_ROW = 6


def spoken(name: str) -> str:
    return name.replace("_", " ").strip() or name


def layout(web: FoodWeb) -> tuple[Floats, Floats]:
    """The centre of each box, and the half width and half height of all."""
    levels = web.levels
    tiers = [np.flatnonzero(levels == level) for level in np.unique(levels)]
    x = np.full(len(levels), 0.5)
    neighbours = web.eats | web.eats.T
    # Moving each box towards the mean of its neighbours removes most crossings.
    for tier in [*tiers, *reversed(tiers)] * 3:
        pull = (neighbours[tier] @ x + 0.01 * x[tier]) / (neighbours[tier].sum(axis=1) + 0.01)
        x[tier[np.argsort(pull, kind="stable")]] = (np.arange(len(tier)) + 0.5) / len(tier)
    rows = []
    for tier in tiers:
        lines = -(-len(tier) // _MOST_IN_ROW)
        rows += [tier[np.argsort(x[tier])][line::lines] for line in range(lines)]
    half = floats([min(0.39 / max(map(len, rows)), 0.12), min(0.24 / len(rows), 0.075)])
    heights = np.linspace(half[1] + 0.02, 0.93 - half[1], len(rows)) if len(rows) > 1 else [0.5]
    centres = np.zeros((len(levels), 2))
    for row, height in zip(rows, heights, strict=True):
        centres[row, 0], centres[row, 1] = (np.arange(len(row)) + 0.5) / len(row), height
    return centres, half


def route(prey: int, predator: int, centres: Floats, half: Floats, mutual: bool) -> Floats:
    """The least bent path from edge to edge that keeps clear of the other boxes."""
    start, end = centres[prey], centres[predator]
    if prey == predator:
        angle = np.pi * (1.5 * _ALONG - 0.5)
        return start + half + [0.022, 0.035] * np.hstack([np.cos(angle), np.sin(angle)])
    span = end - start
    if span[1] > 0:
        # Arrows meet a box at different places, so that their heads do not pile up.
        shift = half * [np.clip(1.5 * span[0], -0.8, 0.8), 0.9]
        start, end = start + shift, end - shift
    normal = floats([-span[1], span[0]]) / np.hypot(*span)
    bends = floats(_BENDS[mutual:])[:, None, None]
    paths = start + _ALONG * (end - start) + 2 * _ALONG * (1 - _ALONG) * bends * normal
    distance = (np.abs(paths[:, :, None] - centres) / half).max(axis=3)
    blocked = (np.delete(distance, [prey, predator], axis=2) < 1.12).any(axis=2)
    best = np.argmin((blocked | (np.abs(paths - 0.5) > 0.5).any(axis=2)).sum(axis=1))
    return floats(paths[best][(distance[best][:, [prey, predator]] > 1).all(axis=1)])


def draw_web(axes: Axes, web: FoodWeb) -> None:
    centres, half = layout(web)
    size = float(np.clip(min(115 * half[0], 165 * half[1]), 6, 10.5))
    if web.eats.any():
        _draw_flows(axes, web, centres, half, size)
    measured = np.isfinite(web.biomass)
    boxes = PolyCollection(
        list(centres[:, None] + _CORNERS * half),
        facecolors=["#e3f1fa" if known else "#f3f5f7" for known in measured],
        edgecolors=[theme.BLUE if known else theme.GREY for known in measured],
        zorder=3,
    )
    axes.add_collection(boxes, autolim=False)
    captions = []
    for name, biomass, catch in zip(web.names, web.biomass, web.catch, strict=True):
        letters = int(1900 * half[0] / size)
        lines = textwrap.wrap(spoken(name), letters, max_lines=2, placeholder="…")
        figures = [f"{mark} {readable(v)}" for mark, v in (("B", biomass), ("Y", catch)) if v > 0]
        captions.append("\n".join(filter(None, [*lines, "  ".join(figures)])))
    write(axes, centres, captions, size)
    axes.set_xlim(0, 1)
    axes.set_ylim(0, 1)
    axes.set_axis_off()


def _draw_flows(axes: Axes, web: FoodWeb, centres: Floats, half: Floats, size: float) -> None:
    paths, places = _arrows(web.eats.tobytes(), centres.tobytes(), half.tobytes())
    flow, assumed = web.flow[web.eats], web.assumed[web.eats]
    known = np.isfinite(flow)
    widths = 1.2 + 3 * np.sqrt(np.nan_to_num(flow) / (np.nan_to_num(flow).max() or 1))
    kinds: list[tuple[Mask, str, str, str]] = [
        (known & ~assumed, "Flow, M × B", theme.BLUE, "-"),
        (assumed, "From the assumed ration", theme.ORANGE, "--"),
        (~known, "Not known", theme.GREY, ":"),
    ]
    colours = np.empty(len(paths), dtype=object)
    for chosen, label, colour, style in kinds:
        if drawn := [path for path, wanted in zip(paths, chosen, strict=True) if wanted]:
            shafts = [_short_of_head(path) for path in drawn]
            lines = LineCollection(
                shafts, colors=colour, linewidths=widths[chosen], linestyles=style, label=label
            )
            axes.add_collection(lines, autolim=False)
            colours[chosen] = colour
    tips = floats([path[-1] for path in paths])
    heading = tips - floats([_short_of_head(path)[-1] for path in paths])
    arrowheads(axes, tips, heading, list(colours))
    write(axes, places[known], [readable(value) for value in flow[known]], size, backed=True)


@lru_cache(maxsize=4)
def _arrows(links: bytes, positions: bytes, box: bytes) -> tuple[list[Floats], Floats]:
    """The path of each link and the place of its label; the arrays come as bytes for the cache."""
    centres, half = np.frombuffer(positions).reshape(-1, 2), np.frombuffer(box)
    eats = np.frombuffer(links, dtype=bool).reshape(len(centres), -1)
    paths = [route(i, j, centres, half, bool(eats[j, i])) for i, j in np.argwhere(eats)]
    taken, places = [centres], []
    for index, path in enumerate(paths):
        others = np.vstack([*taken, *(p[::4] for i, p in enumerate(paths) if i != index)])
        places.append(_clearest(path, others))
        taken += [places[-1] + 0.025 * _CORNERS, places[-1]]
    return paths, floats(places)


def _short_of_head(path: Floats) -> Floats:
    return floats(path[: max(2, np.argmax(np.hypot(*(path - path[-1]).T) < 0.015))])


def _clearest(path: Floats, others: Floats) -> Floats:
    """The point nearest the middle of a path that has room for a label."""
    fractions = floats([0.5, 0.4, 0.6, 0.3, 0.7, 0.2])
    places = path[(fractions * len(path)).astype(int)]
    room = np.linalg.norm(places[:, None] - others, axis=2).min(axis=1)
    return floats(places[np.argmax(np.minimum(room, 0.04))])
