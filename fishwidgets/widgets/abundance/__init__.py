from ...ui import Topic
from .leslie import Leslie
from .petersen import Petersen
from .swept_area import SweptArea

TOPIC = Topic("abundance", "Abundance", [Petersen, Leslie, SweptArea])
