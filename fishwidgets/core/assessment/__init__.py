"""One length-frequency file, through growth, mortality and selection to the state of the stock."""

from .chain import assessment
from .result import StockAssessment

__all__ = ["StockAssessment", "assessment"]
