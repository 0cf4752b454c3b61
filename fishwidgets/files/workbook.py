"""Reading the cells of Excel workbooks."""

import io
import re
import zipfile
import zlib
from functools import lru_cache
from typing import NamedTuple

from python_calamine import CalamineError, CalamineWorkbook, SheetTypeEnum

from ..core.errors import InputError
from . import workbook_marks
from .cells import cell_text
from .limits import MAX_UNPACKED_BYTES, MEGABYTE, check_shape
from .workbook_marks import Marks, Place, column_number

_ZIP, _OLD_EXCEL = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
_COLUMN = re.compile(rb"r=[\"']([A-Z]+)\d")
_ROW = re.compile(rb"r=[\"'][A-Z]+(\d{5,})")
_EMPTY_CELL = re.compile(rb"<c [^>]*(?:/>|>\s*</c>)")


class Cells(NamedTuple):
    """One sheet. `remarks` say what was done to its cells; `hidden_rows` count from 0."""

    rows: list[list[str]]
    sheet_names: list[str]
    remarks: list[str]
    hidden_rows: list[int]


def is_workbook(content: bytes) -> bool:
    return content.startswith((_ZIP, _OLD_EXCEL))


def _damaged(name: str) -> InputError:
    return InputError(
        f"{name} cannot be read as a workbook. It may be damaged, or protected by a password. "
        "Open it in your spreadsheet program and save it again as .xlsx or CSV."
    )


def _open(content: bytes, name: str) -> CalamineWorkbook:
    try:
        if content.startswith(_ZIP):
            archive = zipfile.ZipFile(io.BytesIO(content))
            if "content.xml" in archive.namelist():
                raise InputError(f"{name} is an OpenDocument file. Save it as .xlsx or CSV.")
            if (size := sum(part.file_size for part in archive.infolist())) > MAX_UNPACKED_BYTES:
                raise InputError(
                    f"{name} unpacks to {size // MEGABYTE} MB, and the limit is "
                    f"{MAX_UNPACKED_BYTES // MEGABYTE} MB. Save the one sheet that you need as CSV."
                )
            # The sizes above are only declared; this fails if a part is larger than it says.
            if archive.testzip():
                raise _damaged(name)
        return CalamineWorkbook.from_filelike(io.BytesIO(content))
    except (CalamineError, zipfile.BadZipFile, zlib.error, RuntimeError, OSError, EOFError):
        raise _damaged(name) from None


def read_sheet(content: bytes, name: str, wanted: str | None) -> Cells:
    """The first sheet, if `wanted` is None."""
    book = _open(content, name)
    names = [sheet.name for sheet in book.sheets_metadata if sheet.typ == SheetTypeEnum.WorkSheet]
    if not names:
        raise _damaged(name)
    if wanted is not None and wanted not in names:
        raise InputError(f"{name} has no sheet {wanted!r}. Its sheets are: {', '.join(names)}.")
    chosen = names[0] if wanted is None else wanted
    marks = _marks(content, name, chosen)
    try:
        sheet = book.get_sheet_by_name(chosen)
        values = sheet.to_python(skip_empty_area=False)
    except (CalamineError, OverflowError, ValueError):
        raise _damaged(name) from None
    text_of = lru_cache(maxsize=1 << 16, typed=True)(cell_text)
    rows = [list(map(text_of, row)) for row in values]
    for (row, column), text in marks.faulty.items():
        rows.extend([] for _ in range(row + 1 - len(rows)))
        rows[row].extend([""] * (column + 1 - len(rows[row])))
        rows[row][column] = text
    remarks = []
    if _restore_months(rows, marks.months):
        remarks.append("Months that Excel stored as their 1st were read as months.")
    if _fill_down(rows, sheet.merged_cell_ranges or []):
        remarks.append("A cell merged over several rows holds for each of them.")
    return Cells(rows, names, remarks, marks.hidden_rows)


def _marks(content: bytes, name: str, sheet: str) -> Marks:
    if not content.startswith(_ZIP):
        try:
            return workbook_marks.of_xls(content, sheet)
        except Exception:  # xlrd has no one exception for damage.
            raise _damaged(name) from None
    source = workbook_marks.sheet_source(content, sheet)
    try:
        _check_extent(name, source)
    except InputError:
        # Cells that are only coloured take no memory. Removing them is slow, so it is done last.
        _check_extent(name, _EMPTY_CELL.sub(b"", source))
    return workbook_marks.of_xlsx(content, source)


def _check_extent(name: str, source: bytes) -> None:
    """The reader allocates the whole rectangle, so one stray far-off cell could exhaust memory."""
    columns, numbers = (set(pattern.findall(source)) for pattern in (_COLUMN, _ROW))
    last_row = max(map(int, numbers), default=1)
    check_shape(name, last_row, max(map(column_number, columns), default=1))


def _text_at(rows: list[list[str]], row: int, column: int) -> str:
    return rows[row][column] if row < len(rows) and column < len(rows[row]) else ""


def _restore_months(rows: list[list[str]], places: list[Place]) -> bool:
    firsts = [at for at in places if re.fullmatch(r"\d{4}-\d\d-01", _text_at(rows, *at))]
    for row, column in firsts:
        rows[row][column] = rows[row][column].removesuffix("-01")
    return bool(firsts)


def _fill_down(rows: list[list[str]], merged: list[tuple[Place, Place]]) -> bool:
    filled = False
    for (top, column), (bottom, _) in merged:
        if text := _text_at(rows, top, column):
            for row in rows[top + 1 : bottom + 1]:
                # A title merged over empty rows must not make rows of them.
                if any(row) and column < len(row):
                    row[column], filled = text, True
    return filled
