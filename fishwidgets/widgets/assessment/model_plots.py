"""The panels of the length model."""

import numpy as np

from ...core.arrays import Floats, floats
from ...core.assessment import LengthModelFit
from ...ui import Axes, marks, theme
from ..growth.elefan_plots import date_ticks

_WORST_RESIDUAL = 4
_SPR_BINS = np.linspace(0, 1, 26)
_KNOWLEDGE = {
    "m": "M",
    "m_over_k": "M and K",
    "linf": "L∞",
    "l50": "Maturity",
    "months": "More months",
}


def room_of(fit: LengthModelFit) -> float:
    """The time that one sample's bars may span."""
    return 0.85 * min(fit.samples.gap or 1, 1)


def _frame(axes: Axes, fit: LengthModelFit, length_label: str) -> tuple[float, float]:
    times, room = fit.samples.times, room_of(fit)
    start, end = times[0] - 0.15 * room, times[-1] + 1.15 * room
    axes.set(xlim=(start, end), ylim=(0, fit.samples.edges[-1]), ylabel=length_label)
    if len(times) > 1:
        date_ticks(axes, start, end)
    else:
        marks.ticks(axes.xaxis, [], [])
    return start, end


def _bars(axes: Axes, fit: LengthModelFit, left: Floats, reach: Floats, **style: str) -> None:
    sample, row = np.nonzero(reach)
    start, edges = left[sample], fit.samples.edges
    marks.rectangles(axes, start, start + reach[sample, row], edges[row], edges[row + 1], **style)


def _with_gaps(rows: Floats) -> Floats:
    return np.column_stack([rows, np.full(len(rows), np.nan)]).ravel()


def draw_samples(axes: Axes, fit: LengthModelFit, length_label: str) -> None:
    samples = fit.samples
    start, end = _frame(axes, fit, length_label)
    scale = room_of(fit) / samples.counts.max(axis=1, keepdims=True)
    _bars(axes, fit, samples.times, scale * samples.counts, color=theme.SKY, label="Fish")
    reach = samples.times[:, None] + scale * fit.expected
    lengths = np.broadcast_to(samples.mid, reach.shape)
    axes.plot(_with_gaps(reach), _with_gaps(lengths), color=theme.INK, lw=1.2, label="Model")
    if fit.birthdays.size and len(samples.times) > 1:
        times = np.linspace(start, end, int(min(60 * (1 + end - start), 600)))
        cohorts = fit.cohort_lengths(times)
        times = np.broadcast_to(times, cohorts.shape)
        axes.plot(_with_gaps(times), _with_gaps(cohorts), color=theme.RED, lw=1.3, label="Cohorts")
    axes.set_xlabel("")


def draw_residuals(axes: Axes, fit: LengthModelFit, length_label: str) -> None:
    _frame(axes, fit, length_label)
    reach = room_of(fit) * np.clip(fit.fit.residuals / _WORST_RESIDUAL, -1, 1)
    times = fit.samples.times
    _bars(axes, fit, times, np.maximum(reach, 0), color=theme.BLUE, label="More than fitted")
    _bars(axes, fit, times, np.maximum(-reach, 0), color=theme.ORANGE, label="Fewer")
    axes.set_xlabel("Residuals, by date" if len(times) > 1 else "Residuals")


def draw_spr(axes: Axes, fit: LengthModelFit) -> None:
    counts, _ = np.histogram(fit.draws["spr"].clip(0, 1), _SPR_BINS)
    middles = (_SPR_BINS[:-1] + _SPR_BINS[1:]) / 2
    marks.bars(axes, middles, counts / counts.max(), 0.036, color=theme.GREY)
    axes.axvline(fit.spr_target, color=theme.GREEN, linestyle="-.", label="Target")
    axes.set(xlabel="Spawning SPR", ylabel="Chance", xlim=(0, 1), ylim=(0, 1.05))
    marks.ticks(axes.yaxis, [], [])


def draw_season(axes: Axes, fit: LengthModelFit) -> None:
    season = fit.recruitment
    if season is None:
        axes.text(0.5, 0.5, "No season found", ha="center", transform=axes.transAxes)
    else:
        time, middle, lower, upper = floats(season).T
        axes.fill(*marks.outline(time, lower, upper).T, color=theme.PALE, lw=0, label="95% limits")
        axes.plot(time, middle, color=theme.PURPLE)
    top = 1 if season is None else np.ceil(1.05 * season["upper"].max() / 2) * 2
    axes.set(xlabel="Month of birth", ylabel="Recruits", xlim=(0, 1), ylim=(0, top))
    marks.ticks(axes.xaxis, (np.arange(0, 12, 3) + 0.5) / 12, ["Jan", "Apr", "Jul", "Oct"])
    marks.ticks(axes.yaxis, [], [])


def draw_prior(axes: Axes, fit: LengthModelFit, name: str, label: str) -> None:
    """Both are scaled to a height of 1."""
    axes.set(xlabel=label, ylim=(0, 1.1))
    marks.ticks(axes.yaxis, [], [])
    if name not in fit.assumed:
        axes.text(0.5, 0.5, "Not estimated", ha="center", transform=axes.transAxes)
        return
    prior, draws = fit.assumed[name], floats(fit.draws[name])
    low, high = np.quantile(draws, [0.005, 0.995])
    counts, edges = np.histogram(draws.clip(low, high), 20)
    middles, width = (edges[:-1] + edges[1:]) / 2, edges[1] - edges[0]
    marks.bars(axes, middles, counts / counts.max(), width, color=theme.SKY, label="Result")
    sd = max(prior.sd, 0.002)
    reach = np.exp(min(3 * sd, 1))
    values = np.linspace(min(prior.median / reach, low), max(prior.median * reach, high), 120)
    density = np.exp(-0.5 * (np.log(values / prior.median) / sd) ** 2) / values
    axes.plot(values, density / density.max(), "--", color=theme.INK, lw=1.6, label="Assumed")


def draw_knowledge(axes: Axes, fit: LengthModelFit) -> None:
    table = fit.knowledge.sort_values("name")
    places = floats(range(len(table)))
    percent = 100 * floats(table["narrowing"])
    marks.rectangles(axes, 0 * places, percent, places - 0.35, places + 0.35, color=theme.GREEN)
    marks.ticks(axes.yaxis, places, [_KNOWLEDGE[name] for name in table["name"]])
    axes.set(xlabel="Would narrow SPR by (%)", xlim=(0, 60), ylim=(-0.6, len(table) - 0.4))
