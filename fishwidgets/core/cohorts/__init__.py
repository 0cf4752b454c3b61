"""Cohorts followed back through their catches, and forward under a policy."""

from .assessed_stock import AssessedStock
from .catch_projection import projection
from .doubleday import SolvedCohort, catch_equation
from .length_structured import LengthCohort, length_vpa
from .projected_stock import ProjectedStock
from .statistical_catch_at_age import catch_at_age
from .virtual_population import VirtualPopulation, vpa

__all__ = [
    "AssessedStock",
    "LengthCohort",
    "ProjectedStock",
    "SolvedCohort",
    "VirtualPopulation",
    "catch_at_age",
    "catch_equation",
    "length_vpa",
    "projection",
    "vpa",
]
