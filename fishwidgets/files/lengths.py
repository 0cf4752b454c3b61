"""Length data: single fish or classes, one sample or many, wide or long."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from ..core import glossary as terms
from ..core.arrays import Floats, listed
from ..core.errors import InputError
from ..core.lengths import LengthFrequency
from . import samples
from .counts import could_be_counts, count_column, like_classes, mind_weights
from .dates import is_date
from .groups import how_to_choose
from .headings import Column, standard_name
from .length_classes import (
    LENGTH,
    Classes,
    Lengths,
    chosen_width,
    classes_in_headings,
    find_classes,
    guess_length_column,
    read_lengths,
    screen_lengths,
)
from .length_layouts import choose_layout
from .pooling import WARNED_OF
from .reading import Reading
from .samples import Samples
from .screening import Wanted, screen
from .table import Table
from .units import inches_factor

_COUNT = Column(terms.COUNT, ("catch",), required=False, blank="zero")
_MOST_CELLS = 5_000_000
_UNITS = {"cm": "cm", "mm": "mm", "in": "inches", "unknown": "Not stated"}
_DAYS_IN_A_YEAR_OF_SAMPLES = 380


@dataclass(frozen=True)
class LengthTable:
    """Reads to a LengthFrequency. Without `needs_dates`, dates that are in doubt are dropped.

    `years` says what the method does with samples of several years: they are "pooled", which is
    warned of; "kept" apart; or "averaged", as it needs the catch of one year.
    """

    needs_dates: bool = False
    years: str = "pooled"

    def interpret(self, reading: Reading) -> LengthFrequency:
        table = Table(reading, (LENGTH, _COUNT, samples.DATE, samples.MONTH, samples.YEAR))
        layout, columns = choose_layout(table, LENGTH)
        if layout == "classes_across":
            classes, counts, when = self._classes_across(table, columns)
        elif layout == "samples_across":
            classes, counts, when = self._samples_across(table, columns)
        else:
            classes, counts, when = self._in_one_column(table)
        data = _assemble(classes, counts, when)
        if not classes.grouped and (width := chosen_width(table, data.width)) != data.width:
            data = data.regrouped(width)
        data = _in_its_unit(reading, self._mind_years(table, data, when))
        table.finish([kind for kind in WARNED_OF if kind != "year" or self.years != "kept"])
        return data

    def _in_one_column(self, table: Table) -> tuple[Classes, Floats, Samples]:
        column = table.pick(LENGTH, lambda: guess_length_column(table))
        assert column is not None
        count_columns = _count_columns(table, column)
        wide = len(count_columns) > 1 or any(is_date(table.headings[i]) for i in count_columns)
        row_dates = samples.RowDates() if wide else samples.pick_row_dates(table)
        screen_lengths(table, [column], dict.fromkeys(count_columns, Wanted(_COUNT)))
        if self.needs_dates and not count_columns:
            samples.skip_undated_rows(table, row_dates)
        lengths = _with_upper_limits(table, column, read_lengths(table, column))
        classes = find_classes(table, column, lengths, single_fish=not count_columns)
        if wide:
            when = samples.of_columns(table, count_columns, self.needs_dates)
        else:
            when = samples.of_rows(table, row_dates, self.needs_dates)
        if not count_columns:
            return classes, np.ones((len(table.rows), 1)), when
        if not classes.grouped:
            _check_repeats(table, column, classes, when)
        return classes, table.numbers(count_columns, _COUNT), when

    def _classes_across(self, table: Table, columns: list[int]) -> tuple[Classes, Floats, Samples]:
        table.reading.roles |= dict.fromkeys(columns, "Length class")
        table.reading.recognised = True
        row_dates = samples.pick_row_dates(table)
        if strays := [i for i in table.unclaimed() if i != table.columns[0]]:
            text = f"These have no class as their heading and are not used: {table.names(strays)}."
            table.reading.warn("count_passed_over", text)
        screen(table, dict.fromkeys(columns, Wanted(_COUNT)))
        when = samples.of_rows(table, row_dates, self.needs_dates)
        if row_dates.main is None:
            when = Samples(np.arange(len(table.rows))[:, None], [])
        counts = table.numbers(columns, _COUNT).T
        return classes_in_headings(table, columns), counts, when._replace(place=when.place.T)

    def _samples_across(self, table: Table, columns: list[int]) -> tuple[Classes, Floats, Samples]:
        reading = table.reading
        reading.roles |= dict.fromkeys(columns, "Sample of lengths")
        text = f"Each of {table.names(columns)} was taken as a sample of single lengths."
        if all(is_date(table.headings[i]) for i in columns):
            reading.recognised = True
            reading.assume(text, "layout")
        else:
            reading.warn("guessed_layout", text, "layout")
        screen_lengths(table, columns, {})
        values = table.numbers(columns, Column(terms.LENGTH, blank="missing"))
        when = samples.of_columns(table, columns, self.needs_dates)
        measured = ~np.isnan(values)
        lengths = Lengths(values[measured], None, np.zeros(measured.sum(), dtype=bool))
        classes = find_classes(table, columns[0], lengths, single_fish=True)
        index = np.broadcast_to(when.place, values.shape)[measured]
        return classes, np.ones((len(index), 1)), when._replace(place=index[:, None])

    def _mind_years(self, table: Table, data: LengthFrequency, when: Samples) -> LengthFrequency:
        reading, dates = table.reading, when.dates
        days = (dates[-1] - dates[0]).days if dates else 0
        several = days > _DAYS_IN_A_YEAR_OF_SAMPLES or (when.by_year and len(dates) > 1)
        if self.years == "kept" or not several:
            return data
        groups = [g for g in table.groups.by_column.values() if g.kind in ("year", "date")]
        name = groups[0].name if groups else "year"
        key = next((g.key for g in groups if table.groups.is_chosen(g)), f"where.{name}")
        table.offer_years(key)
        source = table.name(groups[0].column) if groups else "the headings"
        years = listed(sorted({date.year for date in dates}))
        found = f"The samples in {source} are of several years ({years})"
        advice = how_to_choose(name)
        if self.years == "pooled" or reading.sheet.first_rules:
            reading.warn("pooled_year", f"{found}, and are added together. {advice}", key)
            return data
        if not when.by_year and reading.given(key) is None:
            raise reading.ask(key, f"{found}, but this method needs the catch of one year.")
        # Each sample stands for the time until the next, and so does the last.
        span = (
            len(dates) if when.by_year else round(days / 365.25 * len(dates) / (len(dates) - 1), 1)
        )
        reading.warn("averaged_years", f"{found}, and their mean is used. {advice}", key)
        reading.notes.append(f"The catches were divided by {span:g} years.")
        return data.with_counts(data.counts / span)


def _in_its_unit(reading: Reading, data: LengthFrequency) -> LengthFrequency:
    stated = reading.units.pop("length", reading.sheet.units.get("length", ""))
    unit = reading.setting(
        "length_unit", "Length unit", _UNITS, stated if stated in _UNITS else "unknown"
    )
    if unit != "unknown":
        reading.units["length"] = unit
    if (factor := inches_factor(reading)) == 1:
        return data
    first_lower, width = round(data.first_lower * factor, 10), round(data.width * factor, 10)
    return LengthFrequency(first_lower, width, data.counts, data.dates, data.plus_group)


def _with_upper_limits(table: Table, column: int, lengths: Lengths) -> Lengths:
    """Use a column of upper limits to check that the classes are of one width."""
    uppers = [i for i in table.columns if standard_name(table.headings[i]) == "length_upper"]
    if len(uppers) != 1 or standard_name(table.headings[column]) != "length_lower":
        return lengths
    table.reading.roles[uppers[0]] = "Upper limit"
    upper = table.numbers(uppers, Column(terms.LENGTH, blank="missing"))[:, 0]
    return lengths._replace(spans=upper - lengths.values) if np.isfinite(upper).any() else lengths


def _count_columns(table: Table, length: int) -> list[int]:
    """The columns that hold counts; none if each row is one fish."""
    reading = table.reading
    free = [i for i in table.columns if i not in reading.roles]
    if reading.given("column.count") is None:
        if dated := [i for i in free if is_date(table.headings[i])]:
            if strays := [i for i in table.unclaimed() if i not in dated]:
                text = (
                    f"These have no date as their heading and are not used: {table.names(strays)}."
                )
                reading.warn("count_passed_over", text)
            reading.roles |= dict.fromkeys(dated, "Sample")
            mind_weights(table, length)
            return dated
        unknown = could_be_counts(table)
        named = any(_COUNT.match(table.headings[i]) and not table.is_serial(i) for i in free)
        if reading.sheet.first_rules:
            named = any(_COUNT.match(table.headings[i]) and table.is_known(i) for i in free)
        if (
            len(unknown) > 1
            and not named
            and like_classes(table, length, by_sample=not reading.sheet.first_rules)
        ):
            table.pick(_COUNT)
            text = f"The counts in {table.names(unknown)} were taken as separate samples."
            reading.assume(text, "column.count")
            reading.roles |= dict.fromkeys(unknown, "Sample")
            return unknown
    column = count_column(table, length, _COUNT)
    return [] if column is None else [column]


def _check_repeats(table: Table, column: int, classes: Classes, when: Samples) -> None:
    """A class may repeat within a sample only if another column tells the rows apart."""
    sample = np.broadcast_to(when.place[:, 0], len(table.rows))
    keys = pd.DataFrame({"class": classes.of_row, "sample": sample})
    if not keys.duplicated().any():
        return
    others = [i for i in table.columns if i not in table.reading.roles]
    keys = keys.assign(**{str(i): table.cells(i) for i in others})
    if (repeats := keys.duplicated().to_numpy()).any():
        position = int(repeats.argmax())
        first = int((keys == keys.iloc[position]).all(axis=1).to_numpy().argmax())
        raise table.refusal(
            position,
            column,
            f"this class is also in row {table.rows[first] + 1}. Keep one row for each class "
            "or, if the rows are to be added, use the reading option lengths=single.",
        )
    text = f"Rows of the same class that differ in {table.names(others)} were added together."
    table.reading.notes.append(text)


def _assemble(classes: Classes, counts: Floats, when: Samples) -> LengthFrequency:
    shape = (int(classes.of_row.max()) + 1, int(when.place.max()) + 1)
    if shape[0] * shape[1] > _MOST_CELLS:
        raise InputError(f"{shape[1]:,} samples are too many. Group them by month.")
    table = np.zeros(shape)
    np.add.at(table, (classes.of_row[:, None], when.place), counts)
    return LengthFrequency(
        classes.first_lower, classes.width, table, when.dates, classes.plus_group
    )
