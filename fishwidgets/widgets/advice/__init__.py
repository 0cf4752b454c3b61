from ...ui import Topic
from .catch_advice import CatchAdvice
from .harvest_rule import HarvestRule

TOPIC = Topic("advice", "Advice", [CatchAdvice, HarvestRule])
