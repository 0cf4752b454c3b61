"""Checks that several estimators of mortality share."""

import numpy as np

from ..arrays import Floats
from ..errors import InputError
from ..regression import Line

HIGHEST_USUAL_Z = 10.0


def are_counts(values: Floats) -> bool:
    """Whether these can be numbers of fish, and not rates or percentages."""
    return bool(np.array_equal(values, np.round(values)))


def require_three(points: int, remedy: str) -> None:
    if points < 3:
        raise InputError(f"The fit needs at least three points, but has {points}. {remedy}")


def falling_rate(line: Line, keys: Floats, what: str, remedy: str) -> float:
    """The slope with its sign changed. `keys` are the ages, say, of the points, called `what`."""
    if line.slope > -1e-9:
        raise InputError(
            f"The points do not fall from {what} {keys.min():g} to {keys.max():g}, so Z would be "
            f"zero or negative. {remedy}"
        )
    return -line.slope


def fit_cautions(line: Line, lower_limit: float) -> list[str]:
    if lower_limit <= 0:
        return ["The 95% limits of Z include zero: these points cannot fix Z."]
    if line.r2 < 0.8:
        return [
            f"The points lie far from a straight line (r² = {line.r2:.2f}). Recruitment or "
            "mortality may not have been steady."
        ]
    return []


def extreme_rate(rate: float | None, name: str = "Z") -> list[str]:
    if rate is None or 0.01 <= rate <= HIGHEST_USUAL_Z:
        return []
    meaning = "fewer than 1 fish in 20,000 survives" if rate > 1 else "over 99% of the fish survive"
    return [f"{name} is {rate:.3g} per year: {meaning} a year. Check the inputs and their units."]
