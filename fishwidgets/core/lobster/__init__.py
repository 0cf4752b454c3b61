"""Shotton's policy model for lobsters and other animals that grow by moulting."""

from .policy import PolicyComparison, lobster
from .season import season_length
from .sweep import CullSizeSweep, lobster_cull_size

__all__ = ["CullSizeSweep", "PolicyComparison", "lobster", "lobster_cull_size", "season_length"]
