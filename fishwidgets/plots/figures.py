"""Making a figure for a method's `draw`: its axes, and the legend beneath them."""

import io
from collections.abc import Callable
from typing import Any

from matplotlib.axes import Axes
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from matplotlib.text import Text
from matplotlib.ticker import (
    LogFormatterSciNotation,
    NullFormatter,
    ScalarFormatter,
    StrMethodFormatter,
)

from ..files.display import exportable
from .fonts import fit_fonts
from .panels import Panels
from .theme import themed

DPI = 96
Draw = Callable[[Any], None]


class NotebookFigure(Figure):
    """Shows itself in a notebook, although pyplot does not know it."""

    def as_bytes(self, extension: str, pixel_ratio: float = 2) -> bytes:
        buffer = io.BytesIO()
        with themed():
            self.savefig(buffer, format=extension, dpi=pixel_ratio * DPI)
        if extension == "svg":
            return exportable(buffer.getvalue().decode()).encode()
        return buffer.getvalue()

    def _repr_png_(self) -> tuple[bytes, dict[str, int]]:
        return self.as_bytes("png"), {"width": round(self.get_figwidth() * DPI)}


class _Grouped(ScalarFormatter):
    """Thousands are set apart from five digits on, as in the estimates. Years stay whole."""

    def __call__(self, x: float, pos: int | None = None) -> str:
        text = super().__call__(x, pos)
        if abs(x) < 10_000 or text != self.fix_minus(f"{x:.0f}"):
            return text
        return self.fix_minus(f"{x:,.0f}").replace(",", "\u202f")


def new_figure(
    panels: Panels, width: float, height: float, pixel_ratio: float = 1
) -> tuple[NotebookFigure, list[Axes]]:
    """`width` and `height` are in CSS pixels."""
    figure = NotebookFigure((width / DPI, height / DPI), DPI * pixel_ratio, layout="constrained")
    FigureCanvasAgg(figure)
    return figure, add_panels(figure, panels.fitted_to(width))


def add_panels(figure: Figure, panels: Panels) -> list[Axes]:
    grid = figure.subplots(
        panels.rows,
        panels.columns,
        squeeze=False,
        sharex=panels.share_x and "col",
        width_ratios=panels.widths,
        height_ratios=panels.heights,
        subplot_kw={"projection": "3d"} if panels.three_d else None,
    )
    return list(grid.ravel())


def fill(axes: list[Axes], draw: Draw) -> None:
    draw(axes[0] if len(axes) == 1 else axes)
    for panel in axes[0].figure.axes:
        for axis in (panel.xaxis, panel.yaxis):
            formatter = axis.get_major_formatter()
            if type(formatter) is ScalarFormatter:
                axis.set_major_formatter(_Grouped())
            # The usual labels of a log axis are mathematics, which the theme turns off.
            elif isinstance(formatter, LogFormatterSciNotation):
                axis.set_major_formatter(StrMethodFormatter("{x:g}"))
                axis.set_minor_formatter(NullFormatter())


def legend_entries(figure: Figure) -> dict[str, Any]:
    entries: dict[str, Any] = {}
    for panel in figure.axes:
        for handle, label in zip(*panel.get_legend_handles_labels(), strict=True):
            entries.setdefault(label, handle)
    return entries


def place_legend(figure: Figure) -> None:
    """One legend below all panels, where it can cover no data."""
    for old in list(figure.legends):
        old.remove()
    entries = legend_entries(figure)
    if not entries:
        return
    widths = [62 + 7.2 * len(label) for label in entries]
    room = figure.get_figwidth() * DPI - 20
    columns = len(widths) if sum(widths) <= room else max(1, int(room // max(widths)))
    figure.legend(entries.values(), entries.keys(), loc="outside lower center", ncols=columns)


def whole_figure(
    panels: Panels, draw: Draw, title: str, width: float = 960, height: float = 520
) -> NotebookFigure:
    with themed():
        figure, axes = new_figure(panels, width, height)
        fill(axes, draw)
        place_legend(figure)
        if title:
            figure.suptitle(title, x=0.01, ha="left", fontsize=11)
        fit_fonts(figure.findobj(Text))
        figure.draw_without_rendering()
    return figure
