"""Checks that several estimators of mortality share."""

from ..arrays import Floats, listed
from ..doubt import Caution
from ..errors import InputError
from ..regression import Line
from .decline import Decline


def require_three(points: int, remedy: str) -> None:
    if points < 3:
        raise InputError(f"The fit needs at least three points, but has {points}. {remedy}")


def not_falling(keys: Floats, what: str, remedy: str) -> InputError:
    """`keys` are the ages, say, of the points, called `what`."""
    return InputError(
        f"The points do not fall from {what} {keys.min():g} to {keys.max():g}, so Z would be "
        f"zero or negative. {remedy}"
    )


def falling_rate(line: Line, keys: Floats, what: str, remedy: str) -> float:
    """The slope with its sign changed."""
    if line.slope > -1e-9:
        raise not_falling(keys, what, remedy)
    return -line.slope


def bent(decline: Decline | None, if_steeper: str, if_flatter: str) -> list[str]:
    """For a decline that is not straight. The texts give the likely causes."""
    bend = 0 if decline is None else decline.bend()
    if bend > 0:
        return [Caution("steepens", f"The decline steepens, so no one Z fits it. {if_steeper}")]
    if bend < 0:
        return [Caution("flattens", f"The decline flattens, so no one Z fits it. {if_flatter}")]
    return []


def unlikely_zeros(keys: Floats, what: str) -> list[str]:
    if not keys.size:
        return []
    text = (
        f"There are no fish at {what} {listed(keys)}, where many are expected. The zero counts in "
        "the fit: leave it out if it stands for a missing value."
    )
    return [Caution("unlikely_zero", text)]


def unmarked_plus_group(name: str, consequence: str) -> Caution:
    return Caution(
        "unmarked_plus_group",
        f"{name} holds far more than the decline before it predicts, and looks like a plus group. "
        f"{consequence}",
    )


def m_above_z(m: float, z: float) -> Caution:
    text = f"M ({m:.3g}) is above Z ({z:.3g}), so F would be negative. One of them is wrong."
    return Caution("m_above_z", text)
