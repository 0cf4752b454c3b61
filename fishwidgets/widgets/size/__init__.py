from ...ui import Topic
from .gillnet_selection import GillnetSelection
from .length_frequency import LengthFrequency
from .length_weight import LengthWeight
from .trawl_selection import TrawlSelection

TOPIC = Topic("size", "Size", [LengthWeight, LengthFrequency, TrawlSelection, GillnetSelection])
