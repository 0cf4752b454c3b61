"""Telling rows of single fish from rows of classes, and finding the column that counts the fish."""

from itertools import pairwise

import numpy as np
import pandas as pd

from .cells import parse_class, rough_value
from .headings import KNOWN, Column, heading_words, says_weight, standard_name
from .table import Table

_ROWS_JUDGED = 200
_MEASUREMENTS = ("weight", "age", "length")


def like_classes(table: Table, column: int, *, by_sample: bool) -> bool:
    """Whether the lengths or ages are evenly spaced, with none repeated (within any one sample)."""
    cells = table.cells(column)
    starts = {cell: start for cell in set(cells) if (start := parse_class(cell)) is not None}
    gaps = np.round(np.diff(np.unique(list(starts.values()))), 8)
    if not gaps.size or np.mean(gaps == gaps.min()) <= 0.6:
        return False
    if len(set(cells)) == len(cells):
        return True
    if not by_sample:
        return False
    samples = pd.DataFrame({i: table.cells(i) for i in table.groups.by_column if i != column})
    if samples.empty or samples.assign(cell=cells).duplicated().any():
        return False
    sample = samples.groupby(list(samples)).ngroup()
    mean_size = len(cells) / sample.nunique()
    steps = pd.Series(cells).map(starts).groupby(sample).diff().dropna()
    return bool(mean_size >= 8 or (mean_size >= 3 and (steps > 0).all()))


def holds_whole_numbers(table: Table, column: int) -> bool:
    values = [rough_value(cell) for cell in table.sample(column)]
    return all(value is None or value.is_integer() for value in values)


def could_be_counts(table: Table) -> list[int]:
    """Columns of numbers whose headings say nothing known."""
    named_for_a_sample = [
        i
        for i in table.columns
        if heading_words(table.headings[i]).startswith("sample ")
        or standard_name(table.headings[i]) in ("effort_like", "recruits", "spawners")
        if standard_name(table.headings[i]) != "identifier" and table.holds_values(i)
    ]
    found = {*table.unclaimed(), *named_for_a_sample} - {*table.reading.roles}
    if table.reading.sheet.first_rules:
        return sorted(found)
    return sorted(found - {*table.groups.by_column})


def _is_the_catch_of_a_trip(table: Table, column: int, beside_classes: bool) -> bool:
    """One figure repeated beside every fish of a landing, or a weight beside single fish."""
    cells = table.sample(column)
    repeats = [a == b and (rough_value(a) or 0) > 1 for a, b in pairwise(cells)]
    if len(repeats) > 3 and np.mean(repeats) > 0.6:
        return True
    weighed = says_weight(table.headings[column]) or not holds_whole_numbers(table, column)
    return weighed and not beside_classes


def count_column(table: Table, beside: int, count: Column) -> int | None:
    """The column that counts the fish of the length or age `beside`; None for a row per fish."""
    reading, key = table.reading, f"column.{count.term.name}"
    free = [i for i in (*table.columns, *table.totals) if i not in reading.roles]
    unknown = could_be_counts(table)
    catches = [i for i in free if standard_name(table.headings[i]) in ("catch", "index")]
    classes = bool(unknown or catches or table.totals) and like_classes(
        table, beside, by_sample=True
    )
    of_trips = [i for i in catches if _is_the_catch_of_a_trip(table, i, classes)]
    # A column of counts stands beside a catch in weight, and not the other way round.
    named = [i for i in free if i not in catches and count.match(table.headings[i]) >= KNOWN]

    def guess() -> int | None:
        return next(iter(table.totals + unknown), None) if classes else None

    among = [i for i in free if i not in of_trips and i not in table.totals]
    column = table.pick(count, guess, among)
    if reading.given(key) is None and column is None:
        if (
            len(table.rows) > 3
            and like_classes(table, beside, by_sample=False)
            and not _measured(table)
        ):
            what = reading.roles[beside].lower()
            raise reading.ask(
                key, f"The {what}s look like classes, but no column of counts was found."
            )
        passed_over = [i for i in (*unknown, *table.totals) if _may_count(table, i)]
        if passed_over:
            text = f"Each row was taken as one fish. If {table.names(passed_over)} counts fish, choose it."
            reading.warn("count_passed_over", text, key)
        elif not of_trips and _are_classes_without_counts(table, beside):
            text = (
                "No length or age repeats within a sample, as if these were classes with no counts."
            )
            reading.warn("count_passed_over", f"Each row was taken as one fish. {text}", key)
        elif of_trips and not named:
            text = f"Each row was taken as one fish, and {table.names(of_trips)} as the catch of a trip."
            reading.assume(text, key)
    if column is not None:
        mind_weights(table, column, key)
    return column


def _are_classes_without_counts(table: Table, column: int) -> bool:
    cells = table.cells(column)[:_ROWS_JUDGED]
    values = [rough_value(cell) or 0 for cell in cells]
    rising = len(values) >= 20 and np.mean(np.diff(values) > 0) > 0.8
    return bool(rising) and not _measured(table) and like_classes(table, column, by_sample=True)


def _measured(table: Table) -> bool:
    """Whether the rows carry other measurements, as those of single fish do."""
    free = (i for i in table.columns if i not in table.reading.roles)
    return any(standard_name(table.headings[i]) in _MEASUREMENTS for i in free)


def _may_count(table: Table, column: int) -> bool:
    cells = table.sample(column)
    mostly_different = len(cells) > 20 and len(set(cells)) > 0.9 * len(cells)
    if mostly_different or table.is_serial(column) or standard_name(table.headings[column]):
        return False
    return holds_whole_numbers(table, column) and (len(set(cells)) > 1 or column in table.totals)


def mind_weights(table: Table, column: int, key: str = "") -> None:
    """Asks, unless the user chose the column with the option `key`; then it still warns."""
    if not says_weight(table.headings[column]):
        return
    text = (
        f"The heading of {table.name(column)} gives a weight, but this method needs numbers of "
        "fish. If these are weights, the results are wrong."
    )
    reading = table.reading
    if key and reading.given(key) is None and not reading.sheet.first_rules:
        raise reading.ask(key, f"{text} Choose the column of numbers, or this one if it has them.")
    reading.warn("weights_as_counts", text)
