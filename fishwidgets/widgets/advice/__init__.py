from ...ui import Topic
from .harvest_rule import HarvestRule

TOPIC = Topic("advice", "Advice", [HarvestRule])
