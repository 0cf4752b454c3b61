"""The catch curve of aged fish."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from typing import Annotated, Any, ClassVar

import numpy as np
import pandas as pd

from .. import glossary as terms
from ..arrays import Floats, Mask, are_counts, listed
from ..cautions import not_fixed
from ..doubt import Caution
from ..errors import InputError
from ..limits import as_fields
from ..points import between, left_out
from ..raised_counts import as_sampled, raised_note, raising_factor
from ..regression import Line, fit_line, slope_weights
from ..results import Result, table
from ..tables import as_frame, column
from ..terms import Term, check_choice
from .age_limb import AgeLimb
from .cautions import (
    bent,
    falling_rate,
    not_falling,
    require_three,
    unlikely_zeros,
    unmarked_plus_group,
)
from .chapman_robson import chapman_robson
from .decline import FEWEST_FISH, Rate, is_sparse

SURVIVAL = Term("survival", "Survival", "/yr", "The share of the fish that survive a year.")
Z_REGRESSION = Term(
    "z_regression", "Mortality Z, regression", "/yr", "Z from the slope of ln N on age."
)
Z_CHAPMAN_ROBSON = Term(
    "z_chapman_robson", "Mortality Z, Chapman-Robson", "/yr", "Z from the mean age of the fish."
)

_MOST_FROM_EMPTY_AGES = 1.1
_WHY = {
    "regression": "Z is from the regression of ln N on age, which weighs all its ages alike.",
    "poisson": (
        "Z is from a Poisson fit to the numbers, because ages with few fish or none bias a "
        "regression on logarithms."
    ),
    "chapman_robson": "Z is Chapman and Robson's, from the mean age of the fish.",
}
_DESCENDING = "Use only the descending limb."
_REMEDY = "Widen the range from first to last age, or put points back."


@dataclass(frozen=True)
class CatchCurveFit(Result):
    """`used` marks the ages of the chosen estimator; `line` is the regression on `regressed`.

    `choices` are the arguments that keep this estimator when the points or the fish change.
    `chosen_line` has the errors of the chosen estimator. Chapman and Robson's fits no line.
    """

    suspects: ClassVar[str] = "that the ages are in years"

    z: Annotated[float, terms.Z]
    z_se: float
    z_lower: float
    z_upper: float
    survival: Annotated[float, SURVIVAL]
    z_regression: Annotated[float | None, Z_REGRESSION]
    z_regression_se: float | None
    z_regression_lower: float | None
    z_regression_upper: float | None
    z_chapman_robson: Annotated[float | None, Z_CHAPMAN_ROBSON]
    z_chapman_robson_se: float | None
    z_chapman_robson_lower: float | None
    z_chapman_robson_upper: float | None
    r2: Annotated[float, terms.R2]
    n_points: Annotated[int, terms.N_POINTS]
    intercept: Annotated[float, terms.INTERCEPT]
    first_age: Annotated[float, terms.FIRST_AGE]
    last_age: Annotated[float, terms.LAST_AGE]
    age: Floats
    count: Floats
    ordinate: Floats
    fitted: Floats
    used: Mask
    excluded: Mask
    line: Line
    estimator: str = "regression"
    regressed: Mask | None = None
    choices: dict[str, Any] = field(default_factory=dict)
    chosen_line: Line | None = None

    @table("Points of the catch curve")
    def points(self) -> pd.DataFrame:
        return pd.DataFrame(
            {
                "age": self.age,
                "count": self.count,
                "ordinate": self.ordinate,
                "fitted": self.fitted,
                "used": self.used,
            }
        )


def catch_curve(
    data: pd.DataFrame,
    *,
    first_age: float | None = None,
    last_age: float | None = None,
    excluded: Sequence[float] = (),
    estimator: str = "auto",
) -> CatchCurveFit:
    """Total mortality Z (per year) from the decline of numbers with age.

    `data` has the columns `age` (years, rising) and `count`. The ages used run from `first_age` to
    `last_age`, less those in `excluded`, all in years. Without `first_age` the fit starts one age
    past the largest count. Without `last_age` the "regression" stops before the first age with
    fewer than five fish; "poisson" and "chapman_robson" take all older fish. The `estimator` "auto"
    is "poisson" if there is such an age and no points were chosen, and otherwise "regression".

    `data.attrs["plus_group"]` says that the last row includes older fish, and `data.attrs["rates"]`
    that the numbers are rates or percentages. The table `points` has the columns age, count,
    ordinate, fitted and used.

    Pauly 1984, ICLARM Studies and Reviews 8, chapter 5; Chapman and Robson 1960.
    """
    data = as_frame(data, "data", "age", "count")
    check_choice("estimator", estimator, "auto", *_WHY)
    first_age, last_age = (
        terms.FIRST_AGE.check_optional(first_age),
        terms.LAST_AGE.check_optional(last_age),
    )
    age, count = column(data, terms.AGE), column(data, terms.COUNT)
    if (np.diff(age) <= 0).any():
        raise InputError("The ages must be in rising order, each given once.")
    if not count.any():
        raise InputError("Every count is zero, so there are no fish to analyse.")
    are_rates = bool(data.attrs.get("rates"))
    factor = raising_factor(count)
    if are_rates and factor == 1:
        factor = None
    sample = AgeLimb(age, as_sampled(count, factor), are_fish=factor is not None)
    dropped = left_out(age, excluded, "age")
    if estimator == "auto" and (first_age is not None or last_age is not None or dropped.any()):
        estimator = "regression"

    marked = (age == age[-1]) & bool(data.attrs.get("plus_group"))
    piled = np.zeros_like(marked) if marked.any() else sample.unmarked_plus_group()
    in_range, is_open = between(age, first_age, last_age), marked
    if piled.any() and last_age is None and estimator in ("auto", "poisson"):
        in_range, is_open = in_range & (age <= age[piled][0]), piled
    if first_age is None:
        in_range &= age > age[np.argmax(np.where(in_range & ~is_open, count, -1))]
    limb = in_range & ~is_open & ~dropped
    if estimator == "auto":
        sparse = is_sparse(sample.fish[limb], are_fish=sample.are_fish)
        estimator = "poisson" if sparse else "regression"

    regressed = limb & (count > 0)
    if last_age is None:
        regressed &= _before_sparse_tail(sample.fish if estimator == "poisson" else count, limb)
    no_limb = first_age is None and last_age is None and (in_range & ~is_open).sum() < 3
    require_three(
        int(regressed.sum()),
        "The counts rise almost to the last age, so there is no descending limb."
        if no_limb
        else f"Ages with a zero catch do not count. {_REMEDY}",
    )
    ordinate = np.log(np.where(count > 0, count, np.nan))
    line = fit_line(age[regressed], ordinate[regressed])
    rates: dict[str, Rate] = {}
    absent = {}
    try:
        rates["regression"] = _regression(line, age[regressed], factor)
    except InputError as refusal:
        if estimator != "poisson":
            raise
        absent["z_regression"] = str(refusal)

    counted = in_range & ~dropped
    truncation: list[str] = []
    try:
        _require_fish(sample, are_rates)
        rates["chapman_robson"], truncation = chapman_robson(
            *sample.with_zeros(counted),
            plus_group=bool(is_open[counted].any()),
            older_fish=bool(count[age > age[counted][-1]].any()),
        )
    except InputError as refusal:
        if estimator == "chapman_robson":
            raise
        absent["z_chapman_robson"] = str(refusal)
    if truncation and estimator != "chapman_robson":
        del rates["chapman_robson"]
        absent["z_chapman_robson"] = str(truncation[0])

    decline = sample.decline(limb & ~piled, to_the_end=last_age is None)
    warnings: list[str] = []
    chosen_line = None
    if estimator == "regression":
        used, fitted = regressed, line(age)
        chosen_line = _widened(line, age[used], factor)
        warnings += _regression_cautions(sample, count, limb, used, is_open_ended=last_age is None)
    else:
        used = counted
        if estimator == "chapman_robson":
            warnings += truncation
        else:
            used = limb
            poisson = sample.decline(limb) if (limb & piled).any() else decline
            if poisson is None:
                raise not_falling(age[used], "age", _DESCENDING)
            rates["poisson"] = poisson.rate
            warnings += unlikely_zeros(poisson.unlikely_zeros(), "age")
            warnings += _if_not_raised(sample, limb, factor, poisson.z)
        fall, closed = rates[estimator].z * (age - age[used][0]), used & ~is_open
        fitted = np.log(count[closed].sum() / np.exp(-fall[closed]).sum()) - fall
        if estimator == "poisson" and poisson is not None:
            drawn = replace(line, intercept=fitted[0] + poisson.z * age[0], slope=-poisson.z)
            # An age is drawn at its start, and its fish are a little older than that.
            chosen_line = poisson.errors_for(drawn, poisson.origin - poisson.age[0])
    chosen = rates[estimator]

    if (piled & in_range & ~dropped).any():
        consequence = "It is treated as one."
        if not is_open.any():
            consequence = "If it is one, Z is too low: write a + after that age."
        warnings.append(unmarked_plus_group(f"Age {age[piled][0]:g}", consequence))
    warnings += not_fixed("Z", chosen.lower) or bent(
        decline,
        "The gear may miss old fish (a dome in the selection), which makes Z too high; or the "
        "first ages are not fully caught, or recruitment has fallen.",
        "Recruitment or mortality may have risen in recent years.",
    )
    notes = [_WHY[estimator], *raised_note(factor)]
    if (marked & in_range & ~used).any():
        notes.append(f"The plus group {age[-1]:g}+ holds several ages and is not used.")
    choices: dict[str, Any] = {"estimator": estimator}
    if (piled & is_open).any():
        choices["last_age"] = float(age[used][-1])

    return CatchCurveFit(
        **as_fields("z", *chosen),
        **as_fields("z_regression", *rates.get("regression", ())),
        **as_fields("z_chapman_robson", *rates.get("chapman_robson", ())),
        survival=math.exp(-chosen.z),
        r2=line.r2,
        n_points=int(used.sum()),
        intercept=line.intercept,
        first_age=float(age[used][0]),
        last_age=float(age[used][-1]),
        age=age,
        count=count,
        ordinate=ordinate,
        fitted=fitted,
        used=used,
        excluded=dropped,
        line=line,
        estimator=estimator,
        regressed=regressed,
        choices=choices,
        chosen_line=chosen_line,
        warnings=tuple(warnings),
        notes=tuple(notes),
        absent=absent,
    )


def _require_fish(sample: AgeLimb, are_rates: bool) -> None:
    if are_rates:
        cause = "the heading says that these are rates or percentages"
    elif not sample.are_fish:
        cause = "these are not whole numbers: they may be rates, percentages or thousands"
    else:
        return
    raise InputError(
        f"Chapman-Robson needs counts of fish, but {cause}. Use the regression, or the numbers "
        "actually aged."
    )


def _regression(line: Line, age: Floats, factor: float | None) -> Rate:
    z = falling_rate(line, age, "age", _DESCENDING)
    return Rate(z, line.slope_se, *line.limits(z, _widened(line, age, factor).slope_se))


def _widened(line: Line, age: Floats, factor: float | None) -> Line:
    widening = 1.0 if factor is None else _widening(line, age, factor)
    return replace(
        line,
        intercept_se=line.intercept_se * widening,
        slope_se=line.slope_se * widening,
        covariance=line.covariance * widening**2,
    )


def _before_sparse_tail(count: Floats, candidates: Mask) -> Mask:
    """Old ages show only when a fish happens to be caught, which flattens the curve."""
    sparse = count < FEWEST_FISH if are_counts(count) else count == 0
    filled = candidates & (count > 0)
    three_before = np.cumsum(filled) - filled >= 3
    return np.cumsum(sparse & candidates & three_before) == 0


def _widening(line: Line, age: Floats, factor: float) -> float:
    """By how much the ordinary standard error is too small because small counts vary most.

    The variance of ln N is taken as 1/N, plus whatever scatter that leaves unexplained.
    """
    leverage = (age - age.mean()) * slope_weights(age)
    residual_share = (1 - 1 / line.n - leverage) / (line.n - 2)
    variance = factor * np.exp(-line(age))
    variance += max(line.residual_sd**2 - float(residual_share @ variance), 0)
    return max(math.sqrt((leverage @ variance) / (residual_share @ variance)), 1.0)


def _if_not_raised(sample: AgeLimb, limb: Mask, factor: float | None, z: float) -> list[str]:
    """Round numbers, as in an exercise, look like a few fish raised to the catch."""
    closed = sample.decline(limb) if factor and factor > 1 and factor % 5 == 0 else None
    if closed is None or z < _MOST_FROM_EMPTY_AGES * closed.z:
        return []
    last = sample.age[limb][-1]
    text = (
        f"The counts are taken for {sample.fish.sum():g} fish raised by {factor:g}, with none older "
        f"than {last:g}. If they are round numbers, or the table stops there, set the last age to "
        f"{last:g}: Z is then about {closed.z:.2g}."
    )
    return [Caution("round_counts", text)]


def _regression_cautions(
    sample: AgeLimb, count: Floats, limb: Mask, used: Mask, *, is_open_ended: bool
) -> list[str]:
    age = sample.age
    warnings: list[str] = []
    empty = limb & (count == 0)
    if (inside := empty & (age < age[used][-1])).any():
        text = (
            f"A zero catch has no logarithm, and is not used: age {listed(age[inside])}. That "
            "makes Z too low; the Poisson fit avoids it."
        )
        warnings.append(Caution("zero_counts", text))
    elif empty.any() and count[age > age[empty][0]].max(initial=0) >= FEWEST_FISH:
        text = (
            f"A zero catch has no logarithm, and is not used: age {listed(age[empty])}. The fit "
            f"ends at age {age[used][-1]:g}, though older fish are many."
        )
        warnings.append(Caution("zero_counts", text))
    if is_open_ended and sample.are_fish and (used & ~_before_sparse_tail(sample.fish, limb)).any():
        text = (
            "The counts look raised from a smaller sample, so the last ages in use rest on a few "
            "fish, which makes Z too low. Use the Poisson fit, or the numbers actually aged."
        )
        warnings.append(Caution("raised_counts", text))
    return warnings
