"""A growth curve in length or in weight, as an object that can be read both ways."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from ..arrays import Floats, floats
from ..reference_points import falls_to
from ..von_bertalanffy import age_at_length, length_at_age, seasonal_advance

NEARLY_GROWN = 0.95


@dataclass(frozen=True)
class SizeCurve:
    """Length against age; or weight, as a length curve raised to `b`."""

    asymptote: float
    k: float
    t0: float
    surface_factor: float
    b: float = 1.0
    amplitude: float = 0.0
    summer_point: float = 0.0

    def size(self, age: ArrayLike) -> Floats:
        season = {"amplitude": self.amplitude, "summer_point": self.summer_point}
        grown = length_at_age(age, 1, self.k, self.t0, self.surface_factor, **season)
        return self.asymptote * grown**self.b

    def rate(self, age: ArrayLike) -> Floats:
        """Growth per year; NaN before the curve starts."""
        size = self.size(age)
        size = np.where(size > 0, size, np.nan)
        pace = 1 + self.amplitude * np.cos(2 * np.pi * (floats(age) - self.summer_point))
        to_go = (self.asymptote / size) ** (self.surface_factor / self.b) - 1
        return self.b * self.k * size * to_go * pace

    def time_to_reach(self, size: float) -> float:
        """Years from t₀, without seasons."""
        share = (size / self.asymptote) ** (1 / self.b)
        return float(age_at_length(share, 1, self.k, 0, self.surface_factor))

    def age(self, size: float) -> float:
        """When the curve first reaches a size below the asymptote."""
        steady = self.t0 + self.time_to_reach(size)
        if not self.amplitude:
            return steady
        reach = self.amplitude / 6
        found = falls_to(lambda lag: -lag - self._advance(steady + lag), 0, -reach, reach)
        return steady + (found or 0.0)

    def t0_through(self, age: float, size: float) -> float:
        return age + float(self._advance(age)) - self.time_to_reach(size)

    def inflexion(self) -> tuple[float, float] | None:
        """The size and age of the fastest growth, without seasons."""
        power = self.surface_factor / self.b
        if power >= 1:
            return None
        size = self.asymptote * (1 - power) ** (1 / power)
        return size, self.t0 + self.time_to_reach(size)

    @property
    def nearly_grown(self) -> float:
        """The age at 95% of the asymptotic length, without seasons."""
        return self.t0 + self.time_to_reach(self.asymptote * NEARLY_GROWN**self.b)

    def _advance(self, age: ArrayLike) -> Floats:
        return seasonal_advance(age, self.amplitude, self.summer_point)
