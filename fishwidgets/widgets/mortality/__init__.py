from ...ui import Topic
from .catch_curve import CatchCurve
from .cumulative_catch_curve import CumulativeCatchCurve
from .ebert import Ebert
from .effort_mortality import EffortMortality
from .length_catch_curve import LengthCatchCurve
from .maximum_age import MaximumAge
from .mean_length_trend import MeanLengthTrend
from .mean_size_mortality import MeanSizeMortality
from .natural_mortality import NaturalMortality
from .pseudo_catch_curve import PseudoCatchCurve
from .tag_returns import TagReturns

TOPIC = Topic(
    "mortality",
    "Mortality",
    [
        CatchCurve,
        LengthCatchCurve,
        CumulativeCatchCurve,
        PseudoCatchCurve,
        MeanSizeMortality,
        MeanLengthTrend,
        MaximumAge,
        Ebert,
        EffortMortality,
        TagReturns,
        NaturalMortality,
    ],
)
