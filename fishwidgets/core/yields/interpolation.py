"""A polynomial in place of a smooth curve that is slow to work out."""

import numpy as np

from ..arrays import Floats
from ..reference_points import Curve

_DEGREES = np.arange(48)
_ANGLES = np.pi * (_DEGREES + 0.5) / len(_DEGREES)
_TO_COEFFICIENTS = np.linalg.inv(np.cos(np.outer(_ANGLES, _DEGREES)))
_TOLERANCE = 1e-10


def interpolated(curve: Curve, highest: float, bend: float) -> Curve:
    """Chebyshev's interpolation of `curve` from 0 to `highest`, in ln(1 + x/`bend`).

    If the last coefficients show that this misses the curve, the curve itself is returned.
    """
    half_range = np.log1p(highest / bend) / 2
    coefficients = _TO_COEFFICIENTS @ curve(bend * np.expm1(half_range * (1 + np.cos(_ANGLES))))
    if not np.abs(coefficients[-4:]).max() < _TOLERANCE * np.abs(coefficients[1:]).max():
        return curve

    def polynomial(x: Floats) -> Floats:
        position = np.minimum(np.log1p(x / bend) / half_range - 1, 1)
        return np.cos(np.arccos(position)[:, None] * _DEGREES) @ coefficients

    return polynomial
