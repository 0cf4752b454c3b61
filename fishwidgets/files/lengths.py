"""Length data: single fish or classes, one sample or many, wide or long."""

import datetime
from dataclasses import dataclass

import numpy as np

from ..core import glossary as terms
from ..core.arrays import Floats, listed
from ..core.errors import InputError
from ..core.lengths import LengthFrequency
from ..core.terms import Term
from .dates import MID_MONTH, month_number, parse_date
from .headings import Column, heading_unit, heading_words, standard_name
from .length_classes import Classes, Lengths, chosen_width, find_classes, read_lengths
from .reading import Ambiguous, BadCell, Reading
from .table import Table

_LENGTH = Column(terms.LENGTH, ("length_lower", "length_mid", "length_upper"))
_COUNT = Column(terms.COUNT, ("catch",), required=False, blank="zero")
_DATE = Column(Term("date", "Date"), required=False, holds="date")
_MONTH = Column(Term("month", "Month"), required=False, holds="date")
_YEAR = Column(terms.YEAR.but(whole=True, at_least=1800, at_most=2200), required=False)
_MOST_CELLS = 5_000_000


@dataclass(frozen=True)
class LengthTable:
    """Reads to a LengthFrequency. Without `needs_dates`, dates that are in doubt are dropped."""

    needs_dates: bool = False

    def interpret(self, reading: Reading) -> LengthFrequency:
        table = Table(reading, (_LENGTH, _COUNT, _DATE, _MONTH, _YEAR))
        column = table.pick(_LENGTH, lambda: next(iter(table.unclaimed()), None))
        assert column is not None
        lengths = _with_upper_limits(table, column, read_lengths(table, column))
        count_columns = _count_columns(table, lengths)
        classes = find_classes(table, column, lengths, single_fish=not count_columns)
        if count_columns:
            counts = table.numbers(count_columns, _COUNT)
            warn_of_weights(table, count_columns[0])
        else:
            counts = np.ones((len(table.rows), 1))

        wide = len(count_columns) > 1 or any(_is_date(table.headings[i]) for i in count_columns)
        labels, dates = self._samples(table, count_columns if wide else [])
        if count_columns and not classes.grouped:
            _check_repeats(table, column, classes, [""] * len(table.rows) if wide else labels)
        data = _assemble(
            classes, counts, dates or labels, dates, wide, bool(lengths.open_ended.any())
        )
        if not classes.grouped and (width := chosen_width(table, data.width)) != data.width:
            data = data.regrouped(width)
        units = {"cm": "cm", "mm": "mm", "unknown": "Not stated"}
        stated = reading.units.pop("length", reading.sheet.units.get("length", ""))
        unit = reading.setting(
            "length_unit", "Length unit", units, stated if stated in units else "unknown"
        )
        if unit != "unknown":
            reading.units["length"] = unit
        table.finish()
        return data

    def _samples(self, table: Table, wide: list[int]) -> tuple[list[str], list[datetime.date]]:
        """A label for each wide column or else each row, and their dates if they have them."""
        reading = table.reading
        if wide:
            labels = [table.headings[i] or table.name(i) for i in wide]
            if not all(map(_is_date, labels)):
                return [table.name(i) for i in wide], []

            def refusal(text: str, why: str) -> InputError:
                return BadCell(
                    f"In the headings, {why}", reading.header_row or 0, wide[labels.index(text)]
                )
        else:
            labels, column = _row_dates(table)
            if column is None:
                return labels, []

            def refusal(text: str, why: str) -> InputError:
                return table.refusal(labels.index(text), column, why)

        try:
            return labels, table.dates(labels, refusal)
        except InputError as error:
            if self.needs_dates:
                raise
            cause = error.question if isinstance(error, Ambiguous) else str(error)
            reading.notes.append(f"The dates were not read, and are not needed here. {cause}")
            return labels, []


def _is_date(heading: str) -> bool:
    return any(parse_date(heading, serials=True))


def warn_of_weights(table: Table, column: int) -> None:
    if (unit := heading_unit(table.headings[column])).split(" ")[-1] in ("g", "kg", "t", "lb"):
        table.reading.assume(
            f"The heading of {table.name(column)} says {unit}, but this method needs numbers of "
            "fish. If these are weights, the results are wrong."
        )


def _with_upper_limits(table: Table, column: int, lengths: Lengths) -> Lengths:
    """Use a column of upper limits to check that the classes are of one width."""
    uppers = [i for i in table.columns if standard_name(table.headings[i]) == "length_upper"]
    if len(uppers) != 1 or standard_name(table.headings[column]) != "length_lower":
        return lengths
    table.reading.roles[uppers[0]] = "Upper limit"
    upper = table.numbers(uppers, Column(terms.LENGTH, blank="missing"))[:, 0]
    return lengths._replace(spans=upper - lengths.values) if np.isfinite(upper).any() else lengths


def _count_columns(table: Table, lengths: Lengths) -> list[int]:
    """The columns that hold counts; none if each row is one fish."""
    reading = table.reading
    free = [i for i in table.columns if i not in reading.roles]
    if reading.given("column.count") is None:
        dated = [i for i in free if _is_date(table.headings[i])]
        strays = [i for i in table.unclaimed() if i not in dated]
        if dated:
            if strays:
                names = listed([table.name(i) for i in strays])
                reading.assume(f"These have no date as their heading and are not used: {names}.")
            reading.roles |= dict.fromkeys(dated, "Sample")
            return dated

    distinct = np.unique(lengths.values)
    gaps = np.round(np.diff(distinct), 8)
    evenly_spaced = gaps.size > 0 and np.mean(gaps == gaps.min()) > 0.6
    like_classes = evenly_spaced and len(distinct) == len(lengths.values)
    samples = [
        i
        for i in free
        if i in table.unclaimed() or heading_words(table.headings[i]).startswith("sample ")
        if table.holds_values(i)
    ]
    named = [i for i in free if _COUNT.match(table.headings[i])]
    if like_classes and not named and len(samples) > 1 and reading.given("column.count") is None:
        table.pick(_COUNT)
        reading.assume(
            f"The counts in {listed([table.name(i) for i in samples])} were taken as separate samples.",
            "column.count",
        )
        reading.roles |= dict.fromkeys(samples, "Sample")
        return samples

    def guess() -> int | None:
        return next(iter(samples + table.totals), None) if like_classes else None

    # "No." beside single fish numbers the rows; it does not count anything.
    among = [i for i in free if like_classes or not table.is_serial(i)]
    column = table.pick(_COUNT, guess, among)
    if (
        column is None
        and like_classes
        and len(distinct) > 3
        and reading.given("column.count") is None
    ):
        raise reading.ask(
            "column.count", "The lengths look like classes, but no column of counts was found."
        )
    if column is None and samples:
        names = listed([table.name(i) for i in samples])
        reading.assume(f"Each row was taken as one fish; {names} was not used.", "column.count")
    return [] if column is None else [column]


def _row_dates(table: Table) -> tuple[list[str], int | None]:
    """Each row's date as text, and the column to blame for a bad one."""

    def dates_in_cells() -> int | None:
        return next((i for i in table.unclaimed() if any(parse_date(table.cells(i)[0]))), None)

    if (date := table.pick(_DATE, dates_in_cells)) is not None:
        return table.cells(date), date
    month, year = table.pick(_MONTH), table.pick(_YEAR)
    if month is None:
        return ([""] * len(table.rows), None) if year is None else (table.cells(year), year)
    months = table.cells(month)
    numbers = {text: month_number(text) for text in set(months)}
    if year is None:
        names = {t: f"{datetime.date(2000, n, 1):%b}" if n else t for t, n in numbers.items()}
        return [names[text] for text in months], month
    day = next((i for i in table.columns if standard_name(table.headings[i]) == "day"), None)
    days = [str(MID_MONTH)] * len(months) if day is None else table.cells(day)
    if day is not None:
        table.reading.roles[day] = "Day"
    parts = zip(table.cells(year), months, days, strict=True)
    return [f"{y}-{numbers[m]}-{d}" if numbers[m] else m for y, m, d in parts], month


def _check_repeats(table: Table, column: int, classes: Classes, samples: list[str]) -> None:
    """A class may repeat within a sample only if another column tells the rows apart."""
    keys = list(zip(classes.of_row.tolist(), samples, strict=True))
    if len(set(keys)) == len(keys):
        return
    others = [i for i in table.columns if i not in table.reading.roles]
    seen: dict[tuple[object, ...], int] = {}
    for position, key in enumerate(keys):
        first = seen.setdefault((*key, *(table.cells(i)[position] for i in others)), position)
        if first != position:
            raise table.refusal(
                position,
                column,
                f"this class is also in row {table.rows[first] + 1}. Keep one row for each class "
                "or, if the rows are to be added, use the reading option lengths=single.",
            )
    names = listed([table.name(i) for i in others])
    table.reading.assume(f"Rows of the same class that differ in {names} were added together.")


def _assemble(
    classes: Classes,
    counts: Floats,
    labels: list[str] | list[datetime.date],
    dates: list[datetime.date],
    wide: bool,
    plus_group: bool,
) -> LengthFrequency:
    samples = sorted(set(dates)) if dates else list(dict.fromkeys(labels))
    place = {label: i for i, label in enumerate(samples)}
    sample = np.array([place[label] for label in labels])
    shape = (int(classes.of_row.max()) + 1, len(samples))
    if shape[0] * shape[1] > _MOST_CELLS:
        raise InputError(f"{shape[1]:,} samples are too many. Group them by month.")
    table = np.zeros(shape)
    np.add.at(
        table, (classes.of_row[:, None], sample[None, :] if wide else sample[:, None]), counts
    )
    return LengthFrequency(
        classes.first_lower, classes.width, table, sorted(set(dates)), plus_group
    )
