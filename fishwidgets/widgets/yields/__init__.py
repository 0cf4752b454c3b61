from ...ui import Topic
from .relative_yield import RelativeYield

TOPIC = Topic("yields", "Yield", [RelativeYield])
