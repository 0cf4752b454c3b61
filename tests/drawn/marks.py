"""Finding the marks of a method's figure, by panel and legend label, and checking their numbers.

    with drawn(fishwidgets.Leslie()) as (fit, panel):
        panel.has_line("Initial stock N₀", fit.n0, 0)

A label of None means a mark that is not in the legend. Marks with the same label are found in the
order in which they were drawn. The block fails if it leaves any mark but a text unchecked.
"""

from contextlib import contextmanager

import numpy as np
from matplotlib.collections import QuadMesh
from matplotlib.contour import ContourSet
from matplotlib.path import Path
from scipy.interpolate import CubicSpline, RegularGridInterpolator


@contextmanager
def drawn(widget):
    """Yields the result, then the panels row by row, then any second y axes."""
    try:
        axes = widget.figure.axes
        scales = [scale.get_ylim() for scale in axes if scale.get_label() == "<colorbar>"]
        panels = [Panel(panel, scales) for panel in axes if panel.get_label() != "<colorbar>"]
        yield widget.result, *panels
        unchecked = [str(mark) for panel in panels for mark in panel.unchecked]
        assert not unchecked, f"Drawn but not checked: {unchecked}"
    finally:
        widget.close()


def floats(values):
    return np.atleast_1d(np.asarray(values, dtype=float))


def same(found, expected, within=1e-8):
    """Equal to a share `within` of the largest value. One expected number stands for all."""
    found, expected = floats(found), floats(expected)
    assert np.isfinite(found).any(), "Nothing is drawn."
    if expected.size == 1:
        expected = np.full(found.shape, expected.item())
    size = np.abs(expected[np.isfinite(expected)]).max(initial=0) or 1
    np.testing.assert_allclose(found, expected, rtol=0, atol=within * size, strict=True)


def surface_of(table, x, y, value):
    """A table with a row for each node of a grid, as a function of x and y."""
    grid = table.pivot(index=x, columns=y, values=value)
    nodes = (floats(grid.index), floats(grid.columns))
    between = RegularGridInterpolator(nodes, floats(grid), bounds_error=False, fill_value=None)
    return lambda x, y: between((x, y))


def _label(mark):
    label = mark.get_label()
    return None if not label or label.startswith("_") else label


class Panel:
    def __init__(self, axes, colour_scales):
        self.axes, self._colour_scales = axes, colour_scales
        self.unchecked = [*axes.lines, *axes.patches, *axes.collections, *axes.images]

    # Finding marks.

    def take(self, label, among):
        for mark in among:
            if mark in self.unchecked and _label(mark) == label:
                self.unchecked.remove(mark)
                assert mark.get_visible()
                return mark
        raise AssertionError(f"No mark {label!r} among {[_label(m) for m in self.unchecked]}")

    def line(self, label):
        """The x and the y of a line or of a set of points."""
        return floats(self.take(label, self.axes.lines).get_xydata()).T

    def shapes(self, label):
        """The corners of each closed shape of a patch or a collection."""
        mark = self.take(label, [*self.axes.patches, *self.axes.collections])
        paths = mark.get_paths() if mark in self.axes.collections else [mark.get_path()]
        return [
            corners if path.codes is None else corners[:-1]
            for path in paths
            for corners in np.split(path.vertices, np.flatnonzero(path.codes == Path.MOVETO)[1:])
        ]

    def rectangles(self, label):
        """Left, right, bottom and top. Left and bottom are the sides that a bar grows from."""
        corners = np.array(self.shapes(label))
        return corners[:, 0, 0], corners[:, 2, 0], corners[:, 0, 1], corners[:, 2, 1]

    def band(self, label):
        """The x at which a shaded band has corners, and its lower and upper edge there."""
        ((x, y),) = (corners.T for corners in self.shapes(label))
        places = np.unique(x)
        lower, upper = np.transpose([(y[x == at].min(), y[x == at].max()) for at in places])
        return places, lower, upper

    def mesh(self):
        """The x and y of the cells' edges, and their values. The colour bar must fit them."""
        mesh = self.take(None, [m for m in self.axes.collections if isinstance(m, QuadMesh)])
        assert mesh.get_clim() in self._colour_scales
        edges = floats(mesh.get_coordinates())
        return edges[0, :, 0], edges[:, 0, 1], floats(mesh.get_array())

    def texts(self):
        return {text.get_text(): text.get_position() for text in self.axes.texts}

    def x_names(self):
        """The labels of the x axis, by their place."""
        places = self.axes.xaxis.get_majorticklocs()
        names = self.axes.xaxis.get_major_formatter().format_ticks(places)
        return dict(zip(places, names, strict=True))

    # Checking them.

    def has_line(self, label, x, y):
        found_x, found_y = self.line(label)
        same(found_x, x)
        same(found_y, y)

    def has_curve(self, label, formula, within=1e-8):
        """Returns the x over which it is drawn."""
        x, y = self.line(label)
        assert np.ptp(x) > 0
        same(y, formula(x), within)
        return x

    def passes_through(self, label, x, y):
        """For a smooth curve that is drawn at other x than those of the result's table."""
        curve_x, curve_y = self.line(label)
        x, y = floats(x), floats(y)
        inside = (x >= curve_x[0]) & (x <= curve_x[-1])
        assert inside.mean() >= 0.5
        same(CubicSpline(curve_x, curve_y)(x[inside]), y[inside], within=1e-3)

    def has_level(self, label, y):
        self.has_curve(label, lambda _: y)

    def has_upright(self, label, x):
        found_x, found_y = self.line(label)
        assert np.ptp(found_y) > 0
        same(found_x, x)

    def has_drop_line(self, label, x, y):
        self.has_line(label, x, [0, y])

    def has_points(self, x, y, used, left_out=None):
        """Each point has the mark of its kind. Unless `left_out` says which, all unused are."""
        points, used = np.column_stack([floats(x), floats(y)]), np.asarray(used, dtype=bool)
        left_out = ~used if left_out is None else np.asarray(left_out, dtype=bool)
        kinds = {"Used": used, "Not used": ~used & ~left_out, "Left out": left_out}
        for label, chosen in kinds.items():
            expected = points[chosen & np.isfinite(points).all(axis=1)]
            if len(expected) or label in map(_label, self.unchecked):
                found = self.line(label).T
                found = found[np.isfinite(found).all(axis=1)]
                np.testing.assert_allclose(found, expected, rtol=1e-8, atol=1e-10, err_msg=label)

    def has_bars(self, label, x, heights):
        left, right, bottom, top = self.rectangles(label)
        same((left + right) / 2, x)
        same(bottom, 0)
        same(top, heights)

    def has_histogram(self, values):
        """The end bars also hold what lies beyond them."""
        left, right, _, top = self.rectangles(None)
        centres = (left + right) / 2
        values = floats(values)[np.isfinite(floats(values))]
        nearest = np.abs(values[:, None] - centres).argmin(axis=1)
        same(top, np.bincount(nearest, minlength=len(centres)))
        assert left[0] < np.quantile(values, 0.1) < np.quantile(values, 0.9) < right[-1]

    def has_strokes(self, label, x, y):
        """Several lines drawn as one with gaps. `x` and `y` have a row for each."""
        found = self.line(label)
        found_x, found_y = found[:, ~np.isnan(found[0])]
        same(found_x, np.ravel(x))
        same(found_y, np.ravel(y))

    def has_whiskers(self, label, x, lower, upper):
        gaps = np.full(len(x), np.nan)
        self.has_line(label, np.repeat(x, 3), np.column_stack([lower, upper, gaps]).ravel())

    def has_band(self, label, x, lower, upper):
        for found, expected in zip(self.band(label), (x, lower, upper), strict=True):
            same(found, expected)

    def has_band_of(self, label, edges):
        """`edges(x)` gives the lower and the upper edge, wherever the band is drawn."""
        x, *found = self.band(label)
        same(found, edges(x))

    def has_isopleths(self, percent, slack=1e-6):
        """The outline of each colour lies between its two levels of `percent(x, y)`."""
        filled = self.take(None, [m for m in self.axes.collections if isinstance(m, ContourSet)])
        assert (filled.levels[0], filled.levels[-1]) in self._colour_scales
        bands = zip(filled.get_paths(), filled.levels[:-1], filled.levels[1:], strict=True)
        for path, low, high in bands:
            values = percent(*path.vertices.T)
            assert low - slack <= values.min() <= values.max() <= high + slack
