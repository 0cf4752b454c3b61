"""Ebert's method: K and Z from two mean lengths within a year."""

import math
from dataclasses import dataclass
from functools import cached_property
from typing import Annotated, ClassVar

import numpy as np
import pandas as pd
import scipy

from .. import glossary as terms
from ..doubt import Caution
from ..errors import InputError
from ..results import Result, table
from ..terms import Term
from ..von_bertalanffy import age_at_length, length_at_age, time_to_grow

L1 = Term(
    "l1",
    "First mean length",
    "{length}",
    "Mean length of all fish soon after recruitment.",
    above=0,
)
L2 = Term(
    "l2", "Second mean length", "{length}", "Mean length of all fish later that year.", above=0
)
T1 = Term(
    "t1",
    "Time of first mean",
    "yr",
    "Time from recruitment to the first mean; a month is 0.083.",
    at_least=0,
    at_most=1,
    span=(0, 1),
)
T2 = T1.but(
    name="t2", label="Time of second mean", help="Time from recruitment to the second mean."
)
LENGTH_RECRUIT = Term(
    "length_recruit",
    "Recruit length",
    "{length}",
    "Length of the fish as they recruit.",
    at_least=0,
)
Z_SHIFT = Term(
    "z_shift", "Shift in Z per 1% error", "%", "How much Z changes if the first mean is 1% longer."
)


@dataclass(frozen=True)
class EbertEstimate(Result):
    """`recruit_age` and `mean_age` are the relative ages of those two lengths at recruitment."""

    suspects: ClassVar[str] = "L∞, the lengths, and that the times are in years"

    z: Annotated[float, terms.Z]
    k: Annotated[float, terms.K]
    z_over_k: Annotated[float, terms.Z_OVER_K]
    z_shift: Annotated[float | None, Z_SHIFT]
    linf: float
    surface_factor: float
    recruit_age: float
    mean_age: float

    @cached_property
    def times(self) -> np.ndarray:
        return np.linspace(0, 1, 25)

    def grown(self, age: float) -> np.ndarray:
        """Lengths through the year of fish that start it at this relative age."""
        return length_at_age(age + self.times, self.linf, self.k, 0, self.surface_factor)

    @table("Lengths through the year")
    def year(self) -> pd.DataFrame:
        return pd.DataFrame(
            {
                "time": self.times,
                "mean_length": self.grown(self.mean_age),
                "recruit_length": self.grown(self.recruit_age),
            }
        )


def ebert(
    *,
    l1: float,
    l2: float,
    t1: float,
    t2: float,
    length_recruit: float,
    linf: float,
    surface_factor: float = 1.0,
) -> EbertEstimate:
    """K and Z (per year) from two mean lengths within a year.

    The means `l1` and `l2` are taken `t1` and `t2` years after recruitment. Fish recruit once a
    year, at `length_recruit`, and grow towards `linf`; all lengths share one unit. `surface_factor`
    is Pauly's exponent D of the growth curve, with no unit; 1 is the usual curve. The table `year`
    has the columns time, mean_length and recruit_length.

    Ebert 1973 and Saila and Lough 1981, as in Pauly 1984, ICLARM Studies and Reviews 8, chapter 5
    and program FB 13.
    """
    l1, l2, t1, t2 = L1.check(l1), L2.check(l2), T1.check(t1), T2.check(t2)
    length_recruit, linf = LENGTH_RECRUIT.check(length_recruit), terms.LINF.check(linf)
    d = terms.SURFACE_FACTOR.check(surface_factor)
    if t2 <= t1:
        raise InputError(f"The second time (t2) is {t2:g}, but must be after the first ({t1:g}).")
    k, z = _solve(l1, l2, t1, t2, length_recruit, linf, d)

    warnings = []
    try:
        shift = 100 * (_solve(1.01 * l1, l2, t1, t2, length_recruit, linf, d)[1] / z - 1)
    except InputError:
        shift = None
    if shift is None or abs(shift) > 15:
        text = "An error of 1% in the first mean would change Z by over 15%: these lengths hardly fix Z."
        warnings.append(Caution("not_fixed", text))
    if t2 - t1 < 0.25:
        text = "The two means are under three months apart, too close to fix K well."
        warnings.append(Caution("means_too_close", text))
    return EbertEstimate(
        z=z,
        k=k,
        z_over_k=z / k,
        z_shift=shift,
        linf=linf,
        surface_factor=d,
        recruit_age=float(age_at_length(length_recruit, linf, k, 0, d)),
        mean_age=float(age_at_length(l1, linf, k, 0, d)) - t1,
        warnings=tuple(warnings),
    )


def _solve(
    l1: float, l2: float, t1: float, t2: float, recruit: float, linf: float, d: float
) -> tuple[float, float]:
    if l2 <= l1:
        raise InputError(
            f"The second mean (l2) is {l2:g}, not above the first ({l1:g}), so the fish would have "
            "shrunk or stood still. Take both means between one recruitment and the next."
        )
    if max(l2, recruit) >= linf:
        raise InputError(
            f"L∞ (linf) is {linf:g}, but must be above every other length ({max(l2, recruit):g}). "
            "Check that they are in one unit."
        )
    k = float(time_to_grow(l1, l2, linf, 1, d)) / (t2 - t1)
    lead = float(time_to_grow(recruit, l1, linf, k, d)) - t1
    if lead * k * d <= 1e-9:
        grown = length_at_age(age_at_length(recruit, linf, k, 0, d) + t1, linf, k, 0, d)
        raise InputError(
            f"The first mean (l1) is {l1:g}, but the recruits alone would by then measure "
            f"{grown:.4g}, so no fish could be older and Z would be infinite. Lower the recruit "
            "length or the first time."
        )
    # What the mean fish has left to grow, over what a recruit has.
    left = math.exp(-k * d * lead)
    unending = math.log((1 - left * math.exp(-k * d)) / (1 - left))
    if unending < 1e-9:
        raise InputError("These lengths give a Z of zero. Check L∞ and the two means.")
    ages = int(-math.log(0.0001) / unending + 1) + 1

    def summed(rate: float) -> float:
        return math.expm1(-rate * ages) / math.expm1(-rate)

    def excess(z: float) -> float:
        return summed(z + k * d) / summed(z) - left

    return k, float(scipy.optimize.brentq(excess, unending / 2, unending * 2, xtol=1e-14))
