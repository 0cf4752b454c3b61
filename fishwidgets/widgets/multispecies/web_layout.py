"""Where a food web's boxes and arrows go, on a unit square with predators above their prey."""

from functools import lru_cache
from math import isqrt
from typing import NamedTuple

import numpy as np

from ...core.arrays import Floats, Mask, floats
from ...core.multispecies.food_web import trophic_levels

CORNERS = np.array([[-1, -1], [1, -1], [1, 1], [-1, 1]])
_ALONG = np.linspace(0, 1, 121)[:, None]
_BENDS = (0, 0.15, -0.15, 0.3, -0.3, 0.45, -0.45, 0.6, -0.6, 0.8, -0.8)
_MOST_IN_ROW = 6


class Layout(NamedTuple):
    """`half` is half the width and height of a box. The last three have an entry for each link."""

    centres: Floats
    half: Floats
    shafts: list[Floats]
    tips: Floats
    label_places: Floats


def layout(eats: Mask) -> Layout:
    return _layout(eats.tobytes())


@lru_cache(maxsize=4)
def _layout(links: bytes) -> Layout:
    eats = np.frombuffer(links, dtype=bool).reshape(isqrt(len(links)), -1)
    centres, half = place_boxes(eats)
    paths = [route(i, j, centres, half, bool(eats[j, i])) for i, j in np.argwhere(eats)]
    taken, places = [centres], []
    for index, path in enumerate(paths):
        others = np.vstack([*taken, *(p[::4] for i, p in enumerate(paths) if i != index)])
        places.append(_clearest(path, others))
        taken += [places[-1] + 0.025 * CORNERS, places[-1]]
    shafts = [_short_of_head(path) for path in paths]
    return Layout(centres, half, shafts, floats([path[-1] for path in paths]), floats(places))


def place_boxes(eats: Mask) -> tuple[Floats, Floats]:
    """The centre of each box, and the half width and half height of all."""
    levels = trophic_levels(eats)
    tiers = [np.flatnonzero(levels == level) for level in np.unique(levels)]
    x = np.full(len(levels), 0.5)
    neighbours = eats | eats.T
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


def _short_of_head(path: Floats) -> Floats:
    last = max(1, int(np.argmax(np.hypot(*(path - path[-1]).T) < 0.015)) - 1)
    return floats(path[[*range(0, last, 4), last]])


def _clearest(path: Floats, others: Floats) -> Floats:
    """The point nearest the middle of a path that has room for a label."""
    fractions = floats([0.5, 0.4, 0.6, 0.3, 0.7, 0.2])
    places = path[(fractions * len(path)).astype(int)]
    room = np.linalg.norm(places[:, None] - others, axis=2).min(axis=1)
    return floats(places[np.argmax(np.minimum(room, 0.04))])
