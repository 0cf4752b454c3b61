"""The pictures of the page "My data": lengths by month, weight against length, catch by year."""

from collections.abc import Callable
from functools import partial

import numpy as np
import pandas as pd
from matplotlib.axes import Axes

from ..core import LengthFrequency
from ..core.arrays import Floats
from ..files.overview import Overview
from ..plots import Panels, marks, png, theme
from ..plots.figures import new_figure

_MOST_POINTS = 4000
_MOST_MONTHS_NAMED = 4


def by_month(lengths: LengthFrequency) -> pd.DataFrame:
    """Counts with a row per class and a column per month."""
    months = pd.PeriodIndex(pd.to_datetime(list(lengths.dates)), freq="M")
    return pd.DataFrame(lengths.counts.T, index=months).groupby(level=0).sum().T


def picture(
    overview: Overview, lengths: LengthFrequency | None, width: int
) -> tuple[bytes, str] | None:
    """A PNG image and its description; None if there is nothing to draw."""
    length, weight = overview.numbers("length"), overview.numbers("weight")
    year, catch, age = (overview.numbers(role) for role in ("year", "catch", "age"))
    parts: dict[str, Callable[[Axes], None]] = {}
    if lengths is not None and len(lengths.dates) > 1:
        parts["Lengths by month"] = partial(_lengths_by_month, lengths, _label(overview, "length"))
    elif lengths is not None:
        parts["Lengths"] = partial(_histogram, lengths, _label(overview, "length"))
    if length is not None and weight is not None:
        parts["Weight against length"] = partial(
            _points, overview, "length", length, "weight", weight
        )
    if length is not None and age is not None:
        parts["Length against age"] = partial(_points, overview, "age", age, "length", length)
    if year is not None and catch is not None and length is None:
        parts["Catch by year"] = partial(_catch_by_year, year, catch, _label(overview, "catch"))
    if not parts:
        return None

    panels = Panels(columns=len(parts)).fitted_to(width)
    width, height = min(width, 480 * len(parts)), 250 * panels.rows
    with theme.themed():
        figure, axes = new_figure(panels, width, height, pixel_ratio=1.5)
        # Fixed margins, as working them out takes longer than all the rest of the page.
        figure.set_layout_engine(None)
        left, gap = 70 / width, 80 * panels.columns / width
        figure.subplots_adjust(
            left, 50 / height, 0.99, 1 - 24 / height, wspace=1.4 * gap, hspace=0.5
        )
        for panel, (title, part) in zip(axes, parts.items(), strict=True):
            part(panel)
            panel.set_title(title, y=1)
        figure.canvas.draw()
    return png.encode(np.asarray(figure.canvas.buffer_rgba())), "; ".join(parts)  # type: ignore[attr-defined]


def _label(overview: Overview, role: str) -> str:
    return overview.heading(overview.roles[role]) if role in overview.roles else role.capitalize()


def _lengths_by_month(lengths: LengthFrequency, label: str, axes: Axes) -> None:
    counts = by_month(lengths)
    months = pd.period_range(counts.columns[0], counts.columns[-1], freq="M")
    shares = (counts / counts.max().clip(lower=1e-12)).reindex(columns=months)
    axes.pcolormesh(np.arange(len(months) + 1) - 0.5, lengths.edges, shares, cmap="Blues", vmin=0)
    named = range(0, len(months), -(-len(months) // _MOST_MONTHS_NAMED))
    axes.set_xticks(list(named), [months[i].strftime("%b\n%Y") for i in named])
    axes.set_ylabel(label)
    axes.grid(False)


def _histogram(lengths: LengthFrequency, label: str, axes: Axes) -> None:
    marks.bars(axes, lengths.mid, lengths.total, 0.9 * lengths.width, color=theme.BLUE)
    axes.set(xlabel=label, ylabel="Fish")


def _points(overview: Overview, across: str, x: Floats, up: str, y: Floats, axes: Axes) -> None:
    known = np.flatnonzero(np.isfinite(x + y))
    shown = known[:: len(known) // _MOST_POINTS + 1]
    axes.plot(x[shown], y[shown], "o", color=theme.BLUE, markersize=3, alpha=0.5)
    odd = np.isin(overview.body.rows, [suspect.row for suspect in overview.suspects()])
    axes.plot(x[odd], y[odd], "X", color=theme.RED, markersize=8)
    axes.set(xlabel=_label(overview, across), ylabel=_label(overview, up))


def _catch_by_year(year: Floats, catch: Floats, label: str, axes: Axes) -> None:
    sums = pd.Series(catch).groupby(np.floor(year)).sum()
    marks.bars(axes, sums.index, sums, 0.8, color=theme.BLUE)
    axes.locator_params(axis="x", integer=True, nbins=5)
    axes.set(xlabel="Year", ylabel=label)
