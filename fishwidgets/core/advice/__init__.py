"""From an assessment to a catch limit."""

from .catch_rule_result import AdvisedCatch
from .catch_rules import catch_advice
from .sealed import unseal
from .strategy_evaluation import harvest_rule
from .strategy_result import RuleTrial

__all__ = ["AdvisedCatch", "RuleTrial", "catch_advice", "harvest_rule", "unseal"]
