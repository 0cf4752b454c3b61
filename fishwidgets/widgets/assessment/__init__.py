from ...ui import Topic
from .assessment import Assessment
from .length_indicators import LengthIndicators

TOPIC = Topic("assessment", "Assessment", [Assessment, LengthIndicators])
