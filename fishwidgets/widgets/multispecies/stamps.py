"""Many labels or arrowheads as one artist, which is several times faster than one each."""

from collections.abc import Sequence
from functools import lru_cache
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import PathCollection
from matplotlib.font_manager import FontProperties
from matplotlib.path import Path
from matplotlib.textpath import text_to_path
from matplotlib.transforms import Affine2D

from ...core.arrays import Floats, floats
from ...ui import theme

_HEAD = floats([[0.0, 0.0], [-11, 4.5], [-11, -4.5], [0.0, 0.0]])
_LINE_SPACING, _HALF_CAPITAL = 1.25, 0.36


def write(
    axes: Axes, places: Floats, texts: Sequence[str], size: float, *, backed: bool = False
) -> None:
    """Centred texts of `size` points. `backed` puts white behind texts of one line."""
    outlines = [_outline(text, size) for text in texts]
    if backed:
        halves = [np.abs(outline.vertices).max(axis=0) + 2 for outline in outlines]
        square = Path.unit_rectangle()
        backs = [Path((2 * floats(square.vertices) - 1) * half, square.codes) for half in halves]
        _stamp(axes, places, backs, "white")
    _stamp(axes, places, outlines, theme.INK)


def arrowheads(axes: Axes, tips: Floats, headings: Floats, colours: Sequence[str]) -> None:
    """For axes whose two limits span the same range."""
    angles = np.arctan2(*(headings * axes.bbox.size).T[::-1])
    _stamp(axes, tips, [Path(Affine2D().rotate(a).transform(_HEAD)) for a in angles], colours)


def _stamp(axes: Axes, places: Floats, shapes: list[Path], colours: Any) -> None:
    stamps = PathCollection(
        shapes,
        sizes=[1],
        offsets=places,
        offset_transform=axes.transData,
        transform=Affine2D(),
        facecolors=colours,
        linewidths=0,
        zorder=4,
    )
    axes.add_collection(stamps, autolim=False)


@lru_cache(maxsize=1024)
def _outline(text: str, size: float) -> Path:
    lines, parts = text.splitlines(), []
    for number, line in enumerate(lines):
        vertices, codes = text_to_path.get_text_path(FontProperties(), line)
        points = floats(vertices) / text_to_path.FONT_SCALE
        drawn = points[np.asarray(codes) != Path.CLOSEPOLY, 0]
        rise = _LINE_SPACING * ((len(lines) - 1) / 2 - number) - _HALF_CAPITAL
        shift = floats([-(drawn.min() + drawn.max()) / 2, rise])
        parts.append(Path(size * (points + shift), codes))
    return Path.make_compound_path(*parts)
