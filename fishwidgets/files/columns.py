"""Tables of named columns, such as year, catch and effort."""

from collections.abc import Sequence
from functools import partial
from typing import Any

import numpy as np
import pandas as pd

from .cells import parse_label, parse_plus, parse_range
from .headings import Column
from .reading import Reading
from .table import Table


class ColumnTable:
    """Reads to a DataFrame with the terms' names as columns; an absent optional one is left out.

    `key` names a column that identifies the rows: they are sorted by it, and it may not repeat.
    A key written "7+" sets `frame.attrs["plus_group"]`, if `plus_group` allows it.
    """

    def __init__(self, *columns: Column, key: str | None = None, plus_group: bool = False) -> None:
        self.columns, self.key, self.plus_group = columns, key, plus_group

    def interpret(self, reading: Reading) -> pd.DataFrame:
        table = Table(reading, self.columns)

        # Headed columns are claimed first, so that a guess chooses only among what is left.
        def strength(sought: Column) -> int:
            return max(map(sought.match, table.headings))

        found: dict[str, int | None] = {}
        for sought in sorted(self.columns, key=lambda c: (-strength(c), not c.required)):
            waiting = [c for c in self.columns if c.required and c.term.name not in found]
            found[sought.term.name] = table.pick(sought, partial(_guess, table, sought, waiting))
        frame = pd.DataFrame(
            {
                sought.term.name: self._values(table, sought, column)
                for sought in self.columns
                if (column := found[sought.term.name]) is not None
            }
        )
        if self.key is not None and (key_column := found[self.key]) is not None:
            keys = frame[self.key]
            if (repeated := np.flatnonzero(keys.duplicated())).size:
                text = table.cells(key_column)[repeated[0]]
                raise table.refusal(
                    repeated[0], key_column, f"{text} is given twice. Keep one row."
                )
            open_ended = [parse_plus(cell) is not None for cell in table.cells(key_column)]
            if self.plus_group and any(open_ended):
                if keys[open_ended].min() < keys.max():
                    raise table.refusal(
                        open_ended.index(True), key_column, "only the last can be a plus group."
                    )
                frame.attrs["plus_group"] = True
            if pd.api.types.is_numeric_dtype(keys):
                frame = frame.sort_values(self.key, ignore_index=True)
        table.finish()
        return frame

    def _values(self, table: Table, sought: Column, column: int) -> Any:
        cells, name = table.cells(column), sought.term.name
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
        plain = {
            cell: _as_number(cell, name, self.plus_group and name == self.key)
            for cell in set(cells)
        }
        return table.numbers([column], sought, [[plain[cell] for cell in cells]])[:, 0]


def _as_number(cell: str, name: str, plus_group: bool) -> str:
    """Ages, years and classes have spellings of their own: "7+", "1968/69", "12-14"."""
    if plus_group and (start := parse_plus(cell)) is not None:
        return f"{start:g}"
    if (name in ("age", "year") and not cell[:1].isdigit()) or (name == "year" and "/" in cell):
        label = parse_label(cell)
        return f"{label[0]:g}" if label and not label[1] else cell
    if name in ("length_lower", "length_mid") and (limits := parse_range(cell)):
        return f"{limits[0] if name == 'length_lower' else sum(limits) / 2:.6f}"
    return cell


def _guess(table: Table, sought: Column, waiting: Sequence[Column]) -> int | None:
    """By position, if the unrecognised columns are exactly as many as those still needed."""
    if not sought.required:
        return None
    if sought.holds == "text":
        taken = table.reading.roles
        free = [i for i in table.columns if i not in taken and not table.holds_values(i)]
    else:
        free = table.unclaimed()
    alike = [other for other in waiting if (other.holds == "text") == (sought.holds == "text")]
    return free[alike.index(sought)] if len(free) == len(alike) else None
