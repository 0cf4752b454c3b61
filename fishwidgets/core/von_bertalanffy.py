"""The one growth curve: von Bertalanffy's, as generalized by Pauly (1984, chapter 4).

Ages are in years and `k` is per year. Lengths share the unit of `linf`, weights that of `winf`.
A `surface_factor` of 1 gives the usual curve.
"""

import numpy as np
from numpy.typing import ArrayLike

from .arrays import Floats, floats


def length_at_age(
    age: ArrayLike,
    linf: float,
    k: float,
    t0: float = 0.0,
    surface_factor: float = 1.0,
    *,
    amplitude: float = 0.0,
    summer_point: float = 0.0,
) -> Floats:
    """Length at age, zero before the curve starts. `amplitude` is C of Pauly's eq. 4.39."""
    ages = floats(age)
    elapsed = ages - t0
    if amplitude:
        elapsed = elapsed + seasonal_advance(ages, amplitude, summer_point)
    grown = -np.expm1(-k * surface_factor * np.maximum(elapsed, 0))
    return linf * grown ** (1 / surface_factor)


def seasonal_advance(time: ArrayLike, amplitude: float, summer_point: float) -> Floats:
    """Years by which seasonal growth is ahead of steady growth at `time`."""
    return amplitude / (2 * np.pi) * np.sin(2 * np.pi * (floats(time) - summer_point))


def age_at_length(
    length: ArrayLike, linf: float, k: float, t0: float = 0.0, surface_factor: float = 1.0
) -> Floats:
    """Age at a length below `linf`; with t0 = 0, the relative age."""
    return t0 - np.log1p(-((floats(length) / linf) ** surface_factor)) / (k * surface_factor)


def time_to_grow(
    start: ArrayLike, end: ArrayLike, linf: float, k: float, surface_factor: float = 1.0
) -> Floats:
    """Years needed to grow from one length to another (Pauly's eq. 7.8)."""
    return age_at_length(end, linf, k, 0, surface_factor) - age_at_length(
        start, linf, k, 0, surface_factor
    )


def weight_at_age(
    age: ArrayLike,
    winf: float,
    k: float,
    t0: float = 0.0,
    surface_factor: float = 1.0,
    b: float = 3.0,
) -> Floats:
    """Weight at age. As in Pauly's program FB 9, the rate in the exponent is 3 K D / b."""
    return winf * length_at_age(age, 1.0, 3 * k / b, t0, surface_factor) ** b


def age_at_weight(
    weight: ArrayLike,
    winf: float,
    k: float,
    t0: float = 0.0,
    surface_factor: float = 1.0,
    b: float = 3.0,
) -> Floats:
    """Inverse of `weight_at_age`, for weights below `winf`."""
    return age_at_length((floats(weight) / winf) ** (1 / b), 1.0, 3 * k / b, t0, surface_factor)
