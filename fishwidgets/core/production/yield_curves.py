"""Equilibrium yield against effort, in three shapes, and the economics of each."""

import math
from abc import ABC, abstractmethod
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import exprel, lambertw

from ..arrays import Floats, floats


@dataclass(frozen=True)
class YieldCurve(ABC):
    """The catch rate starts at `virgin_rate` and falls with `decline` times effort."""

    virgin_rate: float
    decline: float

    def rate(self, effort: ArrayLike) -> Floats:
        return self.virgin_rate * self._share(self.decline * floats(effort))

    def __call__(self, effort: ArrayLike) -> Floats:
        return floats(effort) * self.rate(effort)

    def most_profitable(self, cost_over_price: float) -> float:
        """The effort at which one more unit of it catches just enough to pay for itself."""
        return self._where_slope_is(cost_over_price / self.virgin_rate) / self.decline

    def break_even(self, cost_over_price: float) -> float:
        """The effort at which the whole catch pays for the whole effort."""
        return self._where_share_is(cost_over_price / self.virgin_rate) / self.decline

    @abstractmethod
    def _share(self, x: Floats) -> Floats: ...

    @abstractmethod
    def _where_share_is(self, share: float) -> float: ...

    @abstractmethod
    def _where_slope_is(self, share: float) -> float: ...


class Schaefer(YieldCurve):
    def _share(self, x: Floats) -> Floats:
        return np.maximum(1 - x, 0)

    def _where_share_is(self, share: float) -> float:
        return 1 - share

    def _where_slope_is(self, share: float) -> float:
        return (1 - share) / 2


class Fox(YieldCurve):
    def _share(self, x: Floats) -> Floats:
        return np.exp(-x)

    def _where_share_is(self, share: float) -> float:
        return -math.log(share)

    def _where_slope_is(self, share: float) -> float:
        return 1 - float(lambertw(math.e * share).real)


class Asymptotic(YieldCurve):
    """Y∞ is `virgin_rate` over `decline`, and α is `decline`."""

    def _share(self, x: Floats) -> Floats:
        return floats(exprel(-x))

    def _where_share_is(self, share: float) -> float:
        return 1 / share + float(lambertw(-math.exp(-1 / share) / share).real)

    def _where_slope_is(self, share: float) -> float:
        return -math.log(share)
