"""Looking for ELEFAN's best curve: the scans, the global search and its bootstrap."""

from functools import lru_cache
from typing import NamedTuple

import numpy as np
import pandas as pd

from ..arrays import Floats, floats, frozen_floats
from ..errors import InputError
from ..lengths import LengthFrequency
from ..progress import part_of_progress
from ..sampling import Fish
from .elefan_peaks import Peaks, restructure
from .elefan_scores import Curve, best_anchors, goodness, with_best_anchor

_GRID = 36
_ROUNDS = 6
_LEADERS, _TRIALS = 80, 6
_SEASONAL_EFFORT = 6


class SearchRange(NamedTuple):
    """L∞ is in the unit of the data, and K per year.

    Points are rounded before they are scored, so that the figures a user copies score the same.
    """

    linf_min: float
    linf_max: float
    k_min: float
    k_max: float

    def linf_at(self, fraction: Floats) -> Floats:
        linf = self.linf_min + (self.linf_max - self.linf_min) * fraction
        return np.clip(_four_digits(linf), self.linf_min, self.linf_max)

    def k_at(self, fraction: Floats) -> Floats:
        k = self.k_min * (self.k_max / self.k_min) ** fraction
        return np.clip(_four_digits(k), self.k_min, self.k_max)


class Scan(NamedTuple):
    """`rn` has a row for each `k` and a column for each `linf`, each at its best anchor."""

    linf: Floats
    k: Floats
    rn: Floats

    def nearest(self, linf: float, k: float) -> tuple[float, float]:
        column, row = np.abs(self.linf - linf).argmin(), np.abs(np.log(self.k / k)).argmin()
        return float(self.linf[column]), float(self.k[row])


class Found(NamedTuple):
    """The best curve, and the L∞, K and Rn of every curve that was tried."""

    curve: Curve
    linf: Floats
    k: Floats
    rn: Floats


def growth_performance(linf: Floats, k: Floats) -> Floats:
    """φ′ = log10 K + 2 log10 L∞."""
    return np.log10(k) + 2 * np.log10(linf)


def k_at_performance(phi_prime: float, linf: Floats) -> Floats:
    return 10**phi_prime / linf**2


@lru_cache(maxsize=4)
def response_surface(
    peaks: Peaks,
    within: SearchRange,
    *,
    shape: tuple[int, int] = (30, 30),
    anchors: int | None = None,
    amplitude: float = 0.0,
    summer_point: float = 0.0,
    max_age: int | None = None,
) -> Scan:
    """Rn over `shape` values of K and of L∞. `anchors` None tries every anchor."""
    k, linf = within.k_at(np.linspace(0, 1, shape[0])), within.linf_at(np.linspace(0, 1, shape[1]))
    best = best_anchors(
        peaks, linf, k[:, None], amplitude, summer_point, max_age=max_age, anchors=anchors
    )
    return Scan(*map(frozen_floats, (linf, k, goodness(best.esp, peaks.asp))))


def search_curve(
    peaks: Peaks, within: SearchRange, *, seasonal: bool = False, max_age: int | None = None
) -> Found:
    """Score a grid, then ever closer neighbours of the leading curves. It always ends the same.

    The score is a field of plateaus with many summits, so nothing here follows a slope. A seasonal
    search goes on from the steady one, and so never scores below it.
    """
    random = np.random.default_rng(0)
    # A point is L∞, K, C and ts, each as a fraction of its range.
    points, merit = np.empty((0, 4)), np.empty(0)
    total = _GRID**2 + _ROUNDS * _LEADERS * _TRIALS
    if seasonal:
        total *= 1 + _SEASONAL_EFFORT

    def parameters(at: Floats) -> tuple[Floats, Floats, Floats, Floats]:
        linf, k = within.linf_at(at[:, 0]), within.k_at(at[:, 1])
        return linf, k, at[:, 2].round(3), at[:, 3].round(3) % 1

    def score(new: Floats) -> None:
        nonlocal points, merit
        with part_of_progress(len(points) / total, (len(points) + len(new)) / total):
            best = best_anchors(peaks, *parameters(new), max_age=max_age)
        # On a plateau, prefer the curve that leaves its anchor the most room.
        points, merit = np.vstack([points, new]), np.append(merit, best.esp + 1e-8 * best.width)

    def close_in(reach: Floats, leaders: int) -> None:
        for shrink in np.geomspace(1, 0.1, _ROUNDS):
            centres = points[_leading(points, merit, reach * shrink, leaders)]
            moves = random.normal(size=(leaders * _TRIALS, 4)) * reach * shrink
            # Good curves lie along a ridge, on which K falls as L∞ rises.
            moves[:, 1] -= moves[:, 0] * ridge
            new = np.resize(centres, moves.shape) + moves
            score(np.column_stack([new[:, :3].clip(0, 1), new[:, 3] % 1]))

    k_range = np.log(within.k_max / within.k_min)
    ridge = 2 * np.log(within.linf_max / within.linf_min) / k_range if k_range else 0.0
    axis = np.linspace(0, 1, _GRID)
    score(np.reshape(np.meshgrid(axis, axis, [0.0], [0.0]), (4, -1)).T)
    close_in(floats([2, 0.5, 0, 0]) / _GRID, _LEADERS)
    if seasonal:
        score(random.random((_SEASONAL_EFFORT * _GRID**2, 4)))
        close_in(floats([0.08, 0.02, 0.2, 0.1]), _SEASONAL_EFFORT * _LEADERS)

    linf, k, amplitude, summer_point = parameters(points)
    i = merit.argmax()
    season = (float(amplitude[i]), float(summer_point[i]) if amplitude[i] else 0.0)
    curve = Curve(float(linf[i]), float(k[i]), 0.0, *season, max_age)
    return Found(with_best_anchor(peaks, curve), linf, k, goodness(merit, peaks.asp))


def _leading(points: Floats, merit: Floats, spacing: Floats, count: int) -> np.ndarray:
    """The best points, one from each cell of size `spacing`, so that no summit takes them all."""
    ranked = np.argsort(-merit, kind="stable")[: 20 * count]
    cells = np.floor(points[ranked] / np.where(spacing > 0, spacing, 1)) @ 4096.0 ** np.arange(4)
    return ranked[np.sort(np.unique(cells, return_index=True)[1])[:count]]


def _four_digits(values: Floats) -> Floats:
    scale = 10 ** (3 - np.floor(np.log10(values)))
    return np.round(values * scale) / scale


def bootstrap_curves(
    data: LengthFrequency,
    within: SearchRange,
    *,
    window: int = 5,
    seasonal: bool = False,
    max_age: int | None = None,
    resamples: int = 200,
    seed: int = 1,
) -> pd.DataFrame:
    """Draw the fish of each sample again and repeat the whole search: one row for each refit.

    The columns are linf, k, t_anchor, amplitude, summer_point and phi_prime. A resample that
    cannot be restructured, such as one with no peak, has no row.
    """
    draw, random = Fish().resampler({"data": data}, None)[1], np.random.default_rng(seed)
    curves = []
    for i in range(resamples):
        try:
            peaks = restructure(draw(random)["data"], window)
        except InputError:
            continue
        with part_of_progress(i / resamples, (i + 1) / resamples):
            curves.append(search_curve(peaks, within, seasonal=seasonal, max_age=max_age).curve[:5])
    draws = pd.DataFrame(curves, columns=list(Curve._fields[:5]), dtype=float)
    return draws.assign(phi_prime=growth_performance(floats(draws["linf"]), floats(draws["k"])))
