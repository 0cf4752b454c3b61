"""Colours and matplotlib settings. The colours are Okabe and Ito's, safe for colour-blind eyes."""

import threading
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from functools import cache
from typing import Any

from cycler import cycler

BLUE = "#0072b2"
RED = "#d55e00"
GREEN = "#009e73"
ORANGE = "#e69f00"
PURPLE = "#cc79a7"
SKY = "#56b4e9"
INK = "#1b2733"
GREY = "#7d8b99"
PALE = "#d5dde5"
COLOURS = (BLUE, RED, GREEN, ORANGE, PURPLE, SKY, INK)
SEQUENTIAL = "cividis"
FONT = "DejaVu Sans"

_STYLE: dict[Any, Any] = {
    "font.family": FONT,
    "font.size": 10.5,
    "text.color": INK,
    # The user's text must never be read as mathematics; labels use Unicode instead.
    "text.parse_math": False,
    "text.usetex": False,
    "figure.facecolor": "white",
    "axes.facecolor": "white",
    "axes.prop_cycle": cycler(color=COLOURS),
    "axes.edgecolor": GREY,
    "axes.labelcolor": INK,
    "axes.titlesize": 11,
    "axes.titley": 1.0,
    "axes.titlelocation": "left",
    "axes.titleweight": "bold",
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.grid": True,
    "axes.axisbelow": True,
    "axes.xmargin": 0.06,
    "axes.ymargin": 0.08,
    "axes.formatter.useoffset": False,
    "axes.formatter.use_mathtext": False,
    "axes.formatter.limits": (-4, 9),
    "grid.color": "#e9eef2",
    "xtick.color": GREY,
    "ytick.color": GREY,
    "xtick.labelcolor": INK,
    "ytick.labelcolor": INK,
    "lines.linewidth": 2.2,
    "lines.markersize": 7,
    "legend.frameon": False,
    "legend.fontsize": 10,
    "legend.columnspacing": 1.4,
    "legend.handletextpad": 0.5,
}
# matplotlib's settings are global, and JupyterLab may call back on several threads.
_LOCK = threading.RLock()


@cache
def _settings() -> tuple[Any, dict[Any, Any]]:
    """matplotlib's, and ours as it has checked them. It is loaded only to draw."""
    import matplotlib

    return matplotlib.rcParams, dict(matplotlib.RcParams(_STYLE))


@contextmanager
def themed() -> Iterator[None]:
    # rc_context would check these and copy all other settings, at every frame.
    with _LOCK:
        present, ours = _settings()
        before = {key: present._get(key) for key in ours}
        _apply(present, ours)
        try:
            yield
        finally:
            _apply(present, before)


def _apply(present: Any, settings: Mapping[Any, Any]) -> None:
    for key, value in settings.items():
        present._set(key, value)
