"""Checks that several estimators of mortality share."""

from ..arrays import Floats
from ..cautions import not_fixed, unsteady
from ..errors import InputError
from ..regression import Line

HIGHEST_USUAL_Z = 10.0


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
    return not_fixed("Z", lower_limit) or unsteady(line)


def extreme_rate(rate: float | None, name: str = "Z") -> list[str]:
    if rate is None or 0.01 <= rate <= HIGHEST_USUAL_Z:
        return []
    meaning = "fewer than 1 fish in 20,000 survives" if rate > 1 else "over 99% of the fish survive"
    return [f"{name} is {rate:.3g} per year: {meaning} a year. Check the inputs and their units."]


def m_above_z(m: float, z: float) -> str:
    return f"M ({m:.3g}) is above Z ({z:.3g}), so F would be negative. One of them is wrong."
