"""The table found in a sheet, with its columns read as numbers, dates or text."""

import datetime
import math
from collections.abc import Callable, Sequence
from functools import cached_property

import numpy as np

from ..core.arrays import Floats, listed
from ..core.errors import InputError
from .cells import BLANKS, MISSING, Number, column_letter, parse_number
from .dates import in_calendar, parse_date
from .headings import Column, heading_unit, simplified, standard_name
from .layout import find_body, find_header, is_total
from .numbers import decimal_mark, evident_marks
from .reading import BadCell, Reading
from .text import is_value

NO_COLUMN = "none"
_DATE_ORDERS = {"day_first": "Day/month/year", "month_first": "Month/day/year"}


class Table:
    """`columns` and `rows` number the sheet's columns and rows that hold data."""

    def __init__(self, reading: Reading, sought: Sequence[Column]) -> None:
        self.reading = reading
        reading.header_row = find_header(
            reading, lambda cell: any(column.match(cell) for column in sought)
        )
        self.headings, self.rows = find_body(reading, reading.header_row)
        body = [reading.sheet.rows[i] for i in self.rows]
        self._cells = [[row[i] for row in body] for i in range(reading.sheet.width)]
        filled = [i for i, cells in enumerate(self._cells) if self.headings[i] or any(cells)]
        self.totals = [i for i in filled[1:] if is_total(self.headings[i])]
        self.columns = [i for i in filled if i not in self.totals]
        self._check_alignment()

    def cells(self, column: int) -> list[str]:
        return self._cells[column]

    def name(self, column: int) -> str:
        heading = self.headings[column]
        return f"column {column_letter(column)}" + (f" ({heading[:40]})" if heading else "")

    def refusal(self, position: int, column: int, why: str) -> BadCell:
        """A message that names the cell at `position` among the data rows."""
        row, key = self.rows[position], self.columns[0]
        label = self._cells[key][position][:20]
        known_as = f" ({self.headings[key][:20]} {label})".replace("( ", "(")
        place = f"Row {row + 1}{known_as if column != key and label else ''}, {self.name(column)}"
        return BadCell(f"{place}: {why}", row, column)

    def refusal_of(self, text: str, column: int, why: str) -> BadCell:
        return self.refusal(self._cells[column].index(text), column, why)

    def _check_alignment(self) -> None:
        delimiter = self.reading.sheet.delimiter
        headed = [i for i, heading in enumerate(self.headings) if heading]
        if delimiter not in ("comma", "space"):
            return
        for column in self.columns:
            cells = self._cells[column]
            if headed and column > headed[-1] and (stray := next(filter(is_value, cells), "")):
                raise self.refusal_of(
                    stray,
                    column,
                    f"{stray} has no heading. A {delimiter} inside a number or name may have split "
                    "it in two; otherwise give the column a heading.",
                )
            if delimiter == "space" and "" in cells:
                raise self.refusal_of(
                    "",
                    column,
                    "the row is short, and with cells split by spaces there is no telling which "
                    "one is missing. Put 0 or a dash in the gap.",
                )

    def holds_values(self, column: int) -> bool:
        sample = [cell for cell in self._cells[column][:200] if cell not in BLANKS]
        return sum(map(is_value, sample)) > len(sample) / 2

    def is_serial(self, column: int) -> bool:
        """Whether the column merely numbers the rows."""
        cells = self._cells[column][:50]
        return len(cells) > 3 and any(
            cells == [str(start + i) for i in range(len(cells))] for start in (0, 1)
        )

    def unclaimed(self) -> list[int]:
        """Columns of values that have no role yet, and a heading that says nothing known."""
        return [
            i
            for i in self.columns
            if i not in self.reading.roles
            and standard_name(self.headings[i]) is None
            and self.holds_values(i)
            and (self.headings[i] or self.reading.header_row is None or not self.is_serial(i))
        ]

    def pick(
        self,
        sought: Column,
        guess: Callable[[], int | None] | None = None,
        among: Sequence[int] | None = None,
    ) -> int | None:
        """The column for a role: the user's choice, else the best heading, else `guess`."""
        reading, label = self.reading, sought.term.label
        key = f"column.{sought.term.name}"
        offered = sorted(self.columns + self.totals)
        choices = {column_letter(i): self.name(i).removeprefix("column ") for i in offered}
        choices |= {} if sought.required else {NO_COLUMN: "None"}
        given = reading.given(key)
        if given is not None and given not in choices:
            named = [i for i in offered if simplified(self.headings[i]) == simplified(given)]
            if len(named) == 1:
                reading.sheet = reading.sheet.with_options({key: column_letter(named[0])})

        free = [i for i in (self.columns if among is None else among) if i not in reading.roles]
        scores = {i: sought.match(self.headings[i]) for i in free}
        best = [i for i, score in scores.items() if score and score == max(scores.values())]
        reading.recognised |= bool(best) and sought.required
        found = best[0] if len(best) == 1 else None
        if not best and guess is not None and given is None and (found := guess()) is not None:
            reading.assume(f"{label} was taken from {self.name(found)}.", key)
        rivals = [
            i for i, score in scores.items() if score >= 40 and i != found and not self.is_serial(i)
        ]
        if found is not None and rivals and sought.holds == "number":
            others = listed([self.name(i) for i in rivals])
            reading.assume(f"{label} was taken from {self.name(found)}, not {others}.", key)
        unfound = "" if sought.required else NO_COLUMN
        letter = reading.setting(
            key, label, choices, unfound if found is None else column_letter(found)
        )
        if given is None and len(best) > 1:
            raise reading.ask(key, f"{label} could be {' or '.join(self.name(i) for i in best)}.")
        if not letter:
            raise reading.ask(
                key,
                f"No column was found for {label.lower()} (a heading such as "
                f"{sought.term.name!r}) among {listed(list(choices.values()))}.",
            )
        if letter == NO_COLUMN:
            return None
        column = offered[list(choices).index(letter)]
        if column in reading.roles:
            raise reading.ask(key, f"{label} cannot also come from {self.name(column)}.")
        reading.roles[column] = label
        return column

    @cached_property
    def _marks_in_table(self) -> set[str]:
        sample = {
            cell for i in self.columns if self.holds_values(i) for cell in self._cells[i][:500]
        }
        return set(evident_marks({cell: n for cell in sample if (n := parse_number(cell))}))

    def numbers(
        self, columns: Sequence[int], sought: Column, cells: Sequence[list[str]] | None = None
    ) -> Floats:
        """A row per data row and a column per entry of `columns`, which share one number style."""
        term = sought.term
        texts = [self._cells[i] for i in columns] if cells is None else cells
        blank = {"zero": 0.0, "missing": math.nan}.get(sought.blank)
        values: dict[str, float] = {}
        numbers: dict[str, Number] = {}
        first_seen: dict[str, int] = {}
        for index, column_texts in enumerate(texts):
            first_seen = dict.fromkeys(column_texts, index) | first_seen

        def refusal(text: str, why: str) -> BadCell:
            return self.refusal(texts[first_seen[text]].index(text), columns[first_seen[text]], why)

        for text in first_seen:
            absent = text in BLANKS or (sought.blank == "missing" and text.lower() in MISSING)
            if absent and blank is not None:
                values[text] = blank
            elif number := parse_number(text):
                numbers[text] = number
            else:
                raise refusal(text, _not_a_number(text, term.label))

        place = self.name(columns[0]) if len(columns) == 1 else "the table"
        counts = sought.blank == "zero"
        mark = decimal_mark(self.reading, numbers, self._marks_in_table, place, counts)
        units = {number.unit: text for text, number in numbers.items() if number.unit}
        for text, (point, comma, unit) in numbers.items():
            value = point if comma is None or (point is not None and mark == "point") else comma
            assert value is not None
            values[text] = value / 100 if unit == "%" and term.at_most == 1 else value
        heading = heading_unit(self.headings[columns[0]]) if len(columns) == 1 else ""
        if heading == "%" and term.at_most == 1 and not units:
            values = {text: value / 100 for text, value in values.items()}
        if len(stated := {*units, *({heading} & {"mm", "cm", "g", "kg", "t"})}) > 1:
            text = [text for unit, text in units.items() if unit != heading][-1]
            raise refusal(
                text, f"{text} mixes units ({listed(sorted(stated))}). Use one throughout."
            )
        self.note_unit(sought, next(iter(units), heading))

        present = {text: value for text, value in values.items() if text in numbers}
        for text in present if term.whole else _extremes(present):
            try:
                term.but(name=term.label.lower()).check(present[text])
            except InputError as error:
                raise refusal(text, str(error)) from None
        return np.array([[values[text] for text in column] for column in texts]).T

    def note_unit(self, sought: Column, unit: str) -> None:
        placeholder = sought.term.unit
        if unit and placeholder.startswith("{") and placeholder.endswith("}"):
            known = self.reading.units.setdefault(placeholder[1:-1], unit)
            if known != unit and {known, unit} <= {"mm", "cm", "g", "kg", "t"}:
                raise InputError(f"The columns mix units ({known} and {unit}). Use one throughout.")

    def dates(
        self, texts: Sequence[str], refusal: Callable[[str, str], InputError]
    ) -> list[datetime.date]:
        """The date for each text. Day against month is decided from all of them, or asked."""
        readings = {text: parse_date(text, serials=True) for text in dict.fromkeys(texts)}
        for text, pair in readings.items():
            if not any(pair):
                raise refusal(text, f"{text!r} is not a date. Write it like 2019-03-15.")
        fits = [all(pair[order] for pair in readings.values()) for order in (0, 1)]
        doubtful = [text for text, pair in readings.items() if pair[0] != pair[1]]
        order = 0
        if doubtful:
            evident = "" if fits[0] == fits[1] else list(_DATE_ORDERS)[fits[1]]
            chosen = self.reading.setting("date_order", "Dates are", _DATE_ORDERS, evident)
            if not chosen and all(fits):
                raise self.reading.ask(
                    "date_order", f"The date {doubtful[0]} may have the day or the month first."
                )
            order = int(chosen == "month_first")
        days = []
        for text, pair in readings.items():
            if (day := pair[order]) is None:
                raise refusal(text, f"{text} does not have day and month in the order of the rest.")
            days.append(day)
        if any(day.year is None for day in days):
            self.reading.notes.append("Months with no year were placed in order from 2000.")
        dates = dict(zip(readings, in_calendar(days), strict=True))
        return [dates[text] for text in texts]

    def column_dates(self, column: int) -> list[datetime.date]:
        return self.dates(self._cells[column], lambda text, why: self.refusal_of(text, column, why))

    def finish(self) -> None:
        """Note the columns that were not used."""
        unused = [i for i in sorted(self.columns + self.totals) if i not in self.reading.roles]
        if unused:
            self.reading.notes.append(f"Not used: {listed([self.name(i) for i in unused])}.")


def _extremes(values: dict[str, float]) -> list[str]:
    return (
        [min(values, key=values.__getitem__), max(values, key=values.__getitem__)] if values else []
    )


def _not_a_number(text: str, label: str) -> str:
    if text in BLANKS:
        return f"{label.lower()} is missing. Fill it in, or remove the row."
    if text.startswith("#FORMULA"):
        return "the formula has no stored value. Open the workbook in Excel and save it again."
    hint = " A spreadsheet may have turned it into a date." if any(parse_date(text)) else ""
    return f"{text[:40]!r} is not a number.{hint} Correct it, or remove the row."
