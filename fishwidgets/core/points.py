"""Choosing the points of a fit by age or length, never by row number."""

from collections.abc import Sequence

import numpy as np

from .arrays import Floats, Mask, floats, listed
from .errors import InputError

_ROUNDING = 1e-9


def between(values: Floats, first: float | None, last: float | None) -> Mask:
    """Which values lie from `first` to `last`, ends included. None leaves that end open."""
    if first is not None and last is not None and first > last:
        raise InputError(f"The first point to use ({first:g}) lies past the last ({last:g}).")
    low = -np.inf if first is None else first - _ROUNDING
    high = np.inf if last is None else last + _ROUNDING
    return (values >= low) & (values <= high)


def left_out(values: Floats, excluded: Sequence[float], what: str) -> Mask:
    """Which values are named in `excluded`. `what` names a value: "class midpoint", "age"."""
    if not len(excluded):
        return np.zeros(len(values), dtype=bool)
    matches = np.isclose(values[:, None], floats(excluded), rtol=_ROUNDING, atol=_ROUNDING)
    unknown = floats(excluded)[~matches.any(axis=0)]
    if unknown.size:
        raise InputError(
            f"{listed(unknown)} cannot be left out (excluded): there is no such {what}. "
            f"The data have {listed(np.unique(values))}."
        )
    return np.asarray(matches.any(axis=1))
