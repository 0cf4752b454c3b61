"""The size of a closed stock from removals with equal effort."""

import math
from bisect import bisect_left
from dataclasses import dataclass
from typing import Annotated

import numpy as np
import pandas as pd
from scipy.special import chdtrc

from ..arrays import Floats, floats, listed
from ..doubt import Caution
from ..errors import InputError
from ..glossary import CATCH, EFFORT
from ..limits import Fields, as_fields
from ..regression import Band, band_about
from ..results import Result, table
from ..tables import as_frame, column, optional_column
from ..terms import Term, check_choice
from .periods import in_order
from .removal_likelihood import Removals

N0 = Term("n0", "Population N₀", "", "Number of fish before the first pass.")
P = Term("p", "Chance of capture", "", "The share of the fish present that one pass takes.")
CHI_SQUARE = Term("chi_square", "Misfit χ²", "", "Misfit of the catches to a steady decline.")
P_VALUE = Term(
    "p_value", "Steady decline, p-value", "", "Below 0.05, the chance of capture was not steady."
)

ESTIMATORS = ("carle_strub", "zippin")
_Z = 1.96
_MOST_FISH = 10**15


@dataclass(frozen=True)
class RemovalEstimate(Result):
    """`n0_upper` is None if the stock could be of any size."""

    period: Floats
    catch: Floats
    fitted_catch: Floats
    n0: Annotated[float, N0]
    n0_se: float
    n0_lower: float
    n0_upper: float | None
    p: Annotated[float, P]
    p_se: float
    p_lower: float
    p_upper: float
    chi_square: Annotated[float | None, CHI_SQUARE]
    p_value: Annotated[float | None, P_VALUE]
    limits: str = "likelihood"

    @property
    def band(self) -> Band | None:
        """The 95% limits of the fitted catches, by the delta method on their logarithms."""
        if self.p == 1:
            return None
        earlier = floats(range(len(self.catch)))
        slopes = [np.full(len(earlier), 1 / self.n0), 1 / self.p - earlier / (1 - self.p)]
        covariance = _covariance(self.n0, self.p, len(earlier))
        lower, upper = band_about(np.zeros(len(earlier)), slopes, covariance, math.inf)
        return self.fitted_catch * np.exp(lower), self.fitted_catch * np.exp(upper.clip(max=50))

    @table("The two estimators")
    def estimators(self) -> pd.DataFrame:
        rows = [
            {"estimator": name, **_estimate(self.catch, name, self.limits)} for name in ESTIMATORS
        ]
        return pd.DataFrame(rows).astype({"n0_upper": float})

    @table("Passes")
    def passes(self) -> pd.DataFrame:
        columns = {"period": self.period, "catch": self.catch, "fitted": self.fitted_catch}
        return pd.DataFrame(columns)


def removal(
    data: pd.DataFrame, estimator: str = "carle_strub", limits: str = "likelihood"
) -> RemovalEstimate:
    """The number of fish before the first pass, after Carle and Strub 1978 or Zippin 1956.

    `data` has the `catch` of each pass, in numbers of fish, in order or with a number for its
    `period`. An `effort`, if given, must be the same in all. `estimator` is "carle_strub", with a
    uniform prior on the chance of capture, or "zippin", by maximum likelihood. The 95% `limits` of
    N₀ are those of the estimator's "likelihood" ratio, or "symmetric" at 1.96 standard errors.
    """
    check_choice("limits", limits, "likelihood", "symmetric")
    check_choice("estimator", estimator, *ESTIMATORS)
    frame, period = in_order(as_frame(data, "data", "catch"))
    catch = column(frame, CATCH)
    _check(catch, optional_column(frame, EFFORT))
    fields = _estimate(catch, estimator, limits)
    n0, p = fields["n0"], fields["p"]
    fitted = n0 * p * (1 - p) ** floats(range(len(catch)))
    chi_square = p_value = None
    absent = {}
    if len(catch) > 2 and p < 1:
        chi_square = float(((catch - fitted) ** 2 / np.maximum(fitted, 1e-200)).sum())
        p_value = float(chdtrc(len(catch) - 2, chi_square))
    else:
        reason = "Two passes always fit." if p < 1 else "The first pass took every fish."
        absent = dict.fromkeys(("chi_square", "p_value"), reason)
    return RemovalEstimate(
        period=period,
        catch=catch,
        fitted_catch=fitted,
        **fields,
        chi_square=chi_square,
        p_value=p_value,
        absent=absent,
        limits=limits,
        warnings=tuple(_cautions(_sums(catch), int(n0), p, p_value)),
    )


def _sums(catch: Floats) -> Removals:
    return Removals(len(catch), int(catch.sum()), int(np.cumsum(catch)[:-1].sum()))


def _check(catch: Floats, effort: Floats) -> None:
    if len(catch) < 2:
        raise InputError("There is only one pass. The estimate needs at least two.")
    if (broken := catch != np.round(catch)).any():
        raise InputError(
            f"The catch {catch[broken][0]:g} is not a whole number of fish. For weights, use "
            "Leslie depletion (leslie)."
        )
    efforts = np.unique(effort[~np.isnan(effort)])
    if len(efforts) > 1:
        raise InputError(
            f"The effort is unequal ({listed(efforts)}), but this method needs the same in every "
            "pass. Use Leslie depletion (leslie)."
        )
    k, total, x = _sums(catch)
    if 2 * x <= total * (k - 1):
        raise InputError(
            f"The catches ({listed(catch)}) do not fall, so the stock could be of any size. Make "
            "more passes, and check their order."
        )


def _estimate(catch: Floats, estimator: str, limits: str) -> Fields:
    removals = _sums(catch)
    k, total = removals.passes, removals.total

    def is_enough(n: int) -> bool:
        chances = removals.chances(n)
        if estimator == "carle_strub":
            falls = sum(math.log1p(-(total + 1) / (chances + 2 + i)) for i in range(k))
            return math.log1p(total / (n - total + 1)) + falls < 0
        if chances == total:
            return True
        return math.log1p(total / (n - total + 0.5)) + k * math.log1p(-total / chances) < 0

    highest = total
    while not is_enough(highest):
        highest *= 2
        if highest > _MOST_FISH:
            raise InputError("The catches hardly fall, so the stock could be of any size.")
    n0 = total + bisect_left(range(total, highest), True, key=is_enough)
    p = total / removals.chances(n0)
    n0_se, p_se = np.sqrt(_covariance(n0, p, k).diagonal())
    if limits == "likelihood":
        n0_limits: tuple[float, float | None] = removals.limits(n0, estimator)
    else:
        n0_limits = max(n0 - _Z * n0_se, total), n0 + _Z * n0_se
    return {
        **as_fields("n0", n0, n0_se, *n0_limits),
        **as_fields("p", p, p_se, max(p - _Z * p_se, 0), min(p + _Z * p_se, 1)),
    }


def _covariance(n0: float, p: float, k: int) -> Floats:
    """Zippin's, of N₀ and p, for k passes."""
    q, taken = 1 - p, 1 - (1 - p) ** k
    # The first term of its series, where the difference would be lost to rounding.
    d = taken**2 - (k * p) ** 2 * q ** (k - 1) if k * p > 1e-3 else k**2 * (k**2 - 1) * p**4 / 12
    shared = -k * p**2 * q**k
    return floats([[n0 * taken * q**k, shared], [shared, p**2 * q * taken / n0]]) / d


def _cautions(removals: Removals, n0: int, p: float, p_value: float | None) -> list[str]:
    cautions: list[str] = []
    total = removals.total
    if removals.limits(n0, "zippin")[1] is None:
        text = (
            "The fall of the catches may be chance, so by themselves they set no upper limit to "
            "N₀. Make more passes."
        )
        cautions.append(Caution("not_fixed", text))
    if p < 0.2:
        text = f"A pass takes only {p:.0%} of the fish. Below 20%, N₀ is unsure and often too low."
        cautions.append(Caution("little_depletion", text))
    if total < 30:
        text = f"Only {total:g} fish were caught. With under 30, N₀ is rough and often too low."
        cautions.append(Caution("few_fish", text))
    if p_value is not None and p_value < 0.05:
        text = (
            f"The catches do not fall steadily (p = {p_value:.2g}). If the easy fish went first, "
            "N₀ is too low."
        )
        cautions.append(Caution("uneven_capture", text))
    return cautions
