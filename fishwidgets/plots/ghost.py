"""The curves of a pinned result, drawn in grey beneath the present ones."""

from collections.abc import Hashable, Sequence
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.lines import Line2D

from . import theme, true_curve

LABEL = "Pinned"


def _meaning(place: int, panel: Axes) -> Hashable:
    return place, panel.get_xlabel(), panel.get_ylabel()


def _traces(panel: Axes) -> list[np.ndarray]:
    """Its curves or, if it has none, the outlines of its bars."""
    lines = [
        line
        for line in panel.lines
        if line.get_transform() == panel.transData
        and line.get_label() not in (LABEL, true_curve.LABEL)
    ]
    curves = [line for line in lines if line.get_linestyle() != "None"]
    outlines = [
        p.get_path().vertices for p in panel.patches if p.get_transform() == panel.transData
    ]
    return [np.array(line.get_xydata()) for line in curves] or [np.array(each) for each in outlines]


class Ghost:
    """Taken from a drawn figure. A panel gets its curves back only while its axes mean the same."""

    def __init__(self, panels: Sequence[Axes]) -> None:
        gap = np.full((1, 2), np.nan)
        self._curves = {
            _meaning(place, panel): np.concatenate(
                [part for trace in traces for part in (trace, gap)]
            )
            for place, panel in enumerate(panels)
            if panel.name != "3d" and (traces := _traces(panel))
        }

    def draw(self, axes: Any) -> None:
        for place, panel in enumerate(axes if isinstance(axes, list) else [axes]):
            if (curve := self._curves.get(_meaning(place, panel))) is not None:
                x, y = curve.T
                panel.add_line(
                    Line2D(x, y, color=theme.GREY, alpha=0.7, linewidth=2, zorder=1.5, label=LABEL)
                )
