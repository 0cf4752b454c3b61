"""Petersen's estimate of numbers from one marking and one later sample."""

import math
from dataclasses import dataclass
from typing import Annotated, Any

import pandas as pd
from scipy.special import betaincinv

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
FEW_RECAPTURES = 10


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

    def with_recaptures(self, recaptured: Any) -> Any:
        """The estimate, had this many tags come back. Takes a number or an array."""
        return _population(self.estimator, self.tagged, self.caught, recaptured)

    def by(self, estimator: str) -> tuple[float, float]:
        """The estimate and its standard error by any of the four estimators."""
        return _estimate(estimator, self.tagged, self.caught, self.recaptured)

    @table("The four estimators")
    def estimators(self) -> pd.DataFrame:
        rows = [(name, *self.by(name)) for name in ESTIMATORS]
        return pd.DataFrame(rows, columns=["estimator", "n", "n_se"])


def petersen(
    *, tagged: int, caught: int, recaptured: int, estimator: str = "chapman"
) -> PetersenEstimate:
    """The number of fish in a closed population.

    `tagged` fish are released; a later sample of `caught` fish holds `recaptured` of them.
    `estimator` is "petersen", "bailey", "chapman" or, if sampling went on until a set number of
    tags was back, "inverse". The 95% limits are the exact binomial ones of the share tagged.

    Pauly 1984, ICLARM Studies and Reviews 8, Table 6.1 (A to D) and program FB 16.
    """
    t, n, m = TAGGED.check(tagged), CAUGHT.check(caught), RECAPTURED.check(recaptured)
    check_choice("estimator", estimator, *ESTIMATORS)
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
    population, se = _estimate(estimator, t, n, m)
    seen = t + n - m
    # Inverse sampling always ends on a tagged fish, which tells nothing.
    most_tagged = betaincinv(m + (estimator != "inverse"), n - m, 0.975) if m < n else 1
    least_tagged = betaincinv(m, n - m + 1, 0.025)

    warnings = []
    if m < FEW_RECAPTURES:
        bias = " The plain Petersen estimate is then too high." * (estimator == "petersen")
        warnings.append(
            f"With only {m:g} recaptured, the estimate is rough: go by its 95% limits, not its "
            f"standard error.{bias}"
        )
    if m == n:
        warnings.append(
            "Every fish caught had a tag. Check that Caught includes the untagged fish, and that "
            "the tagged ones had time to mix."
        )
    if population < seen - 1e-6:
        warnings.append(
            f"This estimator gives fewer than the {seen:g} fish that were seen. Use Chapman's."
        )
    return PetersenEstimate(
        n=population,
        n_se=se,
        n_lower=max(t / float(most_tagged), seen),
        n_upper=t / float(least_tagged),
        cv=100 * se / population,
        fish_seen=seen,
        estimator=estimator,
        tagged=t,
        caught=n,
        recaptured=m,
        warnings=tuple(warnings),
    )


def _population(estimator: str, t: float, n: float, m: Any) -> Any:
    if estimator == "petersen":
        return t * n / m
    if estimator == "bailey":
        return t * (n + 1) / (m + 1)
    if estimator == "chapman":
        return (t + 1) * (n + 1) / (m + 1) - 1
    return n * (t + 1) / m - 1


def _estimate(estimator: str, t: float, n: float, m: float) -> tuple[float, float]:
    size = _population(estimator, t, n, m)
    u = size / (n * t)
    variance = {
        "petersen": t**2 * n * (n - m) / m**3,
        "bailey": t**2 * (n + 1) * (n - m) / ((m + 1) ** 2 * (m + 2)),
        "chapman": size**2 * (u + 2 * u**2 + 6 * u**3),
        "inverse": (t - m + 1) * (size + 1) * max(size - t, 0) / (m * (t + 2)),
    }[estimator]
    return size, math.sqrt(variance)
