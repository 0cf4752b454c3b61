"""Array types and small array helpers."""

from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

Floats = NDArray[np.float64]
Mask = NDArray[np.bool_]
OneOrMany = float | Sequence[float] | Floats


def floats(values: ArrayLike) -> Floats:
    return np.asarray(values, dtype=float)


def frozen_floats(values: ArrayLike) -> Floats:
    """A read-only copy, so that a result cannot change under its owner."""
    copy = np.array(values, dtype=float)
    copy.flags.writeable = False
    return copy


def listed(values: Iterable[Any], most: int = 6) -> str:
    """Values for a sentence: "4, 6 and 8", or "4, 6, 8 and 12 more"."""
    words = [value if isinstance(value, str) else f"{value:g}" for value in values]
    if len(words) > most:
        return f"{', '.join(words[:most])} and {len(words) - most} more"
    if len(words) < 2:
        return "".join(words)
    return f"{', '.join(words[:-1])} and {words[-1]}"


def are_counts(values: Floats) -> bool:
    """Whether these can be numbers of fish, and not rates or percentages."""
    return bool(np.array_equal(values, np.round(values)))
