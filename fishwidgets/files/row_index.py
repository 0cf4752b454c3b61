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
    _codes: dict[int, tuple[np.ndarray, np.ndarray]] = field(default_factory=dict)
    _by_cell: dict[int, dict[str, np.ndarray]] = field(default_factory=dict)

    def _coded(self, column: int) -> tuple[np.ndarray, np.ndarray]:
        """The column's different texts, and for each row of the sheet the number of its own."""
        if column not in self._codes:
            codes, texts = pd.factorize(np.array([row[column] for row in self.rows], dtype=object))
            self._codes[column] = texts, codes.astype(np.int32)
        return self._codes[column]

    def cells(self, column: int, rows: list[int]) -> list[str]:
        """Much faster than visiting rows that lie scattered through a large sheet."""
        texts, codes = self._coded(column)
        return texts[codes[rows]].tolist()

    def rows_by_cell(self, column: int) -> dict[str, np.ndarray]:
        """For each text in a column, in the order in which they come, the rows that have it."""
        if column not in self._by_cell:
            texts, codes = self._coded(column)
            body = np.array(self.body, dtype=np.int32)
            places, used = pd.factorize(codes[body])
            parts = np.split(
                body[places.argsort(kind="stable")], np.cumsum(np.bincount(places))[:-1]
            )
            self._by_cell[column] = dict(zip(texts[used], parts, strict=True))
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
