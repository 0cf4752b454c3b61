"""Natural mortality from growth, size, longevity and temperature."""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Annotated, Any, ClassVar, NamedTuple

import pandas as pd

from .. import glossary as terms
from ..arrays import listed
from ..doubt import Caution, implausible
from ..errors import InputError
from ..results import Result, table
from ..terms import Term, check_choice
from .cautions import m_above_z
from .longevity import AGE_MAX

TEMPERATURE = Term(
    "temperature",
    "Temperature",
    "°C",
    "Mean yearly temperature of the water in which the fish live, in °C.",
    at_least=-2,
    at_most=40,
    span=(4, 32),
)
WINF = terms.WINF.but(unit="g", help="Asymptotic live weight, in grams.", span=(10, 5000))
WEIGHT = terms.WEIGHT.but(
    unit="g", help="Weight in grams of the fish for which M is wanted.", above=0, span=(1, 2000)
)
AGE_MATURITY = Term(
    "age_maturity",
    "Age at maturity",
    "yr",
    "Age at which half are mature.",
    above=0,
    span=(0.2, 10),
)
_INPUTS = (terms.LINF, terms.K, TEMPERATURE, WINF, AGE_MAX, AGE_MATURITY, WEIGHT)

COLDEST = 3.5
SCHOOLING_FACTOR = 0.8
# The temperature exponents of the length and weight equations.
_EXPONENTS = {"book": (0.463, 0.4687), "alternative": (0.4634, 0.4627)}


class Estimator(NamedTuple):
    label: str
    needs: tuple[str, ...]
    formula: Callable[..., float]


def _estimators(by_length: float, by_weight: float) -> dict[str, Estimator]:
    return {
        "pauly_length": Estimator(
            "Length (Pauly)",
            ("linf", "k", "temperature"),
            lambda linf, k, t: 10**-0.0066 * linf**-0.279 * k**0.6543 * t**by_length,
        ),
        "pauly_weight": Estimator(
            "Weight (Pauly)",
            ("winf", "k", "temperature"),
            lambda winf, k, t: 10**-0.2107 * winf**-0.0824 * k**0.6757 * t**by_weight,
        ),
        "then_growth": Estimator(
            "Growth (Then)", ("linf", "k"), lambda linf, k: 4.118 * k**0.73 * linf**-0.33
        ),
        "then_longevity": Estimator("Longevity (Then)", ("age_max",), lambda t: 4.899 * t**-0.916),
        "hoenig": Estimator(
            "Longevity (Hoenig)", ("age_max",), lambda t: math.exp(1.46) * t**-1.01
        ),
        "rikhter_efanov": Estimator(
            "Maturity (Rikhter)", ("age_maturity",), lambda t: 1.521 * t**-0.72 - 0.155
        ),
        "lorenzen": Estimator("Weight (Lorenzen)", ("weight",), lambda weight: 3 * weight**-0.288),
    }


_BY_COEFFICIENTS = {name: _estimators(*exponents) for name, exponents in _EXPONENTS.items()}
ESTIMATORS = _BY_COEFFICIENTS["book"]


def _term(name: str) -> Term:
    label = ESTIMATORS[name].label
    return Term(
        f"m_{name}",
        f"Mortality M: {label}",
        "/yr",
        f"Natural mortality by this estimator: {label}.",
    )


@dataclass(frozen=True)
class NaturalMortalityEstimate(Result):
    """`m` is that of the chosen estimator; `by_estimator` has all that the inputs allow."""

    suspects: ClassVar[str] = "the unit of L∞, and that K, Z and the ages are in years"

    m: Annotated[float, terms.M]
    m_over_k: Annotated[float | None, terms.M_OVER_K]
    f: Annotated[float | None, terms.F]
    e: Annotated[float | None, terms.E]
    m_pauly_length: Annotated[float | None, _term("pauly_length")]
    m_pauly_weight: Annotated[float | None, _term("pauly_weight")]
    m_then_growth: Annotated[float | None, _term("then_growth")]
    m_then_longevity: Annotated[float | None, _term("then_longevity")]
    m_hoenig: Annotated[float | None, _term("hoenig")]
    m_rikhter_efanov: Annotated[float | None, _term("rikhter_efanov")]
    m_lorenzen: Annotated[float | None, _term("lorenzen")]
    by_estimator: Mapping[str, float]
    given_z: float | None

    @table("M by each estimator")
    def estimators(self) -> pd.DataFrame:
        frame = pd.DataFrame(
            {"estimator": self.by_estimator.keys(), "m": self.by_estimator.values()}
        )
        if self.given_z is None:
            return frame
        f = (self.given_z - frame["m"]).where(frame["m"] <= self.given_z)
        return frame.assign(f=f, e=f / self.given_z)


def natural_mortality(
    *,
    linf: float | None = None,
    k: float | None = None,
    temperature: float | None = None,
    z: float | None = None,
    estimator: str = "pauly_length",
    winf: float | None = None,
    age_max: float | None = None,
    age_maturity: float | None = None,
    weight: float | None = None,
    length_unit: str = "cm",
    schooling: bool = False,
    coefficients: str = "book",
    surface_factor: float = 1.0,
) -> NaturalMortalityEstimate:
    """Natural mortality M (per year) by every estimator that the inputs allow.

    `estimator` is the one that gives `m` and, with the total mortality `z` (per year), F and E:

    - "pauly_length" needs `linf` (total length, in the `length_unit` "cm" or "mm"), the growth
      constant `k` (per year) and the water's mean `temperature` (°C).
    - "pauly_weight" needs the asymptotic weight `winf` (g), `k` and `temperature`.
    - "then_growth" needs `linf` and `k`.
    - "then_longevity" and "hoenig" need the oldest age, `age_max` (years).
    - "rikhter_efanov" needs the age at which half are mature, `age_maturity` (years).
    - "lorenzen" needs the `weight` (g) of the fish for which M is wanted.

    `schooling` multiplies Pauly's estimates by 0.8. `coefficients` picks the temperature exponents
    of the "book", or the "alternative" 0.4634 and 0.4627. `surface_factor`, the exponent D (no
    unit) with which K was fitted, must be 1. The table `estimators` has the columns estimator and m
    and, with `z`, f and e.

    Pauly 1984, ICLARM Studies and Reviews 8, chapter 5 and program FB 15; Then et al. 2015; Hoenig
    1983; Rikhter and Efanov 1976; Lorenzen 1996.
    """
    check_choice("estimator", estimator, *ESTIMATORS)
    check_choice("length_unit", length_unit, "cm", "mm")
    estimators = _BY_COEFFICIENTS[check_choice("coefficients", coefficients, *_EXPONENTS)]
    if terms.SURFACE_FACTOR.check(surface_factor) != 1:
        raise InputError(
            f"The surface factor is {surface_factor:g}, but these equations need the K of the "
            "ordinary growth curve. Fit growth again with a surface factor of 1."
        )
    z = terms.Z.check_optional(z)
    entered = zip(_INPUTS, (linf, k, temperature, winf, age_max, age_maturity, weight), strict=True)
    given = {term.name: term.check(value) for term, value in entered if value is not None}
    if length_unit == "mm" and "linf" in given:
        given["linf"] /= 10
    needs = estimators[estimator].needs
    if missing := [term.mention for term in _INPUTS if term.name in set(needs) - set(given)]:
        raise InputError(
            f"The estimator {estimator} needs {listed(missing)}. Enter what is missing, or choose "
            "another estimator."
        )

    found, absent = _evaluate(estimators, given, schooling)
    if estimator not in found:
        raise InputError(absent[f"m_{estimator}"])
    m = found[estimator]
    notes = tuple(dict.fromkeys(absent.values()))
    warnings = _cautions(given, found, length_unit)
    split: dict[str, Any] = {"f": None, "e": None}
    if z is not None and m > z:
        reason = m_above_z(m, z)
        absent |= dict.fromkeys(split, reason)
        warnings.append(reason)
    elif z is not None:
        split = {"f": z - m, "e": 1 - m / z}
    split |= {f"m_{name}": found.get(name) for name in estimators}
    return NaturalMortalityEstimate(
        m=m,
        m_over_k=m / given["k"] if "k" in given else None,
        **split,
        by_estimator=found,
        given_z=z,
        warnings=tuple(warnings),
        notes=notes,
        absent=absent,
    )


def _evaluate(
    estimators: Mapping[str, Estimator], given: Mapping[str, float], schooling: bool
) -> tuple[dict[str, float], dict[str, str]]:
    found, absent = {}, {}
    for name, (_, needs, formula) in estimators.items():
        if not set(needs) <= set(given):
            continue
        by_pauly = "temperature" in needs
        if by_pauly and given["temperature"] < COLDEST:
            absent[f"m_{name}"] = (
                f"The temperature is {given['temperature']:g} °C. Below {COLDEST:g} °C Pauly's "
                "equations need a correction that is not available here; use another estimator, "
                "such as then_growth."
            )
        elif (m := formula(*(given[need] for need in needs))) <= 0:
            absent[f"m_{name}"] = "Rikhter-Efanov gives no positive M for so late a maturity."
        else:
            found[name] = m * SCHOOLING_FACTOR if schooling and by_pauly else m
    return found, absent


def _cautions(given: Mapping[str, float], found: Mapping[str, float], unit: str) -> list[str]:
    cautions: list[str] = []
    linf, winf = given.get("linf"), given.get("winf")
    if linf is not None:
        # K L∞² above 15,000 cm²/yr is growth that only large, fast fish such as tunas reach.
        if unit == "cm" and (linf > 200 or given.get("k", 0) * linf**2 > 15_000):
            text = (
                f"L∞ is taken as {linf:g} cm: a very large or fast-growing fish. If it is in mm, "
                "set the length unit, or M is about half of what it should be."
            )
            cautions.append(Caution("length_unit", text))
        elif linf < 3:
            text = f"L∞ is taken as {linf:g} cm: a tiny fish. Check its unit."
            cautions.append(Caution("length_unit", text))
        if winf is not None and not 0.0003 < winf / linf**3 < 0.1:
            text = f"A fish of {linf:g} cm is unlikely to weigh {winf:g} g. Check the units of L∞ and W∞."
            cautions.append(Caution("weight_unit", text))
    cautions += implausible(terms.K, given.get("k"), "that K is per year")
    lowest, highest = min(found.values()), max(found.values())
    if highest > 2 * lowest:
        text = (
            f"The estimators disagree by more than a factor of two ({lowest:.3g} to {highest:.3g}). "
            "Try both ends in whatever uses M."
        )
        cautions.append(Caution("estimators_disagree", text))
    return cautions
