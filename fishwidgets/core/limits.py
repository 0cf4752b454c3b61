"""An estimate with its standard error and 95% limits, as fields of a result."""

import math
from typing import Any

from .regression import confidence_limits

# Limits further than this factor from the estimate say only that it is not known.
WIDEST = 1000

Fields = dict[str, Any]


def with_log_limits(name: str, value: float, se: float | None, degrees_of_freedom: int) -> Fields:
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
    lower, upper = (None, None) if se is None else confidence_limits(value, se, degrees_of_freedom)
    return {name: value, f"{name}_se": se, f"{name}_lower": lower, f"{name}_upper": upper}
