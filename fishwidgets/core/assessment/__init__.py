"""One length-frequency file, through growth, mortality and selection to the state of the stock."""

from .indicators import LengthIndicators, length_indicators
from .linked import assessment
from .model.estimate import length_model
from .model.result import LengthModelFit
from .result import StockAssessment

__all__ = [
    "LengthIndicators",
    "LengthModelFit",
    "StockAssessment",
    "assessment",
    "length_indicators",
    "length_model",
]
