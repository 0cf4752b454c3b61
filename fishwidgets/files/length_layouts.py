"""Length tables that have no one column of lengths."""

import numpy as np

from .cells import rough_value
from .counts import like_classes
from .dates import is_date
from .header import class_columns
from .headings import Column, standard_name
from .table import Table

_FEWEST_FISH = 5
LAYOUTS = {
    "rows": "In one column",
    "classes_across": "Classes across the top",
    "samples_across": "Single fish, a column per sample",
}


def choose_layout(table: Table, length: Column) -> tuple[str, list[int]]:
    """A key of LAYOUTS, and the columns that it is about."""
    found = {
        "classes_across": _classes_across(table, length),
        "samples_across": _samples_across(table, length),
    }
    evident = next((layout for layout, columns in found.items() if columns), "rows")
    reading = table.reading
    if evident == "rows" and reading.given("layout") is None:
        return "rows", []
    if reading.given("column.length") is not None:
        evident = "rows"
    layout = reading.setting("layout", "Lengths are laid out", LAYOUTS, evident, formerly="rows")
    if layout == "rows":
        return layout, []
    anyhow = class_columns(table.headings) if layout == "classes_across" else _of_numbers(table)
    if not (columns := found[layout] or anyhow):
        raise reading.ask("layout", "The table is not laid out in that way.")
    return layout, columns


def _classes_across(table: Table, length: Column) -> list[int]:
    """Not a table with lengths down the side, whose samples are numbered 1, 2, 3."""
    classes = [i for i in class_columns(table.headings) if i in table.columns]
    for column in (i for i in table.columns if classes and i not in classes):
        heading, cells = table.headings[column], table.sample(column)
        says_length = length.match(heading) or standard_name(heading) is None
        is_first = column == table.columns[0] or length.match(heading)
        if says_length and is_first and table.holds_values(column) and not all(map(is_date, cells)):
            return []
    return classes


def _of_numbers(table: Table) -> list[int]:
    return [i for i in table.columns if table.holds_values(i) and not table.is_serial(i)]


def _samples_across(table: Table, length: Column) -> list[int]:
    """Columns of like size that are not two measurements of the same fish."""
    if len(table.columns) < 2 or len(table.rows) < _FEWEST_FISH:
        return []
    columns = _of_numbers(table)
    dated = [i for i in columns if is_date(table.headings[i])]
    if len(columns) < 2 or any(standard_name(table.headings[i]) for i in columns if i not in dated):
        return []
    if any(map(length.match, table.headings)) or like_classes(
        table, table.columns[0], by_sample=False
    ):
        if len(dated) < len(columns) or not table.is_serial(table.columns[0]):
            return []
        if standard_name(table.headings[table.columns[0]]) not in ("identifier", "count"):
            return []
    if dated == columns:
        return columns
    values = np.array(
        [[rough_value(c) for c in table.cells(i)[:500]] for i in columns], dtype=float
    )
    medians = [np.median(row[row > 0]) if (row > 0).any() else 0.0 for row in values]
    whole = values[:, ~np.isnan(values).any(axis=0)]
    if dated or whole.shape[1] < 10 or max(medians) > 2 * min(medians) or (whole <= 0).any():
        return []
    with np.errstate(all="ignore"):
        together = np.corrcoef(whole)[0, 1:]
    ragged = len({len("".join(c[:1] for c in table.cells(i))) for i in columns}) > 1
    return columns if (np.abs(together) < 0.7).all() and (ragged or len(columns) > 2) else []
