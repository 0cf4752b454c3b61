"""What the catch curves of this topic share on the page."""

from collections.abc import Callable
from typing import Any, ClassVar

import numpy as np
from matplotlib.axes import Axes

from ...core.arrays import Floats
from ...ui import MethodWidget, marks, theme
from ...ui.declarations import Changes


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


class RangeFit(MethodWidget):
    """A fit to the points between the two inputs named in `ends`, less those in `excluded`."""

    ends: ClassVar[tuple[str, str]]

    def on_pick(self, key: float) -> Changes:
        """A point beyond the fitted range extends it; any other is left out or put back."""
        fit, error = self.outcome()
        first, last = self.ends
        if error is None and key not in self.entries["excluded"]:
            if key < getattr(fit, first):
                return {first: key}
            if key > getattr(fit, last):
                return {last: key}
        return super().on_pick(key)
