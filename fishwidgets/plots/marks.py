"""Things that several methods draw, drawn the same way everywhere."""

from collections.abc import Callable, Hashable, Iterable
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from ..core.arrays import Floats, Mask, floats
from . import mpl, theme
from .mpl import Artist, Axes, Axis


class Pickable(NamedTuple):
    x: Floats
    y: Floats
    keys: Floats
    describe: Callable[[int], str]


def pickable_of(artist: Artist) -> Pickable | None:
    return vars(artist).get("fishwidgets_pickable")


def fitted_points(
    axes: Axes,
    x: ArrayLike,
    y: ArrayLike,
    *,
    keys: ArrayLike,
    used: Mask,
    describe: Callable[[int], str],
    excluded: Mask | None = None,
    label: str = "Used",
) -> None:
    """Points that can be clicked: filled if used, crossed if left out, otherwise hollow.

    A click passes the point's key to `on_pick`. `describe(i)` is the hover text of point i.
    """
    xs, ys = floats(x), floats(y)
    crossed = ~used if excluded is None else excluded
    size = 8 if len(xs) < 60 else 5 if len(xs) < 600 else 2
    style: dict[str, Any] = {"linestyle": "none", "markersize": size, "zorder": 3}
    (line,) = axes.plot(xs[used], ys[used], marker="o", color=theme.BLUE, label=label, **style)
    if (spare := ~used & ~crossed).any():
        axes.plot(
            xs[spare],
            ys[spare],
            marker="o",
            color=theme.GREY,
            markerfacecolor="white",
            markeredgewidth=1.5,
            label="Not used",
            **style,
        )
    if crossed.any():
        axes.plot(xs[crossed], ys[crossed], marker="X", color=theme.RED, label="Left out", **style)

    def text(i: int) -> str:
        return f"{describe(i)}. Click to {'leave it out' if used[i] else 'use it'}."

    vars(line)["fishwidgets_pickable"] = Pickable(xs, ys, floats(keys), text)


def still(axes: Axes, key: Hashable, draw: Callable[[], None]) -> None:
    """The part of a panel that stays the same while `key` does, and is kept as pixels with the
    axes. It lies under all else, so give it the lowest z-order, and set the limits yourself."""
    drawn_for, artists = vars(axes).get("fishwidgets_still", (None, []))
    if artists and drawn_for == key:
        for artist in artists:
            axes.add_artist(artist)
        return
    before = set(axes.get_children())
    draw()
    added = [artist for artist in axes.get_children() if artist not in before]
    vars(axes)["fishwidgets_still"] = key, added


def still_artists(axes: Axes) -> list[Artist]:
    _, artists = vars(axes).get("fishwidgets_still", (None, []))
    return [artist for artist in artists if artist.axes is axes]


def twin(axes: Axes) -> Axes:
    """Use this for a second y axis: `twinx` would add another at every redraw."""
    if "fishwidgets_twin" not in vars(axes):
        other = axes.twinx()
        other.grid(False)
        other.spines["right"].set_visible(True)
        vars(axes)["fishwidgets_twin"] = other
    return vars(axes)["fishwidgets_twin"]


def colour_scale(
    axes: Axes, low: float, high: float, label: str, colours: str = theme.SEQUENTIAL
) -> None:
    """Use this for a colour bar. Keep its ends fixed, or every change redraws the whole figure."""
    if "fishwidgets_scale" not in vars(axes):
        scale = mpl.ScalarMappable(mpl.Normalize(low, high), colours)
        bar = axes.figure.colorbar(scale, ax=axes, pad=0.02, aspect=28)
        bar.outline.set_visible(False)
        vars(axes)["fishwidgets_scale"] = bar
    bar = vars(axes)["fishwidgets_scale"]
    if (bar.norm.vmin, bar.norm.vmax) != (low, high):
        bar.mappable.set_clim(low, high)
    bar.set_label(label)


def isopleths(axes: Axes, x: Floats, y: Floats, percent: Floats) -> None:
    """Filled contours in steps of 10%, to go with a `colour_scale` from 0 to 100."""
    axes.contourf(x, y, percent.clip(max=100), np.linspace(0, 100, 11), cmap=theme.SEQUENTIAL)


def whiskers(axes: Axes, x: ArrayLike, lower: Floats, upper: Floats, **style: Any) -> None:
    """Upright lines, as one artist."""
    ends = np.column_stack([lower, upper, np.full(len(lower), np.nan)])
    axes.plot(np.repeat(x, 3), ends.ravel(), **style)


def outline(x: Floats, lower: Floats, upper: Floats) -> Floats:
    """The corners of the band between two curves."""
    return np.column_stack([np.append(x, x[::-1]), np.append(lower, upper[::-1])])


def band(axes: Axes, x: ArrayLike, lower: ArrayLike, upper: ArrayLike, **style: Any) -> None:
    """The 95% confidence band of a fitted curve. It does not widen the limits, however wide it is.

    Pass the curve's `color`, and `label=None` for each band after the first.
    """
    xs, lows, highs = floats(x), floats(lower), floats(upper)
    known = np.isfinite(xs + lows + highs)
    if known.sum() < 2:
        return
    usual = {"color": theme.RED, "alpha": 0.18, "linewidth": 0, "label": "95% band", "zorder": 1}
    axes.add_artist(
        mpl.PathPatch(mpl.Path(outline(xs[known], lows[known], highs[known])), **usual | style)
    )


def bars(axes: Axes, x: ArrayLike, height: ArrayLike, width: float, **style: Any) -> None:
    """Bars centred on `x`, as one artist: many times faster than `Axes.bar`."""
    centres, heights = floats(x), floats(height)
    drawn = np.isfinite(centres + heights)
    left, right, top = centres[drawn] - width / 2, centres[drawn] + width / 2, heights[drawn]
    patch = rectangles(axes, left, right, np.zeros_like(top), top, **style)
    patch.sticky_edges.y.append(0)
    axes.update_datalim(np.column_stack([[*left, *right], [*top, *np.zeros_like(top)]]))
    axes.autoscale(None)  # type: ignore[arg-type]  # None leaves set limits alone.


def rectangles(
    axes: Axes, left: Floats, right: Floats, low: Floats, high: Floats, **style: Any
) -> Any:
    """Many as one artist. They do not widen the limits, which `add_patch` is slow to do."""
    corners = np.array([[left, low], [right, low], [right, high], [left, high]]).transpose(2, 0, 1)
    patch = mpl.PathPatch(
        mpl.Path.make_compound_path_from_polys(corners), **{"linewidth": 0, **style}
    )
    axes.add_artist(patch)
    return patch


def ticks(axis: Axis, places: ArrayLike, labels: Iterable[str]) -> None:
    """Use this for `set_ticks`, which is slow even if the ticks are there already."""
    wanted, present = (floats(places).tolist(), list(labels)), vars(axis).get("fishwidgets_ticks")
    if present != (axis.get_major_locator(), wanted):
        axis.set_ticks(*wanted)
        vars(axis)["fishwidgets_ticks"] = axis.get_major_locator(), wanted


def histogram(axes: Axes, draws: ArrayLike) -> None:
    """A few wild values would squeeze all others into one bar, so they go in the end bars."""
    values = floats(draws)[np.isfinite(floats(draws))]
    if not values.size:
        return
    low, high = np.quantile(values, [0.005, 0.995])
    margin = 0.0 if high - low > 1e-9 * abs(high) else 0.05 * abs(high) or 1.0
    count = 30 if values.size > 300 else 15
    counts, edges = np.histogram(values.clip(low, high), count, (low - margin, high + margin))
    bars(axes, (edges[:-1] + edges[1:]) / 2, counts, 0.9 * (edges[1] - edges[0]), color=theme.SKY)
