"""Reading the cells of Excel workbooks."""

import html
import io
import re
import zipfile
import zlib
from functools import lru_cache

from python_calamine import CalamineError, CalamineWorkbook, SheetTypeEnum

from ..core.errors import InputError
from .cells import cell_text
from .limits import MAX_UNPACKED_BYTES, MEGABYTE, check_shape

_ZIP, _OLD_EXCEL = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
_COLUMN = re.compile(rb"r=[\"']([A-Z]+)\d")
_ROW = re.compile(rb"r=[\"'][A-Z]+(\d{5,})")
# Errors and formulas with no stored value both read as blank, which would count as zero.
_FAULTY = re.compile(
    rb'<c ([^>]*\bt="e"[^>]*)>|<c ([^>]*)(?<!/)><f[^>]*(?:/>|>[^<]*</f>)(?:<v ?/>|<v></v>)?</c>'
)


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


def read_sheet(content: bytes, name: str, wanted: str | None) -> tuple[list[list[str]], list[str]]:
    """The cells of one sheet (the first, if `wanted` is None), and the names of all sheets."""
    book = _open(content, name)
    names = [sheet.name for sheet in book.sheets_metadata if sheet.typ == SheetTypeEnum.WorkSheet]
    if not names:
        raise _damaged(name)
    if wanted is not None and wanted not in names:
        raise InputError(f"{name} has no sheet {wanted!r}. Its sheets are: {', '.join(names)}.")
    chosen = names[0] if wanted is None else wanted
    source = _sheet_source(content, chosen)
    # The reader allocates the whole rectangle, so one stray far-off cell could exhaust memory.
    columns, numbers = (set(pattern.findall(source)) for pattern in (_COLUMN, _ROW))
    check_shape(
        name, max(map(int, numbers), default=1), max(map(_column_number, columns), default=1)
    )
    try:
        values = book.get_sheet_by_name(chosen).to_python(skip_empty_area=False)
    except (CalamineError, OverflowError, ValueError):
        raise _damaged(name) from None
    text_of = lru_cache(maxsize=1 << 16, typed=True)(cell_text)
    rows = [list(map(text_of, row)) for row in values]
    if b"<f" in source or b't="e"' in source:
        _mark_faulty(rows, source)
    return rows, names


def _column_number(letters: bytes) -> int:
    return sum((letter - ord("A") + 1) * 26**i for i, letter in enumerate(reversed(letters)))


def _sheet_source(content: bytes, sheet: str) -> bytes:
    """The XML of a sheet of an .xlsx file; empty for other formats."""
    if not content.startswith(_ZIP):
        return b""
    archive = zipfile.ZipFile(io.BytesIO(content))

    def elements(part: str, tag: str) -> list[dict[str, str]]:
        found = re.findall(rf"<(?:\w+:)?{tag} [^>]*", archive.read(part).decode(errors="replace"))
        pairs = (re.findall(r"(\w+)=([\"'])(.*?)\2", element) for element in found)
        return [{key: html.unescape(value) for key, _, value in pair} for pair in pairs]

    try:
        link = next(e["id"] for e in elements("xl/workbook.xml", "sheet") if e["name"] == sheet)
        links = elements("xl/_rels/workbook.xml.rels", "Relationship")
        target = next(e["Target"] for e in links if e["Id"] == link)
        return archive.read(target[1:] if target.startswith("/") else f"xl/{target}")
    except (KeyError, StopIteration):
        return b""


def _mark_faulty(rows: list[list[str]], source: bytes) -> None:
    for error, formula in _FAULTY.findall(source):
        place = re.search(rb'\br="([A-Z]+)(\d+)"', error or formula)
        if not place or b't="str"' in formula:
            continue
        row, column = int(place[2]) - 1, _column_number(place[1]) - 1
        rows.extend([] for _ in range(row + 1 - len(rows)))
        rows[row].extend([""] * (column + 1 - len(rows[row])))
        rows[row][column] = "#ERROR" if error else "#FORMULA WITH NO VALUE"
