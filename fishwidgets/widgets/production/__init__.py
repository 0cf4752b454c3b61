from ...ui import Topic
from .biomass_dynamic import BiomassDynamic
from .catch_only import CatchOnly
from .csirke_caddy import CsirkeCaddy
from .logistic_growth import LogisticGrowth
from .potential_yield import PotentialYield
from .schnute import Schnute
from .state_space_production import StateSpaceProduction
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
        StateSpaceProduction,
        CatchOnly,
        LogisticGrowth,
        PotentialYield,
    ],
)
