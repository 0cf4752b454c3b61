"""A user's size frequencies, as numbers by class and millimetre."""

import numpy as np
import pandas as pd

from .. import glossary as terms
from ..arrays import Floats, floats
from ..errors import InputError
from ..tables import column
from .market import LOWER
from .population import BERRIED, MATURE, Life

MALES = terms.COUNT.but(name="male", label="Males")
FEMALES = terms.COUNT.but(name="female", label="Females")
BERRIED_FEMALES = terms.COUNT.but(name="berried", label="Berried")


def counts_by_size(data: pd.DataFrame, sizes: Floats) -> tuple[Floats, list[str]]:
    """Rows of males, other females and berried females; the last is NaN if they were not counted.

    Each class is spread evenly over its millimetres.
    """
    lower = column(data, LOWER)
    if MALES.name in data or FEMALES.name in data or terms.COUNT.name not in data:
        males, females = column(data, MALES), column(data, FEMALES)
    else:
        males = females = column(data, terms.COUNT) / 2
    counted = BERRIED_FEMALES.name in data
    counts = floats([males, females, column(data, BERRIED_FEMALES) if counted else 0 * males])
    steps = np.diff(np.sort(lower))
    width = steps.min() if steps.size else 1
    if width == 0 or (steps % width).any():
        raise InputError("The size frequencies need classes of one width, each given once.")
    if (too_long := counts.any(axis=0) & (lower + width - 1 > sizes[-1])).any():
        raise InputError(
            f"The size frequencies reach {lower[too_long].max() + width - 1:g} mm, past the last "
            f"size (max_size) of {sizes[-1]:g} mm. Raise that, and check that lengths are of the "
            "carapace."
        )
    spread = counts @ ((lower[:, None] <= sizes) & (sizes < lower[:, None] + width)) / width
    if not spread.any():
        raise InputError(
            f"The size frequencies have no animal of the start size ({sizes[0]:g} mm) or more. "
            "Check that lengths are in mm."
        )
    notes = []
    if (small := counts.sum() - spread.sum()) > 1e-9 * counts.sum():
        notes.append(
            f"Animals below the start size of {sizes[0]:g} mm are not used: {small:.6g} of "
            f"{counts.sum():.6g}."
        )
    if not counted:
        spread[2] = np.nan
    return spread, notes


def numbers_by_class(counts: Floats, life: Life, equilibrium: Floats) -> Floats:
    """Females are split by the maturity curve. `equilibrium` has numbers by class and size."""
    males, females, berried = counts
    if np.isnan(berried).any():
        adults = equilibrium[MATURE] + equilibrium[BERRIED]
        seen = adults > 0
        shares = equilibrium[BERRIED, seen] / adults[seen]
        share = np.interp(life.sizes, life.sizes[seen], shares) if seen.any() else 0.5
        berried = females * life.maturity * share
        females = females - berried
    mature = np.clip(life.maturity * (females + berried) - berried, 0, females)
    return floats([males, females - mature, mature, berried])
