"""Yield and biomass per recruit, and the reference points that follow from them."""

from .beverton_holt import YieldCurve, yield_per_recruit
from .by_age import AgeYieldCurve, age_yield
from .length_based_spr import LbsprFit, lbspr
from .length_based_spr_model import spawning_potential
from .mixed import thompson_bell
from .mixed_result import MixedYield
from .relative import RelativeYieldCurve, relative_yield

__all__ = [
    "AgeYieldCurve",
    "LbsprFit",
    "MixedYield",
    "RelativeYieldCurve",
    "YieldCurve",
    "age_yield",
    "lbspr",
    "relative_yield",
    "spawning_potential",
    "thompson_bell",
    "yield_per_recruit",
]
