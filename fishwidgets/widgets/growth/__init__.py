from ...ui import Topic
from .elefan import Elefan
from .fabens import Fabens
from .ford_walford import FordWalford
from .growth_curve import GrowthCurve
from .growth_fit import GrowthFit
from .gulland_holt import GullandHolt
from .munro import Munro
from .powell_wetherall import PowellWetherall
from .seasonal_growth import SeasonalGrowth
from .von_bertalanffy_plot import VonBertalanffyPlot

TOPIC = Topic(
    "growth",
    "Growth",
    [
        GrowthFit,
        GrowthCurve,
        VonBertalanffyPlot,
        FordWalford,
        SeasonalGrowth,
        GullandHolt,
        Munro,
        Fabens,
        PowellWetherall,
        Elefan,
    ],
)
