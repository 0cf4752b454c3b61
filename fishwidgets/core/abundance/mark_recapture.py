"""Petersen's estimate of numbers from one marking and one later sample."""

import math
from dataclasses import dataclass
from typing import Annotated, Any

import pandas as pd
import scipy
from scipy.special import betaincinv, ndtri

from ..doubt import Caution
from ..errors import InputError
from ..results import Result, table
from ..terms import Term, check_choice

TAGGED = Term("tagged", "Tagged", "", "Fish tagged and released (T).", at_least=1, whole=True)
CAUGHT = Term(
    "caught",
    "Caught",
    "",
    "All fish in the later sample, tagged or not (n).",
    at_least=1,
    whole=True,
)
RECAPTURED = Term(
    "recaptured", "Recaptured", "", "Tagged fish in the later sample (m).", at_least=0, whole=True
)
POPULATION = Term("n", "Population", "fish", "Number of fish at the time of tagging.")
FISH_SEEN = Term("fish_seen", "Fish seen", "", "Different fish handled: the least there can be.")
CV = Term("cv", "Relative error", "%", "The standard error as a percentage of the estimate.")

ESTIMATORS = ("petersen", "bailey", "chapman", "inverse")
FEW_RECAPTURES = 7
# The book's standard error is warned of when it is more than this many times Seber's.
SERIES_TOO_HIGH = 1.25


@dataclass(frozen=True)
class PetersenEstimate(Result):
    n: Annotated[float, POPULATION]
    n_se: float
    n_lower: float
    n_upper: float
    cv: Annotated[float, CV]
    fish_seen: Annotated[float, FISH_SEEN]
    estimator: str
    tagged: float
    caught: float
    recaptured: float
    variance: str = "book"

    def with_recaptures(self, recaptured: Any) -> Any:
        """The estimate, had this many tags come back. Takes a number or an array."""
        return _population(self.estimator, self.tagged, self.caught, recaptured)

    def by(self, estimator: str) -> tuple[float, float]:
        """The estimate and its standard error by any of the four estimators."""
        return _estimate(estimator, self.variance, self.tagged, self.caught, self.recaptured)

    @table("The four estimators")
    def estimators(self) -> pd.DataFrame:
        rows = [(name, *self.by(name)) for name in ESTIMATORS]
        return pd.DataFrame(rows, columns=["estimator", "n", "n_se"])


def petersen(
    *,
    tagged: int,
    caught: int,
    recaptured: int,
    estimator: str = "chapman",
    variance: str = "seber",
) -> PetersenEstimate:
    """The number of fish in a closed population.

    `tagged` fish are released; a later sample of `caught` fish holds `recaptured` of them.
    `estimator` is "petersen", "bailey", "chapman" or, if sampling went on until a set number of
    tags was back, "inverse".

    The `variance` of Chapman's estimate is that of "seber", which like its 95% limits allows for
    the share of the stock that was handled, or the series of the "book". With the series, and for
    the other estimators, the limits are the exact binomial ones of the share tagged.

    Pauly 1984, ICLARM Studies and Reviews 8, Table 6.1 and program FB 16.
    """
    t, n, m = TAGGED.check(tagged), CAUGHT.check(caught), RECAPTURED.check(recaptured)
    check_choice("estimator", estimator, *ESTIMATORS)
    check_choice("variance", variance, "seber", "book")
    if m > min(t, n):
        raise InputError(
            f"{m:g} fish were recaptured, but only {min(t, n):g} were "
            f"{'tagged' if t <= n else 'caught'}. Count each recaptured fish once, and include it "
            "among those caught."
        )
    if m == 0:
        raise InputError(
            "With no recaptures (recaptured is 0) the population has no upper limit, and cannot be "
            f"estimated. It holds at least the {t + n:g} fish seen. Tag or catch more fish."
        )
    population, se = _estimate(estimator, variance, t, n, m)
    seen = t + n - m
    warnings, notes = [], []
    if estimator == "chapman" and variance == "seber":
        lower, upper = _hypergeometric_limits(t, n, m)
        lower, upper = min(lower, population), max(upper, population)
        notes.append(
            "The estimate is Chapman's, which has little bias, with Seber's variance, which holds "
            "however much of the stock is handled."
        )
    else:
        lower, upper = _binomial_limits(t, n, m, is_inverse=estimator == "inverse")
    if estimator == "chapman" and variance == "book":
        sebers = _estimate(estimator, "seber", t, n, m)[1]
        if se > SERIES_TOO_HIGH * sebers:
            text = (
                f"The book's series overstates the standard error for these counts: Seber's "
                f"variance gives {sebers:.3g}."
            )
            warnings.append(Caution("series_too_high", text))

    if m < FEW_RECAPTURES:
        text = (
            f"With only {m:g} recaptured, the estimate is rough: go by its 95% limits, not its "
            "standard error."
        )
        if estimator == "petersen":
            text += " The plain Petersen estimate is then too high."
        warnings.append(Caution("few_recaptures", text))
    if m == n:
        text = (
            "Every fish caught had a tag. Check that Caught includes the untagged fish, and that "
            "the tagged ones had time to mix."
        )
        warnings.append(Caution("all_tagged", text))
    if population < seen - 1e-6:
        text = f"This estimator gives fewer than the {seen:g} fish that were seen. Use Chapman's."
        warnings.append(Caution("fewer_than_seen", text))
    return PetersenEstimate(
        n=population,
        n_se=se,
        n_lower=max(lower, seen),
        n_upper=upper,
        cv=100 * se / population,
        fish_seen=seen,
        estimator=estimator,
        variance=variance,
        tagged=t,
        caught=n,
        recaptured=m,
        warnings=tuple(warnings),
        notes=tuple(notes),
    )


def _binomial_limits(t: float, n: float, m: float, *, is_inverse: bool) -> tuple[float, float]:
    # Inverse sampling always ends on a tagged fish, which tells nothing.
    successes = m if is_inverse else m + 1
    most_tagged = betaincinv(successes, n - m, 0.975) if m < n else 1
    least_tagged = betaincinv(m, n - m + 1, 0.025)
    return t / float(most_tagged), t / float(least_tagged)


def _hypergeometric_limits(t: float, n: float, m: float) -> tuple[float, float]:
    """The populations whose expected recaptures lie 1.96 standard deviations from those seen."""

    def beyond(expected: float) -> float:
        variance = expected * (1 - expected / t) * (1 - expected / n)
        return float((m - expected) ** 2 - ndtri(0.975) ** 2 * variance)

    # When m is all that could come back, m itself is a root too.
    just_under = m * (1 - 1e-12)
    fewest = scipy.optimize.brentq(beyond, 0, just_under) if beyond(just_under) < 0 else m
    most = scipy.optimize.brentq(beyond, m, min(t, n), maxiter=500) if m < min(t, n) else m
    return t * n / most, t * n / fewest


def _population(estimator: str, t: float, n: float, m: Any) -> Any:
    if estimator == "petersen":
        return t * n / m
    if estimator == "bailey":
        return t * (n + 1) / (m + 1)
    if estimator == "chapman":
        return (t + 1) * (n + 1) / (m + 1) - 1
    return n * (t + 1) / m - 1


def _estimate(estimator: str, variance: str, t: float, n: float, m: float) -> tuple[float, float]:
    size = _population(estimator, t, n, m)
    if estimator == "chapman" and variance == "seber":
        return size, math.sqrt((t + 1) * (n + 1) * (t - m) * (n - m) / ((m + 1) ** 2 * (m + 2)))
    u = size / (n * t)
    squared_error = {
        "petersen": t**2 * n * (n - m) / m**3,
        "bailey": t**2 * (n + 1) * (n - m) / ((m + 1) ** 2 * (m + 2)),
        "chapman": size**2 * (u + 2 * u**2 + 6 * u**3),
        "inverse": (t - m + 1) * (size + 1) * max(size - t, 0) / (m * (t + 2)),
    }[estimator]
    return size, math.sqrt(squared_error)
