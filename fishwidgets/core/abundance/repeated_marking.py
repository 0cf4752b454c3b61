"""The size of a closed stock from a series of samples, each marked and put back."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Annotated

import numpy as np
import pandas as pd
from scipy.special import gammaincinv

from ..arrays import Floats, Mask
from ..doubt import Caution
from ..errors import InputError
from ..limits import Fields, as_fields
from ..points import left_out
from ..regression import confidence_limits
from ..results import Result, table
from ..tables import as_frame, column
from ..terms import Term, check_choice
from .periods import in_order

CAUGHT = Term("caught", "Caught", "", "All fish in the sample.", at_least=0, whole=True)
RECAPTURED = CAUGHT.but(name="recaptured", label="Recaptured", help="Those with a mark already.")
RELEASED = CAUGHT.but(name="released", label="Released", help="All marked fish put back.")
N = Term("n", "Population", "", "Number of fish in the stock.")
FISH_SEEN = Term("fish_seen", "Fish seen", "", "Different fish that were caught.")

ESTIMATORS = ("chapman", "schnabel", "schumacher")
_POISSON_BELOW = 50
_FEWEST_RECAPTURES = 10


@dataclass(frozen=True)
class SchnabelEstimate(Result):
    """`marked` are the marks at large before each sample."""

    estimator: str
    period: Floats
    caught: Floats
    recaptured: Floats
    marked: Floats
    used: Mask
    n: Annotated[float, N]
    n_se: float
    n_lower: float
    n_upper: float | None
    fish_seen: Annotated[float, FISH_SEEN]

    def _up_to(self, last: int, estimator: str) -> Fields:
        rows = np.flatnonzero(self.used[: last + 1])
        if not self.recaptured[rows].any() or (estimator == "schumacher" and len(rows) < 3):
            return as_fields("n")
        seen = float((self.caught - self.recaptured)[: last + 1].sum())
        return _estimate(
            estimator, self.caught[rows], self.recaptured[rows], self.marked[rows], seen
        )

    @table("The three estimators")
    def estimators(self) -> pd.DataFrame:
        rows = [self._up_to(len(self.used), name) for name in ESTIMATORS]
        frame = pd.DataFrame(rows, dtype=float)
        frame.insert(0, "estimator", ESTIMATORS)
        return frame

    @table("Samples, with the estimate so far")
    def samples(self) -> pd.DataFrame:
        names = ("period", "caught", "recaptured", "marked", "used")
        running = [self._up_to(last, self.estimator) for last in range(len(self.used))]
        frame = pd.DataFrame({name: getattr(self, name) for name in names})
        return frame.join(pd.DataFrame(running, dtype=float))


def schnabel(
    data: pd.DataFrame, estimator: str = "chapman", excluded: Sequence[float] = ()
) -> SchnabelEstimate:
    """The number of fish, after Schnabel 1938, Chapman 1952 or Schumacher and Eschmeyer 1943.

    `data` has a row for each sample, in order of time or with a number for its `period`: the fish
    `caught`, those of them `recaptured`, and optionally all marked fish `released`, recaptures
    included (by default, all that were caught). `estimator` is "chapman", "schnabel" or
    "schumacher". `excluded` are periods to leave out of the sums; their marks still count.
    """
    check_choice("estimator", estimator, *ESTIMATORS)
    frame, period = in_order(as_frame(data, "data", "caught", "recaptured"))
    caught, recaptured = column(frame, CAUGHT), column(frame, RECAPTURED)
    released = column(frame, RELEASED, gaps=True) if "released" in frame else caught
    notes = []
    if np.isnan(released).any():
        notes.append("Where the number released is blank, all fish were taken as released.")
        released = np.where(np.isnan(released), caught, released)
    marked = np.append(0, np.cumsum(released - recaptured)[:-1])
    for name, values, limit, what in (
        ("recaptured", recaptured, caught, "caught"),
        ("released", released, caught, "caught"),
        ("recaptured", recaptured, marked, "marked fish at large"),
    ):
        if (values > limit).any():
            row = int((values > limit).argmax())
            raise InputError(
                f"In period {period[row]:g}, {values[row]:g} fish were {name}, more than the "
                f"{limit[row]:g} {what}. The fish caught and released both include the recaptures."
            )
    used = ~left_out(period, excluded, "period") & (caught > 0)
    sums = caught[used], recaptured[used], marked[used]
    if not recaptured[used].any():
        raise InputError(
            "There are no recaptures, so the stock could be of any size. Mark and catch more fish."
        )
    if estimator == "schumacher" and used.sum() < 3:
        raise InputError(
            f"Schumacher's estimate needs at least three samples, but there are {used.sum()}. "
            "Use Chapman's."
        )
    seen = float((caught - recaptured).sum())
    fields = _estimate(estimator, *sums, seen)
    return SchnabelEstimate(
        estimator=estimator,
        period=period,
        caught=caught,
        recaptured=recaptured,
        marked=marked,
        used=used,
        fish_seen=seen,
        **fields,
        warnings=tuple(_cautions(*sums, seen, fields)),
        notes=tuple(notes),
    )


def _estimate(estimator: str, c: Floats, r: Floats, m: Floats, seen: float) -> Fields:
    if estimator == "schumacher":
        inverse, freedom = float(r @ m) / float(c @ m**2), len(c) - 2
        se = math.sqrt(((r - inverse * c * m) ** 2 / c).sum() / (freedom * (c @ m**2)))
        least, most = confidence_limits(inverse, se, freedom)
    else:
        added = 1 if estimator == "chapman" else 0
        inverse = float(r.sum() + added) / float(c @ m)
        se = inverse / math.sqrt(r.sum() + added)
        if r.sum() < _POISSON_BELOW:
            least, most = (gammaincinv([r.sum(), r.sum() + 1], [0.025, 0.975]) + added) / (c @ m)
        else:
            least, most = confidence_limits(inverse, se, max(len(c) - 1, 1))
    upper = max(1 / least, seen) if least > 0 else None
    return as_fields("n", 1 / inverse, se / inverse**2, max(1 / most, seen), upper)


def _cautions(c: Floats, r: Floats, m: Floats, seen: float, fields: Fields) -> list[str]:
    cautions: list[str] = []
    if r.sum() < _FEWEST_RECAPTURES:
        text = (
            f"The recaptures number only {r.sum():g}; a firm estimate needs {_FEWEST_RECAPTURES}."
        )
        cautions.append(Caution("few_recaptures", text))
    elif fields["n_upper"] is None:
        cautions.append(Caution("not_fixed", "These samples set no upper limit to the stock."))
    if fields["n"] < seen:
        text = (
            f"The estimate is below the {seen:g} different fish that were seen. Marked fish may "
            "be easier to catch, or nearly all are marked."
        )
        cautions.append(Caution("fewer_than_seen", text))
    # A score test of a trend in the recaptures over those expected.
    expected = r.sum() * c * m / (c @ m)
    centred = m - expected @ m / r.sum()
    if abs(r @ centred) > 2.33 * math.sqrt(expected @ centred**2) + 1e-9 * (r @ m):
        text = (
            "The share marked does not rise in step with the marks at large. Fish may be entering "
            "the stock, losing marks, or learning to avoid or seek the gear."
        )
        cautions.append(Caution("not_closed", text))
    return cautions
