"""The weight of a cohort integrated over time, for any b and D (Pauly 1984, chapter 8).

Ages count from t₀. Weight is a fraction of W∞: (1 - exp(-rate age))^power.
"""

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import betainc, betaln, roots_laguerre

from ..arrays import Floats, floats
from ..von_bertalanffy import length_at_age

_NODES, _NODE_WEIGHTS = roots_laguerre(12)
_HIGHEST_EXPONENT = 300.0


def biomass_between(
    z: ArrayLike, start: ArrayLike, end: ArrayLike, rate: ArrayLike, power: ArrayLike
) -> Floats:
    """Weight × years lived from age `start` to `end` (may be infinite), per fish alive at `start`."""
    if np.isinf(end).all():
        return _biomass_from(z, start, rate, power)
    ends = np.stack(np.broadcast_arrays(start, np.where(np.isinf(end), start, end)), axis=-1)
    z, rate, power = (floats(values)[..., None] for values in (z, rate, power))
    from_ends = _biomass_from(z, ends, rate, power)
    survival = np.exp(-z[..., 0] * (floats(end) - floats(start)))
    return np.maximum(from_ends[..., 0] - survival * from_ends[..., 1], 0)


def _biomass_from(z: ArrayLike, age: ArrayLike, rate: ArrayLike, power: ArrayLike) -> Floats:
    z, age, rate, power = floats(z), floats(age), floats(rate), floats(power)
    p, q = z / rate, power + 1
    with np.errstate(all="ignore"):
        log_beta = np.log(betainc(p, q, np.exp(-rate * age))) + betaln(p, q)
        biomass = np.array(np.exp(z * age + log_beta) / rate)
    # The beta function underflows here, but the integrand is then smooth enough for quadrature.
    far = np.maximum(z, rate) * age > _HIGHEST_EXPONENT
    if far.any():
        far = np.broadcast_to(far, biomass.shape)
        z, age, rate, power = (
            np.broadcast_to(values, far.shape)[far][:, None] for values in (z, age, rate, power)
        )
        weights = length_at_age(rate * (age + _NODES / z), 1.0, 1.0) ** power
        biomass[far] = (weights / z) @ _NODE_WEIGHTS
    return biomass
