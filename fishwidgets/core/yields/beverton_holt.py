"""Beverton and Holt's yield per recruit from a growth curve, with knife-edge selection by age."""

from dataclasses import dataclass
from functools import cached_property
from typing import Annotated

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from .. import glossary as terms
from ..arrays import Floats, floats
from ..doubt import Caution, implausible
from ..errors import InputError
from ..reference_points import peak, value_at
from ..results import table
from ..terms import Term, check_choice
from .cohort import biomass_between
from .per_recruit import PRESENT_F, M, PerRecruit, reference_points

K = terms.K.but(at_least=0.001)
B = terms.B.but(at_least=0.5)
AGE_AT_CAPTURE = Term(
    "age_at_capture",
    "Age at capture",
    "yr",
    "Mean age at first capture: the gear keeps all older fish and no younger ones.",
    at_least=-100,
    at_most=500,
)
AGE_AT_RECRUITMENT = AGE_AT_CAPTURE.but(
    name="age_at_recruitment",
    label="Age at recruitment",
    help="The age at which recruits are counted; t₀ if not set. It scales yield, and moves no F.",
)
LAST_AGE = AGE_AT_CAPTURE.but(
    name="last_age",
    label="Last age",
    help="Older fish add no yield. If not set, there is no limit.",
)
SHARE_AGE = AGE_AT_CAPTURE.but(
    name="share_age",
    label="Old fish from age",
    help="Reports the share of the exploitable biomass that is at least this old: mature, say.",
)
E_AT_F01 = Term(
    "e_at_f01", "Exploitation at F0.1", "", "F0.1/(F0.1 + M). It is lower than FiSAT's E0.1."
)
YIELD_AT_CAPTURE = Term(
    "yield_per_fish_at_capture",
    "Yield per catchable fish",
    "{weight}",
    "Yield at the present F per fish that reaches the age at capture.",
)
BEST_AGE = Term(
    "best_age_at_capture", "Best capture age", "yr", "The age at capture that suits the present F."
)
SHARE = Term(
    "share_above",
    "Share of old fish",
    "",
    "Share of exploitable biomass past the chosen age, at F.",
)
UNFISHED_SHARE = Term(
    "unfished_share_above", "Share of old fish if unfished", "", "The same with no fishing."
)
_HIGHEST_F = 100.0


@dataclass(frozen=True)
class Recruit:
    """The life of one recruit. `rate` and `power` are those of `cohort.biomass_between`."""

    winf: float
    rate: float
    power: float
    t0: float
    m: float
    recruited: float
    last_age: float

    def biomass(self, f: ArrayLike, age_at_capture: ArrayLike) -> Floats:
        """Mean biomass of the fish past the age at capture."""
        age, z = floats(age_at_capture), floats(f) + self.m
        lived = biomass_between(z, age - self.t0, self.last_age - self.t0, self.rate, self.power)
        return self.winf * np.exp(-self.m * (age - self.recruited)) * lived

    def share_above(self, age: float, f: ArrayLike, age_at_capture: float) -> Floats:
        escaped = np.exp(-floats(f) * (age - age_at_capture))
        return escaped * self.biomass(f, age) / self.biomass(f, age_at_capture)

    @property
    def first_age(self) -> float:
        return max(self.recruited, self.t0)

    @property
    def heaviest_age(self) -> float:
        """When an unfished cohort weighs the most. No later capture can be best."""
        age = self.t0 + np.log1p(self.power * self.rate / self.m) / self.rate
        return float(min(age, self.last_age))


@dataclass(frozen=True)
class YieldCurve(PerRecruit):
    e_at_f01: Annotated[float | None, E_AT_F01]
    yield_per_fish_at_capture: Annotated[float | None, YIELD_AT_CAPTURE]
    best_age_at_capture: Annotated[float | None, BEST_AGE]
    share_above: Annotated[float | None, SHARE]
    unfished_share_above: Annotated[float | None, UNFISHED_SHARE]
    recruit: Recruit
    age_at_capture: float
    share_age: float | None

    @cached_property
    def grid(self) -> tuple[Floats, Floats]:
        """The values of F and of the age at capture over which isopleths are drawn."""
        first = self.recruit.first_age
        span = max(1.5 * (self.recruit.heaviest_age - first), 1.1 * (self.age_at_capture - first))
        last = min(first + (span or 1 / self.recruit.m), self.recruit.last_age)
        return self.highest_f * np.linspace(0, 1, 41) ** 2, np.linspace(first, last, 31)

    @cached_property
    def yield_surface(self) -> Floats:
        """A row for each age of `grid`, a column for each F."""
        f, ages = self.grid
        return f * self.recruit.biomass(f, ages[:, None])

    @table("Yield and biomass against F")
    def curve(self) -> pd.DataFrame:
        f = np.round(np.linspace(0, self.highest_f, 101), 12)
        columns = {
            "f": f,
            "yield_per_recruit": self.yield_at(f),
            "biomass_per_recruit": self.exploitable_biomass(f),
            "biomass_ratio": self.biomass_ratio_at(f),
        }
        if self.share_age is not None:
            columns["share_above"] = self.recruit.share_above(
                self.share_age, f, self.age_at_capture
            )
        return pd.DataFrame(columns)

    @table("Isopleths")
    def isopleths(self) -> pd.DataFrame:
        f, ages = np.meshgrid(*self.grid)
        return pd.DataFrame(
            {
                "age_at_capture": ages.ravel(),
                "f": f.ravel(),
                "yield_per_recruit": self.yield_surface.ravel(),
            }
        )


def yield_per_recruit(
    *,
    winf: float,
    k: float,
    m: float,
    age_at_capture: float,
    t0: float = 0.0,
    age_at_recruitment: float | None = None,
    f: float | None = None,
    last_age: float | None = None,
    b: float = 3.0,
    surface_factor: float = 1.0,
    weight_rate: str = "book",
    share_age: float | None = None,
) -> YieldCurve:
    """Yield per recruit against F, in the unit of `winf`, with Fmax and F0.1.

    `winf` is the asymptotic weight, `k` the growth constant and `t0` the age at size zero. `m` is
    natural mortality, and `f` the present fishing mortality. Rates are per year, and ages in years.
    Recruits are counted at `age_at_recruitment`, or at `t0`, and are fished from `age_at_capture`
    to `last_age`, or for ever. `share_age` asks for the share of the exploitable biomass that is at
    least that old.

    `b` is the exponent of weight on length, and `surface_factor` Pauly's D; neither has a unit.
    `weight_rate` matters only if b is not 3. Weight grows at the rate of "length", K D, or at
    3 K D / b for "pauly"; "book" takes the first if D is 1, and otherwise the second.

    Beverton and Holt 1957; Jones 1957; Pauly 1984, chapter 8.
    """
    winf, k, t0, m = terms.WINF.check(winf), K.check(k), terms.T0.check(t0), M.check(m)
    b, d = B.check(b), terms.SURFACE_FACTOR.check(surface_factor)
    f, captured = PRESENT_F.check_optional(f), AGE_AT_CAPTURE.check(age_at_capture)
    recruited = t0 if age_at_recruitment is None else AGE_AT_RECRUITMENT.check(age_at_recruitment)
    last = np.inf if last_age is None else LAST_AGE.check(last_age)
    share_age = SHARE_AGE.check_optional(share_age)
    check_choice("weight_rate", weight_rate, "book", "length", "pauly")
    _check_order(t0, recruited, captured, share_age, last)

    as_pauly = weight_rate == "pauly" or (weight_rate == "book" and d != 1)
    recruit = Recruit(winf, k * d * (3 / b if as_pauly else 1), b / d, t0, m, recruited, last)
    if not recruit.biomass(0, captured) > 1e-30 * winf:
        raise InputError(
            f"With M = {m:g} and K = {k:g}, next to no weight of fish lives past the age at "
            f"capture ({captured:g}). Check that ages are in years, and rates per year."
        )
    warnings = implausible(terms.K, k, "that K is per year")
    warnings += implausible(terms.M, m, "that M is per year")
    notes: list[str] = []
    absent: dict[str, str] = {}
    if weight_rate == "book" and as_pauly and b != 3:
        notes.append(
            "As in Pauly's book, weight grows at the rate 3KD/b. For a K from a growth fit, "
            "which assumes KD, set the weight rate to that of length."
        )
    if not 0.1 <= m / (k * d) <= 10:
        warnings.append(
            Caution(
                "unusual_m_over_k",
                f"M is {m / (k * d):.3g} times the growth rate, which is unusual. Check both.",
            )
        )
    points = reference_points(
        lambda rates: recruit.biomass(rates, captured), f, _HIGHEST_F, warnings, notes, absent
    )

    def share_at(rate: float | None) -> float | None:
        if share_age is None:
            return None
        return value_at(lambda rates: recruit.share_above(share_age, rates, captured), rate)

    f_01, present = points["f_01"], points["yield_per_recruit"]
    return YieldCurve(
        **points,
        e_at_f01=None if f_01 is None else f_01 / (f_01 + m),
        yield_per_fish_at_capture=present and present * np.exp(m * (captured - recruited)),
        best_age_at_capture=_best_age(recruit, f) if f else None,
        share_above=share_at(f),
        unfished_share_above=share_at(0),
        recruit=recruit,
        age_at_capture=captured,
        share_age=share_age,
        warnings=tuple(warnings),
        notes=tuple(notes),
        absent=absent,
    )


def _check_order(
    t0: float, recruited: float, captured: float, share_age: float | None, last: float
) -> None:
    start = f"{AGE_AT_CAPTURE.mention} is {captured:g}, but must"
    if captured < t0:
        raise InputError(f"{start} be at least t₀ ({t0:g}): younger fish have no weight.")
    if captured < recruited:
        raise InputError(
            f"{start} be at least the age at recruitment ({recruited:g}): fish cannot be caught "
            "before they recruit."
        )
    if captured >= last:
        raise InputError(f"{start} be below the last age ({last:g}), or no fish are caught.")
    if share_age is not None and not captured <= share_age <= last:
        raise InputError(
            f"{SHARE_AGE.mention} is {share_age:g}, but must lie between the age at capture "
            f"({captured:g}) and the last age, if there is one."
        )


def _best_age(recruit: Recruit, f: float) -> float:
    first, last = recruit.first_age, recruit.heaviest_age
    best = peak(lambda ages: recruit.biomass(f, ages), first, last) if last > first else None
    return first if best is None else best
