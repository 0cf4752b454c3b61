"""Yield and biomass per recruit, and the reference points that follow from them."""

from .beverton_holt import YieldCurve, yield_per_recruit
from .by_age import AgeYieldCurve, age_yield
from .mixed import thompson_bell
from .mixed_result import MixedYield
from .relative import RelativeYieldCurve, relative_yield

__all__ = [
    "AgeYieldCurve",
    "MixedYield",
    "RelativeYieldCurve",
    "YieldCurve",
    "age_yield",
    "relative_yield",
    "thompson_bell",
    "yield_per_recruit",
]
