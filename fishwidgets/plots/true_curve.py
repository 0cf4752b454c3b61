"""A curve that is known to be true, laid over a plot as if with a highlighter."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.patheffects import Normal, Stroke
from numpy.typing import ArrayLike

from ..core.arrays import Floats, floats
from . import theme

LABEL = "Truth"
# Okabe and Ito's yellow, which no method's plot uses. The estimate shows through it.
_UNBROKEN = {"dash_offset": 0, "dash_list": None}
_HIGHLIGHT = [Stroke(linewidth=8, foreground="#f0e442", alpha=0.5, dashes=_UNBROKEN), Normal()]


def across(panel: Axes, points: int = 80) -> Floats:
    """Places along the x axis, as far as the panel's own drawing goes and not below zero."""
    low, high = panel.dataLim.intervalx if panel.get_autoscalex_on() else panel.get_xlim()
    return np.linspace(max(low, 0), high, points)


def draw(panel: Axes, x: ArrayLike, y: ArrayLike) -> None:
    """The axes widen if they must: the truth matters most where it is far from the estimate."""
    x, y = floats(x), floats(y)
    if not np.isfinite(x + y).any():
        return
    panel.plot(
        x, y, "--", color=theme.INK, linewidth=1.2, path_effects=_HIGHLIGHT, zorder=5, label=LABEL
    )
    if not panel.get_autoscalex_on() and np.nanmax(x) > panel.get_xlim()[1]:
        panel.set_xlim(right=1.05 * np.nanmax(x))
    if not panel.get_autoscaley_on() and np.nanmax(y) > panel.get_ylim()[1]:
        panel.set_ylim(top=1.05 * np.nanmax(y))
