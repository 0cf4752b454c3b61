"""M, weight or maturity for each cell of a catch matrix."""

import numpy as np
from numpy.typing import NDArray

from ..arrays import Floats, OneOrMany, listed
from ..catches import CatchAtAge, Cohort
from ..errors import InputError
from ..terms import Term


def by_age_and_year(
    data: CatchAtAge | Cohort,
    term: Term,
    by_age: OneOrMany | None,
    table: CatchAtAge | Cohort | None,
    table_name: str,
) -> Floats | None:
    """From `table` if there is one, or else from `by_age`. One cohort has one column.

    A table with a single column of values by age holds for every year.
    """
    years = len(data.years) if isinstance(data, CatchAtAge) else 1
    if table is None:
        if by_age is None:
            return None
        return np.repeat(term.check_each(by_age, data.age_names, "age")[:, None], years, axis=1)
    if isinstance(data, Cohort):
        raise InputError(
            f"The table {table_name} goes with catches by age and year, but these are of one "
            "cohort. Remove it, and give a value for each age."
        )
    if isinstance(table, CatchAtAge):
        rows = _positions(data.ages, table.ages, "age", table_name)
        values = table.catch[np.ix_(rows, _positions(data.years, table.years, "year", table_name))]
    elif table.calendar:
        raise InputError(f"The table {table_name} has years but no ages. Give a row for each age.")
    else:
        rows = _positions(data.ages, table.times, "age", table_name)
        values = np.repeat(table.catch[rows, None], years, axis=1)
    for extreme in (values.argmin(), values.argmax()):
        age, year = divmod(int(extreme), years)
        where = f" for age {data.age_names[age]} in {data.year_names[year]}"
        term.but(name=table_name).check(values[age, year], where)
    return values


def _positions(wanted: Floats, labels: Floats, what: str, table_name: str) -> NDArray[np.intp]:
    matches = np.abs(wanted[:, None] - labels) < 0.01
    if (missing := wanted[~matches.any(axis=1)]).size:
        raise InputError(
            f"The table {table_name} has no {what} {listed(missing)}, which the catch has. Add "
            f"values for every {what} of the catch."
        )
    return matches.argmax(axis=1)
