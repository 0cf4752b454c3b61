from ...ui import Topic
from .gillnet_select import GillnetSelect
from .gillnet_selection import GillnetSelection
from .length_frequency import LengthFrequency
from .length_weight import LengthWeight
from .maturity import Maturity
from .trawl_selection import TrawlSelection

TOPIC = Topic(
    "size",
    "Size",
    [LengthWeight, LengthFrequency, Maturity, TrawlSelection, GillnetSelect, GillnetSelection],
)
