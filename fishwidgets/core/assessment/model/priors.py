"""What is assumed before the lengths are seen. Every prior is normal in the log."""

import math
from typing import NamedTuple

import numpy as np

from ...arrays import Floats, floats
from .population import (
    CV_K,
    CV_LINF,
    DOME,
    LINF,
    M_OVER_K,
    SELECTION_WIDTH,
    SL50,
    Z_OVER_K,
    K,
    Population,
)
from .samples import Samples

_HELD_SD = 0.002
# Loose, so that a real change in fishing is not smoothed away.
_YEAR_TO_YEAR_SD = 0.8


class Prior(NamedTuple):
    """`sd` is that of the log. A value that `is_held` is not moved by the fit, though its
    uncertainty still widens the limits."""

    median: float
    sd: float
    is_held: bool = False


class Knowledge(NamedTuple):
    """What the user knows of the stock."""

    m_over_k: Prior = Prior(1.5, 0.3)
    linf: Prior | None = None
    k: Prior | None = None
    m: Prior | None = None
    z: Prior | None = None
    lc: Prior | None = None


def log_sd(cv: float) -> float:
    return math.sqrt(math.log1p(cv**2))


def cv_of_limits(value: float | None, lower: float | None, upper: float | None) -> float | None:
    """The CV, at most 1, of a lognormal value with these 95% limits. A lower limit that is missing
    or not above zero is taken to mirror the upper."""
    if not value or not upper or value < 0 or upper <= value:
        return None
    span = math.log(upper / lower) / 2 if lower and 0 < lower < upper else math.log(upper / value)
    return round(min(math.sqrt(math.expm1(min(span / 1.96, 1) ** 2)), 1), 4)


def named_priors(samples: Samples, known: Knowledge) -> dict[str, Prior]:
    longest, small = samples.percentile(99.8), samples.percentile(15)
    priors = {
        "linf": known.linf or Prior(1.1 * longest, 0.3),
        "k": known.k or Prior(0.5, 1.5),
        "m_over_k": None if known.m and known.k else known.m_over_k,
        "m": known.m,
        "z": known.z,
        "lc": known.lc or Prior(small, 0.6),
        "cv_linf": Prior(0.1, 0.25),
        "cv_k": Prior(0.08, 0.5),
        "selection_width": Prior(0.25 * small, 0.7),
        "dome": Prior(0.3 * longest, 0.7),
    }
    return {name: prior for name, prior in priors.items() if prior is not None}


class Penalty:
    """The priors as rows of a linear least-squares problem in the parameters."""

    def __init__(self, population: Population, known: Knowledge) -> None:
        unit, last_z = np.eye(population.size), population.first_effect - 1
        row_of = {
            "linf": unit[LINF],
            "k": unit[K],
            "m_over_k": unit[M_OVER_K],
            "m": unit[M_OVER_K] + unit[K],
            "z": unit[last_z] + unit[K],
            "lc": unit[SL50],
            "cv_linf": unit[CV_LINF],
            "cv_k": unit[CV_K],
            "selection_width": unit[SELECTION_WIDTH],
            "dome": unit[DOME],
        }
        named = named_priors(population.samples, known)
        self.names = list(named)
        self.given = {name for name, prior in known._asdict().items() if prior}
        terms = [(row_of[name], prior) for name, prior in named.items()]
        terms.append((unit[last_z] - unit[M_OVER_K], Prior(2, 1)))
        terms += [
            (unit[year + 1] - unit[year], Prior(1, _YEAR_TO_YEAR_SD))
            for year in range(Z_OVER_K, last_z)
        ]
        terms += [(row, Prior(1, 1)) for row in unit[population.first_effect :]]
        self.rows = floats([row for row, _ in terms])
        self.centres = np.log([prior.median for _, prior in terms])
        self.sd: Floats = floats([max(prior.sd, _HELD_SD) for _, prior in terms])
        self.sd_in_fit = np.where([prior.is_held for _, prior in terms], _HELD_SD, self.sd)

    def misses(self, logs: Floats) -> Floats:
        return self.rows @ logs - self.centres
