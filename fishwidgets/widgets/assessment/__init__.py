from ...ui import Topic
from .assessment import Assessment
from .length_indicators import LengthIndicators
from .length_model import LengthModel

TOPIC = Topic("assessment", "Assessment", [Assessment, LengthModel, LengthIndicators])
