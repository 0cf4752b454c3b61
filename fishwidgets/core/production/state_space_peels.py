"""The retrospective of a state-space fit: the same model without its last years."""

from collections.abc import Mapping

import numpy as np

from ..arrays import Floats, listed
from ..doubt import Caution
from ..progress import report_progress
from .indices import LEAST_YEARS, Indices
from .kalman import Observations
from .state_space_doubts import why_no_status
from .state_space_search import Assumptions, solve
from .state_space_stock import FittedStock

# Hurtado-Ferro et al. 2015, for long-lived stocks.
USUAL_RHO = (-0.15, 0.20)


def fitted_stock(catch: Floats, indices: Indices, assumed: Assumptions) -> FittedStock:
    seen = Observations(catch, np.log(indices.values))
    return FittedStock(seen, solve(seen, assumed))


def peeled_stocks(
    catch: Floats, indices: Indices, assumed: Assumptions, peels: int
) -> dict[int, FittedStock]:
    """By the number of years taken off. A peel that gives no status is left out."""
    stocks = {}
    for peel in range(1, peels + 1):
        report_progress(peel / (peels + 1))
        shorter = indices.without_last(peel)
        if shorter.years_covered >= LEAST_YEARS and catch[:-peel].any():
            stock = fitted_stock(catch[:-peel], shorter, assumed)
            if why_no_status(stock, assumed) is None:
                stocks[peel] = stock
    return stocks


def mohns_rho(full: FittedStock, peeled: Mapping[int, FittedStock], name: str) -> float | None:
    """Of the quantity `name`. A year with no catch has no ratio of F."""
    whole = getattr(full, name).middle
    errors = [
        getattr(stock, name).middle[-1] / whole[-1 - peel] - 1
        for peel, stock in peeled.items()
        if whole[-1 - peel] > 0
    ]
    return float(np.mean(errors)) if errors else None


def doubts_of_peels(peels: int, peeled: Mapping[int, FittedStock], rho: float | None) -> list[str]:
    warnings: list[str] = []
    if failed := [peel for peel in range(1, peels + 1) if peel not in peeled]:
        text = (
            f"Left out of the retrospective: peel {listed(failed, 20)}. Without that many last "
            "years, the data give no status."
        )
        warnings.append(Caution("peels_failed", text))
    if rho is not None and not USUAL_RHO[0] <= rho <= USUAL_RHO[1]:
        text = (
            f"Mohn's rho of B/Bmsy is {rho:.2f}, outside {USUAL_RHO[0]:g} to {USUAL_RHO[1]:g}: "
            f"earlier fits put the stock too {'high' if rho > 0 else 'low'}, and this one may too."
        )
        warnings.append(Caution("retrospective_pattern", text))
    return warnings
