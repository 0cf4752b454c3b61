"""The length-weight relation W = a L^b."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Annotated, Any, ClassVar, NamedTuple

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike
from scipy.special import stdtr

from .. import glossary as terms
from ..arrays import Floats, Mask, floats, listed
from ..cautions import unusual_b
from ..doubt import Caution
from ..errors import InputError
from ..least_squares import JointErrors, fit_nonlinear
from ..points import left_out
from ..regression import Band, Line, confidence_limits, fit_line
from ..results import Result, table
from ..tables import as_frame, column, complete_rows, with_standard_names
from ..terms import Term, check_choice

AT_LENGTH = Term(
    "at_length", "Length to convert", "{length}", "A length to turn into weight.", above=0
)
AT_WEIGHT = Term(
    "at_weight", "Weight to convert", "{weight}", "A weight to turn into length.", above=0
)
WEIGHT_AT = Term(
    "weight_at_length", "Weight at that length", "{weight}", "Weight at the length you gave."
)
LENGTH_AT = Term(
    "length_at_weight", "Length at that weight", "{length}", "Length at the weight you gave."
)
CONDITION = Term(
    "condition",
    "Condition factor",
    "",
    "Geometric mean of 100 W/L³; near 1 in g and cm for most fish.",
)
CONDITION_ARITHMETIC = Term(
    "condition_arithmetic", "Condition, arithmetic", "", "Arithmetic mean of 100 W/L³."
)
T_ISOMETRY = Term("t_isometry", "Test of b = 3, t", "", "Standard errors between b and 3.")
P_ISOMETRY = Term("p_isometry", "P value of b = 3", "", "Two-sided; below 0.05, b differs from 3.")
T_BY_FISH = Term(
    "t_isometry_by_fish",
    "Test t, fish by fish",
    "",
    "As in program FB 1: every fish is placed at its class mean, which makes t too high.",
)
FISH = Term("n_fish", "Fish used", "", "Number of fish in the fit.")

# A weight this many times too high or too low is more likely a slip than a fish.
SUSPECT_RATIO = 2


class _Power(NamedTuple):
    log_a: float
    b: float
    log_a_se: float | None
    b_se: float | None
    r2: float | None
    degrees_of_freedom: int
    errors: JointErrors | None


@dataclass(frozen=True)
class LengthWeightFit(Result):
    """The arrays have an entry for each row of the data."""

    suspects: ClassVar[str] = "the lengths and weights"

    a: Annotated[float, terms.A]
    a_se: float | None
    a_lower: float | None
    a_upper: float | None
    b: Annotated[float, terms.B]
    b_se: float | None
    b_lower: float | None
    b_upper: float | None
    r2: Annotated[float | None, terms.R2]
    t_isometry: Annotated[float | None, T_ISOMETRY]
    p_isometry: Annotated[float | None, P_ISOMETRY]
    t_isometry_by_fish: Annotated[float | None, T_BY_FISH]
    condition: Annotated[float, CONDITION]
    condition_arithmetic: Annotated[float, CONDITION_ARITHMETIC]
    weight_at_length: Annotated[float | None, WEIGHT_AT]
    length_at_weight: Annotated[float | None, LENGTH_AT]
    n_points: Annotated[int, terms.N_POINTS]
    n_fish: Annotated[float, FISH]
    length: Floats
    weight: Floats
    count: Floats
    used: Mask
    excluded: Mask
    errors: JointErrors | None = None

    def weight_at(self, length: ArrayLike) -> Floats:
        return self.a * floats(length) ** self.b

    def band(self, length: Floats) -> Band | None:
        """95% limits of `weight_at`, from the `errors` of ln a and b. One fish gives none."""
        if self.errors is None:
            return None
        lower, upper = self.errors.band_of_line(np.log(self.weight_at(length)), np.log(length))
        return np.exp(lower), np.exp(upper)

    @property
    def conditions(self) -> Floats:
        return condition_factor(self.length, self.weight)

    @table("Lengths, weights and condition")
    def points(self) -> pd.DataFrame:
        return pd.DataFrame(
            {
                "length": self.length,
                "weight": self.weight,
                "count": self.count,
                "fitted": self.weight_at(self.length),
                "condition": self.conditions,
                "used": self.used,
            }
        )


def condition_factor(length: Floats, weight: Floats) -> Floats:
    return 100 * weight / length**3


def length_weight(
    data: pd.DataFrame,
    *,
    fit: str = "log",
    excluded: Sequence[float] = (),
    at_length: float | None = None,
    at_weight: float | None = None,
) -> LengthWeightFit:
    """a and b of W = a L^b, in the units of the columns `length` and `weight`.

    `data` has a row for each fish; with a column `count`, each row is the mean of that many fish and
    is weighted by it. `length_mid` may stand for `length`. `fit` is "log" (regression of logarithms),
    "nonlinear" (least squares of the weights) or "isometric" (b = 3, for which one fish is enough).
    `excluded` are lengths to leave out. `at_length` and `at_weight` are converted with the fitted
    relation. All three are in the units of the data.

    Pauly 1984, ICLARM Studies and Reviews 8, chapter 2 and program FB 1.
    """
    named = with_standard_names(data, {"length_mid": "length"})
    data = as_frame(named, "data", "length", "weight")
    check_choice("fit", fit, "log", "nonlinear", "isometric")
    at_length, at_weight = AT_LENGTH.check_optional(at_length), AT_WEIGHT.check_optional(at_weight)
    length = column(data, terms.LENGTH.but(above=0), gaps=True)
    weight = column(data, terms.WEIGHT, gaps=True)
    count = column(data, terms.COUNT) if "count" in data else np.ones(len(length))
    if (weightless := (weight == 0) & (count > 0)).any():
        raise InputError(
            f"The weight is 0 at length {listed(length[weightless])}. Leave it blank if the fish "
            "was not weighed, or was too light for the scale."
        )
    weight = np.where(count > 0, weight, np.nan)
    labels = None if np.isnan(length).any() else length
    complete, notes = complete_rows(length, weight, labels=labels)
    dropped = left_out(length, excluded, "length")
    used = complete & ~dropped
    lengths, weights, fish = length[used], weight[used], count[used]
    if not used.any() or (fit != "isometric" and (used.sum() < 3 or np.ptp(lengths) == 0)):
        raise InputError(
            f"The fit needs three or more points, not all of one length, but has {used.sum()}. "
            "Put points back, or hold b at 3 (fit=isometric), for which one fish is enough."
        )

    power = _fit_power(lengths, weights, fish, fit)
    a, b = math.exp(power.log_a), power.b
    errors, absent = _errors(power, float(fish.sum()))
    warnings = _cautions(lengths, weights / (a * lengths**b), b, errors)
    length_at = None if at_weight is None else (at_weight / a) ** (1 / b)
    converted = [size for size in (at_length, length_at) if size is not None]
    if outside := [size for size in converted if not lengths.min() <= size <= lengths.max()]:
        warnings.append(
            Caution(
                "extrapolated",
                f"The conversion at length {listed(f'{size:.4g}' for size in outside)} lies outside "
                f"the lengths fitted ({lengths.min():g} to {lengths.max():g}), where the relation may "
                "not hold.",
            )
        )
    conditions = condition_factor(lengths, weights)
    return LengthWeightFit(
        a=a,
        b=b,
        r2=power.r2,
        condition=math.exp(np.average(np.log(conditions), weights=fish)),
        condition_arithmetic=float(np.average(conditions, weights=fish)),
        weight_at_length=None if at_length is None else a * at_length**b,
        length_at_weight=length_at,
        n_points=len(lengths),
        n_fish=float(fish.sum()),
        length=length,
        weight=weight,
        count=count,
        used=used,
        excluded=dropped,
        errors=power.errors,
        warnings=tuple(warnings),
        notes=tuple(notes),
        absent=absent,
        **errors,
    )


def _fit_power(length: Floats, weight: Floats, fish: Floats, fit: str) -> _Power:
    n = len(length)
    if fit == "isometric":
        logs = np.log(weight / length**3)
        log_a = float(np.average(logs, weights=fish))
        spread = np.average((logs - log_a) ** 2, weights=fish)
        if n == 1:
            return _Power(log_a, 3.0, None, None, None, 0, None)
        variance = spread / (n - 1)
        errors = JointErrors(np.diag([variance, 0]), n - 1)
        return _Power(log_a, 3.0, math.sqrt(variance), None, None, n - 1, errors)
    line = fit_line(np.log(length), np.log(weight), weights=fish)
    coefficients = line.intercept, line.slope, line.intercept_se, line.slope_se
    power = _Power(*coefficients, line.r2, n - 2, JointErrors.of_line(line))
    _check_exponent(power.b)
    if fit == "nonlinear":
        power = _fit_weights(length, weight, fish, line)
        _check_exponent(power.b)
    return power


def _fit_weights(length: Floats, weight: Floats, fish: Floats, start: Line) -> _Power:
    # Centred lengths and scaled weights make the search the same in every unit.
    centre, scale = float(np.log(length).mean()), float(weight.max())
    x, y, root = np.log(length) - centre, weight / scale, np.sqrt(fish / fish.mean())
    found = fit_nonlinear(
        lambda c: root * (y - np.exp(c[0] + c[1] * x)),
        [float(start(centre)) - math.log(scale), start.slope],
    )
    if not found.converged or found.covariance is None:
        raise InputError(
            "The nonlinear fit does not settle. Look for a wrong weight, or use the log-log fit."
        )
    level, b = map(float, found.coefficients)
    total = float(root**2 @ (y - np.average(y, weights=fish)) ** 2)
    uncentred = np.array([[1, -centre], [0, 1]])
    return _Power(
        log_a=level + math.log(scale) - b * centre,
        b=b,
        log_a_se=found.derived_se([1, -centre]),
        b_se=found.se(1),
        r2=1 - found.rss / total,
        degrees_of_freedom=found.degrees_of_freedom,
        errors=JointErrors(uncentred @ found.covariance @ uncentred.T, found.degrees_of_freedom),
    )


def _check_exponent(b: float) -> None:
    if not terms.B.allows(round(b, 9)):
        raise InputError(
            f"b comes out at {b:.3g}, which no animal has; it should lie from 2.5 to 3.5. Check "
            "that the columns are length and the weight of one fish, look for a wrong value, and "
            "use a wide range of sizes."
        )


def _errors(power: _Power, fish: float) -> tuple[dict[str, Any], dict[str, str]]:
    """Standard errors, limits and the test of b = 3; and why there is no test."""
    names = [f"{name}_{part}" for name in "ab" for part in ("se", "lower", "upper")]
    found: dict[str, Any] = dict.fromkeys(
        [*names, "t_isometry", "p_isometry", "t_isometry_by_fish"]
    )
    freedom = power.degrees_of_freedom
    if power.log_a_se is not None:
        lower, upper = np.exp(confidence_limits(power.log_a, power.log_a_se, freedom))
        found |= {"a_se": math.exp(power.log_a) * power.log_a_se}
        found |= {"a_lower": float(lower), "a_upper": float(upper)}
    if power.b_se is None:
        return found, {"p_isometry": "b is held at 3, so it is not tested."}
    lower, upper = confidence_limits(power.b, power.b_se, freedom)
    found |= {"b_se": power.b_se, "b_lower": lower, "b_upper": upper}
    if power.b_se < 1e-9:
        return found, {"p_isometry": "The points lie exactly on the curve, as if made from it."}
    t = abs(power.b - 3) / power.b_se
    found |= {"t_isometry": t, "p_isometry": 2 * float(stdtr(freedom, -t))}
    if fish > freedom + 2:
        found["t_isometry_by_fish"] = t * math.sqrt((fish - 2) / freedom)
    return found, {}


def _cautions(length: Floats, ratio: Floats, b: float, errors: dict[str, Any]) -> list[str]:
    cautions = unusual_b(
        b, "Such values mostly come from a narrow range of sizes or from a wrong entry."
    )
    if errors["b_se"] is not None and errors["b_upper"] - errors["b_lower"] > 1:
        cautions.append(
            Caution(
                "not_fixed",
                "These points hardly fix b. Weigh more fish, over a wider range of sizes.",
            )
        )
    if (suspect := np.abs(np.log(ratio)) > math.log(SUSPECT_RATIO)).any():
        cautions.append(
            Caution(
                "outlier",
                f"The weight at length {listed(np.unique(length[suspect]))} is over twice or under "
                "half the fitted one. Check it for a slip.",
            )
        )
    return cautions
