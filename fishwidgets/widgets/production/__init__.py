from ...ui import Topic
from .surplus_yield import SurplusYield

TOPIC = Topic("production", "Production", [SurplusYield])
