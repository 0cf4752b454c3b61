"""Catch at age: a matrix either way round, a long table, or one cohort."""

import numpy as np

from ..core import glossary as terms
from ..core.arrays import Floats
from ..core.catches import CatchAtAge, Cohort
from ..core.errors import InputError
from ..core.terms import Term
from .cells import parse_label
from .dates import month_number
from .headings import Column, heading_words, standard_name
from .lengths import warn_of_weights
from .reading import BadCell, Reading
from .table import Table

_AGE = Column(terms.AGE, ("period", "time", "step"), required=False)
_YEAR = Column(terms.YEAR, required=False)
_CATCH = Column(terms.CATCH.but(unit=""), ("count",), blank="zero")
_QUARTER = Column(Term("quarter", "Quarter", at_least=1, at_most=4, whole=True), required=False)
_MONTH = Column(Term("month", "Month"), required=False)
_ORIENTATIONS = {"ages": "Ages, with years across", "years": "Years, with ages across"}
_STEPS = {1: "yr", 2: "half-year", 4: "quarter", 6: "2 months", 12: "month"}
_FIRST_CALENDAR_YEAR = 1800

Label = tuple[float, bool]


class CatchTable:
    """Reads to a CatchAtAge or a Cohort."""

    def interpret(self, reading: Reading) -> CatchAtAge | Cohort:
        table = Table(reading, (_AGE, _YEAR, _CATCH, _QUARTER, _MONTH))
        across = [i for i in table.columns if parse_label(table.headings[i])]
        if reading.header_row is None and len(table.columns) > 3:
            raise InputError(
                "The catch matrix has no headings. Put the years in the first row and the ages in "
                "the first column."
            )
        data = _matrix(table, across) if len(across) > 1 else _columns(table)
        per_year = round(1 / data.step, 1)
        reading.units.setdefault(
            "step", _STEPS.get(int(per_year), "period") if per_year.is_integer() else "period"
        )
        table.finish()
        return data


def _labels(table: Table, column: int, what: str) -> list[Label]:
    labels = []
    for position, cell in enumerate(table.cells(column)):
        if (label := parse_label(cell)) is None:
            raise table.refusal(position, column, f"{cell!r} is not {what}.")
        labels.append(label)
    return labels


def _plus_group(ages: list[Label]) -> bool:
    open_ages = [age for age, is_open in ages if is_open]
    if open_ages and min(open_ages) < max(age for age, _ in ages):
        raise InputError(f"Age {min(open_ages):g}+ is a plus group, but there are older ages.")
    return bool(open_ages)


def _matrix(table: Table, across: list[int]) -> CatchAtAge:
    reading = table.reading
    others = [i for i in table.columns if i not in across]
    if not others:
        raise InputError("The catch matrix has no column that gives the age or year of each row.")
    named = [i for i in others if standard_name(table.headings[i]) in ("age", "year")]
    side = (named or [i for i in others if parse_label(table.cells(i)[0])] or others)[0]
    for column in table.unclaimed():
        if column != side and column not in across:
            raise BadCell(
                f"The heading of {table.name(column)} is not a year or an age. Correct it, or "
                "remove the column.",
                reading.header_row or 0,
                column,
            )
    down = _labels(table, side, "an age or a year")
    top = [label for i in across if (label := parse_label(table.headings[i]))]
    reading.recognised = True

    def like_years(labels: list[Label]) -> bool:
        return min(labels)[0] >= _FIRST_CALENDAR_YEAR

    corner = heading_words(table.headings[side])
    if like_years(top) != like_years(down):
        evident = "ages" if like_years(top) else "years"
    elif any(is_open for _, is_open in top + down):
        evident = "ages" if any(is_open for _, is_open in down) else "years"
    else:
        evident = (
            {"age": "ages", "year": "years"}.get(standard_name(corner) or "", "")
            if " " not in corner
            else ""
        )
    rows_are = reading.setting("rows", "Rows are", _ORIENTATIONS, evident)
    if not rows_are:
        raise reading.ask("rows", "The table does not say whether its rows are ages or years.")
    reading.roles |= {side: rows_are[:-1].capitalize()} | dict.fromkeys(across, "Catch")
    catch = table.numbers(across, _CATCH)
    warn_of_weights(table, side)
    ages, years, catch = (down, top, catch) if rows_are == "ages" else (top, down, catch.T)
    age_values, year_values = np.array(ages)[:, 0], np.array(years)[:, 0]
    for name, values in (("Age", age_values), ("Year", year_values)):
        distinct, times = np.unique(values, return_counts=True)
        if times.max() > 1:
            raise InputError(f"{name} {distinct[times.argmax()]:g} is given twice. Keep one.")
    ordered = catch[np.ix_(age_values.argsort(), year_values.argsort())]
    return CatchAtAge(np.sort(age_values), np.sort(year_values), ordered, _plus_group(ages))


def _columns(table: Table) -> CatchAtAge | Cohort:
    reading = table.reading
    catch_column = table.pick(_CATCH, lambda: next(reversed(table.unclaimed()), None))
    assert catch_column is not None

    def unheaded(calendar: bool) -> int | None:
        labels = {i: parse_label(table.cells(i)[0]) for i in table.unclaimed()}
        fitting = (i for i, v in labels.items() if v and (v[0] >= _FIRST_CALENDAR_YEAR) == calendar)
        return next(fitting, None)

    year_column = table.pick(_YEAR, lambda: unheaded(calendar=True))
    age_column = table.pick(_AGE, lambda: unheaded(calendar=False))
    catch = table.numbers([catch_column], _CATCH)[:, 0]
    warn_of_weights(table, catch_column)
    years = None if year_column is None else _times(table, year_column)
    if age_column is None:
        if year_column is None or years is None:
            reading.units["step"] = "period"
            reading.assume("The catches were taken as successive periods of one cohort.")
            return Cohort(np.arange(1.0, len(catch) + 1), catch)
        if not (years % 1).any():
            reading.assume("With no ages given, the catches were taken as those of one cohort.")
        order = _order(table, year_column, years)
        return Cohort(years[order], catch[order], calendar=True)

    labels = _labels(table, age_column, "an age")
    ages = np.array(labels)[:, 0]
    if standard_name(table.headings[age_column]) != "age" and table.headings[age_column]:
        reading.units["step"] = "period"
    if years is None or np.ptp(years - ages) < 0.02:
        order = _order(table, age_column, ages)
        return Cohort(ages[order], catch[order], plus_group=_plus_group(labels))
    distinct_ages, row = np.unique(ages, return_inverse=True)
    distinct_years, column = np.unique(years, return_inverse=True)
    _order(table, age_column, row * len(distinct_years) + column)
    if len(distinct_ages) * len(distinct_years) > 20 * len(catch):
        raise InputError(
            "The ages and years do not form a matrix: nearly all its cells are missing."
        )
    matrix = np.zeros((len(distinct_ages), len(distinct_years)))
    matrix[row, column] = catch
    if missing := matrix.size - len(catch):
        reading.assume(f"Ages and years that have no row ({missing}) were taken as zero catch.")
    return CatchAtAge(distinct_ages, distinct_years, matrix, _plus_group(labels))


def _times(table: Table, year_column: int) -> Floats:
    """Decimal years at the start of each row's period."""
    years = np.array(_labels(table, year_column, "a year"))[:, 0]
    if (quarter := table.pick(_QUARTER)) is not None:
        cells = [cell.lower().lstrip("q") for cell in table.cells(quarter)]
        return years + (table.numbers([quarter], _QUARTER, [cells])[:, 0] - 1) / 4
    if (month := table.pick(_MONTH)) is not None:
        numbers = [month_number(cell) or 0 for cell in table.cells(month)]
        if 0 in numbers:
            raise table.refusal(numbers.index(0), month, "this is not a month.")
        return years + (np.array(numbers) - 1) / 12
    return years


def _order(table: Table, column: int, keys: np.ndarray) -> np.ndarray:
    order = np.argsort(keys, kind="stable")
    if (repeats := np.flatnonzero(np.diff(keys[order]) == 0)).size:
        first, second = order[repeats[0] : repeats[0] + 2]
        raise table.refusal(second, column, f"this repeats row {table.rows[first] + 1}. Keep one.")
    return order
