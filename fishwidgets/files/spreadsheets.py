"""Writing tables as CSV and Excel. Text is never written as a formula."""

import csv
import io
import re
from collections.abc import Iterator
from typing import Any

import pandas as pd

from .display import exportable, plain
from .record import Record

_EXCEL_ROWS = 1_048_575


def _rows(frame: pd.DataFrame) -> Iterator[list[Any]]:
    yield [str(column) for column in frame.columns]
    for row in frame.itertuples(index=False, name=None):
        yield plain(row)


def as_csv(frame: pd.DataFrame) -> bytes:
    """UTF-8 with a byte-order mark, without which Excel garbles anything but ASCII."""

    def inert(cell: Any) -> Any:
        cell = exportable(cell) if isinstance(cell, str) else cell
        risky = isinstance(cell, str) and re.match(r"\s*[=+\-@]|[\t\r]", cell)
        return f"'{cell}" if risky else cell

    buffer = io.StringIO()
    csv.writer(buffer).writerows([inert(cell) for cell in row] for row in _rows(frame))
    return buffer.getvalue().encode("utf-8-sig")


def as_workbook(record: Record) -> bytes:
    frames = {
        "estimates": record.estimates_frame(),
        "parameters": record.parameters_frame(),
        "about": record.about_frame(),
        **{name: table.frame for name, table in record.tables.items()},
        **{f"input {name}": table.frame for name, table in record.inputs.items()},
    }
    return frames_as_workbook(frames)


def frames_as_workbook(frames: dict[str, pd.DataFrame]) -> bytes:
    # Imported here because it adds a fifth of a second to every start.
    from openpyxl import Workbook
    from openpyxl.cell import WriteOnlyCell
    from openpyxl.styles import Font

    book = Workbook(write_only=True)
    for name, frame in frames.items():
        for start in range(0, max(len(frame), 1), _EXCEL_ROWS):
            sheet = book.create_sheet(name[:29])
            sheet.freeze_panes = "A2"
            for letter in "ABCDEFGH":
                sheet.column_dimensions[letter].width = 18
            for number, row in enumerate(_rows(frame.iloc[start : start + _EXCEL_ROWS])):
                for i, value in enumerate(row):
                    if isinstance(value, str):
                        row[i] = WriteOnlyCell(sheet, exportable(value))
                        row[i].data_type = "s"
                        row[i].font = Font(bold=number == 0)
                sheet.append(row)
    buffer = io.BytesIO()
    book.save(buffer)
    return buffer.getvalue()
