from ...ui import Topic
from .assessment import Assessment

TOPIC = Topic("assessment", "Assessment", [Assessment])
