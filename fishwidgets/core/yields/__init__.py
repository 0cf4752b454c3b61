"""Yield and biomass per recruit, and the reference points that follow from them."""

from .relative import RelativeYieldCurve, relative_yield

__all__ = ["RelativeYieldCurve", "relative_yield"]
