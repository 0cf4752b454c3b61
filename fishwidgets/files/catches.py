"""Catch at age: a matrix either way round, a long table, or one cohort."""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from ..core import glossary as terms
from ..core.arrays import Floats
from ..core.catches import CatchAtAge, Cohort
from ..core.errors import InputError
from ..core.terms import Term
from . import lowestoft
from .cells import parse_label, rough_value
from .counts import mind_weights
from .dates import month_number
from .headings import Column, heading_words, standard_name
from .pooling import places_of_rows
from .reading import BadCell, Reading
from .screening import Wanted, screen
from .table import Table
from .units import ages_per_year

_AGE = Column(terms.AGE, ("period", "time", "step"), required=False)
_YEAR = Column(terms.YEAR, required=False)
_CATCH = Column(terms.CATCH.but(unit=""), ("count",), blank="zero")
_QUARTER = Column(Term("quarter", "Quarter", at_least=1, at_most=4, whole=True), required=False)
_MONTH = Column(Term("month", "Month"), required=False)
_OWN_COLUMNS = {
    "weights": Column(terms.WEIGHT),
    "natural mortality": Column(terms.M, ("natural mortality",)),
    "maturity": Column(terms.MATURITY),
}
_ORIENTATIONS = {"ages": "Ages, with years across", "years": "Years, with ages across"}
_STEPS = {1: "yr", 2: "half-year", 4: "quarter", 6: "2 months", 12: "month"}
_FIRST_CALENDAR_YEAR = 1800

Label = tuple[float, bool]


@dataclass(frozen=True)
class CatchTable:
    """Reads to a CatchAtAge or a Cohort.

    `holds` may name other values by age and year: "weights", "natural mortality" or "maturity".
    """

    holds: str = lowestoft.CATCH

    def interpret(self, reading: Reading) -> CatchAtAge | Cohort:
        stated = lowestoft.contents(reading.sheet.rows)
        if stated == lowestoft.SURVEY:
            raise InputError(
                f"{reading.sheet.name} is a Lowestoft file of survey indices (a tuning file), not of "
                "catches. For the catch at age, open the file of catch numbers, often named cn.dat "
                "or canum. The method catch_at_age takes this one as its survey."
            )
        if stated not in ("", self.holds, lowestoft.UNNAMED):
            raise InputError(
                f"{reading.sheet.name} is a Lowestoft file of {stated}, not of {self.holds}. In "
                "vpa, the catch numbers are the data, and the other files go with them as "
                "weight_table, m_table and maturity_table."
            )
        value = _CATCH
        if self.holds != lowestoft.CATCH:
            aliases = ("weight", "m", "maturity", "value", self.holds)
            value = Column(_CATCH.term.but(label=self.holds.capitalize()), aliases)
        table = Table(reading, (_AGE, _YEAR, value, _QUARTER, _MONTH))
        across = [i for i in table.columns if parse_label(table.headings[i])]
        if reading.header_row is None and len(table.columns) > 3:
            raise InputError(
                "The catch matrix has no headings. Put the years in the first row and the ages in "
                "the first column."
            )
        if len(across) > 1:
            data: CatchAtAge | Cohort = _matrix(table, across, value)
        else:
            data = _columns(table, value, self._own_columns(table))
        if stated == lowestoft.CATCH and isinstance(data, CatchAtAge):
            text = "The oldest age was not taken as a plus group. A Lowestoft file does not say."
            reading.assume(text, "plus_group")
            data = _with_plus_group_if_chosen(reading, data)
        per_year = round(1 / data.step, 1)
        reading.units.setdefault(
            "step", _STEPS.get(int(per_year), "period") if per_year.is_integer() else "period"
        )
        table.finish()
        return data

    def _own_columns(self, table: Table) -> list[int] | None:
        """One long table may hold the catch, weight, maturity and M side by side."""
        if self.holds not in _OWN_COLUMNS:
            return None
        return [
            i for i in table.columns if _OWN_COLUMNS[self.holds].match(table.headings[i])
        ] or None


def matrix_with_gaps(table: Table, across: list[int], value: Column | None) -> CatchAtAge:
    """Of catches, unless `value` says otherwise. A gap, which Lowestoft files mark -1, becomes 0."""
    stated = lowestoft.contents(table.reading.sheet.rows)
    for column in across if stated else ():
        cells = table.cells(column)
        cells[:] = ["" if cell == "NA" or (rough_value(cell) or 0) < 0 else cell for cell in cells]
    data = _matrix(table, across, _CATCH if value is None else replace(value, blank="zero"))
    return _with_plus_group_if_chosen(table.reading, data) if stated == lowestoft.CATCH else data


def _with_plus_group_if_chosen(reading: Reading, data: CatchAtAge) -> CatchAtAge:
    choices = {"no": "One age", "yes": "A plus group"}
    plus_group = reading.setting("plus_group", "The oldest age is", choices, "no") == "yes"
    return CatchAtAge(data.ages, data.years, data.catch, plus_group)


def _added(
    table: Table, column: int, keys: list[Any], values: Floats, sought: Column
) -> tuple[np.ndarray, Floats]:
    """The first row of each key, and the sum of its rows."""
    places = places_of_rows(table.groups, keys, column, unasked=False)
    firsts = np.unique(places, return_index=True)[1]
    if len(firsts) < len(places) and sought is not _CATCH:
        raise InputError(f"{sought.term.label} cannot be added over groups. Choose one with where.")
    sums = np.zeros((len(firsts), *values.shape[1:]))
    np.add.at(sums, places, values)
    return firsts, sums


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


def _matrix(table: Table, across: list[int], value: Column) -> CatchAtAge:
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
    try:
        screen(table, dict.fromkeys(across, Wanted(value)))
    except BadCell as error:
        if lowestoft.contents(reading.sheet.rows):
            advice = "Negative values mark gaps; where.year=FIRST..LAST keeps a run of years."
            raise BadCell(f"{error} {advice}", error.row, error.column, error.key) from None
        raise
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
    reading.roles |= {side: rows_are[:-1].capitalize()} | dict.fromkeys(across, value.term.label)
    firsts, catch = _added(table, side, down, table.numbers(across, value), value)
    down = [down[i] for i in firsts]
    if value is _CATCH:
        mind_weights(table, side)
    ages, years, catch = (down, top, catch) if rows_are == "ages" else (top, down, catch.T)
    age_values, year_values = np.array(ages)[:, 0], np.array(years)[:, 0]
    for name, values in (("Age", age_values), ("Year", year_values)):
        distinct, times = np.unique(values, return_counts=True)
        if times.max() > 1:
            raise InputError(f"{name} {distinct[times.argmax()]:g} is given twice. Keep one.")
    ordered = catch[np.ix_(age_values.argsort(), year_values.argsort())]
    return CatchAtAge(np.sort(age_values), np.sort(year_values), ordered, _plus_group(ages))


def _columns(table: Table, value: Column, among: list[int] | None) -> CatchAtAge | Cohort:
    reading = table.reading
    catch_column = table.pick(
        value, lambda: among[0] if among else next(reversed(table.unclaimed()), None), among
    )
    assert catch_column is not None

    def unheaded(calendar: bool) -> int | None:
        labels = {i: parse_label(table.cells(i)[0]) for i in table.unclaimed()}
        fitting = (i for i, v in labels.items() if v and (v[0] >= _FIRST_CALENDAR_YEAR) == calendar)
        return next(fitting, None)

    year_column = table.pick(_YEAR, lambda: unheaded(calendar=True))
    age_column = table.pick(_AGE, lambda: unheaded(calendar=False))
    screen(table, {catch_column: Wanted(value)})
    catch = table.numbers([catch_column], value)[:, 0]
    if value is _CATCH:
        mind_weights(table, catch_column, "column.catch")
    years = None if year_column is None else _times(table, year_column)
    if age_column is None:
        if year_column is None or years is None:
            reading.units["step"] = "period"
            reading.assume("The catches were taken as successive periods of one cohort.")
            return Cohort(np.arange(1.0, len(catch) + 1), catch)
        if not (years % 1).any():
            reading.assume("With no ages given, the catches were taken as those of one cohort.")
        firsts, catch = _added(table, year_column, years.tolist(), catch, value)
        order = years[firsts].argsort()
        return Cohort(years[firsts][order], catch[order], calendar=True)

    labels = _labels(table, age_column, "an age")
    ages = np.array(labels)[:, 0]
    if standard_name(table.headings[age_column]) != "age" and table.headings[age_column]:
        reading.units["step"] = "period"
    else:
        ages = ages / ages_per_year(reading, table.headings[age_column], ages.max())
    keys = ages.tolist() if years is None else list(zip(ages, years, strict=True))
    firsts, catch = _added(table, age_column, keys, catch, value)
    ages, years = ages[firsts], None if years is None else years[firsts]
    if years is None or np.ptp(years - ages) < 0.02:
        order = ages.argsort()
        return Cohort(ages[order], catch[order], plus_group=_plus_group(labels))
    distinct_ages, row = np.unique(ages, return_inverse=True)
    distinct_years, column = np.unique(years, return_inverse=True)
    if len(distinct_ages) * len(distinct_years) > 20 * len(catch):
        raise InputError(
            "The ages and years do not form a matrix: nearly all its cells are missing."
        )
    matrix = np.zeros((len(distinct_ages), len(distinct_years)))
    matrix[row, column] = catch
    if missing := matrix.size - len(catch):
        text = f"Ages and years that have no row ({missing}) were taken as zero."
        reading.warn("missing_cells", text)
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
