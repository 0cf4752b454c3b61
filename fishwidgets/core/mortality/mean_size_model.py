"""How the mean size of a steady stock depends on Z/K (Pauly 1984, chapter 5)."""

from dataclasses import dataclass

import numpy as np
import scipy
from numpy.typing import ArrayLike

from ..arrays import Floats, floats
from ..errors import InputError
from ..terms import Term


@dataclass(frozen=True)
class MeanSizeModel:
    """Beverton and Holt's relation, for the fish from size `start` up to the asymptote `limit`.

    Sizes to the `power` follow a von Bertalanffy curve with rate K times `surface_factor`.
    """

    start: float
    limit: float
    power: float = 1.0
    surface_factor: float = 1.0

    def mean_size(self, z_over_k: ArrayLike) -> Floats:
        start, limit = self.start**self.power, self.limit**self.power
        share = 1 / (1 + floats(z_over_k) / self.surface_factor)
        return (start + share * (limit - start)) ** (1 / self.power)

    def z_over_k(self, mean: float) -> float:
        start, limit, middle = (size**self.power for size in (self.start, self.limit, mean))
        return self.surface_factor * (limit - middle) / (middle - start)

    def check(self, mean: float, names: tuple[Term, Term, Term], where: str = "") -> None:
        """`names` are the terms for the mean, the start and the limit."""
        mean_name, start_name, limit_name = (term.mention for term in names)
        if mean <= self.start * (1 + 1e-9):
            raise InputError(
                f"{mean_name}{where} is {mean:g}, at or below {start_name}, which is "
                f"{self.start:g}, so Z would be infinite or negative. Take the mean of the fish "
                "from that size up only, and check that both are in one unit."
            )
        if mean >= self.limit * (1 - 1e-9):
            raise InputError(
                f"{mean_name}{where} is {mean:g}, at or above {limit_name}, which is "
                f"{self.limit:g}, so Z would be zero or negative. Check that both are in one unit."
            )


@dataclass(frozen=True)
class MeanWeightModel(MeanSizeModel):
    """The exact relation for weights that follow the cube of the ordinary curve."""

    def mean_size(self, z_over_k: ArrayLike) -> Floats:
        ratio, left = floats(z_over_k), 1 - (self.start / self.limit) ** (1 / 3)
        return self.limit * floats(
            sum(
                factor * left**n * ratio / (ratio + n) if n else np.ones_like(ratio)
                for n, factor in enumerate((1, -3, 3, -1))
            )
        )

    def z_over_k(self, mean: float) -> float:
        def excess(log_ratio: float) -> float:
            return float(self.mean_size(np.exp(log_ratio))) - mean

        if excess(-30) * excess(30) >= 0:
            raise InputError(
                f"No Z gives a mean weight of {mean:g}. Check that it is in the unit of W∞."
            )
        return float(np.exp(scipy.optimize.brentq(excess, -30, 30, xtol=1e-13)))
