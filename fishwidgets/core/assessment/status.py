"""From growth to the state of the stock, once for the estimates and once for each replicate."""

import math
from dataclasses import dataclass
from functools import cached_property, lru_cache
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from ..arrays import Floats, floats
from ..doubt import Caution
from ..errors import InputError
from ..lengths import LengthFrequency
from ..mortality import (
    LengthCatchCurveFit,
    capture_probabilities,
    length_catch_curve,
    natural_mortality,
)
from ..mortality.ascending_limb import CaptureProbabilities
from ..mortality.length_converted import NEAR_LINF
from ..results import Result
from ..sampling import Arguments, Fish
from ..uncertainty.study import replicate
from ..yields.length_based_spr_model import GrowthGroups
from ..yields.relative import e_at_f01
from ..yields.relative_model import Fishery
from .growth_step import spread

ASSUMED_MATURITY, MATURITY_CV, L95_OVER_L50 = 0.66, 0.1, 1.1
_MOST_FISH_NEAR_LINF = 0.15
DRAWN = ("linf", "k", "m", "z", "lc", "f", "f_over_m", "e", "f_over_f01", "spr")


class Given(NamedTuple):
    """The user's entries for the steps after growth. None means that it is to be estimated."""

    m: float | None
    temperature: float | None
    length_unit: str
    first_length: float | None
    last_length: float | None
    excluded: tuple[float, ...]
    z: float | None
    lc: float | None
    l50: float | None
    l95: float | None


class Errors(NamedTuple):
    """Factors by which one replicate's values differ from those entered or predicted."""

    m: float = 1.0
    z: float = 1.0
    lc: float = 1.0
    maturity: float = 1.0


@dataclass(frozen=True)
class Status(Result):
    """`selection_width` is L95 - L50 of the gear. F is 0 if M is above Z."""

    linf: float
    k: float
    m: float
    z: float
    lc: float
    selection_width: float
    l50: float
    l95: float
    f_01: float
    curve: LengthCatchCurveFit | None
    ogive: CaptureProbabilities | None

    @property
    def f(self) -> float:
        return max(self.z - self.m, 0.0)

    @property
    def f_over_m(self) -> float:
        return self.f / self.m

    @property
    def e(self) -> float:
        return self.f / (self.f + self.m)

    @property
    def f_over_f01(self) -> float:
        return self.f / self.f_01

    @property
    def spr(self) -> float:
        return float(self.spr_with(1, self.lc))

    @cached_property
    def _groups(self) -> GrowthGroups:
        return GrowthGroups(
            linf=self.linf,
            m_over_k=self.m / self.k,
            l50=self.l50,
            l95=self.l95,
            class_width=self.linf / 100,
        )

    def spr_with(self, effort: ArrayLike, lc: float) -> Floats:
        return self._groups.spr(floats(effort) * self.f_over_m, lc, lc + self.selection_width)

    def yield_with(self, effort: float, lc: float) -> float:
        f = effort * self.f
        return float(knife_edge(self.m / self.k, lc, self.linf).exact_yield(f / (f + self.m)))


def knife_edge(m_over_k: float, lc: float, linf: float) -> Fishery:
    if lc >= linf:
        raise InputError(f"The length at first capture ({lc:.4g}) must be below L∞ ({linf:.4g}).")
    return Fishery(m_over_k, floats([lc / linf]), floats([1]))


def m_arguments(linf: float, k: float, given: Given) -> dict[str, Any]:
    """Pauly's equation if there is a temperature, and otherwise that of Then and others."""
    estimator = "then_growth" if given.temperature is None else "pauly_length"
    return {
        "linf": linf,
        "k": k,
        "temperature": given.temperature,
        "estimator": estimator,
        "length_unit": given.length_unit,
    }


def _last_length(data: LengthFrequency, linf: float) -> float | None:
    """Pauly's rule, applied here because many fish of a lightly fished stock pass its mean L∞.

    Left to the catch curve, just those replicates would be refused, and the rest look overfished.
    """
    usable = (data.upper < linf) & (data.mid <= NEAR_LINF * linf)
    is_plausible = data.total[usable].sum() >= (1 - _MOST_FISH_NEAR_LINF) * data.total.sum()
    return float(data.mid[usable][-1]) if is_plausible else None


def status(data: LengthFrequency, linf: float, k: float, given: Given, errors: Errors) -> Status:
    m = errors.m * (given.m or natural_mortality(**m_arguments(linf, k, given)).m)
    curve, ogive = None, None
    warnings: list[str] = []
    try:
        curve = length_catch_curve(
            data,
            linf=linf,
            k=k,
            first_length=given.first_length,
            last_length=given.last_length or _last_length(data, linf),
            excluded=given.excluded,
            equation="pauly",
        )
        z, lc = errors.z * given.z if given.z else curve.z, curve.first_length - data.width / 2
    except InputError:
        if given.z is None or given.lc is None:
            raise
        z = errors.z * given.z
    width = data.width
    if curve is not None:
        try:
            ogive = capture_probabilities(
                data, linf=linf, k=k, m=min(m, z), z=z, first_full_length=curve.first_length
            )
            l25, lc, l75 = (ogive.length_at(share) for share in (0.25, 0.5, 0.75))
            width = (l75 - l25) * math.log(19) / math.log(9)
        except InputError as refusal:
            if given.lc is None:
                warnings.append(Caution("no_ogive", f"{refusal} Lc is taken as its lower limit."))
    lc = errors.lc * given.lc if given.lc else lc
    l50 = given.l50 or errors.maturity * ASSUMED_MATURITY * linf
    at_f01 = e_at_f01(knife_edge(m / k, lc, linf).exact_yield)
    if at_f01 is None:
        raise InputError("F0.1 does not exist for these values. Check M, K and Lc.")
    return Status(
        linf=linf,
        k=k,
        m=m,
        z=z,
        lc=lc,
        selection_width=width,
        l50=l50,
        l95=given.l95 or L95_OVER_L50 * l50,
        f_01=m * at_f01 / (1 - at_f01),
        curve=curve,
        ogive=ogive,
        warnings=tuple(warnings),
    )


@lru_cache(maxsize=2)
def status_draws(
    data: LengthFrequency,
    growth_draws: tuple[tuple[float, float], ...],
    given: Given,
    m_cv: float,
    given_cv: float,
    seed: int,
) -> tuple[pd.DataFrame, list[str]]:
    """One row for each pair of L∞ and K, with the fish and M drawn again too."""
    random, count = np.random.default_rng([seed, 2]), len(growth_draws)
    factors = np.array(
        [spread(1, cv, random, count) for cv in (m_cv, given_cv, given_cv, MATURITY_CV)]
    )
    warnings: list[str] = []
    try:
        draw_fish = Fish().resampler({"data": data}, None)[1]
    except InputError:
        draw_fish = None
        warnings = [
            Caution(
                "counts_not_whole",
                "The counts are not whole fish, so the limits leave out the error of sampling.",
            )
        ]

    def changes(i: int) -> Arguments:
        linf, k = growth_draws[i]
        fish = draw_fish(random) if draw_fish else {}
        return {"linf": linf, "k": k, "errors": Errors(*factors[:, i]), **fish}

    draws, failures = replicate(status, {"data": data, "given": given}, changes, count, DRAWN)
    return draws, warnings + failures
