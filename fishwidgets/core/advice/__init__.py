"""From an assessment to a catch limit."""

from .strategy_evaluation import harvest_rule
from .strategy_result import RuleTrial

__all__ = ["RuleTrial", "harvest_rule"]
