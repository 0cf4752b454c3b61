"""Recruitment, surplus production and the rate of population increase."""

from .equilibrium import SurplusYieldFit, surplus_yield

__all__ = ["SurplusYieldFit", "surplus_yield"]
