"""Many labels and arrowheads as one artist, which is several times faster than one each."""

from collections.abc import Iterable
from functools import lru_cache
from typing import Any, NamedTuple

import numpy as np

from ...core.arrays import Floats, floats
from ...ui import Axes, mpl, theme

_HEAD = np.array([0, -11 + 4.5j, -11 - 4.5j])
_SQUARE = floats([[-1, -1], [1, -1], [1, 1], [-1, 1]])
_HALF_CAPITAL = 0.36


class Stamp(NamedTuple):
    """`place` is in data coordinates, and `shape` in points around it."""

    place: Floats
    shape: Any
    colour: str


def labels(places: Floats, texts: Iterable[str], size: float) -> list[Stamp]:
    """Centred texts of `size` points, with white behind them."""
    pairs = zip(places, texts, strict=True)
    letters = [Stamp(place, _outline(text, size), theme.INK) for place, text in pairs]
    backs = [
        Stamp(place, mpl.Path(_SQUARE * (np.abs(shape.vertices).max(axis=0) + 2)), "white")
        for place, shape, _ in letters
    ]
    return backs + letters


def arrowheads(tips: Floats, headings: Floats, colour: str) -> list[Stamp]:
    """`headings` are directions on the screen."""
    turned = np.exp(1j * np.arctan2(headings[:, 1], headings[:, 0]))[:, None] * _HEAD
    shapes = map(mpl.Path, np.stack([turned.real, turned.imag], axis=-1))
    return [Stamp(tip, shape, colour) for tip, shape in zip(tips, shapes, strict=True)]


def apply(axes: Axes, stamps: list[Stamp]) -> None:
    places, shapes, colours = zip(*stamps, strict=True)
    collection = mpl.PathCollection(
        shapes,
        sizes=[1],
        offsets=floats(places),
        offset_transform=axes.transData,
        transform=mpl.IdentityTransform(),
        facecolors=colours,
        linewidths=0,
        zorder=2,
    )
    axes.add_collection(collection, autolim=False)


@lru_cache(maxsize=1024)
def _outline(text: str, size: float) -> Any:
    vertices, codes = mpl.text_to_path.get_text_path(mpl.FontProperties(), text)
    points = floats(vertices) / mpl.text_to_path.FONT_SCALE
    drawn = points[np.asarray(codes) != mpl.Path.CLOSEPOLY, 0]
    return mpl.Path(size * (points - [(drawn.min() + drawn.max()) / 2, _HALF_CAPITAL]), codes)
