"""What is known of a sheet's rows whatever is read from them, so that it is worked out once."""

from dataclasses import dataclass, field

import numpy as np
import pandas as pd

from .layout import find_body
from .reading import Reading
from .sheet import Rows, Sheet


@dataclass
class RowIndex:
    """`body` numbers the rows of data and totals. `found` has what finding them had to say."""

    rows: Rows
    header_row: int | None
    headings: list[str]
    body: list[int]
    total_rows: dict[int, set[int]]
    found: Reading
    samples: dict[int, list[str]] = field(default_factory=dict)
    _by_cell: dict[int, dict[str, np.ndarray]] = field(default_factory=dict)

    def rows_by_cell(self, column: int) -> dict[str, np.ndarray]:
        """For each text in a column, in the order in which they come, the rows that have it."""
        if column not in self._by_cell:
            cells = np.array([self.rows[i][column] for i in self.body], dtype=object)
            codes, texts = pd.factorize(cells)
            in_order = np.array(self.body, dtype=np.int32)[codes.argsort(kind="stable")]
            parts = np.split(in_order, np.cumsum(np.bincount(codes))[:-1])
            self._by_cell[column] = dict(zip(texts, parts, strict=True))
        return self._by_cell[column]


def index_of(reading: Reading) -> RowIndex:
    """Also tells the reading which rows are titles and notes."""
    memo = reading.sheet.memo
    index: RowIndex | None = memo.get("index")
    if index is None or index.rows is not reading.rows or index.header_row != reading.header_row:
        found = Reading(Sheet(reading.sheet.name, reading.sheet.rows), turned=reading.turned)
        index = RowIndex(
            reading.rows, reading.header_row, *find_body(found, reading.header_row), found
        )
        memo["index"] = index
    reading.skipped_rows = set(index.found.skipped_rows)
    reading.notes += index.found.notes
    for text, key in index.found.assumptions:
        reading.assume(text, key)
    return index
