"""The panels of the ELEFAN page."""

import calendar

import numpy as np

from ...core.arrays import Floats, floats
from ...core.growth import ElefanFit
from ...core.growth.elefan_peaks import Peaks
from ...core.growth.elefan_search import Scan, k_at_performance
from ...ui import Axes, marks, theme

_MOST_COHORTS = 150
_K_TICKS = floats([0.01, 0.02, 0.05, 0.1, 0.2, 0.5, 1, 2, 5, 10, 20, 50])


def draw_samples(axes: Axes, fit: ElefanFit, restructured: bool) -> None:
    peaks, curve = fit.peaks, fit.curve
    gaps = np.diff(np.unique(peaks.times))
    gap = min(float(np.median(gaps)), 0.25) if gaps.size else 0.25
    if restructured:
        reach = 0.55 * gap * peaks.values / np.abs(peaks.values).max()
        _bars(axes, peaks, np.maximum(reach, 0), theme.BLUE, "Peaks")
        _bars(axes, peaks, np.minimum(reach, 0), "#b3bfca", "Troughs")
    else:
        reach = 0.85 * gap * peaks.data.counts / peaks.data.counts.max(axis=0)
        _bars(axes, peaks, reach, theme.SKY, "Fish, scaled in each sample")

    start, end = peaks.times.min() - gap, peaks.times.max() + gap
    times = np.append(np.linspace(start, end, int(min(40 + 40 * (end - start), 600))), np.nan)
    years = np.arange(int(start) - min(curve.lifespan, _MOST_COHORTS) - 1, int(end) + 1)
    lengths = curve.length(times, years[:, None]).ravel()
    axes.plot(np.tile(times, len(years)), lengths, color=theme.RED, lw=1.6, label="Growth curve")
    axes.set_xlim(start, end)
    axes.set_ylim(0, 1.06 * peaks.limits[-1])
    date_ticks(axes, start, end)


def _bars(axes: Axes, peaks: Peaks, reach: Floats, colour: str, label: str) -> None:
    """Horizontal bars from each sample's date."""
    row, sample = np.nonzero(reach)
    left, right = peaks.times[sample], peaks.times[sample] + reach[row, sample]
    low, high = peaks.limits[row], peaks.limits[row + 1]
    marks.rectangles(axes, left, right, low, high, color=colour, label=label)


def date_ticks(axes: Axes, start: float, end: float) -> None:
    step = next((n for n in (1, 2, 3, 6, 12, 24, 60) if 12 * (end - start) <= 6 * n), 120)
    step *= 1 + int((end - start) / 100)
    months = np.arange(np.ceil(12 * start / step) * step, 12 * end, step).astype(int)
    names = (f"{calendar.month_abbr[month % 12 + 1]}\n{month // 12}" for month in months)
    marks.ticks(axes.xaxis, months / 12, names)
    axes.set_xlabel("Date")


def draw_k_scan(axes: Axes, fit: ElefanFit, scan: Scan) -> None:
    axes.plot(scan.k, scan.rn[:, 0], color=theme.GREEN, linewidth=1.5, label="At the best start")
    _mark(axes, fit.k, fit.rn)
    _log_k(axes, "x", fit)
    axes.set_ylim(0, 1)
    axes.set_ylabel("Score Rn")


def draw_surface(axes: Axes, fit: ElefanFit, scan: Scan) -> None:
    top = np.ceil(10 * scan.rn.max()) / 10
    _log_k(axes, "y", fit)
    linf_edges, k_edges = _edges(scan.linf), np.exp(_edges(np.log(scan.k)))
    axes.pcolormesh(linf_edges, k_edges, scan.rn, cmap=theme.SEQUENTIAL, vmin=0, vmax=top)
    marks.colour_scale(axes, 0, top, "Score Rn at the best start")
    _mark(axes, fit.linf, fit.k)
    axes.set_xlim(linf_edges[0], linf_edges[-1])


def _edges(centres: Floats) -> Floats:
    half = (centres[-1] - centres[0]) / (2 * len(centres) - 2) or 0.001
    return np.linspace(centres[0] - half, centres[-1] + half, len(centres) + 1)


def draw_refits(axes: Axes, fit: ElefanFit, linf: Floats, k: Floats) -> None:
    axes.plot(linf, k, "o", color=theme.GREEN, alpha=0.4, markersize=5, mew=0, label="Refits")
    lengths = np.linspace(fit.linf_min, fit.linf_max, 30)
    same = k_at_performance(fit.phi_prime, lengths)
    axes.plot(lengths, same, ":", color=theme.INK, linewidth=1.5, label="Same growth index")
    _mark(axes, fit.linf, fit.k)
    _log_k(axes, "y", fit)


def _mark(axes: Axes, x: float, y: float) -> None:
    axes.plot(x, y, "o", color=theme.RED, mec="white", markersize=10, label="This curve")


def _log_k(axes: Axes, name: str, fit: ElefanFit) -> None:
    axis, low, high = getattr(axes, f"{name}axis"), fit.within.k_min, fit.within.k_max
    low, high = low / 1.04, high * 1.04
    if axis.get_scale() != "log":
        axes.set(**{f"{name}scale": "log"})
        axes.minorticks_off()
    ticks = _K_TICKS[(low <= _K_TICKS) & (high >= _K_TICKS)]
    ticks = ticks if len(ticks) > 1 else floats([fit.within.k_min, fit.within.k_max])
    marks.ticks(axis, ticks, (f"{tick:g}" for tick in ticks))
    getattr(axes, f"set_{name}lim")(low, high)
    axis.set_label_text("Growth constant K (/yr)")
