"""Cohorts followed back through their catches, and forward under a policy."""

from .catch_projection import projection
from .doubleday import SolvedCohort, catch_equation
from .length_structured import LengthCohort, length_vpa
from .projected_stock import ProjectedStock
from .virtual_population import VirtualPopulation, vpa

__all__ = [
    "LengthCohort",
    "ProjectedStock",
    "SolvedCohort",
    "VirtualPopulation",
    "catch_equation",
    "length_vpa",
    "projection",
    "vpa",
]
