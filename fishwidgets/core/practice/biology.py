"""How the fish of a simulated stock grow, mature and are caught."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from ..arrays import Floats, floats


def s_curve(length: ArrayLike, half: float, most: float) -> Floats:
    """0.5 at the length `half` and 0.95 at `most`."""
    return floats(0.5 + 0.5 * np.tanh(np.log(19) / 2 * (floats(length) - half) / (most - half)))


@dataclass(frozen=True, kw_only=True)
class LifeHistory:
    """Lengths are in cm, weights in g, ages in years and rates per year.

    Ages count from 1 January. Fish hatch around that day, with a standard deviation of
    `hatching_sd` years, and each has its own L∞, with a CV of `linf_cv`. Growth swings by the share
    `amplitude` through the year, and is fastest at `summer_point`. `steepness` is the share of the
    unfished recruitment that a fifth of the unfished spawners give.
    """

    linf: float
    k: float
    m: float
    l50: float
    l95: float
    t0: float = 0.0
    a: float = 0.01
    b: float = 3.0
    steepness: float = 1.0
    linf_cv: float = 0.07
    hatching_sd: float = 0.03
    amplitude: float = 0.0
    summer_point: float = 0.0

    def length(self, age: ArrayLike, size: ArrayLike = 0.0, lateness: ArrayLike = 0.0) -> Floats:
        """`size` and `lateness` are a fish's own L∞ and birthday, in standard deviations."""
        start = self.t0 + self.hatching_sd * floats(lateness)
        growing = floats(age) - start + self._season(age) - self._season(start)
        own_linf = self.linf * (1 + self.linf_cv * floats(size))
        return floats(own_linf * (1 - np.exp(-self.k * np.maximum(growing, 0))))

    def _season(self, age: ArrayLike) -> Floats:
        turn = 2 * np.pi
        return floats(self.amplitude * np.sin(turn * (floats(age) - self.summer_point)) / turn)

    def weight(self, length: ArrayLike) -> Floats:
        return floats(self.a * floats(length) ** self.b)

    def maturity(self, length: ArrayLike) -> Floats:
        return s_curve(length, self.l50, self.l95)

    def recruits(self, spawners: float) -> float:
        """Beverton and Holt's curve. Both are shares of those of the unfished stock."""
        h = self.steepness
        return 4 * h * spawners / (1 - h + (5 * h - 1) * spawners)

    def lasting_recruits(self, spr: float) -> float:
        """The share of the unfished recruitment at which the stock replaces itself."""
        h = self.steepness
        return max((4 * h * spr - (1 - h)) / ((5 * h - 1) * spr), 0.0)


@dataclass(frozen=True)
class Gear:
    """It keeps half of the fish of length `sl50`, and 95% of those of `sl95` (cm).

    A `dome` is two more lengths, at which half and 95% of the fish get away again.
    """

    sl50: float
    sl95: float
    dome: tuple[float, float] | None = None

    def selection(self, length: ArrayLike) -> Floats:
        """The share of the full F that acts on fish of this length."""
        kept = s_curve(length, self.sl50, self.sl95)
        return kept if self.dome is None else kept * (1 - s_curve(length, *self.dome))
