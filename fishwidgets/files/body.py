"""The rows of data within a sheet, as columns of text."""

from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from itertools import compress, islice, pairwise

import numpy as np

from ..core.arrays import listed
from ..core.errors import InputError
from .cells import BLANKS, column_letter, is_absent
from .header import find_header
from .headings import heading_words
from .reading import BadCell, Reading
from .row_index import index_of
from .sheet import rows_named
from .text import is_value

_HIDDEN = {"use": "Used", "skip": "Left out"}
_ROWS_SAMPLED = 200
_FEW_ROWS = 500


class Body:
    """`rows` numbers the sheet's rows that are in use. A position counts within those.

    `total_rows` are in use at first, since one group may be chosen by the label "Total".
    """

    def __init__(self, reading: Reading, recognised: Callable[[str], bool]) -> None:
        self.reading = reading
        reading.header_row = find_header(reading, recognised)
        self.index = index_of(reading)
        self.headings, self.rows = self.index.headings, self.index.body
        self.total_rows = {row: set(columns) for row, columns in self.index.total_rows.items()}
        self._cells: dict[int, list[str]] = {}
        self._counts: dict[int, Counter[str]] = {}
        self._samples = self.index.samples
        self.columns = [
            i for i, heading in enumerate(self.headings) if heading or self._has_cells(i)
        ]

    def _has_cells(self, column: int) -> bool:
        lines = self.reading.rows
        return any(lines[row][column] for row in self.rows)

    def cells(self, column: int) -> list[str]:
        if column not in self._cells:
            if self.rows is self.index.body or len(self.rows) < _FEW_ROWS:
                lines = self.reading.rows
                self._cells[column] = [lines[row][column] for row in self.rows]
            else:
                self._cells[column] = self.index.cells(column, self.rows)
        return self._cells[column]

    def counts(self, column: int) -> Counter[str]:
        """How many rows have each text."""
        if column not in self._counts:
            if self.rows is self.index.body:
                by_cell = self.index.rows_by_cell(column)
                self._counts[column] = Counter({cell: len(rows) for cell, rows in by_cell.items()})
            else:
                self._counts[column] = Counter(self.cells(column))
        return self._counts[column]

    def use_only(self, rows: list[int]) -> None:
        self.rows, self._cells, self._counts, self._samples = rows, {}, {}, {}
        self.reading.chosen_rows = np.array(rows, dtype=np.int32)

    def name(self, column: int) -> str:
        line = "column" if self.reading.turned is None else "row"
        name = f"{line} {self.reading.column_key(column)}"
        return f"{name} ({self.headings[column][:40]})" if self.headings[column] else name

    def names(self, columns: Iterable[int]) -> str:
        return listed([self.name(column) for column in columns])

    def row_names(self, rows: Iterable[int]) -> str:
        if self.reading.turned is None:
            return f"row {listed([str(row + 1) for row in sorted(rows)])}"
        return f"column {listed([column_letter(row) for row in sorted(rows)])}"

    def keep(self, wanted: Sequence[bool]) -> list[int]:
        """Go on with these positions only. Returns the rows that are left out."""
        dropped = [row for row, kept in zip(self.rows, wanted, strict=True) if not kept]
        if dropped:
            self.reading.skipped_rows.update(dropped)
            self.rows, self._counts, self._samples = list(compress(self.rows, wanted)), {}, {}
            self._cells = {i: list(compress(cells, wanted)) for i, cells in self._cells.items()}
        if not self.rows:
            raise InputError(f"{self.reading.sheet.name} has no rows of data that can be used.")
        return dropped

    def place(self, position: int, column: int) -> str:
        """A cell's row and column, with what its row is known as."""
        key = self.columns[0]
        row, label = self.row_names([self.rows[position]]), self.cells(key)[position][:20]
        if column != key and label:
            row += f" ({f'{self.headings[key][:20]} {label}'.strip()})"
        return f"{row}, {self.name(column)}"

    def refusal(self, position: int, column: int, why: str) -> BadCell:
        """A message that names the cell at `position` among the data rows."""
        place = self.place(position, column)
        return self.bad_cell(f"{place[0].upper()}{place[1:]}: {why}", position, column)

    def refusal_of(self, text: str, column: int, why: str) -> BadCell:
        return self.refusal(self.cells(column).index(text), column, why)

    def bad_cell(self, message: str, position: int, column: int, key: str = "") -> BadCell:
        if self.reading.turned is None:
            return BadCell(message, self.rows[position], column, key)
        return BadCell(message, column, self.rows[position], key)

    def sample(self, column: int) -> list[str]:
        """The first cells that say anything."""
        if column not in self._samples:
            cells = (self.reading.rows[row][column] for row in self.rows)
            filled = (cell for cell in cells if cell and not is_absent(cell))
            self._samples[column] = list(islice(filled, _ROWS_SAMPLED))
        return self._samples[column]

    def holds_values(self, column: int) -> bool:
        sample = self.sample(column)
        if self.reading.sheet.first_rules:
            sample = [cell for cell in self.cells(column)[:_ROWS_SAMPLED] if cell not in BLANKS]
        return sum(map(is_value, sample)) > len(sample) / 2

    def is_serial(self, column: int) -> bool:
        """Whether the column merely numbers the rows, perhaps with gaps, afresh or out of order."""
        top = [row for row in self.index.body[:_ROWS_SAMPLED] if row not in self.total_rows]
        cells = [self.reading.rows[row][column] for row in top]
        if len(cells) < 2 or not all(cell.isdecimal() and len(cell) < 16 for cell in cells):
            return False
        numbers = [int(cell) for cell in cells]
        if len(numbers) < 4:
            return (
                numbers == [1, 2, 3][: len(numbers)]
                and heading_words(self.headings[column]) == "no"
            )
        steps = [after - before for before, after in pairwise(numbers)]
        restarts = numbers[1:].count(1) if numbers[0] == 1 else 0
        if steps.count(1) >= max(0.8 * (len(steps) - restarts), 0.6 * len(steps)):
            return True
        all_differ = len(numbers) >= 10 and len(set(numbers)) == len(numbers)
        span = max(numbers) - min(numbers) + 1
        return all_differ and (
            span <= 1.1 * len(self.index.body) or 0 < min(steps) <= max(steps) <= 5
        )

    def leave_out_marked_rows(self) -> None:
        """Those that the user has named, and perhaps those hidden in a workbook."""
        skipped = set(rows_named(self.reading.given("skip_rows") or ""))
        if self.reading.turned is None and skipped and not skipped.isdisjoint(self.rows):
            dropped = self.keep([row not in skipped for row in self.rows])
            self.reading.notes.append(f"Left out by choice: {self.row_names(dropped)}.")
        self._mind_hidden_rows()

    def _mind_hidden_rows(self) -> None:
        hidden = set(self.reading.sheet.hidden_rows)
        if not hidden or self.reading.turned is not None or hidden.isdisjoint(self.rows):
            return
        hidden.intersection_update(self.rows)
        which = f"{len(hidden):,} of the {len(self.rows):,} rows are hidden in the workbook"
        if self.reading.setting("hidden_rows", "Hidden rows", _HIDDEN, "use") == "skip":
            self.keep([row not in hidden for row in self.rows])
            self.reading.notes.append(f"{which}, and are left out: {self.row_names(hidden)}.")
        else:
            self.reading.warn(
                "hidden_rows",
                f"{which}, perhaps by a filter, but are used here: {self.row_names(hidden)}. "
                "The reading option hidden_rows=skip leaves them out.",
                "hidden_rows",
            )
