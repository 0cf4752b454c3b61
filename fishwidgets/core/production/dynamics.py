"""A stock's biomass from year to year: B(t+1) = B + g(B) - C.

Biomass is handled as a share of the carrying capacity K.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ..arrays import Floats, floats


@dataclass(frozen=True)
class Growth:
    """`surplus(B/K)` is g(B) over r K, and `slope` its derivative. It peaks at `best_share`."""

    surplus: Callable[[Any], Any]
    slope: Callable[[float], float]
    best_share: float

    def msy(self, r: Any, capacity: Any) -> Any:
        return r * capacity * self.surplus(self.best_share)

    def shares(self, r: ArrayLike, capacity: ArrayLike, first: ArrayLike, catch: Floats) -> Floats:
        """B/K at the start of each year and after the last, along axis 0; 0 once the stock is gone."""
        rates, scale = floats(r), 1 / floats(capacity)
        path = np.empty((len(catch) + 1, *np.broadcast(rates, scale).shape))
        path[0] = share = floats(first)
        with np.errstate(all="ignore"):
            for i, taken in enumerate(catch, 1):
                # fmax also turns the NaN of Fox's 0 ln 0 into 0.
                path[i] = share = np.fmax(share + rates * self.surplus(share) - taken * scale, 0)
        return path

    def log_shares(self, r: float, capacity: float, first: float, catch: Floats) -> Floats | None:
        """Rows of ln(B/K) and its derivatives by ln r, ln K and ln `first`; None if fished out."""
        share, by_r, by_capacity, by_first, rows = first, 0.0, 0.0, first, []
        for taken in (catch / capacity).tolist():
            rows.append((math.log(share), by_r / share, by_capacity / share, by_first / share))
            gain, carried = r * float(self.surplus(share)), 1 + r * self.slope(share)
            by_r, by_capacity = carried * by_r + gain, carried * by_capacity + taken
            by_first *= carried
            share += gain - taken
            if share <= 0:
                return None
        return floats(rows)


GROWTH = {
    "schaefer": Growth(lambda x: x * (1 - x), lambda x: 1 - 2 * x, 1 / 2),
    "fox": Growth(lambda x: -x * np.log(x), lambda x: -1 - math.log(x), 1 / math.e),
}
