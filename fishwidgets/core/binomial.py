"""The one logistic regression: counts out of totals, by maximum likelihood."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import chdtrc, expit, fdtrc

from .arrays import Floats, floats
from .categories import FactorDesign
from .errors import InputError
from .regression import Line

_MOST_STEPS = 100
_SCATTERED_BELOW_P = 0.2
_NO_SOLUTION = (
    "The binomial fit does not settle: the two outcomes hardly overlap. Look for a wrong count, "
    "or use more data."
)


@dataclass(frozen=True, eq=False)
class BinomialFit:
    """The log odds are `design @ coefficients`. Rows with a total of zero are left out.

    `covariance` already allows for `dispersion`: Pearson's χ² over its degrees of freedom,
    but no less than `least_dispersion`.
    """

    coefficients: Floats
    covariance: Floats
    dispersion: float
    least_dispersion: float
    design: Floats
    successes: Floats
    totals: Floats

    @property
    def degrees_of_freedom(self) -> int:
        return len(self.totals) - len(self.coefficients)

    @property
    def fitted(self) -> Floats:
        return self.probability(self.design)

    def probability(self, design: ArrayLike) -> Floats:
        return floats(expit(floats(design) @ self.coefficients))

    def derived_se(self, gradient: ArrayLike) -> float:
        """Delta-method standard error of a function with these partial derivatives."""
        return math.sqrt(max(float(floats(gradient) @ self.covariance @ floats(gradient)), 0.0))

    def p_of_adding(self, columns: ArrayLike) -> float:
        """Score test that these further columns of the design add nothing, allowing for scatter."""
        wider = np.column_stack([self.design, floats(columns)])
        added, spare = wider.shape[1] - len(self.coefficients), len(wider) - wider.shape[1]
        if spare < 1:
            return 1.0
        residuals, sd = _pearson_residuals(self.successes, self.totals, self.fitted)
        weighted = wider * sd[:, None]
        explained = weighted @ np.linalg.lstsq(weighted, residuals)[0]
        left = float(((residuals - explained) ** 2).sum()) / spare
        scatter = max(left, self.least_dispersion, 1e-9)
        return float(fdtrc(added, spare, explained @ explained / added / scatter))


def fit_binomial(
    design: ArrayLike,
    successes: ArrayLike,
    totals: ArrayLike,
    *,
    least_dispersion: float = 1.0,
    robust: bool = True,
) -> BinomialFit:
    """Logistic regression of `successes` out of `totals`; `design` has a row for each.

    An intercept is a column of ones. `least_dispersion` is 1 for fish as counted, the raising factor
    for raised counts, and 0 if the totals are only weights. Outcomes that the design separates
    completely have no estimate, and are refused.

    Excess scatter may be greatest in the largest totals, which one dispersion understates. If there
    is such an excess, `robust` widens the covariance to the sandwich estimate wherever that is larger.

    McCullagh and Nelder 1989, chapter 4; MacKinnon and White 1985.
    """
    x, y, n = floats(design), floats(successes), floats(totals)
    if not (np.isfinite(x).all() and np.isfinite(n).all() and ((y >= 0) & (y <= n)).all()):
        raise InputError("Each count must be a number from zero to its total.")
    x, y, n = x[n > 0], y[n > 0], n[n > 0]
    spare = len(n) - x.shape[1]
    if spare < 1:
        raise InputError(
            f"{x.shape[1]} coefficients need at least {x.shape[1] + 1} rows with a count, but "
            f"there are {len(n)}."
        )
    scale = np.linalg.norm(x, axis=0)
    if not scale.all() or np.linalg.matrix_rank(x / scale) < x.shape[1]:
        raise InputError("A predictor does not vary, or only repeats the others. Leave it out.")

    # On orthonormal columns the search is the same in every unit.
    basis, triangle = np.linalg.qr(x)
    shares = y / n, n / n.sum()
    found, information = _most_likely(basis, lambda w: (basis.T * w) @ basis, lambda _: shares)
    back = np.linalg.inv(triangle)
    residuals, sd = _pearson_residuals(y, n, expit(basis @ found))
    dispersion = max(float(residuals @ residuals) / spare, least_dispersion)
    # In these coordinates, the binomial covariance is the identity.
    root = np.linalg.cholesky(np.linalg.inv(information * n.sum()))
    spread = dispersion * np.eye(len(found))
    if robust and (excess := _excess_scatter(residuals, sd, len(found), least_dispersion)):
        spread = _sandwich(sd[:, None] * basis @ root, residuals, max(dispersion, excess))
    covariance = back @ root @ spread @ root.T @ back.T
    return BinomialFit(back @ found, covariance, dispersion, least_dispersion, x, y, n)


def _excess_scatter(residuals: Floats, sd: Floats, coefficients: int, least: float) -> float | None:
    """The dispersion of the rows that can show one, if it seems to be above `least`.

    A row whose outcome is all but certain has a residual near zero, and would dilute it.
    """
    telling = residuals[sd**2 >= least]
    spare, pearson = len(telling) - coefficients, float(telling @ telling)
    if spare < 1 or chdtrc(spare, pearson / max(least, 1e-12)) > _SCATTERED_BELOW_P:
        return None
    return pearson / spare


def _sandwich(influence: Floats, residuals: Floats, least: float) -> Floats:
    """The covariance that leaving out each row suggests, and in no direction under `least`."""
    leverage = np.minimum((influence**2).sum(axis=1), 0.9)
    pulls = influence * (residuals / (1 - leverage))[:, None]
    variances, directions = np.linalg.eigh(pulls.T @ pulls)
    return floats((directions * np.maximum(variances, least)) @ directions.T)


def fit_binomial_factors(
    design: FactorDesign, successes: Floats, totals: Floats, *, firth: bool = False
) -> tuple[Floats, Floats]:
    """The coefficients and their binomial covariance, for a `design` of many categories.

    Each row has so many `successes` out of `totals`.

    With `firth` the likelihood is penalised, so that a level with one outcome only has a finite
    estimate: half of each row's leverage is added to both outcomes (Firth 1993).
    """

    def covariance(odds: Floats) -> tuple[Floats, Floats]:
        weights = totals * expit(odds) * expit(-odds)
        return floats(np.linalg.inv(design.cross_product(weights))), weights

    def outcomes(odds: Floats) -> tuple[Floats, Floats]:
        leverage = np.zeros(len(totals))
        if firth:
            inverse, weights = covariance(odds)
            leverage = weights * design.variances(inverse)
        return (successes + leverage / 2) / (totals + leverage), (totals + leverage) / totals.sum()

    found, _ = _most_likely(design.matrix, design.cross_product, outcomes)
    return found, covariance(design.matrix @ found)[0]


def _most_likely(
    basis: Any,
    cross_product: Callable[[Floats], Floats],
    outcomes: Callable[[Floats], tuple[Floats, Floats]],
) -> tuple[Floats, Floats]:
    """The coefficients, by Newton's method, and the information in one trial.

    `basis` is dense or sparse. `outcomes(log_odds)` gives each row's fraction and weight.
    """

    def loss(coefficients: Floats) -> float:
        odds = basis @ coefficients
        return float(weights @ (np.logaddexp(0, odds) - fraction * odds))

    found = np.zeros(basis.shape[1])
    for _ in range(_MOST_STEPS):
        odds = basis @ found
        fraction, weights = outcomes(odds)
        chance, against = expit(odds), expit(-odds)
        information = cross_product(weights * chance * against)
        if not np.linalg.cond(information) < 1e12:
            break
        # Written so that a chance that rounds to 1 does not pass for a perfect fit.
        residuals = fraction * against - (1 - fraction) * chance
        step = np.linalg.solve(information, (weights * residuals) @ basis)
        if np.abs(step).max() < 1e-8:
            return found + step, information
        present = loss(found)
        while loss(found + step) > present + 1e-12:
            step /= 2
        found = found + step
    raise InputError(_NO_SOLUTION)


def _pearson_residuals(successes: Floats, totals: Floats, chance: Floats) -> tuple[Floats, Floats]:
    """The residuals, and the binomial standard deviations that they are in units of."""
    sd = np.sqrt(totals * np.maximum(chance * (1 - chance), 1e-12))
    return (successes - totals * chance) / sd, sd


def binomial_line(
    x: Floats, successes: Floats, totals: Floats, least_dispersion: float = 1.0, robust: bool = True
) -> tuple[Line, float]:
    """The log odds as a straight line in `x`, and the p of a test that they do not bend.

    There are `successes` out of `totals`, which must all be above zero. `least_dispersion` and
    `robust` are as for `fit_binomial`. r² is that of the fractions, weighted by the totals.
    """
    design = np.column_stack([np.ones(len(x)), x])
    fit = fit_binomial(design, successes, totals, least_dispersion=least_dispersion, robust=robust)
    fraction = successes / totals
    spread = float(totals @ (fraction - successes.sum() / totals.sum()) ** 2)
    line = Line(
        intercept=float(fit.coefficients[0]),
        slope=float(fit.coefficients[1]),
        intercept_se=fit.derived_se([1, 0]),
        slope_se=fit.derived_se([0, 1]),
        covariance=float(fit.covariance[0, 1]),
        residual_sd=math.sqrt(fit.dispersion),
        r2=1 - float(totals @ (fraction - fit.fitted) ** 2) / spread if spread else 0.0,
        n=len(x),
    )
    standard = (x - x.mean()) / x.std()
    return line, fit.p_of_adding(np.column_stack([standard**2, standard**3]))
