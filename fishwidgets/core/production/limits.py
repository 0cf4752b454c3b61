"""Standard errors and limits of estimates that cannot be negative."""

import math

from ..regression import confidence_limits

# Limits further than this factor from the estimate say only that it is not known.
WIDEST = 1000


def with_limits(
    name: str, value: float, se: float | None, degrees_of_freedom: int
) -> dict[str, float]:
    """A result's fields for one estimate. The 95% limits are symmetric in its logarithm."""
    if se is None:
        return {name: value}
    fields = {name: value, f"{name}_se": se}
    _, reach = confidence_limits(0, se / value, degrees_of_freedom)
    if reach < math.log(WIDEST):
        fields[f"{name}_lower"] = value * math.exp(-reach)
        fields[f"{name}_upper"] = value * math.exp(reach)
    return fields
