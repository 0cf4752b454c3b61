from ...ui import Topic
from .vpa import Vpa

TOPIC = Topic("cohorts", "Cohorts", [Vpa])
