"""Working cohorts back from their last catch."""

import numpy as np

from ..arrays import Floats, Mask
from ..baranov import exact_f, numbers_from_catch, pope_f


def back_calculate(
    catch: Floats, m: Floats, start_f: Floats, complete: Mask, solver: str
) -> tuple[Floats, Floats]:
    """Numbers and F for cohorts laid side by side.

    `catch` has a row per age and a column per cohort, and is NaN where a cohort was not observed.
    `m` has that shape too; `start_f` and `complete` are by cohort. Each cohort starts from its last
    catch above zero: a zero says nothing about how many fish there were. Later periods get F = 0
    and the survivors. A cohort that was never caught gets zeros.
    """
    solve = exact_f if solver == "exact" else pope_f
    caught = np.nan_to_num(catch)
    ages = len(catch)
    last = np.where(caught.any(axis=0), ages - 1 - np.argmax(caught[::-1] > 0, axis=0), -1)
    numbers, f = np.zeros((ages + 1, catch.shape[1])), np.zeros(catch.shape)

    for age in reversed(range(ages)):
        earlier, starting = last > age, last == age
        survivors = numbers[age + 1, earlier]
        f[age, earlier] = solve(caught[age, earlier], survivors, m[age, earlier])
        numbers[age, earlier] = survivors * np.exp(f[age, earlier] + m[age, earlier])
        f[age, starting] = start_f[starting]
        for ends in (False, True):
            cells = starting & (complete == ends)
            numbers[age, cells] = numbers_from_catch(
                caught[age, cells], start_f[cells], m[age, cells], complete=ends
            )

    for age in range(1, ages):
        later = (last < age) & ~complete
        numbers[age, later] = numbers[age - 1, later] * np.exp(
            -f[age - 1, later] - m[age - 1, later]
        )
    return numbers[:-1], f
