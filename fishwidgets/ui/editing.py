"""The edits that the table editor makes. Each returns a new sheet."""

from dataclasses import replace

from ..files import text
from ..files.cells import cell_text
from ..files.sheet import Rows, Sheet, rectangular

PASTED = "Pasted table"


def pasted_block(clipboard: str) -> Rows:
    """A spreadsheet puts tabs between cells; anything else is split like a text file."""
    lines = clipboard.replace("\r\n", "\n").replace("\r", "\n").rstrip("\n")
    return rectangular(text.split(lines, PASTED, "tab" if "\t" in lines else None)[0], PASTED)


def write_block(sheet: Sheet, row: int, column: int, block: Rows) -> Sheet:
    """Write from a cell rightwards and downwards; the table grows to hold it all."""
    rows = [*sheet.rows, *[[]] * (row + len(block) - len(sheet.rows))]
    for i, cells in enumerate(block, row):
        old = [*rows[i], *[""] * (column - len(rows[i]))]
        rows[i] = [*old[:column], *map(cell_text, cells), *old[column + len(cells) :]]
    return sheet.with_rows(rows, same_layout=True)


def replacing_example(sheet: Sheet, row: int, block: Rows) -> Sheet:
    """A block pasted at the top of an example takes its place, so that none of it lingers."""
    has_headings = not any(map(text.is_value, block[0][:1]))
    keeps_headings = row == 1 and not has_headings and len(block[0]) == sheet.width
    return Sheet(PASTED, [sheet.rows[0], *block] if keeps_headings else block)


def change_shape(sheet: Sheet, change: str, row: int, column: int) -> Sheet:
    rows = list(sheet.rows)
    match change:
        case "add_row":
            rows.insert(row + 1, [""] * max(sheet.width, 1))
        case "remove_row":
            del rows[row : row + 1]
        case "add_column":
            rows = [[*cells[: column + 1], "", *cells[column + 1 :]] for cells in rows]
        case "remove_column":
            rows = [[*cells[:column], *cells[column + 1 :]] for cells in rows]
    below_headings = change.endswith("row") and row >= int(sheet.options.get("header_row", 0))
    return sheet.with_rows(rows if rows and rows[0] else [[""]], same_layout=below_headings)


def emptied(sheet: Sheet, header_row: int | None) -> Sheet:
    headings = [] if header_row is None else [sheet.rows[header_row]]
    return Sheet("Your table", [*headings, *[[""] * max(sheet.width, 1)] * 8])


def marked_as_edited(sheet: Sheet) -> Sheet:
    return replace(sheet, name=f"{sheet.name} (edited)")
