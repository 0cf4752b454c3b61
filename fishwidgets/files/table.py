"""The table found in a sheet, with its columns chosen and read as numbers or dates."""

import datetime
import math
from collections import Counter
from collections.abc import Callable, Sequence
from functools import cached_property

import numpy as np

from ..core.arrays import Floats, listed
from ..core.errors import InputError
from ..core.terms import Term
from .body import Body
from .cells import BLANKS, MISSING, Number, parse_number
from .dates import are_days_without_year, in_calendar, parse_date, year_of
from .groups import Groups, matching
from .headings import (
    ALIAS,
    STAND_IN,
    Column,
    heading_unit,
    simplified,
    standard_name,
    was_known_at_first,
)
from .layout import is_total
from .numbers import decimal_mark, evident_marks
from .pooling import WARNED_OF, mind_totals, warn_of_pooling
from .reading import POOLED, BadCell, Reading, Setting
from .screening import problem_with
from .text import is_value
from .vocabulary import COLUMNS

NO_COLUMN = "none"
_DATE_ORDERS = {"day_first": "Day/month/year", "month_first": "Month/day/year"}
_KNOWN_UNITS = {"mm", "cm", "in", "g", "kg", "t", "lb"}


class Table(Body):
    """The rows that the user has chosen. Columns headed "Total" are set apart, in `totals`."""

    def __init__(self, reading: Reading, sought: Sequence[Column]) -> None:
        super().__init__(reading, lambda cell: any(column.match(cell) for column in sought))
        self.totals = [i for i in self.columns[1:] if is_total(self.headings[i])]
        self.columns = [i for i in self.columns if i not in self.totals]
        self._summed: list[int] = []
        reading.recognised |= any(c.required and c.match(h) for c in sought for h in self.headings)
        self.groups = Groups(self)
        self._keep_chosen_years()
        self._check_alignment()
        self.groups.ask_about_species(lambda column: self._may_be_picked(column, sought))

    def _may_be_picked(self, column: int, sought: Sequence[Column]) -> bool:
        heading = self.headings[column]
        named = {simplified(heading), simplified(self.reading.column_key(column))}
        for each in sought:
            if simplified(self.reading.given(f"column.{each.term.name}") or "?none") in named:
                return True
            if each.holds == "text" and (each.required or each.match(heading)):
                return True
            if each.match(heading) and self.holds_values(column):
                return True
        return False

    def _keep_chosen_years(self) -> None:
        """`where.year` chooses among columns, if the years are in the headings."""
        if any(group.kind in ("year", "date") for group in self.groups.by_column.values()):
            return
        years = {i: str(year) for i in self.columns if (year := year_of(self.headings[i]))}
        if len(set(years.values())) < 2:
            return
        self._offer_years("where.year", Counter(years.values()), "column")
        given = self.reading.given("where.year")
        if given not in (None, POOLED):
            labels = {year: year for year in years.values()}
            kept = matching(given, labels, lambda why: self.reading.ask("where.year", why), "year")
            self.columns = [i for i in self.columns if i not in years or years[i] in kept]
            self.totals = []
            setting = self.reading.settings["where.year"]
            self.reading.settings["where.year"] = setting._replace(value="|".join(sorted(kept)))
            self.reading.notes.append(f"Only the columns of {listed(sorted(kept))} are used.")

    def offer_years(self, key: str) -> None:
        """For years that no one column or heading gives, which can only be pooled."""
        if key not in self.reading.settings:
            self._offer_years(key, Counter(), "")

    def _offer_years(self, key: str, years: Counter[str], counted: str) -> None:
        choices = {
            year: f"{year} ({size} {counted}{'s' if size > 1 else ''})"
            for year, size in years.items()
        }
        value = self.reading.given(key) or ""
        choices[POOLED] = "All, pooled"
        self.reading.settings[key] = Setting(key, "Years", value, choices, several=bool(years))

    def year_column(self) -> int | None:
        return next((i for i, g in self.groups.by_column.items() if g.kind == "year"), None)

    def _check_alignment(self) -> None:
        delimiter = self.reading.sheet.delimiter
        headed = [i for i, heading in enumerate(self.headings) if heading]
        if delimiter not in ("comma", "space"):
            return
        beyond = [i for i in self.columns if headed and i > headed[-1]]
        for column in self.columns if delimiter == "space" else beyond:
            cells = self.cells(column)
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

    def is_known(self, column: int) -> bool:
        if self.reading.sheet.first_rules:
            return was_known_at_first(self.headings[column])
        return standard_name(self.headings[column]) is not None

    def unclaimed(self) -> list[int]:
        """Columns of values that have no role yet, and a heading that says nothing known."""
        return [
            i
            for i in self.columns
            if i not in self.reading.roles
            and not self.is_known(i)
            and self.holds_values(i)
            and (self.headings[i] or self.reading.header_row is None or not self.is_serial(i))
        ]

    def _fits(self, sought: Column, columns: Sequence[int]) -> dict[int, int]:
        """The columns whose headings fit, less those whose cells show them to be something else."""
        scores = {i: score for i in columns if (score := sought.match(self.headings[i]))}
        if sought.holds != "number":
            return scores
        name, fitting = sought.term.name, {}
        for column, score in scores.items():
            sample = self.sample(column)
            has_numbers = any(character.isdigit() for cell in sample for character in cell)
            could_be_other = score < ALIAS or len(scores) > 1 or column in self.groups.by_column
            if sample and not has_numbers and could_be_other and name not in ("month", "period"):
                continue
            numbers_rows = name in ("count", "catch", "effort", "length") and self.is_serial(column)
            if numbers_rows and (name == "count" or score == STAND_IN):
                continue
            # "catch" may number the passes, if the fish are in "caught".
            fitting[column] = 1 if numbers_rows and name == "catch" else score
        return fitting

    def pick(
        self,
        sought: Column,
        guess: Callable[[], int | None] | None = None,
        among: Sequence[int] | None = None,
    ) -> int | None:
        """The column for a role: the user's choice, else the best heading, else `guess`."""
        reading, label = self.reading, sought.term.label
        key = f"column.{sought.term.name}"
        offered = {reading.column_key(i): i for i in sorted(self.columns + self.totals)}
        choices = {letter: self.name(i).partition(" ")[2] for letter, i in offered.items()}
        choices |= {} if sought.required else {NO_COLUMN: "None"}
        given = reading.given(key)
        if given is not None and given not in choices:
            wanted = simplified(given)
            named = [c for c, i in offered.items() if simplified(self.headings[i]) == wanted]
            if len(named) == 1:
                reading.sheet = reading.sheet.with_options({key: named[0]})

        free = [i for i in (self.columns if among is None else among) if i not in reading.roles]
        scores = self._fits(sought, free)
        best = [i for i, score in scores.items() if score == max(scores.values())]
        found = best[0] if len(best) == 1 else None
        if not best and guess is not None and given is None and (found := guess()) is not None:
            self._state_guess(sought, found, key)
        elif found is not None:
            self._state_choice(sought, found, scores, key)
        unfound = "" if sought.required or best else NO_COLUMN
        letter = reading.setting(
            key, label, choices, unfound if found is None else reading.column_key(found)
        )
        if given is None and len(best) > 1:
            question = f"{label} could be {' or '.join(self.name(i) for i in best)}."
            raise reading.ask(key, question, [reading.column_key(i) for i in best])
        if not letter:
            reading.lacks_a_column = True
            raise reading.ask(
                key,
                f"No column was found for {label.lower()} (a heading such as "
                f"{sought.term.name!r}) among {listed(list(choices.values()), len(choices))}.",
            )
        if letter == NO_COLUMN:
            return None
        column = offered[letter]
        if column in reading.roles:
            raise reading.ask(key, f"{label} cannot also come from {self.name(column)}.")
        reading.roles[column] = label
        if sought.adds_up:
            self._summed.append(column)
        return column

    def _state_guess(self, sought: Column, column: int, key: str) -> None:
        text = f"{sought.term.label} was taken from {self.name(column)}."
        is_evident = column in self.totals or sought.holds != "number"
        self.reading.guessed |= sought.required and column not in self.totals
        if self.headings[column] and not is_evident:
            self.reading.warn("guessed_column", f"{text} Its heading does not say so.", key)
        else:
            self.reading.assume(text, key)

    def _state_choice(self, sought: Column, column: int, scores: dict[int, int], key: str) -> None:
        text = f"{sought.term.label} was taken from {self.name(column)}"
        rivals = [
            i for i, s in scores.items() if s > STAND_IN and i != column and not self.is_serial(i)
        ]
        rivals = [i for i in rivals if standard_name(self.headings[i]) != "length_upper"]
        if rivals and sought.term.name == "index":
            self.reading.warn("several_indices", f"{text}, not {self.names(rivals)}.", key)
        elif rivals and sought.holds == "number":
            self.reading.assume(f"{text}, not {self.names(rivals)}.", key)
        elif scores[column] == STAND_IN:
            self.reading.assume(f"{text}.", key)

    @cached_property
    def _marks_in_table(self) -> set[str]:
        sample = {
            cell for i in self.columns if self.holds_values(i) for cell in self.cells(i)[:500]
        }
        return set(evident_marks({cell: n for cell in sample if (n := parse_number(cell))}))

    def numbers(
        self, columns: Sequence[int], sought: Column, cells: Sequence[list[str]] | None = None
    ) -> Floats:
        """A row per data row and a column per entry of `columns`, which share one number style."""
        term = sought.term
        texts = [self.cells(i) for i in columns] if cells is None else cells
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
                raise refusal(text, problem_with(text, sought))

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
        if len(stated := {*units, *({heading} & _KNOWN_UNITS)}) > 1:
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
            if known != unit and {known, unit} <= _KNOWN_UNITS:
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
        if are_days_without_year(readings) and not self.reading.sheet.first_rules:
            first = next(iter(readings))
            raise refusal(first, f"{first} may be a day, with no year. Write it like 2019-03-15.")
        if any(day.year is None for day in days):
            self.reading.notes.append("Months with no year were placed in order from 2000.")
        dates = dict(zip(readings, in_calendar(days), strict=True))
        return [dates[text] for text in texts]

    def column_dates(self, column: int) -> list[datetime.date]:
        return self.dates(self.cells(column), lambda text, why: self.refusal_of(text, column, why))

    def finish(self, warned_of: Sequence[str] = WARNED_OF) -> None:
        """Mind the groups that no role has claimed, and note the columns that were not used."""
        self.groups.ask_about_species(lambda column: False)
        if self._summed:
            mind_totals(self.groups, self._summed[0])
        warn_of_pooling(self.groups, warned_of)
        chosen = [i for i, group in self.groups.by_column.items() if self.groups.is_chosen(group)]
        unused = sorted({*self.columns, *self.totals} - {*self.reading.roles, *chosen})
        if unused:
            self.reading.notes.append(f"Not used: {listed(map(self.name, unused), 30)}.")


def groups_offered(reading: Reading) -> dict[str, Setting]:
    """The pickers of a table, by their keys, whatever it is later read as."""
    anything = [Column(Term(name, name), holds="text") for name in COLUMNS]
    Table(reading, anything)
    return {key: setting for key, setting in reading.settings.items() if setting.several}


def _extremes(values: dict[str, float]) -> list[str]:
    return (
        [min(values, key=values.__getitem__), max(values, key=values.__getitem__)] if values else []
    )
