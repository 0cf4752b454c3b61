"""Recruitment, surplus production and the rate of population increase."""

from .dynamic import BiomassDynamicFit, biomass_dynamic
from .equilibrium import SurplusYieldFit, surplus_yield
from .logistic import LogisticGrowthFit, logistic_growth
from .potential import PotentialYields, potential_yield
from .recruitment import StockRecruitmentFit, stock_recruitment
from .schnute_model import SchnuteModel
from .schnute_regression import SchnuteFit, schnute
from .total_mortality import CsirkeCaddyFit, csirke_caddy

__all__ = [
    "BiomassDynamicFit",
    "CsirkeCaddyFit",
    "LogisticGrowthFit",
    "PotentialYields",
    "SchnuteFit",
    "SchnuteModel",
    "StockRecruitmentFit",
    "SurplusYieldFit",
    "biomass_dynamic",
    "csirke_caddy",
    "logistic_growth",
    "potential_yield",
    "schnute",
    "stock_recruitment",
    "surplus_yield",
]
