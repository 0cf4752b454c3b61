from ...ui import Topic
from .lobster import Lobster
from .lobster_cull_size import LobsterCullSize

TOPIC = Topic("lobster", "Lobster", [Lobster, LobsterCullSize])
