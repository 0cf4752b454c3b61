"""Draws from the fit, and what they say that further knowledge would be worth."""

from typing import NamedTuple

import numpy as np
import pandas as pd

from ...arrays import Floats, Mask, floats
from ..status import ASSUMED_MATURITY, L95_OVER_L50, MATURITY_CV
from .fitting import Fit, Peak
from .population import LINF, M_OVER_K, SELECTION_WIDTH, SL50, Z_OVER_K, K, spawning_ratio
from .priors import Knowledge, Prior
from .recruitment import HARMONICS

DRAWS = 600
_CANDIDATES = 4000
# The curvature at a peak understates the error of growth, as measured on simulated stocks: along
# the ridge on which K L∞² is constant, and where a cohort is seen in only a few samples.
_RIDGE_SD, _FLEETING_SD = 0.04, 0.35
# The SD of the log to which a study of its own could find each of these.
_ATTAINABLE = {"m": 0.1, "m_over_k": 0.12, "linf": 0.03, "l50": 0.03}


class Maturity(NamedTuple):
    l50: Prior | None
    l95_over_l50: float = L95_OVER_L50


class Posterior(NamedTuple):
    """`logs` and `is_domed` have a row for each draw. `possible` is the share of the fit in which
    Z is above M."""

    draws: pd.DataFrame
    logs: Floats
    seasons: Floats
    possible: float
    is_domed: Mask


def posterior(fit: Fit, known: Knowledge, maturity: Maturity, seed: int) -> Posterior:
    random = np.random.default_rng([seed, 3])
    first = fit.peaks[0].population.first_effect
    # The same random numbers for every fit, so that the answer moves smoothly with a prior.
    normal = random.standard_normal((_CANDIDATES // 2, first + HARMONICS))
    normal = np.stack([normal, -normal], axis=1).reshape(_CANDIDATES, -1)
    weights = fit.weights * (1 - fit.dome_weight)
    which = np.searchsorted(np.cumsum(weights), random.random(_CANDIDATES))
    maturity_error, ridge_error, k_error = random.standard_normal((3, DRAWS))
    logs = np.empty_like(normal)
    for number, peak in enumerate([*fit.peaks, fit.domed]):
        logs[which == number] = _about(peak, normal[which == number])

    is_possible = logs[:, first - 1] >= logs[:, M_OVER_K]
    # If too few have Z above M, the rest are filled with no fishing.
    kept = np.argsort(~is_possible, kind="stable")[:DRAWS]
    logs, is_domed = logs[kept], which[kept] == len(fit.peaks)
    logs[:, Z_OVER_K:first] = np.maximum(logs[:, Z_OVER_K:first], logs[:, [M_OVER_K]])
    values = np.exp(logs[:, :first])
    if maturity.l50 is None:
        l50 = ASSUMED_MATURITY * values[:, LINF] * np.exp(MATURITY_CV * maturity_error)
    else:
        l50 = maturity.l50.median * np.exp(maturity.l50.sd * maturity_error)
    l95 = maturity.l95_over_l50 * l50
    linf, k, natural, total = values[:, LINF], values[:, K], values[:, M_OVER_K], values[:, -1]
    if not known.linf and not known.k:
        linf, k = linf * np.exp(_RIDGE_SD * ridge_error), k * np.exp(-2 * _RIDGE_SD * ridge_error)
    if not known.k:
        grown_between = min(fit.peaks[0].k * fit.peaks[0].population.samples.gap, 1)
        k = k * np.exp(_FLEETING_SD * grown_between * k_error)
    draws = {
        "linf": linf,
        "k": k,
        "m": natural * k,
        "z": total * k,
        "f": (total - natural) * k,
        "m_over_k": natural,
        "f_over_m": total / natural - 1,
        "e": 1 - natural / total,
        "lc": values[:, SL50],
        "sl95": values[:, SL50] + values[:, SELECTION_WIDTH],
        "l50": l50,
        "l95": l95,
        "spr": spawning_ratio(values, total, l50, l95, is_domed),
    }
    return Posterior(
        pd.DataFrame(draws), logs[:, :first], logs[:, first:], float(is_possible.mean()), is_domed
    )


def _about(peak: Peak, normal: Floats) -> Floats:
    """The normal approximation, widened by as much as the data pull against held values."""
    size, first = normal.shape[1], peak.population.first_effect
    covariance = (peak.covariance + np.outer(peak.pull, peak.pull))[:size, :size]
    logs = peak.logs[:size] + np.clip(normal @ np.linalg.cholesky(covariance).T, -6, 6)
    if not peak.population.is_seasonal:
        logs[:, first:] = 0
    return logs


def narrowing(fit: Fit, found: Posterior) -> dict[str, float]:
    """The share by which each kind of further knowledge would narrow the limits of SPR."""
    draws = found.draws
    spr = floats(draws["spr"]) - draws["spr"].mean()
    variance = max(float(np.mean(spr**2)), 1e-12)
    explained = {}
    for name, error in _ATTAINABLE.items():
        values = np.log(floats(draws[name]))
        if name == "l50":
            # Whatever maturity shares with L∞ is not its own doing.
            linf = np.log(floats(draws["linf"]))
            values -= np.polyval(np.polyfit(linf - linf.mean(), values, 1), linf - linf.mean())
        explained[name] = np.mean(spr * values) ** 2 / (values.var() + error**2) / variance

    best, logs = fit.peaks[0], found.logs - found.logs.mean(axis=0)
    slope = np.linalg.lstsq(logs, spr, rcond=None)[0]
    twice_the_data = np.linalg.inv(np.linalg.inv(best.covariance) + best.information)
    before, after = (
        slope @ covariance[: len(slope), : len(slope)] @ slope
        for covariance in (best.covariance, twice_the_data)
    )
    explained["months"] = (1 - after / max(before, 1e-12)) * np.var(logs @ slope) / variance
    return {name: float(1 - np.sqrt(1 - np.clip(share, 0, 1))) for name, share in explained.items()}
