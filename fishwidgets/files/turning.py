"""A table with its years, ages or classes across the top, read as if they ran down the side."""

from collections.abc import Sequence
from itertools import islice

from .dates import is_date
from .header import class_columns, filled, is_series
from .headings import Column
from .reading import Reading
from .text import is_value

_LAYOUTS = {"down": "Down the rows", "across": "Across the columns"}
_ROWS_SEARCHED = 30


def turn_if_across(reading: Reading, key: Column, others: Sequence[Column]) -> None:
    """`key` is what would run across; the rows beneath must then be named for the `others`."""
    rows = reading.sheet.rows
    top = list(islice((i for i, row in enumerate(rows) if any(row)), _ROWS_SEARCHED))
    for place, start in enumerate(top):
        cells = filled(rows[start])
        words = [cell for cell in cells if not is_value(cell)]
        runs_across = is_series(cells[len(words) :]) or class_columns(rows[start])
        if len(cells) - len(words) < 3 or len(words) > 2 or not runs_across:
            continue
        names = [filled(rows[i])[0] for i in top[place + 1 :]]
        named = {sought for sought in others for name in names if sought.match(name)}
        keyed = any(map(key.match, words)) or (key.term.name == "year" and is_date(cells[-1]))
        if not (named and keyed):
            return
        label = f"{key.term.label}s run"
        if reading.setting("layout", label, _LAYOUTS, "across", formerly="down") == "across":
            _turn(reading, start, top[place + 1], key)
        return


def _turn(reading: Reading, start: int, first_named: int, key: Column) -> None:
    rows = reading.sheet.rows
    side = rows[first_named].index(filled(rows[first_named])[0])
    first_value = next(i for i, cell in enumerate(rows[start]) if is_value(cell))
    kept = [
        row if i >= start and len(filled(row)) > 1 else [""] * len(row)
        for i, row in enumerate(rows)
    ]
    turned = [list(column) for column in zip(*kept, strict=True)]
    if not key.match(turned[side][start]):
        turned[side][start] = key.term.name
    for between in range(side + 1, first_value):
        turned[between][start] = ""
    reading.turned = turned
    reading.notes.append(f"The {key.term.label.lower()}s were read across row {start + 1}.")
