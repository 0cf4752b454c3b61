"""The coefficients of a moulting species, and Shotton's values for each lobster fishing area."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Any, NamedTuple

from .. import glossary as terms
from ..arrays import listed
from ..errors import InputError
from ..terms import Term, check_choice

_GROWTH = "Length in mm after a moult: a + b L if growth is linear, a L^b if it is a power."
_MOULT = "Yearly chance of moulting: a exp(b L), at most 1, with L in mm."
_MATURITY = "Share of females that are mature: 1 / (1 + exp(a − b L)), with L in mm."
_WEIGHT = "Weight in grams: a L^b, with L in mm."
_GROWERS = ("male", "immature", "mature")


def _pair(name: str, label: str, a: Term, b: Term) -> tuple[Term, Term]:
    return a.but(name=f"{name}_a", label=f"{label} a"), b.but(name=f"{name}_b", label=f"{label} b")


_GROWTH_AB = Term("", "", "", _GROWTH, span=(-5, 25)), Term("", "", "", _GROWTH, above=0, at_most=3)
_MOULT_AB = (
    Term("", "", "", _MOULT, at_least=0),
    Term("", "", "", _MOULT, at_least=-1, at_most=1, span=(-0.03, 0)),
)
_WEIGHT_AB = terms.A.but(help=_WEIGHT), terms.B.but(help=_WEIGHT)
SIZE = Term("", "", "mm", at_least=1, at_most=2000, whole=True)
COEFFICIENTS = {
    term.name: term
    for term in (
        terms.M.but(above=None, at_least=0, span=(0, 0.5)),
        Term(
            "season_days",
            "Season",
            "days",
            "Length of the open season, if its dates are not given.",
            at_least=1,
            at_most=365,
            whole=True,
            span=(1, 365),
        ),
        SIZE.but(
            name="start_size", label="Start size", help="Carapace length of the least recruit."
        ),
        SIZE.but(name="max_size", label="Last size", help="Animals that outgrow it are dropped."),
        Term(
            "max_age",
            "Last age",
            "yr",
            "Years that an animal stays in the model, from recruitment. Older ones are dropped.",
            at_least=1,
            at_most=60,
            whole=True,
            span=(2, 30),
        ),
        *_pair("growth_male", "Male growth", *_GROWTH_AB),
        *_pair("growth_immature", "Young female growth", *_GROWTH_AB),
        *_pair("growth_mature", "Adult female growth", *_GROWTH_AB),
        *_pair("moult_male", "Male moulting", *_MOULT_AB),
        *_pair("moult_female", "Female moulting", *_MOULT_AB),
        *_pair(
            "maturity",
            "Maturity",
            Term("", "", "", _MATURITY, span=(5, 30)),
            Term("", "", "", _MATURITY, at_least=0, span=(0.05, 0.3)),
        ),
        *_pair("weight_male", "Male weight", *_WEIGHT_AB),
        *_pair("weight_female", "Female weight", *_WEIGHT_AB),
    )
}


def _ab(**pairs: tuple[float, float]) -> dict[str, float]:
    return {
        f"{name}_{letter}": value
        for name, pair in pairs.items()
        for letter, value in zip("ab", pair, strict=True)
    }


def _growth(*pairs: tuple[float, float]) -> dict[str, float]:
    return _ab(**{f"growth_{who}": pair for who, pair in zip(_GROWERS, pairs, strict=True)})


def _run(start_size: int, max_size: int, max_age: int, days: int) -> dict[str, float]:
    return {"start_size": start_size, "max_size": max_size, "max_age": max_age, "season_days": days}


# Shotton 1989, sections 3.2 to 3.6 and Tables 3 and 4; the runs are those of Tables 5 to 7.
_EVERYWHERE = {"m": 0.1} | _ab(weight_male=(0.000566, 3.078), weight_female=(0.001525, 2.8612))
_MOULT_27 = _ab(moult_male=(3.77, -0.019), moult_female=(3.77, -0.019))
_MOULT_28 = _ab(moult_male=(2.59, -0.014), moult_female=(2.59, -0.014))
_MOULT_34 = _ab(moult_male=(1.76, -0.0084), moult_female=(1.95, -0.0097))
_LFA_34 = _MOULT_34 | _ab(maturity=(23.23, 0.214))
_OWN = {
    "27": _MOULT_27 | _ab(maturity=(21.8, 0.258)) | _run(70, 160, 5, 61),
    **dict.fromkeys(("28", "29", "30", "31"), _MOULT_28 | _ab(maturity=(10.4, 0.112))),
    "32": _MOULT_28,
    "33": _MOULT_34 | _ab(maturity=(14.23, 0.14)),
    "34": _LFA_34 | _run(81, 160, 5, 187),
    **dict.fromkeys(("35", "36", "38"), _LFA_34 | _run(81, 170, 8, 183)),
}
_FUNDY = ("35", "36", "38")
_OWN_GROWTH = {
    ("27", "linear"): _growth((-0.27, 1.15), (9.67, 1), (9.67, 1)),
    ("34", "linear"): _growth((10.10, 1.04), (9.60, 1.04), (18.0, 0.95)),
    **{(area, "power"): _growth((1.717, 0.912), (2.107, 0.864), (2.107, 0.864)) for area in _FUNDY},
}
AREAS = (*_OWN, "other")
_SUBJECTS = {"growth": "growth", "maturity": "maturity", "season": "season", "start": "start size"}
_MOST_SIZES = 400


@dataclass(frozen=True)
class Biology:
    """`values` are in the order of COEFFICIENTS, and are read by name: `biology["m"]`."""

    values: tuple[float, ...]
    power_growth: bool
    rolling_wave: bool

    def __getitem__(self, name: str) -> float:
        return dict(zip(COEFFICIENTS, self.values, strict=True))[name]

    def pair(self, name: str) -> tuple[float, float]:
        return self[f"{name}_a"], self[f"{name}_b"]


class _Source(NamedTuple):
    area: str
    values: Mapping[str, float]


def biology_of(
    area: int | str, moult: str, growth: str, entered: Mapping[str, Any]
) -> tuple[Biology, list[str]]:
    """The area's coefficients, overridden by those entered; and a note of any borrowed."""
    area = check_choice("area", str(area), *AREAS)
    check_choice("moult", moult, "proportional", "rolling_wave")
    check_choice("growth", growth, "area", "linear", "power")
    if unknown := [name for name in entered if name not in COEFFICIENTS]:
        raise InputError(f"There is no parameter {listed(unknown)}.")
    if growth == "area":
        growth = "power" if area in _FUNDY else "linear"
    values = {n: COEFFICIENTS[n].check(v) for n, v in entered.items() if v is not None}

    borrowed = []
    for source in _sources(area, growth):
        taken = {name: value for name, value in source.values.items() if name not in values}
        values |= taken
        if source.area != area and (subjects := _subjects(taken)):
            borrowed.append(f"{subjects} from LFA {source.area}")
    if missing := [name for name in COEFFICIENTS if name not in values]:
        raise InputError(
            f"Another species needs its own coefficients. Enter {listed(missing, most=30)}."
        )
    start, last = values["start_size"], values["max_size"]
    if not 0 < last - start <= _MOST_SIZES:
        raise InputError(
            f"The last size (max_size) is {last:g} mm, but must be above the start size "
            f"({start:g} mm), by at most {_MOST_SIZES} mm."
        )
    note = (
        f"Shotton's values for LFA {area} are incomplete, so this run borrows "
        f"{'; '.join(borrowed)}. Enter local values if you have them."
    )
    ordered = tuple(values[name] for name in COEFFICIENTS)
    biology = Biology(ordered, growth == "power", moult == "rolling_wave")
    return biology, [note] if borrowed else []


def _sources(area: str, growth: str) -> list[_Source]:
    """The area's own values, then those of the areas that fill its gaps."""
    if area == "other":
        return []
    lender = "35" if growth == "power" else "34"
    return [
        _Source(area, _EVERYWHERE | _OWN[area] | _OWN_GROWTH.get((area, growth), {})),
        _Source("31", _OWN["31"]),
        _Source(lender, _OWN_GROWTH[lender, growth] | _OWN[lender]),
    ]


def _subjects(names: Iterable[str]) -> str:
    stems = {name.split("_")[0] for name in names}
    return listed(words for stem, words in _SUBJECTS.items() if stem in stems)
