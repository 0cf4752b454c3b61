"""The stock-recruitment curves of Beverton and Holt and of Ricker (Pauly 1984, chapter 9)."""

import math
from dataclasses import dataclass
from functools import partial

import numpy as np
import scipy
from numpy.typing import ArrayLike
from scipy.special import stdtrit

from ..arrays import Floats, floats


@dataclass(frozen=True)
class BevertonHolt:
    """R = 1 / (alpha + beta / P)."""

    alpha: float
    beta: float

    def __call__(self, spawners: ArrayLike) -> Floats:
        return 1 / (self.alpha + self.beta / floats(spawners))

    def half_ceiling(self) -> float:
        """The parent stock that gives half of the most recruits, if there is a most."""
        return self.beta / self.alpha

    def replacement(self) -> float:
        """Where R = P; not positive if recruits never replace their parents."""
        return (1 - self.beta) / self.alpha if self.alpha > 0 else 0.0


@dataclass(frozen=True)
class Ricker:
    """R = alpha P exp(-beta P)."""

    alpha: float
    beta: float

    def __call__(self, spawners: ArrayLike) -> Floats:
        return self.alpha * floats(spawners) * np.exp(-self.beta * floats(spawners))

    def replacement(self) -> float:
        """Where R = P; not positive if recruits never replace their parents."""
        return math.log(self.alpha) / self.beta


def _typical(spawners: Floats) -> float:
    return float(np.exp(np.log(spawners).mean()))


def _log_heights(spawners: Floats, recruits: Floats, bend: ArrayLike) -> Floats:
    """As `bend` goes from 0 to 1 the curve turns from level to proportional.

    Each year then implies a height of the curve at the typical stock.
    """
    bends = floats(bend)[..., None]
    return np.log(recruits * (1 - bends + bends * _typical(spawners) / spawners))


def lognormal_beverton_holt(spawners: Floats, recruits: Floats) -> BevertonHolt:
    """Least squares on ln R. Beta is 0 if a level line fits best, and alpha if a ray does."""
    typical, log_heights = _typical(spawners), partial(_log_heights, spawners, recruits)
    grid = np.linspace(0, 1, 41)
    misfit = log_heights(grid).var(axis=1)
    i = int(misfit.argmin())
    found = scipy.optimize.minimize_scalar(
        lambda bend: log_heights(bend).var(),
        bounds=(grid[max(i - 1, 0)], grid[min(i + 1, 40)]),
        options={"xatol": 1e-12},
    )
    bend = float(found.x if found.fun < misfit[i] * (1 - 1e-12) else grid[i])
    height = float(np.exp(log_heights(bend).mean()))
    return BevertonHolt((1 - bend) / height, bend * typical / height)


def lognormal_region(curve: BevertonHolt, spawners: Floats, recruits: Floats) -> Floats:
    """Points on the edge of the lognormal fit's 95% region: a row of alpha, and one of beta.

    The extremes of anything over them are its profile-likelihood limits.
    """
    typical, freedom = _typical(spawners), len(spawners) - 2
    best = curve.beta / (curve.beta + curve.alpha * typical)
    least = _log_heights(spawners, recruits, best).var()
    level = least * (1 + stdtrit(freedom, 0.975) ** 2 / freedom)
    low, high = 0.0, 1.0
    for _ in range(3):
        bends = np.sort(np.append(np.linspace(low, high, 201), best))
        heights = _log_heights(spawners, recruits, bends)
        room = level - heights.var(axis=1)
        inside = np.flatnonzero((room >= 0) | (bends == best))
        low, high = bends[np.clip([inside[0] - 1, inside[-1] + 1], 0, len(bends) - 1)]
    reach = np.sqrt(np.maximum(room[inside], 0))
    height = np.exp(heights[inside].mean(axis=1) + np.array([-reach, reach]))
    alpha, beta = (1 - bends[inside]) / height, bends[inside] * typical / height
    return floats([alpha.ravel(), beta.ravel()])


def arithmetic_over_geometric(recruits: Floats, fitted: Floats) -> float:
    """The mean of lognormal recruitment over its median; the divisor is n, as in program FB 25."""
    return float(np.exp((np.log(recruits / fitted) ** 2).mean() / 2))
