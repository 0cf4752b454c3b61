"""What a workbook knows beyond its values: errors, hidden rows, and dates shown as months."""

import html
import io
import re
import zipfile
from typing import NamedTuple

from .cells import ERROR, NO_VALUE

Place = tuple[int, int]
_MONTH_AND_YEAR = 17  # Excel's own format mmm-yy
# Errors and formulas with no stored value both read as blank, which would count as zero.
_FAULTY = re.compile(
    rb"""<c ([^>]*\bt=["']e["'][^>]*)>"""
    rb"|<c ([^>]*)(?<!/)>\s*<f[^>]*(?:/>|>[^<]*</f>)\s*(<v ?/>|<v></v>)?\s*</c>"
)
_HIDDEN_ROW = re.compile(rb"""<row ([^>]*\bhidden=["'](?:1|true)["'][^>]*)>""")


class Marks(NamedTuple):
    """Rows and columns count from 0. `faulty` has the text to stand in each such cell."""

    faulty: dict[Place, str]
    hidden_rows: list[int]
    months: list[Place]


def column_number(letters: bytes) -> int:
    return sum((letter - ord("A") + 1) * 26**i for i, letter in enumerate(reversed(letters)))


def _shows_month_only(code: str) -> bool:
    letters = re.sub(r'\[[^\]]*\]|"[^"]*"|\\.', "", code).lower()
    return "m" in letters and not re.search("[dhs0#]", letters)


def _elements(xml: bytes, tag: str) -> list[dict[str, str]]:
    found = re.findall(rf"<(?:\w+:)?{tag}\b[^>]*", xml.decode(errors="replace"))
    pairs = (re.findall(r"(\w+)=([\"'])(.*?)\2", element) for element in found)
    return [{key: html.unescape(value) for key, _, value in pair} for pair in pairs]


def sheet_source(content: bytes, sheet: str) -> bytes:
    """The XML of a sheet of an .xlsx file, with no prefixes on its tags."""
    archive = zipfile.ZipFile(io.BytesIO(content))
    try:
        sheets = _elements(archive.read("xl/workbook.xml"), "sheet")
        link = next(e["id"] for e in sheets if e["name"] == sheet)
        links = _elements(archive.read("xl/_rels/workbook.xml.rels"), "Relationship")
        target = next(e["Target"] for e in links if e["Id"] == link)
        source = archive.read(target[1:] if target.startswith("/") else f"xl/{target}")
    except (KeyError, StopIteration):
        return b""
    if prefix := re.search(rb"<(\w+:)worksheet", source[:2000]):
        return source.replace(b"<" + prefix[1], b"<").replace(b"</" + prefix[1], b"</")
    return source


def _place(attributes: bytes) -> Place | None:
    found = re.search(rb"""\br=["']([A-Z]+)(\d+)""", attributes)
    return (int(found[2]) - 1, column_number(found[1]) - 1) if found else None


def _month_styles(content: bytes) -> list[int]:
    try:
        styles = zipfile.ZipFile(io.BytesIO(content)).read("xl/styles.xml")
    except KeyError:
        return []
    formats = {str(_MONTH_AND_YEAR)}
    for element in _elements(styles, "numFmt"):
        if _shows_month_only(element.get("formatCode", "")):
            formats.add(element.get("numFmtId", ""))
    of_cells = re.search(rb"cellXfs\b.*cellXfs>", styles, re.DOTALL)
    used = _elements(of_cells[0], "xf") if of_cells else []
    return [number for number, style in enumerate(used) if style.get("numFmtId") in formats]


def of_xlsx(content: bytes, source: bytes) -> Marks:
    marks = Marks({}, [], [])
    if b"<f" in source or b't="e"' in source or b"t='e'" in source:
        for error, formula, empty_value in _FAULTY.findall(source):
            gives_empty_text = empty_value and re.search(rb"""t=["']str""", formula)
            if (place := _place(error or formula)) and not gives_empty_text:
                marks.faulty[place] = ERROR if error else NO_VALUE
    if b"hidden=" in source:
        for attributes in _HIDDEN_ROW.findall(source):
            if number := re.search(rb"""\br=["'](\d+)""", attributes):
                marks.hidden_rows.append(int(number[1]) - 1)
    if styles := _month_styles(content):
        styled = rf"""<c ([^>]*\bs=["'](?:{"|".join(map(str, styles))})["'][^>]*)>"""
        marks.months.extend(filter(None, map(_place, re.findall(styled.encode(), source))))
    return marks


def of_xls(content: bytes, sheet_name: str) -> Marks:
    # Imported here because few people have files in the old format.
    import xlrd

    book = xlrd.open_workbook(
        file_contents=content,
        formatting_info=True,
        on_demand=True,
        ragged_rows=True,
        logfile=io.StringIO(),
    )
    sheet = book.sheet_by_name(sheet_name)
    marks = Marks({}, [row for row, info in sheet.rowinfo_map.items() if info.hidden], [])
    for row in range(sheet.nrows):
        for column, kind in enumerate(sheet.row_types(row)):
            if kind == xlrd.XL_CELL_ERROR:
                marks.faulty[row, column] = ERROR
            elif kind == xlrd.XL_CELL_DATE:
                style = book.xf_list[sheet.cell_xf_index(row, column)]
                if _shows_month_only(book.format_map[style.format_key].format_str):
                    marks.months.append((row, column))
    return marks
