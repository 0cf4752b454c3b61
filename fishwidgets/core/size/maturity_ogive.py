"""The length or age at which fish mature."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Annotated

import numpy as np
import pandas as pd
from scipy.special import expit

from ..arrays import Floats, are_counts, floats, listed
from ..binomial import fit_binomial
from ..categories import as_names, categories, spelling
from ..doubt import Caution
from ..errors import InputError
from ..glossary import AGE, COUNT, LENGTH, SLOPE
from ..length_frames import round_width
from ..lengths import as_length_frequency
from ..limits import Fields, as_fields
from ..results import Result, table
from ..tables import as_frame, column
from ..terms import Term, check_choice

L50 = Term("l50", "Maturity L50", "{length}", "Length at which half the fish are mature.")
L95 = Term("l95", "Maturity L95", "{length}", "Length at which 95% are mature.")
AGE50 = Term("age50", "Age at 50% mature", "yr", "Age at which half the fish are mature.")
AGE95 = Term("age95", "Age at 95% mature", "yr", "Age at which 95% are mature.")
STEEPNESS = SLOPE.but(
    label="Steepness", help="Rise in the log odds of being mature, per unit of length or age."
)
FISH = Term("fish", "Fish staged", "", "Number of staged fish in the fit.")
MATURE = COUNT.but(name="mature", label="Number mature", help="How many of the fish were mature.")

_Z = 1.96
_FEWEST = 10
_LENGTHS = ("length_mid", "length_lower", "length")
_STAGES = ("stage", "maturity", "mature")
_PLAINLY_MATURE = {"mature", "yes", "y", "true", "1"}
_PLAINLY_IMMATURE = {"immature", "no", "n", "false", "0"}
_NOT_RISING = (
    "The share mature does not rise with {}. Check which stages were taken as mature "
    "(mature_stages): spent and resting fish are mature."
)


@dataclass(frozen=True)
class MaturityFit(Result):
    """`count` fish were examined at each distinct length or age `x`, and `mature` were mature."""

    suspects = "the stages taken as mature"

    against: str
    x: Floats
    count: Floats
    mature: Floats
    in_classes: bool
    stages: pd.DataFrame
    intercept: float
    covariance: Floats
    l50: Annotated[float | None, L50]
    l50_se: float | None
    l50_lower: float | None
    l50_upper: float | None
    l95: Annotated[float | None, L95]
    l95_se: float | None
    l95_lower: float | None
    l95_upper: float | None
    age50: Annotated[float | None, AGE50]
    age50_se: float | None
    age50_lower: float | None
    age50_upper: float | None
    age95: Annotated[float | None, AGE95]
    age95_se: float | None
    age95_lower: float | None
    age95_upper: float | None
    slope: Annotated[float, STEEPNESS]
    fish: Annotated[float, FISH]

    def curve(self, x: Floats) -> tuple[Floats, Floats, Floats]:
        """The share mature, with its lower and upper 95% limits."""
        odds = self.intercept + self.slope * x
        (of_a, shared), (_, of_b) = self.covariance
        reach = _Z * np.sqrt(np.maximum(of_a + 2 * shared * x + of_b * x**2, 0))
        return expit(odds), expit(odds - reach), expit(odds + reach)

    @table("Share mature by class")
    def classes(self) -> pd.DataFrame:
        """Single fish are grouped for show only; each class stands at the mean of its fish."""
        place = np.arange(len(self.x))
        if not self.in_classes and len(self.x) > 25:
            width = round_width(np.linspace(self.x[0], self.x[-1], 200).round(3))
            place = np.unique(np.floor(self.x / width + 1e-9), return_inverse=True)[1]
        count, mature = np.bincount(place, self.count), np.bincount(place, self.mature)
        x = np.bincount(place, self.count * self.x) / count
        shares = {"share_mature": mature / count, "fitted": self.curve(x)[0]}
        return pd.DataFrame({self.against: x, "count": count, "mature": mature, **shares})


@dataclass(frozen=True)
class _Examined:
    """A value for each row; NaN where the stage is blank."""

    count: Floats
    mature: Floats
    stages: pd.DataFrame
    warnings: list[str]
    notes: list[str]


def maturity(
    data: pd.DataFrame, against: str = "length", mature_stages: Sequence[str | int] | None = None
) -> MaturityFit:
    """A logistic ogive by binomial likelihood, with the limits of Fieller 1954.

    `data` has a row for each fish, with `length` (any unit) or `age` (years) and `stage` (or
    `maturity`). Or it has a row for each class, with `length_lower`, `length_mid` or `age`, the
    `count` of fish examined and the number `mature`; there `length` is a lower limit.
    `against` is "length", which gives `l50` and `l95`, or "age", which gives `age50` and `age95`.
    `mature_stages` lists the stages that are mature, spent and resting ones included. Only
    mature/immature, yes/no and 1/0 need none.
    """
    check_choice("against", against, "length", "age")
    frame = as_frame(data, "data", (*_LENGTHS, "age"), _STAGES)
    in_classes = "count" in frame and "mature" in frame
    x, notes = _positions(frame, against, in_classes)
    examined = _counted(frame) if in_classes else _staged(frame, x, as_names(mature_stages))
    warnings, notes = examined.warnings + _pooled_sexes(frame), notes + examined.notes
    staged = ~np.isnan(examined.mature) & (examined.count > 0)
    if unmeasured := examined.count[staged & np.isnan(x)].sum():
        notes.append(f"{unmeasured:,g} staged fish have no {against}, and are left out.")
    used = staged & ~np.isnan(x)
    if not used.any():
        raise InputError(f"No fish has both its {against} and its stage.")
    x, place = np.unique(x[used], return_inverse=True)
    count, mature = (
        floats(np.bincount(place, each[used])) for each in (examined.count, examined.mature)
    )
    _check_overlap(x, count, mature, against)

    fit = fit_binomial(np.column_stack([np.ones(len(x)), x]), mature, count, robust=False)
    intercept, slope = fit.coefficients.tolist()
    if slope <= 1e-9 / np.ptp(x):
        raise InputError(_NOT_RISING.format(against))
    # Not widened for scatter, so that counts and single fish agree.
    covariance = fit.covariance / fit.dispersion
    terms = (L50, L95) if against == "length" else (AGE50, AGE95)
    fields = as_fields("l50") | as_fields("l95") | as_fields("age50") | as_fields("age95")
    for term, odds in zip(terms, (0, math.log(19)), strict=True):
        fields |= _crossing(term.name, intercept - odds, slope, covariance)
    return MaturityFit(
        against=against,
        x=x,
        count=count,
        mature=mature,
        in_classes=in_classes,
        stages=examined.stages,
        intercept=intercept,
        covariance=covariance,
        slope=slope,
        fish=float(count.sum()),
        **fields,
        warnings=(*warnings, *_cautions(x, count, mature, terms, fields)),
        notes=tuple(notes),
    )


def _positions(frame: pd.DataFrame, against: str, in_classes: bool) -> tuple[Floats, list[str]]:
    heading = next((h for h in (_LENGTHS if against == "length" else ["age"]) if h in frame), None)
    if heading is None:
        other = "age" if against == "length" else "length"
        raise InputError(f"The data have no {against}. Fit against {other} (against={other}).")
    x = column(frame, AGE if against == "age" else LENGTH.but(name=heading), gaps=True)
    if heading == "length_lower" or (heading == "length" and in_classes):
        limits = pd.DataFrame({"length_lower": x[~np.isnan(x)], "count": 1})
        note = "The lengths were taken as lower class limits, and fitted at the midpoints."
        return x + as_length_frequency(limits).width / 2, [note]
    if heading == "length" and (x > 0).any():
        impossible = (x == 0) | (x > 8 * np.nanquantile(x, 0.9))
        if impossible.any():
            raise InputError(
                f"{x[impossible][0]:g} cannot be a length beside a median of {np.nanmedian(x):g}. "
                "Is it in another unit, or a code for missing?"
            )
    return x, []


def _counted(frame: pd.DataFrame) -> _Examined:
    count, mature = column(frame, COUNT), column(frame, MATURE)
    if (mature > count).any():
        row = int((mature > count).argmax())
        raise InputError(
            f"Data row {row + 1} has {mature[row]:g} mature fish, more than the {count[row]:g} "
            "examined. The count is of all fish, mature or not."
        )
    stages = pd.DataFrame(columns=["stage", "fish", "is_mature"])
    return _Examined(count, mature, stages, [], [])


def _staged(frame: pd.DataFrame, x: Floats, named: tuple[str, ...]) -> _Examined:
    codes, levels = categories(frame[next(name for name in _STAGES if name in frame)])
    if not levels:
        raise InputError("No fish has a stage.")
    spelt = [spelling(level) for level in levels]
    if not named and not set(spelt) <= _PLAINLY_MATURE | _PLAINLY_IMMATURE:
        raise InputError(
            f"The stages are {listed(levels, 15)}, and scales differ on which are mature. List "
            "those that are, with commas, in Mature stages (mature_stages). Spent and resting "
            "fish are mature."
        )
    is_mature = np.isin(spelt, list(map(spelling, named) if named else _PLAINLY_MATURE))
    unknown = [name for name in named if spelling(name) not in spelt]
    if named and not is_mature.any():
        raise InputError(
            f"No fish is at stage {listed(unknown)} (mature_stages). The stages are "
            f"{listed(levels, 15)}."
        )
    count = column(frame, COUNT) if "count" in frame else np.ones(len(frame))
    mature = np.where(codes < 0, np.nan, count * is_mature[codes])
    known = (codes >= 0) & ~np.isnan(x)
    fish, sums = (np.bincount(codes[known], v[known], len(levels)) for v in (count, count * x))
    stages = pd.DataFrame({"stage": levels, "fish": fish, "is_mature": is_mature})

    warnings: list[str] = []
    if blank := count[codes < 0].sum():
        text = f"{blank:,g} of the {count.sum():,g} fish have no stage, and are left out."
        warnings.append(Caution("blank_stages", text))
    # Compared without dividing, as a stage may have no measured fish.
    larger = sums * fish[is_mature].sum() > sums[is_mature].sum() * fish
    if (doubtful := larger & ~is_mature & (fish >= 5)).any():
        text = (
            f"Stage {listed(stages.stage[doubtful])} is taken as immature, but its fish are larger "
            "or older than the mature ones. Spent and resting fish are mature."
        )
        warnings.append(Caution("large_immature_stage", text))
    notes = [f"No fish is at stage {listed(unknown)}."] if unknown else []
    if named:
        notes.append(
            f"Taken as mature: {listed(stages.stage[is_mature], 15)}. As immature: "
            f"{listed(stages.stage[~is_mature], 15)}."
        )
    return _Examined(count, mature, stages, warnings, notes)


def _pooled_sexes(frame: pd.DataFrame) -> list[str]:
    sexes = categories(frame["sex"]).levels if "sex" in frame else []
    text = f"The sexes ({listed(sexes)}) are pooled. They often mature apart: fit each alone."
    return [Caution("pooled_sex", text)] if len(sexes) > 1 else []


def _check_overlap(x: Floats, count: Floats, mature: Floats, against: str) -> None:
    of_mature, of_immature = x[mature > 0], x[mature < count]
    if not (of_mature.size and of_immature.size):
        state = "mature" if of_mature.size else "immature"
        raise InputError(
            f"All {count.sum():,g} fish are {state}, and an ogive needs both kinds. Check the "
            "mature stages, or sample a wider range of sizes."
        )
    if of_immature[-1] <= of_mature[0]:
        raise InputError(
            "Immature and mature fish do not overlap, so no curve can be fitted. Half are mature "
            f"somewhere between the {against}s {of_immature[-1]:g} and {of_mature[0]:g}. Stage "
            "more fish near there."
        )
    if of_mature[-1] <= of_immature[0]:
        raise InputError(_NOT_RISING.format(against))


def _crossing(name: str, a: float, b: float, covariance: Floats) -> Fields:
    """Where a + b x is zero. Its limits are where the line's 95% band is."""
    value = -a / b
    gradient = floats([1, value]) / b
    se = math.sqrt(max(float(gradient @ covariance @ gradient), 0))
    (of_a, shared), (_, of_b) = _Z**2 * covariance
    squared, linear, constant = b**2 - of_b, a * b - shared, a**2 - of_a
    if squared <= 0:
        return as_fields(name, value, se)
    reach = math.sqrt(max(linear**2 - squared * constant, 0))
    return as_fields(name, value, se, (-linear - reach) / squared, (-linear + reach) / squared)


def _cautions(
    x: Floats, count: Floats, mature: Floats, terms: Sequence[Term], fields: Fields
) -> list[str]:
    cautions: list[str] = []
    for state, fish in (("mature", mature.sum()), ("immature", (count - mature).sum())):
        if fish < _FEWEST:
            text = f"Only {fish:g} fish are {state}; the curve needs at least {_FEWEST} of each."
            cautions.append(Caution(f"few_{state}", text))
    if outside := [term.label for term in terms if not x[0] <= fields[term.name] <= x[-1]]:
        text = (
            f"The fish run from {x[0]:g} to {x[-1]:g}, so the curve is extended beyond the data "
            f"to reach {listed(outside)}."
        )
        cautions.append(Caution("outside_data", text))
    if fields[f"{terms[0].name}_lower"] is None:
        text = "The rise in the share mature may be chance, so there are no 95% limits."
        cautions.append(Caution("not_fixed", text))
    if not (are_counts(count) and are_counts(mature)):
        text = "The counts are not whole. The limits hold only for the numbers of fish examined."
        cautions.append(Caution("not_counts", text))
    return cautions
