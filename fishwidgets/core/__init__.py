"""The science: pure functions that return frozen results. No widgets, plots or files."""

from .catches import CatchAtAge, Cohort
from .errors import Cancelled, InputError
from .lengths import LengthFrequency

__all__ = ["Cancelled", "CatchAtAge", "Cohort", "InputError", "LengthFrequency"]
