"""Doubleday's iterative solution of the catch equation, beside the exact root."""

import math
from dataclasses import dataclass
from functools import cached_property
from typing import Annotated, ClassVar, NamedTuple

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from ..arrays import Floats, OneOrMany, floats, listed
from ..baranov import fraction_caught
from ..catches import CatchAtAge, Cohort, as_catches
from ..doubt import Caution
from ..errors import InputError
from ..results import Result, table
from ..terms import Term, check_choice
from .virtual_population import RECRUITS, VirtualPopulation, vpa

FIRST_GUESS = Term(
    "first_guess",
    "First guess of F",
    "/{step}",
    "One of the two values of F that the iteration starts from.",
    above=0,
    at_most=20,
    span=(0.01, 3),
)
SECOND_GUESS = FIRST_GUESS.but(name="second_guess", label="Second guess of F")
MEAN_F = Term("mean_f", "Mean F", "/{step}", "Mean of F over the life of the cohort.")
MOST_ITERATIONS = Term(
    "most_iterations", "Most iterations", "", "The most that any one catch needed.", whole=True
)
LARGEST_ERROR = Term(
    "largest_error",
    "Largest error in F",
    "%",
    "The furthest that a converged iteration stopped from the exact F.",
)

TOLERANCES = {"ratio": 1e-4, "root": 1e-5}
_ITERATION_LIMIT = 200
_IN_PLACE_OF_NEGATIVE = 0.001
_RUNAWAY_F = 500
FIGURE_M = (0.0, 0.2, 0.4, 0.6, 0.8, 1.0)
FIGURE_HIGHEST_F = 1.5


def root_of_ratio(f: ArrayLike, m: float) -> Floats:
    """The square root of catch over survivors, which is nearly linear in F."""
    return np.sqrt(fraction_caught(f, m) * np.exp(floats(f) + m))


class Iteration(NamedTuple):
    """Each estimate of F, and the two earlier values that it was interpolated from."""

    estimates: list[float]
    pairs: list[tuple[float, float]]
    converged: bool

    @property
    def rounds(self) -> int:
        """A round that breaks down counts, though it gives no estimate."""
        rounds = len(self.estimates) if self.converged else len(self.estimates) + 1
        return min(rounds, _ITERATION_LIMIT)


def iterate(
    ratio: float, m: float, guesses: tuple[float, float] = (0.3, 1.3), stop_on: str = "ratio"
) -> Iteration:
    """Doubleday's search for the F at which catch over survivors is `ratio`."""
    target, power = math.sqrt(ratio), 2 if stop_on == "ratio" else 1
    stored = [(f, float(root_of_ratio(f, m))) for f in guesses]
    estimates: list[float] = []
    pairs: list[tuple[float, float]] = []
    while len(estimates) < _ITERATION_LIMIT:
        (f1, root1), (f2, root2) = stored
        if root1 == root2:
            break
        f = f1 + (target - root1) * (f2 - f1) / (root2 - root1)
        if f > _RUNAWAY_F:
            break
        f = _IN_PLACE_OF_NEGATIVE if f < 0 else f
        root = float(root_of_ratio(f, m))
        estimates.append(f)
        pairs.append((f1, f2))
        if abs(root**power - target**power) < TOLERANCES[stop_on]:
            return Iteration(estimates, pairs, True)
        stored[0 if abs(f - f1) > abs(f - f2) else 1] = (f, root)
    return Iteration(estimates, pairs, False)


@dataclass(frozen=True)
class SolvedCohort(Result):
    """`stock` is the exact solution. `searches` has the iteration of each catch that needs one."""

    suspects: ClassVar[str] = "the catches, M and the terminal F"

    recruits: Annotated[float, RECRUITS]
    mean_f: Annotated[float, MEAN_F]
    most_iterations: Annotated[int | None, MOST_ITERATIONS]
    largest_error: Annotated[float | None, LARGEST_ERROR]
    data: Cohort
    stock: VirtualPopulation
    searches: dict[int, Iteration]

    @cached_property
    def ratio(self) -> Floats:
        """Catch over survivors; NaN for the last catch, whose F is assumed."""
        return np.r_[self.data.catch[:-1] / self.stock.total_numbers[1:], np.nan]

    @property
    def _time_name(self) -> str:
        return "year" if self.data.calendar else "age"

    @table("The cohort: exact F and numbers, beside Doubleday's F")
    def cohort(self) -> pd.DataFrame:
        iterated, counts = np.full((2, len(self.ratio)), np.nan)
        for i, search in self.searches.items():
            counts[i] = search.rounds
            iterated[i] = search.estimates[-1] if search.converged else np.nan
        return pd.DataFrame(
            {
                self._time_name: self.data.times,
                "catch": self.data.catch,
                "numbers": self.stock.total_numbers,
                "f": self.stock.weighted_f,
                "catch_over_survivors": self.ratio,
                "f_iterated": iterated,
                "iterations": counts,
            }
        )

    @table("Every iteration")
    def iterations(self) -> pd.DataFrame:
        rows = [
            (self.data.times[i], number + 1, *search.pairs[number], f, f - self.stock.weighted_f[i])
            for i, search in self.searches.items()
            for number, f in enumerate(search.estimates)
        ]
        columns = [self._time_name, "iteration", "from_f1", "from_f2", "f", "error"]
        return pd.DataFrame(rows, columns=columns)

    @table("Doubleday's Figure 1: the root of catch over survivors, for several M")
    def root_curves(self) -> pd.DataFrame:
        f = np.linspace(0, FIGURE_HIGHEST_F, 31).round(2)
        curves = [
            pd.DataFrame({"m": m, "f": f, "root_of_ratio": root_of_ratio(f, m)}) for m in FIGURE_M
        ]
        return pd.concat(curves, ignore_index=True)


def catch_equation(
    data: Cohort | CatchAtAge | pd.DataFrame,
    *,
    m: OneOrMany,
    terminal_f: float,
    fishing_complete: bool = False,
    first_guess: float = 0.3,
    second_guess: float = 1.3,
    stop_on: str = "ratio",
) -> SolvedCohort:
    """F and numbers down one cohort, with Doubleday's iteration for each catch.

    Rates are per time step of the data. `m` is natural mortality, one value or one per age, and
    `terminal_f` the F assumed for the last catch. `fishing_complete` says that no fish survive it.

    The iteration starts from the values of F `first_guess` and `second_guess`. It stops, as
    `stop_on` says, when the "ratio" of catch to survivors is met within 1e-4 (his HP 9821A program)
    or its square "root" within 1e-5 (HP-65). It can fail at very low or high F, so the cohort is
    carried back on the exact root, and each iteration starts from exact survivors.

    `data` may be a DataFrame with `age` and a column for each year; with `age`, `year` and `catch`;
    or, for one cohort, with `catch` and `age` or `year`. See `catches.as_catches`.

    Doubleday 1975, ICNAF Res. Doc. 75/42.
    """
    data = as_catches(data)
    if not isinstance(data, Cohort):
        raise InputError(
            "The catch equation follows one cohort, but this table has ages by years. Give one "
            "column of catches by age, or use the virtual population analysis (vpa)."
        )
    guesses = FIRST_GUESS.check(first_guess), SECOND_GUESS.check(second_guess)
    check_choice("stop_on", stop_on, *TOLERANCES)
    if guesses[0] == guesses[1]:
        raise InputError(f"Both guesses of F are {guesses[0]:g}. A line needs two different ones.")
    if data.catch[-1] == 0:
        raise InputError(
            f"The terminal catch, at {data.times[-1]:g}, is zero, which says nothing about the "
            "size of the cohort. End the table at the last catch above zero."
        )
    stock = vpa(data, m=m, terminal_f=terminal_f, fishing_complete=fishing_complete)
    n, f = stock.total_numbers, stock.weighted_f
    searches = {
        i: iterate(data.catch[i] / n[i + 1], stock.m[i], guesses, stop_on)
        for i in range(len(n) - 1)
        if data.catch[i] > 0
    }
    converged = {i: search.estimates for i, search in searches.items() if search.converged}
    warnings = list(stock.warnings)
    if failed := [i for i in searches if i not in converged]:
        warnings.append(
            Caution(
                "iteration_failed",
                f"Doubleday's iteration does not converge at {listed(data.times[failed])}, where F is "
                f"{listed([f'{value:.3g}' for value in f[failed]])}. The exact F and numbers still hold.",
            )
        )
    reason = "No iteration converged." if searches else "Only the last catch is above zero."
    return SolvedCohort(
        recruits=n[0],
        mean_f=stock.mean_f,
        most_iterations=max(map(len, converged.values()), default=None),
        largest_error=max(
            (100 * abs(estimates[-1] / f[i] - 1) for i, estimates in converged.items()),
            default=None,
        ),
        data=data,
        stock=stock,
        searches=searches,
        warnings=tuple(warnings),
        notes=stock.notes,
        absent={} if converged else dict.fromkeys(("most_iterations", "largest_error"), reason),
    )
