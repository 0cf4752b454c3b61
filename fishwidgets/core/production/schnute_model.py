"""Schnute's form of the Schaefer model, which links each year to the one before."""

from dataclasses import dataclass

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike
from scipy.special import exprel

from ..arrays import Floats, floats
from .yield_curves import Schaefer


@dataclass(frozen=True)
class SchnuteModel:
    """`r` is per year, `carrying_capacity` in the unit of catch and `q` per unit of effort."""

    r: float
    carrying_capacity: float
    q: float

    @property
    def crowding(self) -> float:
        return self.r / (self.q * self.carrying_capacity)

    @property
    def curve(self) -> Schaefer:
        return Schaefer(self.q * self.carrying_capacity, self.q / self.r)

    def equilibria(self) -> pd.DataFrame:
        """At the effort of MSY, and at two thirds of that effort."""
        effort = self.curve.most_profitable(0) * np.array([1, 2 / 3])
        rate = self.curve.rate(effort)
        return pd.DataFrame(
            {
                "level": ["MSY", "2/3 of MSY effort"],
                "effort": effort,
                "catch_rate": rate,
                "biomass": rate / self.q,
                "catch": rate * effort,
            }
        )

    def next_catch(
        self, effort: ArrayLike, last_effort: float, last_rate: float, error: ArrayLike = 0.0
    ) -> Floats:
        """The catch at `effort` in the year after the last. `error` is on the regression's scale."""
        growth = (
            exprel(self.r - self.q * floats(effort))
            / exprel(self.q * last_effort - self.r)
            * -np.expm1(-self.crowding * last_rate)
        )
        return floats(effort) / self.crowding * np.log1p(growth * np.exp(error))


def pair_means(values: Floats) -> Floats:
    return np.concatenate([[np.nan], (values[1:] + values[:-1]) / 2])
