"""Cohorts followed back through their catches, and forward under a policy."""

from .virtual_population import VirtualPopulation, vpa

__all__ = ["VirtualPopulation", "vpa"]
