"""A simulated stock with a known truth, for practice and for measuring the methods' bias.

It calls no formula of any method, so that a fault in one cannot hide behind the same fault here.
"""

from .biology import Gear, LifeHistory
from .field_work import caught_fish
from .per_recruit import PerRecruit
from .population import Population, fished
from .scenario import FISHING, LIFE_HISTORIES, TROUBLES, Scenario
from .stock import SimulatedStock

__all__ = [
    "FISHING",
    "LIFE_HISTORIES",
    "TROUBLES",
    "Gear",
    "LifeHistory",
    "PerRecruit",
    "Population",
    "Scenario",
    "SimulatedStock",
    "caught_fish",
    "fished",
]
