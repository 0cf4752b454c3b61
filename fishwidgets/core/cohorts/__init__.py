"""Cohorts followed back through their catches, and forward under a policy."""

from .length_structured import LengthCohort, length_vpa
from .virtual_population import VirtualPopulation, vpa

__all__ = ["LengthCohort", "VirtualPopulation", "length_vpa", "vpa"]
