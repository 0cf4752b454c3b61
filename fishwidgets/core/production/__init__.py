"""Recruitment, surplus production and the rate of population increase."""

from .catch_only_fit import CatchOnlyFit, catch_only
from .dynamic import BiomassDynamicFit, biomass_dynamic
from .equilibrium import SurplusYieldFit, surplus_yield
from .logistic import LogisticGrowthFit, logistic_growth
from .potential import PotentialYields, potential_yield
from .recruitment import StockRecruitmentFit, stock_recruitment
from .schnute_model import SchnuteModel
from .schnute_regression import SchnuteFit, schnute
from .state_space import state_space_production
from .state_space_result import StateSpaceFit
from .total_mortality import CsirkeCaddyFit, csirke_caddy

__all__ = [
    "BiomassDynamicFit",
    "CatchOnlyFit",
    "CsirkeCaddyFit",
    "LogisticGrowthFit",
    "PotentialYields",
    "SchnuteFit",
    "SchnuteModel",
    "StateSpaceFit",
    "StockRecruitmentFit",
    "SurplusYieldFit",
    "biomass_dynamic",
    "catch_only",
    "csirke_caddy",
    "logistic_growth",
    "potential_yield",
    "schnute",
    "state_space_production",
    "stock_recruitment",
    "surplus_yield",
]
