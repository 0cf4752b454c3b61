"""Length and weight, length-frequency samples, and the selection of trawls and gillnets."""

from .allometry import LengthWeightFit, length_weight
from .gillnet import GillnetFit, gillnet_selection
from .gillnet_shares import GillnetSelectFit, gillnet_select
from .maturity_ogive import MaturityFit, maturity
from .rating import SampleRating, sample_rating, sampled_months
from .samples import LengthSummary, length_frequency
from .shape import BodyShape, body_shape
from .trawl import TrawlFit, trawl_selection

__all__ = [
    "BodyShape",
    "GillnetFit",
    "GillnetSelectFit",
    "LengthSummary",
    "LengthWeightFit",
    "MaturityFit",
    "SampleRating",
    "TrawlFit",
    "body_shape",
    "gillnet_select",
    "gillnet_selection",
    "length_frequency",
    "length_weight",
    "maturity",
    "sample_rating",
    "sampled_months",
    "trawl_selection",
]
