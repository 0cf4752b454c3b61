"""L∞ from the shape of the pooled lengths, allowing for the spread of growth among fish."""

import numpy as np
from scipy.special import kl_div

from ..arrays import floats
from ..errors import InputError
from ..lengths import LengthFrequency
from ..progress import report_progress
from ..yields import lbspr

# Multiples of the length that 1% of the fish exceed: from a stock hardly fished to one stripped.
_TRIALS = np.geomspace(0.8, 2.0, 24)
# Low, so that it does not bind: the shape decides Z/K, and how that splits does not matter here.
_M_OVER_K = 0.5
_STRAY_FISH = 0.01


def linf_from_shape(data: LengthFrequency) -> float:
    """The L∞ at which the growth groups of LBSPR fit the lengths best."""
    shares = np.cumsum(np.append(0, data.total)) / data.total.sum()
    trials = _TRIALS * np.interp(0.99, shares, data.edges)
    deviances, refusal = np.full(len(trials), np.inf), None
    for i, linf in enumerate(trials):
        report_progress(i / len(trials))
        try:
            fit = lbspr(data, linf=linf, m_over_k=_M_OVER_K, l50=linf / 2, l95=linf, fit_by="all")
        except InputError as error:
            refusal = error
            continue
        fitted = np.maximum(
            floats(fit.composition["fitted"]), _STRAY_FISH * data.total[data.total > 0].min()
        )
        deviances[i] = kl_div(data.total, fitted).sum()
    if not np.isfinite(deviances).any():
        raise InputError(f"L∞ cannot be estimated from these lengths; give it (linf). {refusal}")
    return float(trials[np.nanargmin(deviances)])
