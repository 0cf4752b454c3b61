from ...ui import Topic
from .length_catch_curve import LengthCatchCurve

TOPIC = Topic("mortality", "Mortality", [LengthCatchCurve])
