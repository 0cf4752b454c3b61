from ...ui import Topic
from .age_yield import AgeYield
from .length_based_spr import Lbspr
from .relative_yield import RelativeYield
from .thompson_bell import ThompsonBell
from .yield_per_recruit import YieldPerRecruit

TOPIC = Topic("yields", "Yield", [YieldPerRecruit, RelativeYield, AgeYield, ThompsonBell, Lbspr])
