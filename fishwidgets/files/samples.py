"""Which sample each count of a length table belongs to, and when it was taken."""

import datetime
from collections.abc import Callable
from itertools import groupby
from typing import NamedTuple

import numpy as np
import pandas as pd

from ..core import glossary as terms
from ..core.errors import InputError
from ..core.terms import Term
from .cells import is_absent
from .dates import MID_MONTH, is_date, is_month_alone, month_number, parse_date, without_time
from .headings import Column, standard_name
from .reading import Ambiguous, BadCell
from .table import Table

DATE = Column(Term("date", "Date"), required=False, holds="date")
MONTH = Column(Term("month", "Month"), required=False, holds="date")
YEAR = Column(terms.YEAR.but(whole=True, at_least=1800, at_most=2200), required=False)
_MONTH_ORDERS = {"written": "In the order written", "calendar": "All of one year"}

Refusal = Callable[[str, str], InputError]


class Samples(NamedTuple):
    """`place` numbers the sample of each row, column or cell, in a shape that fits the counts.

    `dates` has one for each sample, or none. `by_year` is set if they are only years.
    """

    place: np.ndarray
    dates: list[datetime.date]
    by_year: bool = False


class RowDates(NamedTuple):
    """The columns that say when each row was sampled."""

    date: int | None = None
    year: int | None = None
    month: int | None = None
    day: int | None = None

    @property
    def main(self) -> int | None:
        """The one to blame for a bad date."""
        return next((i for i in (self.date, self.month, self.year) if i is not None), None)


def pick_row_dates(table: Table) -> RowDates:
    def dates_in_cells() -> int | None:
        return next((i for i in table.unclaimed() if any(parse_date(table.cells(i)[0]))), None)

    date = table.pick(DATE, dates_in_cells)
    if date is not None:
        sample = table.sample(date)
        are_days = bool(sample) and all(cell.isdecimal() and int(cell) <= 31 for cell in sample)
        if table.reading.sheet.first_rules or not (are_days or all(map(is_month_alone, sample))):
            return RowDates(date)
        if not are_days:
            return RowDates(month=date, year=table.pick(YEAR))
    month, year = table.pick(MONTH), table.pick(YEAR)
    if month is None or year is None:
        return RowDates(date, year, month)
    days = (i for i in table.columns if standard_name(table.headings[i]) == "day")
    if (day := next(days, date)) is not None:
        table.reading.roles[day] = "Day"
    return RowDates(None, year, month, day)


def skip_undated_rows(table: Table, when: RowDates) -> None:
    """A few fish with no date are skipped. With many, the blanks may mean "as above"."""
    if when.main is None or not any(map(is_absent, set(table.cells(when.main)))):
        return
    dated = [not is_absent(cell) for cell in table.cells(when.main)]
    if sum(dated) >= 0.8 * len(dated):
        rows = table.keep(dated)
        table.reading.notes.append(
            f"{len(rows):,} of the {len(dated):,} rows have no date, and are left out: "
            f"{table.row_names(rows)}."
        )


def of_rows(table: Table, when: RowDates, needs_dates: bool) -> Samples:
    if (column := when.main) is None:
        return Samples(np.zeros((len(table.rows), 1), dtype=int), [])
    labels = _row_labels(table, when)
    if all(map(is_month_alone, set(labels))):
        labels = _months_of_rows(table, labels, column)

    def refusal(text: str, why: str) -> InputError:
        return table.refusal(labels.index(text), column, why)

    samples = _dated(table, labels, refusal, needs_dates)
    return samples._replace(place=samples.place[:, None])


def of_columns(table: Table, columns: list[int], needs_dates: bool) -> Samples:
    reading = table.reading
    labels = [table.headings[i] for i in columns]
    if not all(map(is_date, labels)):
        return Samples(np.arange(len(columns))[None, :], [])
    shape = (1, len(columns))
    if all(map(is_month_alone, labels)):
        year = None if reading.sheet.first_rules else table.year_column()
        if year is not None:
            reading.roles[year] = YEAR.term.label
            labels = [f"{month} {cell}" for cell in table.cells(year) for month in labels]
            shape = (len(table.rows), len(columns))
        else:
            labels = _with_years_above(table, columns, labels) or _in_years(table, labels)

    def refusal(text: str, why: str) -> InputError:
        column = columns[labels.index(text) % len(columns)]
        return BadCell(f"In the headings, {why}", reading.header_row or 0, column)

    samples = _dated(table, labels, refusal, needs_dates)
    return samples._replace(place=samples.place.reshape(shape))


def _dated(table: Table, labels: list[str], refusal: Refusal, needs_dates: bool) -> Samples:
    """Without `needs_dates`, dates that are in doubt only tell the samples apart."""
    place, distinct = pd.factorize(np.array(labels, dtype=object))
    try:
        dates = table.dates(list(distinct), refusal)
    except InputError as error:
        if needs_dates:
            raise
        cause = error.question if isinstance(error, Ambiguous) else str(error)
        table.reading.notes.append(f"The dates were not read, and are not needed here. {cause}")
        days = distinct if table.reading.sheet.first_rules else list(map(without_time, distinct))
        return Samples(pd.factorize(np.array(days, dtype=object))[0][place], [])
    in_order = {date: number for number, date in enumerate(sorted(set(dates)))}
    by_year = all(len(label) == 4 and label.isdecimal() for label in distinct)
    return Samples(np.array([in_order[date] for date in dates])[place], list(in_order), by_year)


def _row_labels(table: Table, when: RowDates) -> list[str]:
    assert when.main is not None
    cells = table.cells(when.main)
    if when.main != when.month:
        return cells
    numbers = {text: month_number(text) for text in set(cells)}
    if when.year is None:
        names = {t: f"{datetime.date(2000, n, 1):%b}" if n else t for t, n in numbers.items()}
        return [names[text] for text in cells]
    days = [str(MID_MONTH)] * len(cells) if when.day is None else table.cells(when.day)
    parts = zip(table.cells(when.year), cells, days, strict=True)
    return [f"{y}-{numbers[m]}-{d}" if numbers[m] else m for y, m, d in parts]


def _months_of_rows(table: Table, labels: list[str], column: int) -> list[str]:
    """A month that comes round again is of a later year, unless the rows are in another order."""
    blocks = [(month, len(list(rows))) for month, rows in groupby(labels)]
    months = [month for month, _ in blocks]
    groups = [i for i, group in table.groups.by_column.items() if group.kind != "haul"]
    sorted_by_group = any(
        1 < len(set(table.cells(i))) == len(list(groupby(table.cells(i)))) < len(blocks)
        for i in groups
        if i != column
    )
    if len(labels) < 3 * len(blocks) or sorted_by_group:
        months = list(dict.fromkeys(labels))
        dated = dict(zip(months, _in_years(table, months), strict=True))
        return [dated[label] for label in labels]
    pairs = zip(_in_years(table, months), blocks, strict=True)
    return [label for label, (_, size) in pairs for _ in range(size)]


def _with_years_above(table: Table, columns: list[int], months: list[str]) -> list[str]:
    """From a row of years over the row of months, each year standing over its first month."""
    reading = table.reading
    if not reading.header_row or reading.sheet.first_rules:
        return []
    above, year, labels = reading.rows[reading.header_row - 1], "", []
    for column, month in zip(columns, months, strict=True):
        year = above[column] or year
        if not (len(year) == 4 and is_date(year)):
            return []
        labels.append(f"{month} {year}")
    reading.assumptions[:] = [each for each in reading.assumptions if each.key != "header_row"]
    return labels


def _in_years(table: Table, names: list[str]) -> list[str]:
    """Months with no year, placed from 2000 on."""
    reading = table.reading
    numbers = [month_number(name) or 0 for name in names]
    if reading.sheet.first_rules:
        years = dict(zip(dict.fromkeys(numbers), _years(list(dict.fromkeys(numbers))), strict=True))
        placed = [years[number] for number in numbers]
        if placed != _years(numbers) or placed[-1] > 2001:
            text = "As saved, the months are not placed in the order and years that they suggest."
            reading.warn("read_as_saved", f"{text} Open the file again to mend that.")
    else:
        placed = _years(numbers)
        over_a_year = 12 * (placed[-1] - 2000) + numbers[-1] - numbers[0] >= 12
        all_differ = len(set(numbers)) == len(numbers)
        alphabetical = all_differ and names == sorted(names, key=str.lower)
        shuffled = over_a_year and all_differ and (alphabetical or placed[-1] > 2001)
        order = reading.setting(
            "month_order", "Months are", _MONTH_ORDERS, "calendar" if shuffled else "written"
        )
        if order == "calendar":
            placed = [2000] * len(numbers)
        if shuffled:
            text = "The months are out of order, and were taken as January to December of one year."
            reading.warn("months_out_of_order", text, "month_order")
        elif over_a_year:
            text = "The months run on into a later year, and were kept in the order written."
            reading.assume(text, "month_order")
    reading.notes.append("Months with no year were placed from 2000.")
    return [f"{year}-{number:02}" for year, number in zip(placed, numbers, strict=True)]


def _years(months: list[int]) -> list[int]:
    """A new year starts wherever the months do not go forward."""
    wraps = np.diff(months, prepend=0) <= 0
    return (2000 + np.cumsum(wraps)).tolist()
