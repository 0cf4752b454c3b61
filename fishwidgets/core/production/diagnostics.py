"""Signs in a yearly series that an assumption is broken."""

import numpy as np
from scipy.special import stdtr

from ..arrays import Floats
from ..doubt import Caution
from ..least_squares import fit_linear

# A sign counts when chance alone would show it less often than this.
CHANCE = 0.02
# A quantity whose highest value is less than this many times its lowest has hardly varied.
LEAST_CONTRAST = 1.5


def direction(y: Floats, x: Floats, *others: Floats, chance: float = CHANCE) -> int:
    """1 if y clearly rises with x once the `others` are allowed for, -1 if it falls, else 0."""
    if len(y) < len(others) + 3:
        return 0
    fit = fit_linear([x, *others], y)
    slope, se = fit.coefficients[1], fit.se(1)
    if se is None or abs(slope) * np.ptp(x) <= 1e-6 * np.abs(y).max():
        return 0
    if se > 0 and 2 * stdtr(fit.degrees_of_freedom, -abs(slope) / se) > chance:
        return 0
    return int(np.sign(slope))


def streakiness(residuals: Floats) -> float:
    """The correlation of each residual with the next, in standard errors; 0 for an exact fit."""
    squares, n = residuals @ residuals, len(residuals)
    if squares <= 1e-6 * n:
        return 0.0
    return float(residuals[1:] @ residuals[:-1] / squares * np.sqrt(n))


def no_contrast(values: Floats, what: str) -> list[str]:
    if values.max() >= LEAST_CONTRAST * values.min():
        return []
    text = (
        f"{what} only ranges from {values.min():.4g} to {values.max():.4g}, too little to show how "
        "the stock responds. The method needs years in which it was low and years in which it was "
        "high."
    )
    return [Caution("no_contrast", text)]
