"""What the catch curves of this topic share on the page."""

from collections.abc import Callable
from typing import Any

import numpy as np
from matplotlib.axes import Axes

from ...core.arrays import Floats
from ...ui import marks, theme


def draw_fit(
    axes: Axes,
    fit: Any,
    x: Floats,
    fitted: Floats,
    keys: Floats,
    describe: Callable[[int], str],
    label: str = "Slope −Z",
) -> None:
    """The points of a result with `ordinate`, `used` and `excluded`, and the line through them."""
    marks.fitted_points(
        axes, x, fit.ordinate, keys=keys, used=fit.used, excluded=fit.excluded, describe=describe
    )
    shown = np.flatnonzero(fit.used & np.isfinite(fit.ordinate))
    ends = shown[[x[shown].argmin(), x[shown].argmax()]]
    axes.plot(x[ends], fitted[ends], color=theme.RED, label=label)
