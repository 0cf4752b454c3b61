"""First guesses at r and at yield, for a stock that has no series of catches."""

import math
from dataclasses import dataclass
from typing import Annotated

import pandas as pd

from .. import glossary as terms
from ..errors import InputError
from ..limits import Fields
from ..results import Result, table
from ..terms import Term
from .terms import RICKER_A, R

VIRGIN_BIOMASS = Term(
    "virgin_biomass",
    "Virgin biomass",
    "",
    "The unfished biomass; yields are per year in its unit. With 1 they are shares of it.",
    above=0,
)
W_MAX = Term("w_max", "Largest weight", "g", "The largest weight that adults reach.", above=0)
W_MATURITY = Term("w_maturity", "Mature weight", "g", "The weight at first maturity.", above=0)
MEAN_WEIGHT = Term(
    "mean_weight", "Adult weight", "g", "Midway between the mature and largest weights.", above=0
)
RICKER_ALPHA = Term(
    "ricker_alpha",
    "Ricker's α",
    "",
    "α of Ricker's first form, with recruits in the unit of spawners.",
    above=1,
    span=(1.1, 30),
)
BEVERTON_HOLT_BETA = Term(
    "beverton_holt_beta",
    "Beverton-Holt β",
    "",
    "β of Beverton and Holt's curve, with recruits in the unit of spawners.",
    above=0,
    below=1,
    span=(0.02, 0.95),
)
GENERATION_TIME = Term(
    "generation_time",
    "Generation time",
    "yr",
    "Mean age of parents. Blank takes one year, which suits only small tropical fish.",
    above=0,
    span=(0.5, 10),
)
IMPLIED_GENERATION = Term(
    "implied_generation_time", "Implied generation", "yr", "At which the two values of r agree."
)
R_FROM_WEIGHT = R.but(name="r_from_weight", label="Increase r, by weight")
R_FROM_RECRUITMENT = R.but(name="r_from_recruitment", label="Increase r, by recruitment")
CAUTIOUS = Term(
    "yield_cautious",
    "0.2 M B",
    "/yr",
    "Potential yield as a fifth of M times the biomass.",
    words="Cautious rule",
)
GULLAND = Term(
    "yield_gulland",
    "0.5 M B",
    "/yr",
    "Potential yield as half of M times the biomass.",
    words="Gulland's rule",
)
FROM_WEIGHT = Term(
    "yield_from_weight", "From weight", "/yr", "Potential yield with r from the adult weight."
)
FROM_RECRUITMENT = Term(
    "yield_from_recruitment", "From recruitment", "/yr", "r B / 4, with r from recruitment."
)
RULES = (CAUTIOUS, GULLAND, FROM_WEIGHT, FROM_RECRUITMENT)

WEIGHT_EXPONENT = -0.26


@dataclass(frozen=True, kw_only=True)
class PotentialYields(Result):
    yield_cautious: Annotated[float | None, CAUTIOUS] = None
    yield_gulland: Annotated[float | None, GULLAND] = None
    yield_from_weight: Annotated[float | None, FROM_WEIGHT] = None
    yield_from_recruitment: Annotated[float | None, FROM_RECRUITMENT] = None
    r_from_weight: Annotated[float | None, R_FROM_WEIGHT] = None
    r_from_recruitment: Annotated[float | None, R_FROM_RECRUITMENT] = None
    mean_weight: Annotated[float | None, MEAN_WEIGHT] = None
    implied_generation_time: Annotated[float | None, IMPLIED_GENERATION] = None
    virgin_biomass: float

    @property
    def by_rule(self) -> dict[str, float]:
        yields = {rule.label: getattr(self, rule.name) for rule in RULES}
        return {label: value for label, value in yields.items() if value is not None}

    @table("The rules side by side")
    def rules(self) -> pd.DataFrame:
        frame = pd.DataFrame({"rule": list(self.by_rule), "yield": list(self.by_rule.values())})
        return frame.assign(share_of_biomass=frame["yield"] / self.virgin_biomass)


def potential_yield(
    *,
    virgin_biomass: float = 1.0,
    m: float | None = None,
    w_max: float | None = None,
    w_maturity: float | None = None,
    mean_weight: float | None = None,
    ricker_a: float | None = None,
    ricker_alpha: float | None = None,
    beverton_holt_beta: float | None = None,
    generation_time: float | None = None,
) -> PotentialYields:
    """Yield per year, in the unit of `virgin_biomass`, by every rule that the inputs allow.

    The natural mortality `m` is per year. Weights are in grams: the largest, `w_max`, with that at
    first maturity, `w_maturity`; or their `mean_weight`, which takes precedence.

    One recruitment parameter gives r times the `generation_time` (years): `ricker_a` of Ricker's
    second form, `ricker_alpha` of his first, or `beverton_holt_beta`. They have no unit, as
    recruits must be in the unit of spawners.

    Pauly 1984, ICLARM Studies and Reviews 8, chapters 5 and 11, and program FB 29.
    """
    biomass, m = VIRGIN_BIOMASS.check(virgin_biomass), terms.M.check_optional(m)
    generation_time = GENERATION_TIME.check_optional(generation_time)
    weight, notes = _adult_weight(w_max, w_maturity, mean_weight)
    per_generation = _increase_per_generation(ricker_a, ricker_alpha, beverton_holt_beta)

    fields: Fields = {}
    if m is not None:
        fields |= {"yield_gulland": 0.5 * m * biomass, "yield_cautious": 0.2 * m * biomass}
    if weight is not None:
        fields["mean_weight"] = weight
        fields["r_from_weight"] = 9.13 * weight**WEIGHT_EXPONENT
        fields["yield_from_weight"] = 2.3 * weight**WEIGHT_EXPONENT * biomass
    if per_generation is not None:
        r = per_generation / (generation_time or 1)
        fields |= {"r_from_recruitment": r, "yield_from_recruitment": r * biomass / 4}
        if weight is not None:
            fields["implied_generation_time"] = per_generation / fields["r_from_weight"]
        if generation_time is None:
            notes.append(
                "A generation is taken as one year. For longer-lived fish that makes r and the "
                "yield from recruitment several times too high: enter the generation time."
            )
    if not fields:
        raise InputError(
            "No rule can be applied. Enter M, the largest and mature weights, or a recruitment "
            "parameter."
        )
    return PotentialYields(virgin_biomass=biomass, notes=tuple(notes), **fields)


def _adult_weight(
    largest: float | None, mature: float | None, mean: float | None
) -> tuple[float | None, list[str]]:
    largest, mature = W_MAX.check_optional(largest), W_MATURITY.check_optional(mature)
    if (mean := MEAN_WEIGHT.check_optional(mean)) is not None:
        unused = "The adult weight is given, so the largest and mature weights are not used."
        return mean, [unused] if largest or mature else []
    if largest is None or mature is None:
        lacking = "r from weight needs both the largest and the mature weight."
        return None, [lacking] if largest or mature else []
    if mature > largest:
        raise InputError(
            f"The mature weight (w_maturity) is {mature:g}, above the largest weight (w_max), "
            f"{largest:g}. Check that both are in grams."
        )
    return (largest + mature) / 2, []


def _increase_per_generation(
    a: float | None, alpha: float | None, beta: float | None
) -> float | None:
    if sum(value is not None for value in (a, alpha, beta)) > 1:
        raise InputError("Give only one of ricker_a, ricker_alpha and beverton_holt_beta.")
    if alpha is not None:
        return math.log(RICKER_ALPHA.check(alpha))
    if beta is not None:
        return -math.log(BEVERTON_HOLT_BETA.check(beta))
    return RICKER_A.check_optional(a)
