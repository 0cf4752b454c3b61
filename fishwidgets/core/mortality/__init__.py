"""Total, natural and fishing mortality."""

from .age_based import CatchCurveFit, catch_curve
from .ascending_limb import capture_probabilities
from .cumulative import CumulativeCatchCurveFit, cumulative_catch_curve
from .effort import EffortMortalityFit, effort_mortality
from .empirical import NaturalMortalityEstimate, natural_mortality
from .length_converted import LengthCatchCurveFit, length_catch_curve
from .length_trend import MeanLengthTrendFit, mean_length_trend
from .longevity import MaximumAgeEstimate, hoenig_lawing_coefficients, hoenig_z, maximum_age
from .mean_size import MeanSizeEstimate, mean_size_mortality
from .pseudo import PseudoCatchCurveFit, pseudo_catch_curve
from .tagging import TagReturnsFit, tag_returns
from .two_mean_lengths import EbertEstimate, ebert

__all__ = [
    "CatchCurveFit",
    "CumulativeCatchCurveFit",
    "EbertEstimate",
    "EffortMortalityFit",
    "LengthCatchCurveFit",
    "MaximumAgeEstimate",
    "MeanLengthTrendFit",
    "MeanSizeEstimate",
    "NaturalMortalityEstimate",
    "PseudoCatchCurveFit",
    "TagReturnsFit",
    "capture_probabilities",
    "catch_curve",
    "cumulative_catch_curve",
    "ebert",
    "effort_mortality",
    "hoenig_lawing_coefficients",
    "hoenig_z",
    "length_catch_curve",
    "maximum_age",
    "mean_length_trend",
    "mean_size_mortality",
    "natural_mortality",
    "pseudo_catch_curve",
    "tag_returns",
]
