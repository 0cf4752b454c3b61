"""The stock-recruitment curves of Beverton and Holt and of Ricker (Pauly 1984, chapter 9)."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike
from scipy.optimize import minimize_scalar

from ..arrays import Floats, floats


@dataclass(frozen=True)
class BevertonHolt:
    """R = 1 / (alpha + beta / P), eq. 9.1."""

    alpha: float
    beta: float

    def __call__(self, spawners: ArrayLike) -> Floats:
        return 1 / (self.alpha + self.beta / floats(spawners))

    def replacement(self) -> float:
        """Where R = P; not positive if recruits never replace their parents."""
        return (1 - self.beta) / self.alpha


@dataclass(frozen=True)
class Ricker:
    """R = alpha P exp(-beta P), eq. 9.4."""

    alpha: float
    beta: float

    def __call__(self, spawners: ArrayLike) -> Floats:
        return self.alpha * floats(spawners) * np.exp(-self.beta * floats(spawners))

    def replacement(self) -> float:
        """Where R = P; not positive if recruits never replace their parents."""
        return math.log(self.alpha) / self.beta


def lognormal_beverton_holt(spawners: Floats, recruits: Floats) -> BevertonHolt:
    """Least squares on ln R. Beta is 0 if a level line fits best, and alpha if a ray does."""
    typical = float(np.exp(np.log(spawners).mean()))

    # As `bend` goes from 0 to 1 the curve turns from level to proportional; its height follows.
    def log_heights(bend: ArrayLike) -> Floats:
        bends = floats(bend)[..., None]
        return np.log(recruits * (1 - bends + bends * typical / spawners))

    grid = np.linspace(0, 1, 41)
    misfit = log_heights(grid).var(axis=1)
    i = int(misfit.argmin())
    found = minimize_scalar(
        lambda bend: log_heights(bend).var(),
        bounds=(grid[max(i - 1, 0)], grid[min(i + 1, 40)]),
        options={"xatol": 1e-12},
    )
    bend = float(found.x if found.fun < misfit[i] * (1 - 1e-12) else grid[i])
    height = float(np.exp(log_heights(bend).mean()))
    return BevertonHolt((1 - bend) / height, bend * typical / height)


def arithmetic_over_geometric(recruits: Floats, fitted: Floats) -> float:
    """The mean of lognormal recruitment over its median; the divisor is n, as in program FB 25."""
    return float(np.exp((np.log(recruits / fitted) ** 2).mean() / 2))
