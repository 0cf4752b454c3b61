"""What the catch curves of this topic share on the page."""

from collections.abc import Callable
from typing import Any

import numpy as np

from ...core.arrays import Floats
from ...core.regression import Band, Line
from ...ui import Axes, marks, theme


def draw_fit(
    axes: Axes,
    fit: Any,
    x: Floats,
    fitted: Floats,
    keys: Floats,
    describe: Callable[[int], str],
    band: Callable[[Floats], Band] | None,
    label: str = "Fit, with slope −Z",
) -> None:
    """The points of a result with `ordinate`, `used` and `excluded`, and the line through them."""
    marks.fitted_points(
        axes, x, fit.ordinate, keys=keys, used=fit.used, excluded=fit.excluded, describe=describe
    )
    shown = np.flatnonzero(fit.used & np.isfinite(fit.ordinate))
    ends = shown[[x[shown].argmin(), x[shown].argmax()]]
    axes.plot(x[ends], fitted[ends], color=theme.RED, label=label)
    if band is not None:
        along = np.linspace(x[ends[0]], x[ends[1]], 25)
        marks.band(axes, along, *band(along))


def draw_regression(axes: Axes, line: Line, x: Floats, label: str) -> None:
    """The book's line over its own points, beside the fit that is in use."""
    ends = np.array([x.min(), x.max()])
    axes.plot(ends, line(ends), "--", color=theme.GREY, linewidth=1.5, label=label)
