"""The one catch equation (Baranov 1918; Pauly 1984, chapter 7).

`f` and `m` are instantaneous rates over the whole period; for a period of length dt, pass f dt
and m dt. Catches and numbers share any unit.
"""

import numpy as np
import scipy
from numpy.typing import ArrayLike
from scipy.special import exprel

from .arrays import Floats, floats


def mean_survival(z: ArrayLike) -> Floats:
    """Mean numbers over a period, per fish alive at its start."""
    return floats(exprel(-floats(z)))


def fraction_caught(f: ArrayLike, m: ArrayLike) -> Floats:
    """Catch over the numbers at the start of the period."""
    return floats(f) * mean_survival(floats(f) + floats(m))


def numbers_from_catch(
    catch: ArrayLike, f: ArrayLike, m: ArrayLike, *, complete: bool = False
) -> Floats:
    """Numbers at the start of the period. `complete`: the catch runs until none are left."""
    share = floats(f) / (floats(f) + floats(m)) if complete else fraction_caught(f, m)
    return floats(catch) / share


def pope_f(catch: ArrayLike, survivors: ArrayLike, m: ArrayLike) -> Floats:
    """F if the whole catch were taken at mid-period (Pope 1972). Survivors must be above 0."""
    return np.log1p(floats(catch) / floats(survivors) * np.exp(-floats(m) / 2))


def exact_f(catch: ArrayLike, survivors: ArrayLike, m: ArrayLike) -> Floats:
    """The F that takes `catch` and leaves `survivors` (above 0). Zero catch gives zero."""
    catches, left, natural = np.broadcast_arrays(floats(catch), floats(survivors), floats(m))
    f = np.zeros(catches.shape)
    fished = catches > 0
    if not fished.any():
        return f
    catches, left, natural = catches[fished], left[fished], natural[fished]
    target = np.log(catches / left)

    # In ln F the equation is increasing and convex, so Newton's method cannot go astray.
    def excess(log_f: Floats) -> Floats:
        z = np.exp(log_f) + natural
        return log_f + z + np.log(mean_survival(z)) - target

    def slope(log_f: Floats) -> Floats:
        z = np.exp(log_f) + natural
        return 1 + np.exp(log_f) * (-1 / np.expm1(-z) - 1 / z)

    start = np.log(pope_f(catches, left, natural))
    f[fished] = np.exp(scipy.optimize.newton(excess, start, fprime=slope, tol=1e-10, maxiter=200))
    return f
