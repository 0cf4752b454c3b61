"""Beverton and Holt's yield per recruit in relative terms, with any selection by length class.

Lengths are fractions of L∞, time is in units of 1/K, weight is length cubed, and there is one
recruit at length zero.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from ..arrays import Floats, floats

_POWERS = np.arange(4.0)
_CUBE = np.array([1.0, -3.0, 3.0, -1.0])
# F is infinite at E = 1, but yield has a finite limit there.
_HIGHEST_E = 1 - 1e-13


def _mean_biomass(z: Floats, start: Floats, end: Floats) -> Floats:
    """Weight integrated over the time in a class, per fish that enters it.

    `start` and `end` are 1 - L/L∞ at the class limits, and `z` is Z/K.
    """
    shrink = (end / start)[..., None]
    rate = z[..., None] + _POWERS
    left = (shrink[..., 0] ** z)[..., None] * shrink**_POWERS
    return floats((start[..., None] ** _POWERS * (1 - left) / rate) @ _CUBE)


@dataclass(frozen=True, eq=False)
class Fishery:
    """Classes start at `lower` and are fished at `probability` times F; the last runs to L∞."""

    m_over_k: float
    lower: Floats
    probability: Floats

    @cached_property
    def _limits(self) -> tuple[Floats, Floats, Floats]:
        """1 - L/L∞ where each class starts and ends, and the time to cross each but the last."""
        start = 1 - self.lower
        return start, np.append(start[1:], 0), np.log(start[:-1] / start[1:])

    def _classes(self, e: ArrayLike) -> tuple[Floats, Floats, Floats, Floats]:
        """F/K of fully selected fish, numbers entering each class, and the classes' limits."""
        rate = np.minimum(floats(e), _HIGHEST_E)[..., None]
        f = self.m_over_k * rate / (1 - rate)
        start, end, duration = self._limits
        entering = np.full((*f.shape[:-1], len(start)), start[0] ** self.m_over_k)
        if duration.size:
            deaths = (self.m_over_k + self.probability[:-1] * f) * duration
            entering[..., 1:] *= np.exp(-np.cumsum(deaths, axis=-1))
        return f, entering, start, end

    def _biomass(self, e: ArrayLike) -> tuple[Floats, Floats]:
        f, entering, start, end = self._classes(e)
        return f, entering * _mean_biomass(self.m_over_k + self.probability * f, start, end)

    def exact_yield(self, e: ArrayLike) -> Floats:
        f, biomass = self._biomass(e)
        return f[..., 0] * (biomass @ self.probability)

    def pauly_soriano_yield(self, e: ArrayLike) -> Floats:
        """The sum in the FiSAT II guide: full F within a class, scaled by its probability."""
        f, entering, start, end = self._classes(e)
        z = np.broadcast_to(self.m_over_k + f, entering.shape)
        from_class_on = f * entering * _mean_biomass(z, start, np.zeros_like(end))
        following = np.concatenate([from_class_on[..., 1:], np.zeros_like(f)], axis=-1)
        return (from_class_on - following) @ self.probability

    def biomass_ratio(self, e: ArrayLike, *, exploitable: bool = True) -> Floats:
        """Biomass over its unfished value; `exploitable` weights each class by its probability."""
        weights = self.probability if exploitable else np.ones_like(self.probability)
        biomass = self._biomass(np.append(0, e))[1] @ weights
        return (biomass[1:] / biomass[0]).reshape(np.shape(e))
