"""Where each cohort of a VPA ends, and the numbers that follow from the F assumed there."""

from typing import NamedTuple

import numpy as np

from .. import glossary as terms
from ..arrays import Floats, OneOrMany, listed
from ..baranov import numbers_from_catch
from ..catches import CatchAtAge, Cohort
from ..doubt import Caution
from ..errors import InputError
from .back_calculation import back_calculate

TERMINAL_F = terms.TERMINAL_F.but(
    unit="/{step}",
    help="F assumed for the last year (or a cohort's last period). All else is worked back from it.",
)
OLDEST_F = TERMINAL_F.but(
    name="oldest_f",
    label="F at oldest age",
    help="F assumed for the oldest age in each year. If blank, the terminal F of that age.",
)
TERMINAL_F_FACTORS = (0.5, 0.75, 1.0, 1.5, 2.0)
AS_GIVEN = TERMINAL_F_FACTORS.index(1.0)


class Solution(NamedTuple):
    """`n` and `f` have a first axis for the TERMINAL_F_FACTORS."""

    n: Floats
    f: Floats
    warnings: list[str]
    notes: list[str]


def solve_cohort(
    data: Cohort, m: Floats, terminal_f: OneOrMany, complete: bool, solver: str
) -> Solution:
    if np.size(terminal_f) != 1:
        raise InputError(
            f"One cohort has a single terminal F, but {np.size(terminal_f)} are given."
        )
    start_f = TERMINAL_F.check(np.ravel(terminal_f)[0].item()) * np.array(TERMINAL_F_FACTORS)
    catch = np.repeat(data.catch[:, None], len(start_f), axis=1)
    ends = np.full(len(start_f), complete or data.plus_group)
    n, f = back_calculate(catch, np.broadcast_to(m[:, None], catch.shape), start_f, ends, solver)
    warnings: list[str] = []
    notes = []
    if data.plus_group and not complete:
        notes.append("The last age is a plus group, so fishing is taken as complete there.")
    if data.catch[-1] == 0:
        warnings.append(
            Caution(
                "zero_terminal_catch",
                "The terminal catch is zero, which says nothing about the size of the cohort. It is "
                f"worked back from its last catch above zero (at {data.times[data.catch > 0][-1]:g}), "
                "with the terminal F applied there and F = 0 afterwards.",
            )
        )
    return Solution(n.T, f.T, warnings, notes)


def solve_matrix(
    data: CatchAtAge,
    m: Floats,
    terminal_f: OneOrMany,
    oldest_f: OneOrMany | None,
    complete: bool,
    solver: str,
) -> Solution:
    """Numbers and F by terminal-F factor, age and year. `m` is by age and year."""
    pooled = data.plus_group and not complete
    ages, years = len(data.ages) - pooled, len(data.years)
    factors = np.array(TERMINAL_F_FACTORS)[:, None]
    last_year = TERMINAL_F.check_each(terminal_f, data.age_names, "age")
    warnings: list[str] = []
    notes = []
    if oldest_f is None:
        oldest = np.full(years, last_year[ages - 1])
        notes.append(
            f"No F at the oldest age (oldest_f) was given, so the terminal F of that age, "
            f"{oldest[0]:g}, is assumed for every year."
        )
    else:
        oldest = OLDEST_F.check_each(oldest_f, data.year_names, "year")
        if np.size(terminal_f) > 1 and not np.isclose(oldest[-1], last_year[ages - 1]):
            notes.append(
                f"For age {data.age_names[ages - 1]} in {data.year_names[-1]}, the F at the oldest "
                f"age ({oldest[-1]:g}) is used, not the terminal F ({last_year[ages - 1]:g})."
            )

    # Shear the matrix so that each cohort is a column, oldest cohort first.
    age, year = np.indices((ages, years))
    cohort = year - age + ages - 1
    sheared = np.full((ages, ages + years - 1), np.nan)
    sheared[age, cohort] = data.catch[:ages]
    sheared_m = np.zeros(sheared.shape)
    sheared_m[age, cohort] = m[:ages]
    start_f = np.r_[oldest, last_year[: ages - 1][::-1]]
    ends = (np.arange(len(start_f)) < years) & complete
    trials = len(factors)
    solved = back_calculate(
        np.tile(sheared, trials),
        np.tile(sheared_m, trials),
        (factors * start_f).ravel(),
        np.tile(ends, trials),
        solver,
    )
    n, f = (part.reshape(ages, trials, -1).swapaxes(0, 1)[:, age, cohort] for part in solved)

    if pooled:
        shared_f = (factors * oldest)[:, None]
        n = np.concatenate([n, numbers_from_catch(data.catch[-1], shared_f, m[-1])], axis=1)
        f = np.concatenate([f, np.where(data.catch[-1] > 0, shared_f, 0.0)], axis=1)
        notes.append(
            f"Age {data.age_names[-1]} is a plus group. Cohorts end at age {data.age_names[-2]}, "
            "and the F at the oldest age applies to both."
        )
    elif data.plus_group:
        notes.append(
            f"With fishing complete, the plus group {data.age_names[-1]} is treated as the rest of "
            "one cohort. That holds only if recruitment and mortality were steady."
        )

    if (idle := ~data.catch.any(axis=0)).any():
        warnings.append(
            Caution(
                "year_without_catch",
                f"No fish at all were caught in {listed(data.years[idle])}. If those data are merely "
                "missing, the numbers are too low.",
            )
        )
    terminal = (age == ages - 1) | (year == years - 1)
    never_caught = (np.nansum(sheared, axis=0) == 0)[cohort]
    zero = terminal & (data.catch[:ages] == 0)

    def cells(chosen: np.ndarray) -> str:
        pairs = np.argwhere(chosen)
        return listed([f"age {data.age_names[a]} in {data.year_names[y]}" for a, y in pairs])

    if (zero & ~never_caught).any():
        warnings.append(
            Caution(
                "zero_terminal_catch",
                f"The terminal catch is zero at {cells(zero & ~never_caught)}, which says nothing "
                "about the size of that cohort. It is worked back from its last catch above zero, "
                "with the terminal F applied there and F = 0 afterwards.",
            )
        )
    if (zero & never_caught).any():
        warnings.append(
            Caution(
                "cohort_never_caught",
                f"The cohort of {cells(zero & never_caught)} has zero catch throughout, so its size "
                "is unknown. It is shown as 0, and the totals are too low by that cohort.",
            )
        )
    return Solution(n, f, warnings, notes)
