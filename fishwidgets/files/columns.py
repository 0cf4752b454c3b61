"""Tables of named columns, such as year, catch and effort."""

from collections.abc import Sequence
from functools import partial
from typing import Any

import numpy as np
import pandas as pd

from ..core.arrays import listed
from ..core.errors import InputError
from . import lowestoft
from .cells import parse_label, parse_plus, parse_range
from .headings import Column
from .plain_columns import plain_values, telling_cells
from .pooling import WARNED_OF, places_of_rows, warn_of_short_years
from .reading import POOLED, BadCell, Reading, Setting
from .screening import Wanted, screen
from .table import Table
from .turning import turn_if_across
from .units import ages_per_year, fixed_length_factor, inches_factor

Found = dict[Column, int]


class ColumnTable:
    """Reads to a DataFrame with the terms' names as columns; an absent optional one is left out.

    `key` names a column that identifies the rows: they are sorted by it, and rows with the same
    key must be groups that can be added. A key written "7+" sets `frame.attrs["plus_group"]`, if
    `plus_group` allows it. Pooling groups of the kinds in `warned_of` brings a warning.
    """

    warned_of: Sequence[str] = (*WARNED_OF, "season")

    def __init__(self, *columns: Column, key: str | None = None, plus_group: bool = False) -> None:
        self.columns, self.key, self.plus_group = columns, key, plus_group
        if key is None:
            self.warned_of = WARNED_OF

    def interpret(self, reading: Reading) -> pd.DataFrame:
        if stated := lowestoft.contents(reading.sheet.rows):
            raise InputError(
                f"{reading.sheet.name} is a Lowestoft file of {stated}. Such files are for the "
                "methods of catch at age, such as vpa and catch_at_age."
            )
        for key in (sought for sought in self.columns if sought.term.name == self.key):
            turn_if_across(reading, key, [sought for sought in self.columns if sought != key])
        table = Table(reading, self.columns)
        found = self.find(table)
        frame = self.complete(table, found, self.read(table, found))
        table.finish(self.warned_of)
        return frame

    def find(self, table: Table) -> Found:
        # Headed columns are claimed first, so that a guess chooses only among what is left.
        def strength(sought: Column) -> int:
            return max(map(sought.match, table.headings))

        picked: dict[Column, int | None] = {}
        for sought in sorted(self.columns, key=lambda c: (-strength(c), not c.required)):
            waiting = [c for c in self.columns if c.required and c not in picked]
            picked[sought] = table.pick(sought, partial(_guess, table, sought, waiting))
        return {sought: i for sought in self.columns if (i := picked[sought]) is not None}

    def read(self, table: Table, found: Found, single_fish: bool = False) -> pd.DataFrame:
        """One row for each of the table's."""
        numeric = {sought: i for sought, i in found.items() if sought.holds == "number"}
        screen(
            table, {i: Wanted(c, partial(self._plain, c)) for c, i in numeric.items()}, single_fish
        )
        frame = pd.DataFrame({c.term.name: self._values(table, c, i) for c, i in found.items()})
        inches = inches_factor(table.reading)
        for sought, column in numeric.items():
            term, heading = sought.term, table.headings[column]
            factor = inches if term.unit == "{length}" else 1.0
            factor *= fixed_length_factor(table.reading, heading, term.unit)
            if factor != 1:
                frame[term.name] = (frame[term.name] * factor).round(10)
            if term.name in ("age", "age_max"):
                frame[term.name] /= ages_per_year(table.reading, heading, frame[term.name].max())
        return frame

    def complete(self, table: Table, found: Found, frame: pd.DataFrame) -> pd.DataFrame:
        """One row for each key, in order."""
        key_column = next((i for c, i in found.items() if c.term.name == self.key), None)
        if self.key is None or key_column is None:
            return frame
        keys = frame[self.key]
        open_ended = [parse_plus(cell) is not None for cell in table.cells(key_column)]
        has_plus_group = self.plus_group and any(open_ended)
        if has_plus_group and keys[open_ended].min() < keys.max():
            position = open_ended.index(True)
            raise table.refusal(position, key_column, "only the last can be a plus group.")
        frame = added_by_key(table, found, frame, self.key)
        if self.key == "year" and "catch" in frame:
            frame = _whole_years(table, found, frame)
        if pd.api.types.is_numeric_dtype(keys):
            frame = frame.sort_values(self.key, ignore_index=True)
        if has_plus_group:
            frame.attrs["plus_group"] = True
        return frame

    def _plain(self, sought: Column, cell: str) -> str:
        """Ages, years and classes have spellings of their own: "7+", "1968/69", "12-14"."""
        name = sought.term.name
        if self.plus_group and name == self.key and (start := parse_plus(cell)) is not None:
            return f"{start:g}"
        if (name in ("age", "year") and not cell[:1].isdigit()) or (name == "year" and "/" in cell):
            label = parse_label(cell)
            return f"{label[0]:g}" if label and not label[1] else cell
        if name in ("length_lower", "length_mid") and (limits := parse_range(cell)):
            return f"{limits[0] if name == 'length_lower' else sum(limits) / 2:.6f}"
        return cell

    def _values(self, table: Table, sought: Column, column: int) -> Any:
        cells = table.cells(column)
        if sought.holds == "date":
            return pd.to_datetime(table.column_dates(column))
        if sought.holds == "text":
            if sought.blank == "refused" and "" in cells:
                raise table.refusal_of("", column, f"{sought.term.label.lower()} is missing.")
            name_in_doubt = next((cell for cell in cells if not cell.isascii()), "")
            if name_in_doubt and table.reading.sheet.code_page_assumed:
                table.reading.assume(
                    "The file does not say which alphabet it uses. As Western European, one name "
                    f"reads {name_in_doubt!r}.",
                    "encoding",
                )
            return cells
        values = plain_values(cells, sought.term)
        if values is not None and _reads_as_written(table, sought, column):
            return values
        plain = {cell: self._plain(sought, cell) for cell in set(cells)}
        return table.numbers([column], sought, [[plain[cell] for cell in cells]])[:, 0]


def _reads_as_written(table: Table, sought: Column, column: int) -> bool:
    """For a plain column, which may yet be of percentages, or have points that mark thousands."""
    telling = telling_cells(table.cells(column))
    try:
        values = table.numbers([column], sought, [telling])[:, 0]
    except BadCell:
        return False
    return bool(values.tolist() == [float(cell) for cell in telling])


def added_by_key(table: Table, found: Found, frame: pd.DataFrame, key: str) -> pd.DataFrame:
    """Counts of fish are added with a warning; anything else only if the user says so."""
    key_column = next(i for sought, i in found.items() if sought.term.name == key)
    values = [sought for sought in found if sought.term.name != key]
    only_counts = all(sought.blank == "zero" for sought in values)
    places = places_of_rows(table.groups, frame[key].tolist(), key_column, unasked=only_counts)
    return added(table, found, frame, places)


def added(table: Table, found: Found, frame: pd.DataFrame, places: np.ndarray) -> pd.DataFrame:
    """The rows of each place as one. A sum with a missing part is missing."""
    if places.max() + 1 == len(places):
        return frame
    by_place = frame.groupby(places)
    merged = by_place.first()
    for sought, column in found.items():
        name = sought.term.name
        if sought.adds_up:
            merged[name] = np.bincount(places, frame[name])
        elif by_place[name].nunique().max() > 1:
            raise table.refusal(
                int(by_place[name].transform("nunique").to_numpy().argmax()),
                column,
                f"{sought.term.label} differs between the rows to be pooled, and is not something "
                "that can be added. Choose one group with the reading option where, or leave this "
                f"column out with column.{name}=none.",
            )
    return merged.reset_index(drop=True)


def _whole_years(table: Table, found: Found, frame: pd.DataFrame) -> pd.DataFrame:
    """Years written 2011.25 are quarters, and a yearly method needs their sum."""
    reading, years = table.reading, np.floor(frame["year"].to_numpy() + 1e-6)
    distinct, places, parts = np.unique(years, return_inverse=True, return_counts=True)
    if parts.max() == 1:
        return frame
    part = {2: "half-year", 3: "quarter", 4: "quarter"}.get(int(parts.max()), "month")
    key = "where.month" if part == "month" else "where.quarter"
    column = next(i for sought, i in found.items() if sought.term.name == "year")
    pooled = POOLED in (reading.given(key), reading.given(table.groups.add(column).key))
    choices = {POOLED: "Added into years"}
    reading.settings[key] = Setting(key, f"{part.capitalize()}s", POOLED if pooled else "", choices)
    if not pooled:
        question = (
            f"The rows are {part}s ({listed(frame['year'][:4])}), but this method needs the catch "
            "of whole years."
        )
        reading.ask_unless_saved("parts_of_years", key, question)
        return frame
    reading.notes.append(f"The {part}s of each year were added together.")
    short = [f"{year:g}" for year in distinct[parts < parts.max()]]
    warn_of_short_years(table.groups, short, f"{part}s")
    return added(table, found, frame.assign(year=years), places)


def _guess(table: Table, sought: Column, waiting: Sequence[Column]) -> int | None:
    """By position, if the unrecognised columns are exactly as many as those still needed."""
    if not sought.required:
        return None
    if sought.holds == "text":
        taken = table.reading.roles
        free = [i for i in table.columns if i not in taken and not table.holds_values(i)]
    elif sought.term.name in ("count", "catch") and len(table.totals) == 1:
        return table.totals[0]
    else:
        free = table.unclaimed()
        if sought.term.name.startswith(("count", "length", "weight")) and len(free) > len(waiting):
            free = [i for i in free if not table.is_serial(i)]
    alike = [other for other in waiting if (other.holds == "text") == (sought.holds == "text")]
    if len(free) != len(alike):
        return None
    guess = free[alike.index(sought)]
    is_a_number = sought.term.name in ("count", "length", "weight") and table.is_serial(guess)
    return None if is_a_number and table.headings[guess] else guess
