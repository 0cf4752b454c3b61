"""Length-structured VPA and Jones' length cohort analysis."""

from dataclasses import dataclass
from functools import cached_property
from typing import Annotated, ClassVar

import numpy as np
import pandas as pd

from .. import glossary as terms
from ..arrays import Floats, listed
from ..baranov import exact_f, numbers_from_catch, pope_f
from ..doubt import Caution, implausible
from ..errors import InputError
from ..lengths import LengthFrequency, as_length_frequency
from ..results import Result, table
from ..terms import Term, check_choice
from ..von_bertalanffy import age_at_length, length_at_age
from .terminal_values import TERMINAL_F_FACTORS

TERMINAL_F = terms.TERMINAL_F.but(
    help="F assumed for the last class, which holds all longer fish. All else is worked back from it."
)
TERMINAL_E = Term(
    "terminal_e",
    "Terminal exploitation E",
    "",
    "F/Z assumed for the last class, when only M/K is known.",
    above=0,
    below=1,
    span=(0.05, 0.95),
)
PLUS_LENGTH = Term(
    "plus_length",
    "Plus group from",
    "{length}",
    "The class that holds this length, and all longer ones, are pooled. If blank, the last class.",
    at_least=0,
)
RECRUITS = Term(
    "recruits", "Recruits", "", "Fish that reach the first class, in the unit of the catch."
)
MEAN_F = Term("mean_f", "Mean F", "/yr", "F weighted by the mean numbers in each class.")
HIGHEST_F = Term("highest_f", "Highest F", "/yr", "The largest F of any class.")
MEAN_E = terms.E.but(
    name="mean_e", label="Share caught", help="Share of the recruits that is caught."
)
MEAN_BIOMASS = Term(
    "mean_biomass", "Mean biomass", "", "Mean numbers in the sea times their weight, a L^b."
)
YIELD = Term("total_yield", "Yield", "", "Weight of the catch: numbers times a L^b.")

_LEAST_SHARE_OF_LINF = 0.4
_NODES, _NODE_WEIGHTS = np.polynomial.legendre.leggauss(32)


@dataclass(frozen=True)
class _Classes:
    """The last class is open. Rates are per year, or in units of K when K is unknown."""

    lower: Floats
    catch: Floats
    age: Floats
    m: float

    def work_back(self, terminal_f: Floats, solver: str) -> tuple[Floats, Floats]:
        """Numbers that reach each class, and its F, with a row for each terminal F."""
        n = np.empty((len(terminal_f), len(self.catch)))
        f = np.empty_like(n)
        n[:, -1] = numbers_from_catch(self.catch[-1], terminal_f, self.m, complete=True)
        f[:, -1] = terminal_f
        solve = exact_f if solver == "exact" else pope_f
        for i, duration in reversed(list(enumerate(np.diff(self.age)))):
            fishing = solve(self.catch[i], n[:, i + 1], self.m * duration)
            n[:, i] = n[:, i + 1] * np.exp(fishing + self.m * duration)
            if solver == "exact":
                f[:, i] = fishing / duration
            else:
                f[:, i] = self.m * self.catch[i] / (n[:, i] - n[:, i + 1] - self.catch[i])
        return n, f

    def mean_numbers(self, n: Floats, f: Floats) -> Floats:
        return (n - np.r_[n[1:], 0]) / (f + self.m)

    def ages_at_death(self, f: Floats) -> tuple[Floats, Floats]:
        """Ages in each class, and the weights that average over the fish that die in it."""
        z = (f + self.m)[:, None]
        passing = np.exp(-z * np.diff(self.age, append=np.inf)[:, None])
        # The fourth power crowds the nodes among the last survivors, whose ages run to infinity.
        position = (_NODES + 1) / 2
        alive = passing + (1 - passing) * position**4
        return self.age[:, None] - np.log(alive) / z, 2 * position**3 * _NODE_WEIGHTS


@dataclass(frozen=True)
class LengthCohort(Result):
    """`n` are the fish that reach each class. `f` is None when only M/K is known."""

    suspects: ClassVar[str] = "L∞ and its unit, K and the terminal F"

    recruits: Annotated[float, RECRUITS]
    mean_f: Annotated[float | None, MEAN_F]
    highest_f: Annotated[float | None, HIGHEST_F]
    mean_e: Annotated[float, MEAN_E]
    mean_biomass: Annotated[float | None, MEAN_BIOMASS]
    total_yield: Annotated[float | None, YIELD]
    plus_length: Annotated[float, PLUS_LENGTH]
    width: float
    n: Floats
    f: Floats | None
    e: Floats
    mean_weight: Floats | None
    solver: str
    _classes: _Classes
    _terminal_f: float

    @property
    def lower(self) -> Floats:
        return self._classes.lower

    @property
    def catch(self) -> Floats:
        return self._classes.catch

    @cached_property
    def trials(self) -> tuple[Floats, Floats]:
        """Numbers, and F (or E, if F is unknown), for each of TERMINAL_F_FACTORS."""
        n, f = self._classes.work_back(self._terminal_f * np.array(TERMINAL_F_FACTORS), self.solver)
        return n, f / (f + self._classes.m) if self.f is None else f

    @cached_property
    def f_at_length(self) -> pd.DataFrame | None:
        """For a yield model. Always the exact solution: only it gives the catches back."""
        if self.f is None:
            return None
        (n,), (f,) = self._classes.work_back(np.array([self._terminal_f]), "exact")
        return pd.DataFrame({"length_lower": self.lower, "f": f, "numbers": n, "catch": self.catch})

    @table("By length class; the last is a plus group")
    def classes(self) -> pd.DataFrame:
        columns = {"length_lower": self.lower, "catch": self.catch, "numbers": self.n, "e": self.e}
        if self.f is not None:
            mean_numbers = self._classes.mean_numbers(self.n, self.f)
            columns |= {
                "f": self.f,
                "z": self.f + self._classes.m,
                "relative_age": self._classes.age,
                "mean_numbers": mean_numbers,
            }
            if self.mean_weight is not None:
                columns["mean_biomass"] = mean_numbers * self.mean_weight
        if self.mean_weight is not None:
            columns |= {"mean_weight": self.mean_weight, "yield": self.catch * self.mean_weight}
        return pd.DataFrame(columns)

    @table("Convergence over a range of terminal F")
    def convergence(self) -> pd.DataFrame:
        n, rate = self.trials
        return pd.DataFrame(
            {
                "terminal_f_factor": np.repeat(TERMINAL_F_FACTORS, len(self.n)),
                "length_lower": np.tile(self.lower, len(n)),
                "numbers": n.ravel(),
                "e" if self.f is None else "f": rate.ravel(),
            }
        )


def length_vpa(
    data: LengthFrequency | pd.DataFrame,
    *,
    linf: float,
    k: float | None = None,
    m: float | None = None,
    terminal_f: float | None = None,
    m_over_k: float | None = None,
    terminal_e: float | None = None,
    solver: str = "exact",
    plus_length: float | None = None,
    a: float | None = None,
    b: float | None = None,
    surface_factor: float = 1.0,
) -> LengthCohort:
    """Numbers and fishing mortality by length, from a year's catch in numbers at length.

    `linf` is the asymptotic length, in the unit of the data, and `surface_factor` Pauly's D. Give
    the growth constant `k`, natural mortality `m` and the last class's `terminal_f` (per year); or
    else the ratios `m_over_k` and `terminal_e` (F/Z), which yield numbers and E but no F. `solver`
    is "exact", for the catch equation, or "jones", for his approximation.

    Samples are added together. The last class, or all from the one that holds the length
    `plus_length`, is a plus group. `a` and `b` of W = a L^b give biomass and yield, with weight
    integrated along the growth curve.

    `data` may be a DataFrame with `length_lower` or `length_mid`, `count` and optionally `date`, or
    in another layout of `LengthFrequency.from_frame`.

    Pauly 1984, ICLARM Studies and Reviews 8, chapter 7, programs FB 19 and FB 20.
    """
    data = as_length_frequency(data)
    linf, surface_factor = terms.LINF.check(linf), terms.SURFACE_FACTOR.check(surface_factor)
    a, b = terms.A.check_optional(a), terms.B.check_optional(b)
    check_choice("solver", solver, "exact", "jones")
    per_year = m_over_k is None
    k, m, terminal_f = _rates(k, m, terminal_f, m_over_k, terminal_e)
    lower, catch = _pooled(data, linf, PLUS_LENGTH.check_optional(plus_length))
    classes = _Classes(lower, catch, age_at_length(lower, linf, k, 0, surface_factor), m)
    natural_loss = m * (classes.age[-1] - classes.age[0])
    if natural_loss > 100:
        raise InputError(
            f"With M/K = {m / k:.3g} no fish would live to reach length {lower[-1]:g}. Check M and "
            "K, or start the plus group (plus_length) lower."
        )

    trial_n, trial_f = classes.work_back(terminal_f * np.array([1, 0.5, 2]), solver)
    n, f = trial_n[0], trial_f[0]
    mean_numbers = classes.mean_numbers(n, f)
    warnings = _far_below_linf(data, linf)
    if per_year:
        warnings += _implausible_rates(k, m, f)
    warnings += _cautions(classes, linf, trial_n)
    if solver == "jones":
        _, (exact,) = classes.work_back(np.array([terminal_f]), "exact")
        if (gap := np.abs(f[catch > 0] / exact[catch > 0] - 1).max()) > 0.05:
            warnings.append(
                Caution(
                    "approximation_poor",
                    f"Jones' approximation misses the exact F by up to {gap:.0%}, because fish stay "
                    "long in a class. Use the exact solver, or narrower classes.",
                )
            )

    absent, weight = {}, None
    if a is not None and b is not None:
        ages, shares = classes.ages_at_death(f)
        weight = a * length_at_age(ages, linf, k, 0, surface_factor) ** b @ shares
    elif a is not None or b is not None:
        absent["mean_biomass"] = "Weights need both a and b."
    if not per_year:
        absent["mean_f"] = "M/K alone gives numbers and E. F and biomass need M and K themselves."
    return LengthCohort(
        recruits=n[0],
        mean_f=catch.sum() / mean_numbers.sum() if per_year else None,
        highest_f=f.max() if per_year else None,
        mean_e=catch.sum() / n[0],
        mean_biomass=float(mean_numbers @ weight) if per_year and weight is not None else None,
        total_yield=None if weight is None else float(catch @ weight),
        plus_length=lower[-1],
        width=data.width,
        n=n,
        f=f if per_year else None,
        e=f / (f + m),
        mean_weight=weight,
        solver=solver,
        _classes=classes,
        _terminal_f=terminal_f,
        warnings=tuple(warnings),
        absent=absent,
    )


def _rates(
    k: float | None,
    m: float | None,
    terminal_f: float | None,
    m_over_k: float | None,
    terminal_e: float | None,
) -> tuple[float, float, float]:
    """K, M and terminal F. With M/K alone, time is counted in units of 1/K."""
    rates, ratios = [k, m, terminal_f], [m_over_k, terminal_e]
    if None not in rates and all(ratio is None for ratio in ratios):
        return terms.K.check(k), terms.M.check(m), TERMINAL_F.check(terminal_f)
    if None not in ratios and all(rate is None for rate in rates):
        ratio, e = terms.M_OVER_K.check(m_over_k), TERMINAL_E.check(terminal_e)
        return 1.0, ratio, ratio * e / (1 - e)
    raise InputError("Give either k, m and terminal_f, or m_over_k and terminal_e.")


def _pooled(data: LengthFrequency, linf: float, plus_length: float | None) -> tuple[Floats, Floats]:
    """Lower limits and catches, ending in the plus group."""
    count = len(data.lower) if plus_length is None else int((data.lower <= plus_length).sum())
    if count < 2:
        raise InputError(
            "At least one class is needed below the plus group. Start the plus group (plus_length) "
            f"at {data.upper[0]:g} or above."
        )
    lower, catch = data.lower[:count], np.r_[data.total[: count - 1], data.total[count - 1 :].sum()]
    if lower[-1] >= linf:
        past = listed([data.class_name(i) for i in np.flatnonzero(lower >= linf)])
        raise InputError(
            f"L∞ (linf) is {linf:g}, but classes start at or past it ({past}), and such lengths "
            f"have no age. Raise L∞ above {lower[-1]:g}, check that it is in the unit of the data, "
            "or start the plus group (plus_length) well below L∞."
        )
    if catch[-1] == 0:
        raise InputError(
            f"The terminal catch, from length {lower[-1]:g}, is zero, which says nothing about "
            "numbers. Start the plus group (plus_length) at or below the last class with a catch, "
            f"{lower[catch > 0][-1]:g}."
        )
    return lower, catch


def _far_below_linf(data: LengthFrequency, linf: float) -> list[str]:
    if data.longest >= _LEAST_SHARE_OF_LINF * linf:
        return []
    text = (
        f"The classes end at {data.longest:g}, only {data.longest / linf:.0%} of L∞ ({linf:g}). "
        "Check that L∞ (linf) is in the unit of the lengths."
    )
    return [Caution("linf_too_high", text)]


def _implausible_rates(k: float, m: float, f: Floats) -> list[str]:
    suspects = LengthCohort.suspects
    if f.argmax() == len(f) - 1:
        suspects = "the terminal F (terminal_f)"
    return [
        *implausible(terms.K, k, "that K is per year"),
        *implausible(terms.M, m, "that M is per year"),
        *implausible(terms.F, f.max(), suspects),
    ]


def _cautions(classes: _Classes, linf: float, trial_n: Floats) -> list[str]:
    cautions: list[str] = []
    if classes.lower[-1] > 0.9 * linf:
        cautions.append(
            Caution(
                "near_linf",
                f"The plus group starts at {classes.lower[-1] / linf:.0%} of L∞, where length says "
                "little about age. A small error in L∞ then moves every number: start the plus group "
                "(plus_length) lower.",
            )
        )
    if (moved := np.abs(trial_n[:, 0] / trial_n[0, 0] - 1).max()) > 0.1:
        cautions.append(
            Caution(
                "not_converged",
                f"The analysis has not converged: halving or doubling terminal F moves even the "
                f"recruits by {moved:.0%}. The results depend on what you assumed.",
            )
        )
    if classes.catch.sum() < 1e-3 * trial_n[0, 0]:
        cautions.append(
            Caution(
                "hardly_fished",
                "Under one recruit in a thousand is ever caught, so the numbers are almost wholly "
                "made of assumed natural deaths. Check M, K and L∞.",
            )
        )
    return cautions
