"""How likely each size of a stock is, given its removals, and the limits that follow."""

import math
from bisect import bisect_left
from typing import NamedTuple

from scipy.special import betaln, chdtri, xlog1py

# Within the 95% limits, the log-likelihood is no further than this below its highest.
_DROP = float(chdtri(1, 0.05)) / 2
# A likelihood that has not fallen enough at this many times the estimate never will.
_FARTHEST = 1000


class Removals(NamedTuple):
    """Carle and Strub's k, T and X: the passes, the total catch, and the sum of earlier catches."""

    passes: int
    total: int
    taken_before: int

    def chances(self, n: int) -> int:
        """How often a fish was there to be caught, in a stock of `n`."""
        return self.passes * n - self.taken_before

    def log_likelihood(self, n: int, estimator: str) -> float:
        """Zippin's takes the best chance of capture for `n`; Carle and Strub's averages over all."""
        caught, escapes = self.total, self.chances(n) - self.total
        orders = -betaln(n - caught + 1, caught)
        if estimator == "carle_strub":
            return float(orders + betaln(caught + 1, escapes + 1))
        p = caught / self.chances(n)
        return float(orders + caught * math.log(p) + xlog1py(escapes, -p))

    def limits(self, n0: int, estimator: str) -> tuple[int, int | None]:
        """The smallest and the largest whole stock that a likelihood-ratio test does not reject."""
        least = self.log_likelihood(n0, estimator) - _DROP

        def is_inside(n: int) -> bool:
            return self.log_likelihood(n, estimator) >= least

        lower = self.total + bisect_left(range(self.total, n0), True, key=is_inside)
        if is_inside(_FARTHEST * n0):
            return lower, None
        larger = range(n0 + 1, _FARTHEST * n0)
        return lower, n0 + bisect_left(larger, True, key=lambda n: not is_inside(n))
