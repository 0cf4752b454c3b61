"""A list of names as an input, and a panel of boxes that tick them in and out."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from ..core.categories import as_names
from ..ui import Axes, Text, marks, theme

_FEWEST_ROWS = 8


class Names(Text):
    def __init__(self, label: str, help: str) -> None:
        super().__init__(label, help, default=(), follows_data=True)

    def _convert(self, value: Any) -> Any:
        return as_names(value)


def draw_ticks(axes: Axes, title: str, labels: Sequence[str], ticked: Sequence[bool]) -> None:
    """Box i stands at y = i, from the top."""
    rows, is_ticked = np.arange(len(labels)), np.array(ticked, dtype=bool)
    size = min(14, 200 / max(len(labels), 1))
    style: dict[str, Any] = {"linestyle": "none", "color": theme.BLUE}
    axes.plot(0 * rows, rows, marker="s", markersize=size, mfc="white", mew=1.5, **style)
    axes.plot(0 * rows[is_ticked], rows[is_ticked], marker="s", markersize=0.6 * size, **style)

    def names() -> None:
        for row, label in enumerate(labels):
            axes.text(0.16, row, label[:18], va="center", clip_on=True, zorder=0)

    marks.still(axes, tuple(labels), names)
    axes.set(xlim=(-0.15, 1), ylim=(max(len(labels), _FEWEST_ROWS) - 0.5, -0.5), title=title)
    axes.set_xlabel("Click to tick")
    axes.set_frame_on(False)
    marks.ticks(axes.xaxis, [], [])
    marks.ticks(axes.yaxis, [], [])


def name_at(names: Sequence[str], y: float) -> str | None:
    return names[round(y)] if 0 <= round(y) < len(names) else None


def toggled(names: Sequence[str], ticked: Sequence[bool], clicked: str) -> list[str]:
    return [name for name, tick in zip(names, ticked, strict=True) if tick != (name == clicked)]
