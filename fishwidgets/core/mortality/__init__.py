"""Total, natural and fishing mortality."""

from .ascending_limb import capture_probabilities
from .length_converted import LengthCatchCurveFit, length_catch_curve

__all__ = ["LengthCatchCurveFit", "capture_probabilities", "length_catch_curve"]
