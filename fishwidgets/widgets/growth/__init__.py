from ...ui import Topic
from .age_length_key import AgeLengthKey
from .elefan import Elefan
from .fabens import Fabens
from .ford_walford import FordWalford
from .growth_comparison import GrowthComparison
from .growth_curve import GrowthCurve
from .growth_fit import GrowthFit
from .gulland_holt import GullandHolt
from .length_modes import LengthModes
from .munro import Munro
from .powell_wetherall import PowellWetherall
from .recruitment_pattern import RecruitmentPattern
from .seasonal_growth import SeasonalGrowth
from .von_bertalanffy_plot import VonBertalanffyPlot

TOPIC = Topic(
    "growth",
    "Growth",
    [
        GrowthFit,
        GrowthComparison,
        AgeLengthKey,
        GrowthCurve,
        VonBertalanffyPlot,
        FordWalford,
        SeasonalGrowth,
        GullandHolt,
        Munro,
        Fabens,
        PowellWetherall,
        Elefan,
        LengthModes,
        RecruitmentPattern,
    ],
)
