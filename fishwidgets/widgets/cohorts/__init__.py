from ...ui import Topic
from .length_vpa import LengthVpa
from .vpa import Vpa

TOPIC = Topic("cohorts", "Cohorts", [Vpa, LengthVpa])
