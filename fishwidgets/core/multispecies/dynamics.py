"""Two fished populations through time: competitors, or a prey and its predator."""

import math
import warnings
from dataclasses import dataclass
from typing import Annotated, ClassVar

import numpy as np
import pandas as pd
from scipy.integrate import ODEintWarning, odeint

from .. import glossary as terms
from ..arrays import Floats, floats
from ..doubt import Caution
from ..errors import InputError
from ..results import Result, table
from ..terms import Term, check_choice

_RATE = Term("", "", "/yr", above=0, at_most=50, span=(0.05, 2))
_EFFECT = Term("", "", "", above=0)
R1 = _RATE.but(
    name="r1",
    label="r₁",
    help="Intrinsic rate of increase of species 1, the prey.",
    words="Growth of species 1,",
)
R2 = _RATE.but(
    name="r2",
    label="r₂",
    help="Intrinsic rate of increase of species 2.",
    words="Growth of species 2,",
)
G = _RATE.but(
    name="g",
    label="g",
    help="Rate at which the predator declines with no prey.",
    words="Unfed predator's decline,",
)
A1 = _EFFECT.but(
    name="a1",
    label="a₁",
    help="How much one prey slows the increase of prey.",
    words="Crowding of prey,",
)
A2 = _EFFECT.but(
    name="a2",
    label="a₂",
    help="How much one predator slows that of predators.",
    words="Crowding of predators,",
)
M1 = _EFFECT.but(
    name="m1",
    label="m₁",
    help="How strongly species 1 suffers from crowding.",
    words="Harm of crowding to 1,",
)
M2 = _EFFECT.but(
    name="m2",
    label="m₂",
    help="How strongly species 2 suffers from crowding.",
    words="Harm of crowding to 2,",
)
C1 = _EFFECT.but(
    name="c1",
    label="c₁",
    help="Death rate of prey per predator; in competition, crowding by one of species 1.",
    words="Predation or crowding,",
)
C2 = _EFFECT.but(
    name="c2",
    label="c₂",
    help="Increase of predators per prey; in competition, crowding by one of species 2.",
    words="Food gain or crowding,",
)
N1 = Term(
    "n1", "Species 1 at the start", "", "Abundance of species 1 at time zero, in any unit.", above=0
)
N2 = Term(
    "n2", "Species 2 at the start", "", "Abundance of species 2 at time zero, in any unit.", above=0
)
F1 = terms.F.but(
    name="f1",
    label="F₁",
    help="Fishing mortality of species 1.",
    span=(0, 1.5),
    words="Fishing on species 1,",
)
F2 = terms.F.but(
    name="f2",
    label="F₂",
    help="Fishing mortality of species 2.",
    span=(0, 1.5),
    words="Fishing on species 2,",
)
YEARS = Term("years", "Years", "yr", "How long to run.", at_least=0.01, at_most=1000, span=(5, 100))
N1_STEADY = Term(
    "n1_equilibrium", "Species 1 in the long run", "", "Long-run mean abundance of species 1."
)
N2_STEADY = Term(
    "n2_equilibrium", "Species 2 in the long run", "", "Long-run mean abundance of species 2."
)
YIELD1 = Term(
    "yield1", "Yield of species 1", "/yr", "F₁ times the equilibrium abundance of species 1."
)
YIELD2 = Term(
    "yield2", "Yield of species 2", "/yr", "F₂ times the equilibrium abundance of species 2."
)
PERIOD = Term("period", "Shortest cycle", "yr", "Period of small cycles; wide ones take longer.")
N1_FINAL = Term(
    "n1_final", "Species 1 at the end", "", "Abundance of species 1 at the end of the run."
)
N2_FINAL = Term(
    "n2_final", "Species 2 at the end", "", "Abundance of species 2 at the end of the run."
)

COEFFICIENTS = {"lotka_volterra": (G,), "larkin": (R2, A1, A2), "competition": (R2, M1, M2)}
_MOST_TURNS = 2000
_NEARLY_GONE = 1e-6


@dataclass(frozen=True)
class Trajectories(Result):
    """All three models are dN/dt = N (`increase` + `effects` @ N), with fishing in `increase`."""

    suspects: ClassVar[str] = "the rates, which are per year"

    n1_equilibrium: Annotated[float | None, N1_STEADY]
    n2_equilibrium: Annotated[float | None, N2_STEADY]
    yield1: Annotated[float | None, YIELD1]
    yield2: Annotated[float | None, YIELD2]
    period: Annotated[float | None, PERIOD]
    n1_final: Annotated[float, N1_FINAL]
    n2_final: Annotated[float, N2_FINAL]
    time: Floats
    abundance: Floats
    fishing: Floats
    increase: Floats
    effects: Floats

    @table("Abundance and yield through time")
    def trajectory(self) -> pd.DataFrame:
        (n1, n2), (f1, f2) = self.abundance, self.fishing
        return pd.DataFrame(
            {"time": self.time, "n1": n1, "n2": n2, "yield1": f1 * n1, "yield2": f2 * n2}
        )


def predator_prey(
    *,
    model: str = "lotka_volterra",
    r1: float,
    c1: float,
    c2: float,
    n1: float,
    n2: float,
    g: float | None = None,
    r2: float | None = None,
    a1: float | None = None,
    a2: float | None = None,
    m1: float | None = None,
    m2: float | None = None,
    f1: float = 0.0,
    f2: float = 0.0,
    years: float = 40.0,
) -> Trajectories:
    """Two populations followed for `years` years, under the fishing mortalities `f1` and `f2`.

    Species 1 is the prey. `n1` and `n2` are the starting abundances, in any unit, and `r1` and `r2`
    the intrinsic rates of increase. Rates are per year, and all constants are positive. `model` is:

    - "lotka_volterra": each predator kills prey at the rate `c1`, and the predators increase by `c2`
      per prey. With no prey they decline at the rate `g`.
    - "larkin": the same, but with `r2` for `g`, and each animal slows the increase of its own kind:
      by `a1` for prey, and `a2` for predators.
    - "competition": each animal of species 1 adds `c1` to the crowding, and each of species 2 `c2`.
      Crowding slows their increase by `m1` and `m2` times as much.

    Pauly 1984, ICLARM Studies and Reviews 8, chapter 12.
    """
    check_choice("model", model, *COEFFICIENTS)
    r1, c1, c2, years = R1.check(r1), C1.check(c1), C2.check(c2), YEARS.check(years)
    start, fishing = floats([N1.check(n1), N2.check(n2)]), floats([F1.check(f1), F2.check(f2)])
    given = {"g": g, "r2": r2, "a1": a1, "a2": a2, "m1": m1, "m2": m2}
    rate, *pair = (term.check(given[term.name]) for term in COEFFICIENTS[model])
    increase = floats([r1, -rate if model == "lotka_volterra" else rate]) - fishing
    if model == "competition":
        effects = -np.outer(pair, [c1, c2])
        steady = _winner(increase, effects)
    else:
        crowding = pair or [0.0, 0.0]
        effects = floats([[-crowding[0], -c1], [c2, -crowding[1]]])
        steady = _balance(increase, effects)

    time, abundance = _integrate(increase, effects, start, years)
    cautions, absent = [], {}
    if steady is None:
        absent = dict.fromkeys(
            ("n1_equilibrium", "n2_equilibrium", "yield1", "yield2"),
            "The system is neutral here: where it comes to rest depends on where it starts.",
        )
    elif (dips := (steady > 0) & (abundance.min(axis=1) < _NEARLY_GONE * steady)).any():
        cautions.append(
            Caution(
                "nearly_extinct",
                f"Species {dips.argmax() + 1} falls below a millionth of its equilibrium. The equations "
                "let it recover; a real population would be gone.",
            )
        )
    cycles = model == "lotka_volterra" and increase[0] > 0
    return Trajectories(
        n1_equilibrium=None if steady is None else steady[0],
        n2_equilibrium=None if steady is None else steady[1],
        yield1=None if steady is None else fishing[0] * steady[0],
        yield2=None if steady is None else fishing[1] * steady[1],
        period=2 * math.pi / math.sqrt(-increase.prod()) if cycles else None,
        n1_final=abundance[0, -1],
        n2_final=abundance[1, -1],
        time=time,
        abundance=abundance,
        fishing=fishing,
        increase=increase,
        effects=effects,
        warnings=tuple(cautions),
        absent=absent,
    )


def _winner(increase: Floats, effects: Floats) -> Floats | None:
    """The competitor that can still increase under more crowding excludes the other."""
    tolerance = increase / -effects[:, 0]
    if tolerance.max() <= 0:
        return np.zeros(2)
    if math.isclose(*tolerance, rel_tol=1e-9):
        return None
    return np.where(tolerance == tolerance.max(), increase / -effects.diagonal(), 0.0)


def _balance(increase: Floats, effects: Floats) -> Floats | None:
    """Where prey and predator settle, or the point that they circle."""
    (r1, r2), ((a1, c1), (c2, a2)) = increase, np.abs(effects)
    if a1 == 0 and r1 == 0:
        return None
    both = floats([r1 * a2 - c1 * r2, a1 * r2 + c2 * r1]) / (a1 * a2 + c1 * c2)
    if (both > 0).all():
        return both
    if both[0] <= 0 < r2:
        return floats([0, r2 / a2])
    return floats([r1 / a1 if r1 > 0 else 0, 0])


def _integrate(
    increase: Floats, effects: Floats, start: Floats, years: float
) -> tuple[Floats, Floats]:
    (r1, r2), ((a11, a12), (a21, a22)) = increase.tolist(), effects.tolist()

    # In logarithms, abundance stays positive and keeps its precision through a deep trough.
    def change(logs: Floats, _: float) -> tuple[float, float]:
        n1, n2 = math.exp(min(logs[0], 300)), math.exp(min(logs[1], 300))
        return r1 + a11 * n1 + a12 * n2, r2 + a21 * n1 + a22 * n2

    too_fast = InputError(
        f"These populations change too fast to follow for {years:g} years. Shorten the run, or "
        "check that the constants suit the unit of the starting abundances."
    )
    turns = years * max(abs(r1), abs(r2))
    if turns > _MOST_TURNS:
        raise too_fast
    time = np.linspace(0, years, 400 * math.ceil(turns / 50 + 1e-9) + 1)
    with warnings.catch_warnings(action="error", category=ODEintWarning):
        try:
            logs = odeint(change, np.log(start), time, rtol=1e-10, atol=1e-10, mxstep=2000)
        except ODEintWarning:
            raise too_fast from None
    return time, np.exp(logs.T)
