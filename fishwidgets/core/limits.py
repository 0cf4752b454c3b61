"""An estimate with its standard error and 95% limits, as fields of a result."""

import math
from typing import Any

from .regression import confidence_limits

# Limits further than this factor from the estimate say only that it is not known.
WIDEST = 1000

Fields = dict[str, Any]


def as_fields(name: str, *values: float | None, times: float | None = 1.0) -> Fields:
    """From an estimate, its standard error and its limits, of which the last may be left off.

    Each is multiplied by `times`. Without that factor, none is known.
    """
    names = (name, f"{name}_se", f"{name}_lower", f"{name}_upper")
    scaled = (None if value is None or times is None else times * float(value) for value in values)
    return dict.fromkeys(names) | dict(zip(names, scaled, strict=False))


def with_log_limits(name: str, value: float, se: float | None, degrees_of_freedom: float) -> Fields:
    """For an estimate that cannot be negative: the limits are symmetric in its logarithm."""
    if se is None:
        return {name: value}
    fields = {name: value, f"{name}_se": se}
    _, reach = confidence_limits(0, se / value, degrees_of_freedom)
    if reach < math.log(WIDEST):
        fields[f"{name}_lower"] = value * math.exp(-reach)
        fields[f"{name}_upper"] = value * math.exp(reach)
    return fields


def with_limits(name: str, value: float, se: float | None, degrees_of_freedom: float) -> Fields:
    """Symmetric limits, which show whether a coefficient can be told from zero."""
    limits = () if se is None else confidence_limits(value, se, degrees_of_freedom)
    return as_fields(name, value, se, *limits)
