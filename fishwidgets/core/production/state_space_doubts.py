"""When a state-space fit gives no status, and what to warn of when it does."""

import math

import numpy as np
from scipy.special import ndtr

from ..arrays import Floats, listed
from ..doubt import Caution
from .diagnostics import LEAST_CONTRAST
from .kalman import FIRST, MSY, R
from .state_space_search import FIRST_RANGE, R_RANGE, Assumptions
from .state_space_stock import FittedStock

WIDEST_MSY = 10
HIGHEST_FIRST = 1.3
# Catches whose SD is less than this share of their mean are steady.
STEADY_CATCH = 0.2
_REMEDY = "Give a prior on r or on K from other knowledge, or add years of a different catch."


def why_no_status(stock: FittedStock, assumed: Assumptions) -> Caution | None:
    """A steady stock is tested for apart, by its five-year means: noise can give it an optimum."""
    solution = stock.solution
    share = np.convolve(stock.b_over_k.middle, np.full(5, 1 / 5), "valid")
    msy = stock.limits(stock.sets.msy)
    is_steady = (
        stock.catch.std() < STEADY_CATCH * stock.catch.mean()
        and share.max() < LEAST_CONTRAST * share.min()
    )
    if is_steady and "carrying_capacity" not in assumed.priors:
        code = "no_contrast"
        cause = "the catch and the stock have both been steady, which any large stock would explain"
    elif solution.at_bound[R]:
        code = "at_bound"
        cause = f"r runs to an end of its range, {R_RANGE[0]:g} to {R_RANGE[1]:g}"
    elif solution.at_bound[MSY]:
        code, cause = "at_bound", "MSY runs to an end of its range, far from any catch"
    elif solution.covariance is None:
        code, cause = "no_optimum", "no one set of values fits best"
    elif msy.upper > WIDEST_MSY * msy.lower:
        code, cause = "wide_limits", f"the limits of MSY span more than a factor of {WIDEST_MSY}"
    else:
        return None
    return Caution(code, f"These data give no MSY or status: {cause}. {_REMEDY}")


def doubts_of_fit(
    stock: FittedStock, assumed: Assumptions, year: Floats, names: tuple[str, ...]
) -> list[str]:
    warnings: list[str] = []
    first = stock.sets.first[0]
    if assumed.first_b_over_k is None and (first > HIGHEST_FIRST or stock.solution.at_bound[FIRST]):
        text = (
            f"The first B/K is estimated at {first:.2g}, of a range from {FIRST_RANGE[0]:g} to "
            f"{FIRST_RANGE[1]:g}, which is hard to believe. The first years of the index may "
            "not follow biomass. Fix the first B/K, or narrow its prior."
        )
        warnings.append(Caution("doubtful_start", text))
    if stock.at_floor.any():
        text = (
            f"The fitted stock is too small to yield the catch of {listed(year[stock.at_floor] - 1)}"
            ". Check those catches, and any value that is fixed."
        )
        warnings.append(Caution("stock_exhausted", text))
    # The 5% is shared out, or one of many sound indices would nearly always fail.
    chance = 0.05 / len(names)
    columns = zip(names, stock.residuals.T, strict=True)
    if failed := [name for name, residuals in columns if runs_test(residuals) < chance]:
        text = (
            f"The residuals of {listed(failed)} fail a runs test: their signs are not in random "
            "order. Catchability may have changed, or the indices disagree, so the limits may be "
            "too narrow."
        )
        warnings.append(Caution("residual_runs", text))
    return warnings


def runs_test(residuals: Floats) -> float:
    """Wald and Wolfowitz's two-sided probability of so few or so many runs of one sign."""
    positive = residuals[np.isfinite(residuals)] > 0
    n, mixed_pairs = len(positive), 2 * int(positive.sum()) * int((~positive).sum())
    variance = mixed_pairs * (mixed_pairs - n) / (n**2 * (n - 1))
    if variance <= 0:
        return 0.5 ** (n - 1)
    runs = 1 + np.count_nonzero(positive[1:] != positive[:-1])
    return float(2 * ndtr(-abs(runs - 1 - mixed_pairs / n) / math.sqrt(variance)))
