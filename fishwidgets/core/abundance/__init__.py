"""The size of a stock, from tagging, depletion, trawl surveys or its catch."""

from .depletion import LeslieFit, leslie
from .equal_passes import RemovalEstimate, removal
from .mark_recapture import PetersenEstimate, petersen
from .repeated_marking import SchnabelEstimate, schnabel
from .standardised_index import StandardisedIndex, cpue_standardisation
from .survey import StandingStock, swept_area

__all__ = [
    "LeslieFit",
    "PetersenEstimate",
    "RemovalEstimate",
    "SchnabelEstimate",
    "StandardisedIndex",
    "StandingStock",
    "cpue_standardisation",
    "leslie",
    "petersen",
    "removal",
    "schnabel",
    "swept_area",
]
