"""Finding the rows of a sheet that are data, and not titles, notes or totals."""

import re
from collections.abc import Sequence

from ..core.arrays import listed
from ..core.errors import InputError
from .cells import BLANKS, MISSING, parse_number
from .header import filled
from .headings import heading_words, is_unit
from .reading import Reading
from .sheet import Rows
from .text import is_value
from .vocabulary import TOTALS

_TOTAL = re.compile(f"({'|'.join(TOTALS['certain'])})")
_SUMMARY = re.compile(rf"({_TOTAL.pattern}|all|mean|average|avg)\b.*|sd|n")
_NOTE = re.compile(r"[#*]|(notes?|sources?|nb)\b|.*[:=]$", re.IGNORECASE)
_RULE = "-–—=_`"


def is_total(text: str) -> bool:
    return text == "∑" or bool(_TOTAL.fullmatch(heading_words(text)))


def find_body(
    reading: Reading, header_row: int | None
) -> tuple[list[str], list[int], dict[int, set[int]]]:
    """The headings, the rows of data and totals, and for each total the columns that call it one."""
    rows = reading.rows
    headings = [""] * len(rows[0]) if header_row is None else list(rows[header_row])
    start = 0 if header_row is None else header_row + 1
    body = [i for i in range(start, len(rows)) if any(rows[i])]
    above = [i for i in range(header_row or 0) if any(rows[i])]
    if header_row is None:
        titles = next((n for n, i in enumerate(body) if not _is_note(rows[i])), 0)
        above, body = body[:titles], body[titles:]
    elif body and all(map(is_unit, filled(rows[body[0]]))) and set(rows[body[0]]) - BLANKS:
        units = rows[body.pop(0)]
        headings = [
            f"{h} ({u.strip('()[]')})" if u else h for h, u in zip(headings, units, strict=True)
        ]
    if any(len(filled(rows[i])) > 1 and all(map(is_value, filled(rows[i]))) for i in above):
        text = "Rows of numbers above the headings are not used."
        reading.warn("rows_above_headings", text, "header_row")

    totals = _total_rows(rows, body)
    notes = set(_notes_below(rows, body, set(totals))) | _interruptions(rows, body, header_row)
    notes -= set(totals)
    body = [i for i in body if i not in notes] if notes else body
    data = [i for i in body if i not in totals] if totals else body
    if len(data) > 2 and _is_sum_of_others(rows, data):
        totals[data[-1]] = set()

    reading.skipped_rows = {*above, *notes}
    for what, skipped in (("titles", above), ("notes", notes)):
        if skipped and reading.turned is None:
            numbers = listed([str(i + 1) for i in sorted(skipped)])
            reading.notes.append(f"Left out as {what}: row {numbers}.")
    if not data:
        raise InputError(f"{reading.sheet.name} has no rows of data.")
    return headings, body, totals


def _interruptions(rows: Rows, body: list[int], header_row: int | None) -> set[int]:
    """Comments, ruled lines and repeated headings."""
    header = None if header_row is None else rows[header_row]
    starts = {rows[i][0] for i in body}
    comments = {cell for cell in starts if cell[:1] == "#" and not cell.isupper()}
    suspects = {cell for cell in starts if not cell.strip(_RULE)} | comments
    suspects |= set(header[:1] if header else ())
    return {
        i
        for i in body
        if rows[i][0] in suspects
        and (rows[i][0] in comments or rows[i] == header or not "".join(rows[i]).strip(_RULE))
    }


def _total_rows(rows: Rows, body: list[int]) -> dict[int, set[int]]:
    totals: dict[int, set[int]] = {}
    for column in range(len(rows[0])):
        cells = [rows[i][column] for i in body]
        words = {cell for cell in set(cells) if cell[:1].isalpha() or cell == "∑"}
        if not words or len(words) > 1000:
            continue
        labels_rows = not any(any(rows[i][:column]) for i in body[:20])
        among_values = labels_rows and sum(map(is_value, cells[:20])) > len(cells[:20]) / 2
        marks = {
            word
            for word in words
            if is_total(word) or (among_values and _SUMMARY.fullmatch(heading_words(word)))
        }
        marked = (
            {i for i, cell in zip(body, cells, strict=True) if cell in marks} if marks else set()
        )
        # A column that says "Total" on most rows describes them, as in "total length".
        if len(marked) <= len(body) / 2:
            for row in marked:
                totals.setdefault(row, set()).add(column)
    return totals


def _is_note(row: Sequence[str]) -> bool:
    cells = filled(row)
    wordy = len(re.findall(r"[^\W\d_]", cells[0])) >= 3 and cells[0].lower() not in MISSING
    if cells[0].startswith("#") and cells[0].isupper():
        return False
    return bool(_NOTE.match(cells[0])) or (wordy and not any(map(is_value, cells)))


def _notes_below(rows: Rows, body: list[int], totals: set[int]) -> list[int]:
    """Remarks at the end. In a table whose rows start with words, a gap must set them apart."""
    notes: list[int] = []
    for i in reversed(body[1:]):
        cells = filled(rows[i])
        prose = sum(not is_value(cell) for cell in cells) >= 3 and not is_value(cells[0])
        if (
            i not in totals
            and not _is_note(rows[i])
            and not (prose and rows[i][0] and is_value(rows[body[0]][0]))
        ):
            break
        notes.append(i)
    if notes and not is_value(filled(rows[body[0]])[0]):
        while (
            notes
            and notes[-1] not in totals
            and any(rows[notes[-1] - 1])
            and len(filled(rows[notes[-1]])) > 1
        ):
            notes.pop()
    return notes


def _is_sum_of_others(rows: Rows, body: list[int]) -> bool:
    """Whether the last row has no label, and holds the sums of the columns above it."""
    last, first = rows[body[-1]], rows[body[0]]
    if last[first.index(filled(first)[0])]:
        return False

    def value(cell: str) -> float:
        number = parse_number(cell)
        return (number.with_point or number.with_comma or 0) if number else 0

    sums = [
        (value(cell), sum(value(rows[i][c]) for i in body[:-1]))
        for c, cell in enumerate(last)
        if cell
    ]
    return all(stated and abs(stated - added) <= 0.005 * added for stated, added in sums)
