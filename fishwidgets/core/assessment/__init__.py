"""One length-frequency file, through growth, mortality and selection to the state of the stock."""

from .chain import assessment
from .indicators import LengthIndicators, length_indicators
from .result import StockAssessment

__all__ = ["LengthIndicators", "StockAssessment", "assessment", "length_indicators"]
