from ...ui import Topic
from .cpue_standardisation import CpueStandardisation
from .leslie import Leslie
from .petersen import Petersen
from .removal import Removal
from .schnabel import Schnabel
from .swept_area import SweptArea

TOPIC = Topic(
    "abundance", "Abundance", [Petersen, Schnabel, Removal, Leslie, SweptArea, CpueStandardisation]
)
