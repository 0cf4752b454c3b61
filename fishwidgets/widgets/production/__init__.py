from ...ui import Topic
from .biomass_dynamic import BiomassDynamic
from .csirke_caddy import CsirkeCaddy
from .logistic_growth import LogisticGrowth
from .potential_yield import PotentialYield
from .schnute import Schnute
from .stock_recruitment import StockRecruitment
from .surplus_yield import SurplusYield

TOPIC = Topic(
    "production",
    "Production",
    [
        StockRecruitment,
        SurplusYield,
        Schnute,
        CsirkeCaddy,
        BiomassDynamic,
        LogisticGrowth,
        PotentialYield,
    ],
)
