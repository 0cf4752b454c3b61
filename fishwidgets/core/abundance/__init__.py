"""The size of a stock, from tagging, depletion, trawl surveys or its catch."""

from .depletion import LeslieFit, leslie
from .mark_recapture import PetersenEstimate, petersen
from .survey import StandingStock, swept_area

__all__ = ["LeslieFit", "PetersenEstimate", "StandingStock", "leslie", "petersen", "swept_area"]
