"""What follows from a given growth curve: sizes, ages, rates and points of inflexion."""

import math
from dataclasses import dataclass, replace
from typing import Annotated, Any

import numpy as np
import pandas as pd

from .. import glossary as terms
from ..cautions import unusual_b
from ..doubt import Caution, implausible
from ..errors import InputError
from ..results import Result, table
from ..terms import Term, check_choice
from .size_curve import NEARLY_GROWN, SizeCurve

AMPLITUDE = Term(
    "amplitude",
    "Seasonal swing C",
    "",
    "Amplitude of seasonal growth: 0 is none, and at 1 growth stops once a year.",
    at_least=0,
    at_most=5,
    span=(0, 1),
)
SUMMER_POINT = Term(
    "summer_point",
    "Summer point tₛ",
    "yr",
    "Part of a year of age with the fastest growth; the winter point is half a year later.",
    at_least=-1,
    at_most=1,
    span=(0, 1),
)
LMAX = Term(
    "lmax", "Longest fish", "{length}", "Lmax: length of the largest fish of the stock.", above=0
)
WMAX = Term(
    "wmax",
    "Heaviest fish",
    "g",
    "Wmax: weight in grams of the largest fish of the stock.",
    at_least=0.01,
    at_most=1e8,
    span=(100, 100_000),
)
LINF_2 = terms.LINF.but(
    name="linf_2", label="Second curve's L∞", help="L∞ of a curve to compare with."
)
K_2 = terms.K.but(name="k_2", label="Second curve's K", help="K of a curve to compare with.")
T0_2 = terms.T0.but(name="t0_2", label="Second curve's t₀", help="t₀ of a curve to compare with.")
SURFACE_FACTOR_2 = terms.SURFACE_FACTOR.but(
    name="surface_factor_2",
    label="Second curve's D",
    help="Surface factor of a curve to compare with.",
)
SHRINKING = Caution(
    "shrinks_in_winter", "C is above 1, so the curve has the fish shrink in winter."
)


def _term(label: str, unit: str, help: str) -> Term:
    return Term("", label, unit, help)


Maybe = float | None


@dataclass(frozen=True, kw_only=True)
class GrowthCurveValues(Result):
    length_at_age: Annotated[Maybe, _term("Length at age", "{length}", "At the age set.")] = None
    length_rate_at_age: Annotated[
        Maybe, _term("Length gain at age", "{length}/yr", "Growth in length at the age set.")
    ] = None
    age_at_length: Annotated[Maybe, _term("Age at length", "yr", "At the length set.")] = None
    rate_at_length: Annotated[
        Maybe, _term("Growth at length", "{length}/yr", "Growth in length at the length set.")
    ] = None
    t0_from_length: Annotated[
        Maybe, _term("t₀ from length", "yr", "Puts the curve through the age and length set.")
    ] = None
    length_inflexion: Annotated[
        Maybe, _term("Length at inflexion", "{length}", "Length at the fastest growth in length.")
    ] = None
    length_inflexion_age: Annotated[
        Maybe, _term("Age at length inflexion", "yr", "Age at the fastest growth in length.")
    ] = None
    weight_at_age: Annotated[Maybe, _term("Weight at age", "{weight}", "At the age set.")] = None
    weight_rate_at_age: Annotated[
        Maybe, _term("Weight gain at age", "{weight}/yr", "Growth in weight at the age set.")
    ] = None
    age_at_weight: Annotated[Maybe, _term("Age at weight", "yr", "At the weight set.")] = None
    rate_at_weight: Annotated[
        Maybe, _term("Growth at weight", "{weight}/yr", "Growth in weight at the weight set.")
    ] = None
    t0_from_weight: Annotated[
        Maybe, _term("t₀ from weight", "yr", "Puts the curve through the age and weight set.")
    ] = None
    weight_inflexion: Annotated[
        Maybe, _term("Weight at inflexion", "{weight}", "Weight at the fastest growth in weight.")
    ] = None
    weight_inflexion_age: Annotated[
        Maybe, _term("Age at weight inflexion", "yr", "Age at the fastest growth in weight.")
    ] = None
    age_at_95: Annotated[float, _term("Age at 95% of L∞", "yr", "When growth is nearly over.")]
    second_length_at_age: Annotated[
        Maybe, _term("Second length at age", "{length}", "Of the second curve, at the age set.")
    ] = None
    linf_from_lmax: Annotated[Maybe, _term("L∞ from longest fish", "{length}", "Lmax / 0.95.")] = (
        None
    )
    winf_from_wmax: Annotated[Maybe, _term("W∞ from heaviest fish", "g", "Wmax / 0.86.")] = None
    anabolism_exponent: Annotated[
        Maybe,
        _term("Anabolism exponent d", "", "Power of weight to which anabolism is proportional."),
    ] = None
    surface_factor_from_wmax: Annotated[Maybe, _term("D from heaviest fish", "", "3 (1 − d).")] = (
        None
    )
    lengths: SizeCurve
    weights: SizeCurve | None
    second: SizeCurve | None

    @property
    def last_age(self) -> float:
        """An age by which every curve is nearly level."""
        curves = [curve for curve in (self.lengths, self.weights, self.second) if curve]
        return max(max(curve.nearly_grown, (curve.nearly_grown - curve.t0) / 2) for curve in curves)

    @table("Size and growth rate at age")
    def curve(self) -> pd.DataFrame:
        rough = self.last_age / 40
        step = next((step for step in (1 / 12, 0.25, 0.5) if step >= rough), math.ceil(rough))
        age = step * np.arange(math.ceil(self.last_age / step) + 1, dtype=float)
        columns = {"age": age}
        for name, curve in ("length", self.lengths), ("weight", self.weights):
            if curve:
                columns |= {name: curve.size(age), f"{name}_rate": curve.rate(age)}
        if self.second:
            second = self.second.size(age)
            columns |= {"second_length": second, "difference": second - columns["length"]}
        return pd.DataFrame(columns)


def growth_curve(
    *,
    linf: float,
    k: float,
    t0: float = 0.0,
    surface_factor: float = 1.0,
    amplitude: float = 0.0,
    summer_point: float = 0.0,
    winf: float | None = None,
    b: float = 3.0,
    weight_rate: str = "pauly",
    age: float | None = None,
    length: float | None = None,
    weight: float | None = None,
    lmax: float | None = None,
    wmax: float | None = None,
    linf_2: float | None = None,
    k_2: float | None = None,
    t0_2: float | None = None,
    surface_factor_2: float | None = None,
) -> GrowthCurveValues:
    """Sizes and growth rates at `age`, and ages and rates at `length` and `weight`.

    `age` and `t0` are in years, and `k` is per year. `length` is in the unit of `linf`, and `weight`
    in that of `winf`. An age with a size also gives the t₀ of the curve through that point.
    `surface_factor` is Pauly's D; 1 gives the usual curve. `amplitude` is the strength C of the
    seasons, and `summer_point` the fraction of a year of age with the fastest growth.

    `winf` adds a weight curve with no seasons, for the length-weight exponent `b`. Its `weight_rate`
    is 3 K D / b ("pauly") or K D ("length"). The largest fish, `lmax` (in the unit of `linf`) and
    `wmax` (grams), give first guesses of L∞, W∞ and D. Any of `linf_2`, `k_2`, `t0_2` and
    `surface_factor_2` adds a second length curve, which shares the others with the first.

    The table `curve` has age, length and length_rate; with `winf`, weight and weight_rate; and with
    a second curve, second_length and difference.

    Pauly 1984, ICLARM Studies and Reviews 8, chapter 4 and program FB 9.
    """
    lengths = SizeCurve(
        terms.LINF.check(linf),
        terms.K.check(k),
        terms.T0.check(t0),
        terms.SURFACE_FACTOR.check(surface_factor),
        amplitude=AMPLITUDE.check(amplitude),
        summer_point=SUMMER_POINT.check(summer_point),
    )
    age, b = terms.AGE.check_optional(age), terms.B.check(b)
    check_choice("weight_rate", weight_rate, "pauly", "length")
    warnings = implausible(terms.K, lengths.k, "K (k), which is per year")
    if lengths.amplitude > 1:
        warnings.append(SHRINKING)
    notes = []
    absent: dict[str, str] = {}
    values = _read_off(lengths, terms.LENGTH, terms.LINF, age, length, absent)

    weights = None
    if winf is not None:
        weight_k = lengths.k * (3 / b if weight_rate == "pauly" else 1)
        weights = replace(lengths, asymptote=terms.WINF.check(winf), k=weight_k, b=b, amplitude=0)
        values |= _read_off(weights, terms.WEIGHT, terms.WINF, age, weight, absent)
        warnings += unusual_b(b)
        if weight_k != lengths.k and b != 3:
            warnings.append(
                Caution(
                    "weight_rate",
                    "Pauly's weight curve has the rate 3K/b, so it does not match the length curve. "
                    "For a K from lengths or from a fit here, set the weight rate to K.",
                )
            )
        if lengths.amplitude:
            notes.append("The seasons apply to length only; the weight curve has none.")
    elif weight is not None:
        raise InputError("The age at a weight needs W∞ (winf). Set it, or clear the weight.")

    changes = {
        "asymptote": LINF_2.check_optional(linf_2),
        "k": K_2.check_optional(k_2),
        "t0": T0_2.check_optional(t0_2),
        "surface_factor": SURFACE_FACTOR_2.check_optional(surface_factor_2),
    }
    differing = {name: value for name, value in changes.items() if value is not None}
    second = replace(lengths, **differing) if differing else None
    if second and age is not None:
        values["second_length_at_age"] = float(second.size(age))
    if lmax is not None:
        values["linf_from_lmax"] = LMAX.check(lmax) / NEARLY_GROWN
    if wmax is not None:
        exponent = 0.6742 + 0.03574 * math.log10(WMAX.check(wmax))
        values |= {
            "winf_from_wmax": wmax / 0.86,
            "anabolism_exponent": exponent,
            "surface_factor_from_wmax": 3 * (1 - exponent),
        }
    for name in "length_at_age", "age_at_length", "weight_at_age", "age_at_weight":
        if name in absent:
            warnings.append(Caution("off_the_curve", absent[name]))
    return GrowthCurveValues(
        **values,
        age_at_95=lengths.nearly_grown,
        lengths=lengths,
        weights=weights,
        second=second,
        warnings=tuple(warnings),
        notes=tuple(notes),
        absent=absent,
    )


def _read_off(
    curve: SizeCurve,
    term: Term,
    asymptote: Term,
    age: float | None,
    size: float | None,
    absent: dict[str, str],
) -> dict[str, Any]:
    """The estimates of one curve. Reasons for those that do not exist are added to `absent`."""
    name, size = term.name, term.but(above=0).check_optional(size)
    values: dict[str, float] = {}
    if age is not None and curve.size(age) > 0:
        values[f"{name}_at_age"] = float(curve.size(age))
        values[f"{name}_rate_at_age"] = float(curve.rate(age))
    elif age is not None:
        absent[f"{name}_at_age"] = f"At age {age:g} the {name} curve has not started (see t₀)."
    if size is not None and size >= curve.asymptote:
        absent[f"age_at_{name}"] = (
            f"A {name} of {size:g} is at or above {asymptote.label} ({curve.asymptote:g}), so it "
            "has no age."
        )
    elif size is not None:
        reached = curve.age(size)
        values |= {f"age_at_{name}": reached, f"rate_at_{name}": float(curve.rate(reached))}
        if age is not None:
            values[f"t0_from_{name}"] = curve.t0_through(age, size)
    if inflexion := curve.inflexion():
        values[f"{name}_inflexion"], values[f"{name}_inflexion_age"] = inflexion
    else:
        absent[f"{name}_inflexion"] = f"With this D, growth in {name} is fastest at the start."
    return values
