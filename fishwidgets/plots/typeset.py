"""Equations as outlines, so that a page needs no script, font or network to show them."""

from functools import cache
from typing import NamedTuple

import numpy as np
from matplotlib.font_manager import FontProperties
from matplotlib.path import Path
from matplotlib.textpath import TextToPath

from .theme import themed

_COMMANDS = {Path.MOVETO: "M", Path.LINETO: "L", Path.CURVE3: "Q", Path.CURVE4: "C"}
_UNITS_PER_EM = 200


class Outline(NamedTuple):
    """`path` and `box` are an SVG's `d` and `viewBox`. `width` is in ems."""

    path: str
    box: str
    width: float


@cache
def typeset(tex: str) -> Outline:
    """Raises ValueError if matplotlib's mathtext cannot read `tex`."""
    font, setter = FontProperties(family="STIXGeneral", math_fontfamily="stix"), TextToPath()
    with themed():
        vertices, codes = setter.get_text_path(font, f"${tex}$", ismath=True)
    points = np.round(np.multiply(vertices, [1, -1]) * _UNITS_PER_EM / setter.FONT_SCALE)
    steps, drawn = [], []
    for numbers, code in Path(points, codes).iter_segments(simplify=False):
        if code in _COMMANDS:
            steps.append(_COMMANDS[code] + " ".join(f"{number:.0f}" for number in numbers))
            drawn.append(numbers[-2:])
    corner = np.min(drawn, axis=0) - 6
    size = np.max(drawn, axis=0) + 6 - corner
    box = " ".join(f"{number:.0f}" for number in (*corner, *size))
    return Outline("".join(steps), box, round(float(size[0]) / _UNITS_PER_EM, 2))
