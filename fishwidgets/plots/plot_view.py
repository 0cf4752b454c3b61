"""Redrawing fast: axes, labels and legend are kept as pixels, and only the data are drawn anew."""

from collections.abc import Hashable
from typing import Any, NamedTuple

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.axis import Axis
from matplotlib.text import Text

from . import png
from .figures import DPI, Draw, fill, legend_entries, new_figure, place_legend
from .fonts import fit_fonts
from .layers import Layers, layer
from .marks import Pickable, pickable_of, still_artists
from .panels import Panels
from .sheets import place_under
from .steady_limits import steady
from .theme import themed

_MOST_HOVER_POINTS = 300
_PICK_RADIUS = 14


class Size(NamedTuple):
    width: int = 860
    height: int = 400
    pixel_ratio: float = 1


class PlotView:
    def __init__(self) -> None:
        self._structure: Hashable = None
        self._backdrop: Hashable = None
        self._size = Size()
        self._background: Any = None
        self._encoded_background = b""
        self._held: dict[Axis, Any] = {}

    def render(self, panels: Panels, draw: Draw, size: Size, subject: Hashable) -> bytes:
        """A PNG image. While `subject` stays the same, the axes hold still if they can."""
        return png.encode(self._frame(panels, draw, size, subject))

    def layers(self, panels: Panels, draw: Draw, size: Size, subject: Hashable) -> Layers:
        """The same picture as `render` gives, in far fewer bytes."""
        frame, background = self._frame(panels, draw, size, subject), np.asarray(self._background)
        self._encoded_background = self._encoded_background or layer(background)
        return Layers(self._encoded_background, layer(frame, background))

    def _frame(self, panels: Panels, draw: Draw, size: Size, subject: Hashable) -> np.ndarray:
        wanted = (panels.fitted_to(size.width), size.pixel_ratio, subject)
        structure, self._structure = self._structure, None
        with themed(), np.errstate(all="ignore"):
            if structure != wanted:
                self.figure, self.axes = new_figure(panels, *size)
                self._held = {}
            if structure != wanted or size != self._size:
                self.figure.set_size_inches(size.width / DPI, size.height / DPI)
                self._size, self._backdrop = size, None
            for panel in self._data_axes():
                _clear(panel)
            fill(self.axes, draw)
            self._hold_limits()
            self._paint()
        self._structure = wanted
        return np.asarray(self.figure.canvas.buffer_rgba())  # type: ignore[attr-defined]

    def _data_axes(self) -> list[Axes]:
        return [panel for panel in self.figure.axes if panel.get_label() != "<colorbar>"]

    def _hold_limits(self) -> None:
        flat = [panel for panel in self._data_axes() if panel.name != "3d"]
        wanted = [
            (axis, setter, getter(), data)
            for panel in flat
            for axis, getter, setter, data in (
                (panel.xaxis, panel.get_xlim, panel.set_xlim, panel.dataLim.intervalx),
                (panel.yaxis, panel.get_ylim, panel.set_ylim, panel.dataLim.intervaly),
            )
        ]
        # Shared axes are set more than once, so a refit must not be undone by a sibling.
        refits = []
        for axis, setter, limits, data in wanted:
            before = self._held.get(axis)
            held = steady(axis, before, limits, data)
            if held != tuple(axis.get_view_interval()):
                setter(held)
            if held != before:
                refits.append((setter, held))
        for setter, held in refits:
            setter(held)
        self._held = {axis: tuple(axis.get_view_interval()) for axis, *_ in wanted}

    def _paint(self) -> None:
        canvas: Any = self.figure.canvas
        layers = [(panel, _moving_artists(panel)) for panel in self._data_axes()]
        backdrop = (tuple(legend_entries(self.figure)), *map(_appearance, self.figure.axes))
        if backdrop == self._backdrop:
            canvas.restore_region(self._background)
            fit_fonts(text for panel, _ in layers for text in panel.texts)
        else:
            place_legend(self.figure)
            fit_fonts(self.figure.findobj(Text))
            self._encoded_background = b""
            shown = [artist for _, artists in layers for artist in artists if artist.get_visible()]
            for artist in shown:
                artist.set_visible(False)
            canvas.draw()
            self._backdrop, self._background = backdrop, canvas.copy_from_bbox(self.figure.bbox)
            for artist in shown:
                artist.set_visible(True)
        for panel, artists in layers:
            for artist in sorted(artists, key=Artist.get_zorder):
                if hasattr(artist, "do_3d_projection"):
                    artist.do_3d_projection()
                panel.draw_artist(artist)

    def _pickables(self) -> list[tuple[Pickable, np.ndarray]]:
        """Each set of points, with positions as fractions of the image from its top left."""
        found = []
        for panel in self._data_axes():
            for points in filter(None, map(pickable_of, panel.lines)):
                pixels = panel.transData.transform(np.column_stack([points.x, points.y]))
                found.append((points, np.abs([0, 1] - pixels / self.figure.bbox.size)))
        return found

    def geometry(self) -> dict[str, Any]:
        """What the browser needs for the hover read-out and the keyboard."""
        boxes = [
            {
                "box": [round(v, 5) for v in (box.x0, 1 - box.y1, box.x1, 1 - box.y0)],
                "x": _scale(panel.xaxis),
                "y": _scale(panel.yaxis),
            }
            for panel in self._data_axes()
            if panel.name != "3d" and panel.axison and (box := panel.get_position())
        ]
        points = [
            {"x": round(float(x), 5), "y": round(float(y), 5), "text": pickable.describe(i)}
            for pickable, places in self._pickables()
            if len(places) <= _MOST_HOVER_POINTS
            for i, (x, y) in enumerate(places)
            if np.isfinite(x + y)
        ]
        return {"axes": boxes, "points": points}

    def key_near(self, x: float, y: float) -> float | None:
        nearest, key = float(_PICK_RADIUS), None
        for pickable, places in self._pickables():
            distance = np.nan_to_num(np.hypot(*((places - [x, y]) * self._size[:2]).T), nan=np.inf)
            if distance.size and distance.min() < nearest:
                nearest, key = distance.min(), float(pickable.keys[distance.argmin()])
        return key

    def data_at(self, x: float, y: float) -> tuple[int, float, float] | None:
        """The panel under a position, and the position in its data coordinates."""
        pixel = np.multiply(self.figure.bbox.size, [x, 1 - y])
        for index, panel in enumerate(self.axes):
            if panel.name != "3d" and panel.bbox.contains(*pixel):
                data_x, data_y = panel.transData.inverted().transform(pixel)
                return index, float(data_x), float(data_y)
        return None

    def pointed_at(self, x: float, y: float) -> tuple[int, float, float] | None:
        """As `data_at`, but also on the sheets of a 3-D panel."""
        pixel = np.multiply(self.figure.bbox.size, [x, 1 - y])
        for index, panel in enumerate(self.axes):
            if place := place_under(panel, pixel):
                return index, *place
        return self.data_at(x, y)

    def data_in(self, index: int, x: float, y: float) -> tuple[float, float]:
        """The data coordinates of the place in that panel which is nearest to a position."""
        panel = self.axes[index]
        pixel = np.clip(np.multiply(self.figure.bbox.size, [x, 1 - y]), *panel.bbox.get_points())
        data_x, data_y = panel.transData.inverted().transform(pixel)
        return float(data_x), float(data_y)

    def reach(self, index: int, x: float, y: float) -> tuple[float, float]:
        """How far from a position, in data coordinates, a thing is still under the pointer."""
        across, up = _PICK_RADIUS / np.array(self._size[:2])
        low, high = self.data_in(index, x - across, y + up), self.data_in(index, x + across, y - up)
        return abs(high[0] - low[0]) / 2, abs(high[1] - low[1]) / 2


def _data_artists(panel: Axes) -> list[Any]:
    return [
        *panel.images,
        *panel.collections,
        *panel.patches,
        *panel.lines,
        *panel.texts,
        *panel.artists,
    ]


def _moving_artists(panel: Axes) -> list[Any]:
    still = still_artists(panel)
    return [artist for artist in _data_artists(panel) if artist not in still]


def _clear(panel: Axes) -> None:
    """Remove the data, which is far cheaper than `Axes.clear`."""
    for artist in _data_artists(panel):
        artist.remove()
    panel.containers.clear()
    panel.set_prop_cycle(None)
    panel.relim()
    for axis in (panel.xaxis, panel.yaxis):
        if axis.get_inverted():
            axis.set_inverted(False)
    panel.set_autoscale_on(True)


def _appearance(panel: Any) -> Hashable:
    """Everything that decides how the empty axes look."""
    axes = [panel.xaxis, panel.yaxis, *([panel.zaxis] if panel.name == "3d" else [])]
    return (
        panel.get_title("left"),
        panel.get_title(),
        panel.axison,
        *still_artists(panel),
        (panel.azim, panel.elev) if panel.name == "3d" else None,
        *(
            (axis.get_label_text(), axis.get_scale(), *axis.get_view_interval(), _set_ticks(axis))
            for axis in axes
        ),
    )


def _set_ticks(axis: Axis) -> Hashable:
    """Ticks that `draw` placed itself; all others follow from the limits."""
    places = getattr(axis.get_major_locator(), "locs", None)
    return None if places is None else (*places, *axis.get_major_formatter().format_ticks(places))


def _scale(axis: Axis) -> dict[str, Any]:
    label = axis.get_label_text().rsplit(" (", 1)[0]
    return {
        "label": label,
        "limits": list(map(float, axis.get_view_interval())),
        "log": axis.get_scale() == "log",
    }
