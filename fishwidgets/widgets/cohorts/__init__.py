from ...ui import Topic
from .catch_at_age import CatchAtAge
from .catch_equation import CatchEquation
from .length_vpa import LengthVpa
from .projection import Projection
from .vpa import Vpa

TOPIC = Topic("cohorts", "Cohorts", [CatchEquation, Vpa, CatchAtAge, LengthVpa, Projection])
