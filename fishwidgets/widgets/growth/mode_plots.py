"""The three plots of the modes of length samples."""

import datetime
from collections.abc import Callable

import numpy as np

from ...core.arrays import Floats, floats
from ...core.growth.bhattacharya import Group, Run
from ...core.growth.mixture import normal_density
from ...core.growth.mode_links import Mode
from ...core.growth.modes import LengthModesFit, SeparatedSample
from ...plots.marks import Pickable
from ...ui import Axes, marks, theme

_MOST_DATE_LABELS = 6


def all_modes(fit: LengthModesFit) -> list[Mode]:
    """A mode's key on the plot is its place in this list."""
    counts = [len(each.mixture.means) if each.mixture else 0 for each in fit.samples]
    return [Mode(i, rank) for i, count in enumerate(counts) for rank in range(count)]


def _handles(axes: Axes, x: Floats, y: Floats, label: str, describe: Callable[[int], str]) -> None:
    style = {"color": theme.INK, "markerfacecolor": "white", "markeredgewidth": 2, "markersize": 9}
    (line,) = axes.plot(x, y, "o", zorder=5, label=label, **style)  # type: ignore[arg-type]
    vars(line)["fishwidgets_pickable"] = Pickable(x, y, floats(range(len(x))), describe)


def _curve(shown: SeparatedSample, x: Floats, mean: float, sd: float, fish: float) -> Floats:
    """In fish per class, as the data count them."""
    return fish * shown.factor * shown.sample.width * normal_density(x, mean, sd)


def _frame(axes: Axes, shown: SeparatedSample, label: str) -> Floats:
    """Draws the counts, and returns lengths for curves."""
    sample = shown.sample
    counts = floats(sample.counts) * shown.factor
    marks.bars(axes, sample.mid, counts, 0.92 * sample.width, color=theme.PALE, label=label)
    ends = sample.mid[0] - sample.width, sample.mid[-1] + sample.width
    axes.set(xlim=ends, ylim=(0, 1.25 * counts.max()), ylabel="Number of fish")
    return np.linspace(*ends, 300)


def draw_mixture(axes: Axes, shown: SeparatedSample) -> None:
    x, mixture = _frame(axes, shown, "Counted"), shown.mixture
    if mixture is None:
        return
    fish = mixture.shares * shown.sample.fish
    groups = list(zip(mixture.means, mixture.sds, fish, strict=True))
    curves = [_curve(shown, x, *group) for group in groups]
    # Each is drawn only where it shows, and all as one line.
    showing = np.where(floats(curves) > 1e-3 * np.max(curves), curves, np.nan)
    showing[:, -1] = np.nan
    axes.plot(np.tile(x, len(curves)), showing.ravel(), color=theme.BLUE, lw=2, label="Each mode")
    if band := mixture.band(x):
        per_class = shown.sample.fish * shown.factor * shown.sample.width
        marks.band(axes, x, per_class * band[0], per_class * band[1], zorder=1.5)
    axes.plot(x, np.sum(curves, axis=0), color=theme.RED, linewidth=1.5, label="All modes")

    def describe(i: int) -> str:
        mean, sd, count = groups[i]
        return f"Mean {mean:.3g}, SD {sd:.2g}, {count * shown.factor:.0f} fish. Drag it, or click it away."

    top = axes.get_ylim()[1]
    peaks = floats([_curve(shown, group[0], *group) for group in groups]).clip(max=0.93 * top)
    _handles(axes, mixture.means, peaks, "Peak", describe)
    if shown.starts and not shown.peeling.groups:
        heights = np.full(len(shown.starts), 0.97 * top)
        axes.plot(
            shown.starts, heights, "v", color=theme.INK, markersize=9, label="Fit started here"
        )


def draw_peeling(
    counts: Axes, ratios: Axes, shown: SeparatedSample, run: Run | None, line: Group | None
) -> None:
    peeling, width = shown.peeling, shown.sample.width
    x = _frame(counts, shown, "Subtracted")
    left = peeling.left * shown.factor
    marks.bars(counts, shown.sample.mid, left, 0.92 * width, color=theme.SKY, label="Still left")
    for group in peeling.groups:
        curve = _curve(shown, x, group.mean, group.sd, group.fish)
        counts.plot(x, curve, color=theme.INK, linewidth=1.5)
    y = peeling.log_ratios
    reach = 1.25 * np.nanmax(np.abs([*y, 1.0]))
    ratios.plot(x[[0, -1]], [0, 0], color=theme.GREY, linewidth=1)
    ratios.plot(peeling.limits, y, "o-", color=theme.BLUE, linewidth=0.6, markersize=6)
    if run:
        box = floats([[run[0] - width / 2], [run[1] + width / 2], [-reach], [reach]])
        marks.rectangles(ratios, *box, color=theme.ORANGE, alpha=0.25, label="Chosen points")
    if line:
        ends = floats([line.first - width / 2, line.last + width / 2])
        ratios.plot(ends, line.intercept + line.slope * ends, color=theme.RED, label="Next group")
        counts.plot(x, _curve(shown, x, line.mean, line.sd, line.fish), color=theme.RED)
    ratios.set(xlim=x[[0, -1]], ylim=(-reach, reach), ylabel="Log ratio of\nnext class to this")


def draw_progression(axes: Axes, fit: LengthModesFit, held: Mode | None) -> None:
    days = floats([fit.day(i) for i in range(len(fit.samples))])
    room = float(np.median(np.diff(days))) if len(days) > 1 else 1.0
    mid, width = fit.shown.sample.mid, fit.shown.sample.width
    counts = floats([each.sample.counts for each in fit.samples])
    left, low = np.repeat(days, len(mid)), np.tile(mid - 0.46 * width, len(days))
    right = left + 0.7 * room * (counts / counts.max(axis=1, keepdims=True)).ravel()
    marks.rectangles(axes, left, right, low, low + 0.92 * width, color=theme.PALE)

    def place(mode: Mode) -> tuple[float, float]:
        return days[mode.sample], fit.end(mode)[1]

    if fit.linked:
        strokes = floats([[*map(place, link), (np.nan, np.nan)] for link in fit.linked])
        axes.plot(*strokes.reshape(-1, 2).T, color=theme.RED, linewidth=2, label="Link")
    modes = all_modes(fit)

    def describe(i: int) -> str:
        name, length = fit.end(modes[i])
        if held is None or held.sample == modes[i].sample:
            outcome = "let it go" if held == modes[i] else "link from it"
        else:
            outcome = "unlink" if tuple(sorted([held, modes[i]])) in fit.linked else "link"
        return f"{length:.3g} on {name}. Drag from it, or click to {outcome}."

    x, y = floats([place(mode) for mode in modes]).T
    _handles(axes, x, y, "Mode", describe)
    if held:
        axes.plot(*place(held), "o", color=theme.ORANGE, markersize=17, zorder=4)
    labelled = fit.samples[:: (len(days) - 1) // _MOST_DATE_LABELS + 1]
    places = [days[fit.samples.index(each)] for each in labelled]
    marks.ticks(axes.xaxis, places, [date_name(each.date, each.name) for each in labelled])
    axes.set(xlim=(-0.4 * room, days[-1] + room), ylim=(mid[0] - width, mid[-1] + width))
    axes.set_xlabel("Date of sample")


def date_name(date: datetime.date | None, otherwise: str) -> str:
    return f"{date.day} {date:%b %Y}" if date else otherwise
