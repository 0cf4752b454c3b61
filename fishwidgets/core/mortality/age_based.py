"""The catch curve of aged fish."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Annotated

import numpy as np
import pandas as pd

from .. import glossary as terms
from ..arrays import Floats, Mask, are_counts, listed
from ..errors import InputError
from ..points import between, left_out
from ..regression import Line, fit_line, slope_weights
from ..results import Result, table
from ..tables import column
from ..terms import Term, check_choice
from .cautions import extreme_rate, falling_rate, fit_cautions, require_three
from .chapman_robson import Rate, chapman_robson

SURVIVAL = Term("survival", "Survival", "/yr", "The share of the fish that survive a year.")
Z_REGRESSION = Term("z_regression", "Z, regression", "/yr", "Z from the slope of ln N on age.")
Z_CHAPMAN_ROBSON = Term(
    "z_chapman_robson", "Z, Chapman-Robson", "/yr", "Z from the mean age of the fish."
)

FEWEST_FISH = 5
_REMEDY = "Widen the range from first to last age, or put points back."


@dataclass(frozen=True)
class CatchCurveFit(Result):
    """`used` marks the ages of the chosen estimator; `line` is always the regression."""

    z: Annotated[float, terms.Z]
    z_se: float
    z_lower: float
    z_upper: float
    survival: Annotated[float, SURVIVAL]
    z_regression: Annotated[float, Z_REGRESSION]
    z_regression_se: float
    z_regression_lower: float
    z_regression_upper: float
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
    estimator: str = "regression",
) -> CatchCurveFit:
    """Total mortality Z (per year) from the columns `age` (years, rising) and `count`.

    Without `first_age` the fit starts one age past the largest count. Without `last_age` the
    "regression" stops before the first age with fewer than five fish, and "chapman_robson" takes
    all older fish. `data.attrs["plus_group"]` says that the last row includes older fish.

    Pauly 1984, ICLARM Studies and Reviews 8, eq. 5.15; Chapman and Robson 1960.
    """
    check_choice("estimator", estimator, "regression", "chapman_robson")
    first_age, last_age = (
        terms.FIRST_AGE.check_optional(first_age),
        terms.LAST_AGE.check_optional(last_age),
    )
    age, count = column(data, terms.AGE), column(data, terms.COUNT)
    if (np.diff(age) <= 0).any():
        raise InputError("The ages must be in rising order, each given once.")
    if not count.any():
        raise InputError("Every count is zero, so there are no fish to analyse.")
    is_open = (age == age[-1]) & bool(data.attrs.get("plus_group"))
    dropped = left_out(age, excluded, "age")

    in_range = between(age, first_age, last_age)
    if first_age is None:
        in_range &= age > age[np.argmax(np.where(in_range & ~is_open, count, -1))]
    limb = in_range & ~is_open
    if last_age is None:
        limb &= _before_sparse_tail(count, limb & ~dropped)
    used = limb & ~dropped & (count > 0)
    no_limb = first_age is None and last_age is None and limb.sum() < 3
    require_three(
        int(used.sum()),
        "The counts rise almost to the last age, so there is no descending limb."
        if no_limb
        else f"Ages with a zero catch do not count. {_REMEDY}",
    )
    ordinate = np.log(np.where(count > 0, count, np.nan))
    line = fit_line(age[used], ordinate[used])
    z = falling_rate(line, age[used], "age", "Use only the descending limb.")
    widening = _widening(line, age[used]) if are_counts(count) else 1.0
    regression = Rate(z, line.slope_se, *line.limits(z, line.slope_se * widening))

    counted, absent = in_range & ~dropped, {}
    try:
        by_mean_age, truncation = chapman_robson(age, count, counted, is_open)
    except InputError as refusal:
        if estimator == "chapman_robson":
            raise
        by_mean_age, truncation = None, []
        absent["z_chapman_robson"] = str(refusal)
    if estimator == "chapman_robson" and by_mean_age is not None:
        chosen, used, warnings = by_mean_age, counted, truncation
        closed = used & ~is_open
        elapsed = age - age[used][0]
        level = count[closed].sum() / np.exp(-chosen.z * elapsed[closed]).sum()
        fitted = np.log(level) - chosen.z * elapsed
    else:
        chosen, fitted = regression, line(age)
        reach = limb if last_age is not None else between(age, age[in_range][0], age[count > 0][-1])
        warnings = _unused_ages(age, count, reach & ~dropped, in_range & is_open, used)
        if truncation:
            by_mean_age, absent["z_chapman_robson"] = None, truncation[0]
    warnings += fit_cautions(line, chosen.lower) + extreme_rate(chosen.z)
    other = by_mean_age or (None,) * 4

    return CatchCurveFit(
        z=chosen.z,
        z_se=chosen.se,
        z_lower=chosen.lower,
        z_upper=chosen.upper,
        survival=math.exp(-chosen.z),
        z_regression=regression.z,
        z_regression_se=regression.se,
        z_regression_lower=regression.lower,
        z_regression_upper=regression.upper,
        z_chapman_robson=other[0],
        z_chapman_robson_se=other[1],
        z_chapman_robson_lower=other[2],
        z_chapman_robson_upper=other[3],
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
        warnings=tuple(warnings),
        absent=absent,
    )


def _before_sparse_tail(count: Floats, candidates: Mask) -> Mask:
    """Old ages show only when a fish happens to be caught, which flattens the curve."""
    sparse = count < FEWEST_FISH if are_counts(count) else count == 0
    filled = candidates & (count > 0)
    three_before = np.cumsum(filled) - filled >= 3
    return np.cumsum(sparse & candidates & three_before) == 0


def _widening(line: Line, age: Floats) -> float:
    """By how much the ordinary standard error is too small because small counts vary most.

    The variance of ln N is taken as 1/N, plus whatever scatter that leaves unexplained.
    """
    leverage = (age - age.mean()) * slope_weights(age)
    residual_share = (1 - 1 / line.n - leverage) / (line.n - 2)
    variance = np.exp(-line(age))
    variance += max(line.residual_sd**2 - float(residual_share @ variance), 0)
    return max(math.sqrt((leverage @ variance) / (residual_share @ variance)), 1.0)


def _unused_ages(age: Floats, count: Floats, reach: Mask, is_open: Mask, used: Mask) -> list[str]:
    warnings = []
    if (empty := reach & (count == 0)).any():
        flattened = age[empty][0] < age[used][-1]
        warnings.append(
            f"A zero catch has no logarithm, and is not used: age {listed(age[empty])}. "
            + ("That makes Z too low." if flattened else f"The fit ends at age {age[used][-1]:g}.")
        )
    if is_open.any():
        warnings.append(f"The plus group {age[-1]:g}+ holds several ages and is not used.")
    return warnings
