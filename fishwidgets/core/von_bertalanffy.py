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
    """Length, in the unit of `linf`, at an `age` in years; zero before the curve starts at `t0`.

    `k` is per year and `surface_factor` is Pauly's D. `amplitude` is the strength C of the seasons,
    and `summer_point` the fraction of a year of age with the fastest growth.
    """
    ages = floats(age)
    elapsed = ages - t0
    if amplitude:
        elapsed = elapsed + seasonal_advance(ages, amplitude, summer_point)
    grown = -np.expm1(-k * surface_factor * np.maximum(elapsed, 0))
    return linf * grown ** (1 / surface_factor)


def seasonal_advance(time: ArrayLike, amplitude: float, summer_point: float) -> Floats:
    """Years by which seasonal growth is ahead of steady growth at `time` (years).

    `amplitude` is C, and `summer_point` the fraction of the year with the fastest growth.
    """
    return amplitude / (2 * np.pi) * np.sin(2 * np.pi * (floats(time) - summer_point))


def age_at_length(
    length: ArrayLike, linf: float, k: float, t0: float = 0.0, surface_factor: float = 1.0
) -> Floats:
    """Age in years at a `length` below `linf`, in its unit; with `t0` at 0 years, the relative age.

    `k` is per year and `surface_factor` is Pauly's D.
    """
    return t0 - np.log1p(-((floats(length) / linf) ** surface_factor)) / (k * surface_factor)


def time_to_grow(
    start: ArrayLike, end: ArrayLike, linf: float, k: float, surface_factor: float = 1.0
) -> Floats:
    """Years needed to grow from the length `start` to `end`, both in the unit of `linf`.

    `k` is per year and `surface_factor` is Pauly's D.
    """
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
    """Weight, in the unit of `winf`, at an `age` in years. `k` is per year and `t0` in years.

    As in Pauly's program FB 9, the rate in the exponent is 3 K D / b, for the `surface_factor` D
    and the length-weight exponent `b`.
    """
    return winf * length_at_age(age, 1.0, 3 * k / b, t0, surface_factor) ** b


def age_at_weight(
    weight: ArrayLike,
    winf: float,
    k: float,
    t0: float = 0.0,
    surface_factor: float = 1.0,
    b: float = 3.0,
) -> Floats:
    """Age in years at a `weight` below `winf`, in its unit.

    `k` (per year), `t0` (years), `surface_factor` and `b` are as for `weight_at_age`.
    """
    return age_at_length((floats(weight) / winf) ** (1 / b), 1.0, 3 * k / b, t0, surface_factor)
