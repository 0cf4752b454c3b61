"""Finding the table within a sheet: its header, and the rows that are data."""

import re
from collections import Counter
from collections.abc import Callable, Sequence
from itertools import islice, pairwise

from ..core.arrays import listed
from ..core.errors import InputError
from .cells import BLANKS, MISSING, parse_label, parse_number
from .dates import parse_date
from .headings import heading_words, is_unit
from .reading import Reading
from .sheet import Rows
from .text import is_value

_TOTAL = re.compile(r"(grand |sub ?)?(tota(l|ls|les|ux)|sum|suma|somme|summe|gesamt|jumlah|σ)")
_SUMMARY = re.compile(rf"({_TOTAL.pattern}|all|mean|average|avg)\b.*|sd|n")
_NOTE = re.compile(r"[#*]|(notes?|sources?|nb)\b|.*[:=]$", re.IGNORECASE)
_RULE = "-–—=_`"
_ROWS_SEARCHED = 60


def is_total(text: str) -> bool:
    return text == "∑" or bool(_TOTAL.fullmatch(heading_words(text)))


def is_series(cells: Sequence[str]) -> bool:
    """Whether cells are the dates, years or ages that head a wide table."""
    labels = [
        cell for cell in cells if is_value(cell) or parse_label(cell) or any(parse_date(cell))
    ]
    if len(labels) < max(2, len([cell for cell in cells if cell]) - 2):
        return False
    if all(any(parse_date(cell, serials=True)) for cell in labels):
        return True
    numbers = sorted(label[0] for label in map(parse_label, labels) if label)
    steps = {round(after - before, 2) for before, after in pairwise(numbers)}
    return len(numbers) == len(labels) and 0 < min(steps) <= max(steps) <= 2


def _filled(row: Sequence[str]) -> list[str]:
    return [cell for cell in row if cell]


def find_header(reading: Reading, recognised: Callable[[str], bool]) -> int | None:
    rows = reading.sheet.rows
    top = list(islice((i for i, row in enumerate(rows) if any(row)), _ROWS_SEARCHED))
    if not top:
        raise InputError(f"{reading.sheet.name} is empty. Open a file, or paste or type a table.")
    guess = _guess_header(rows, top, recognised)
    choices = {"0": "None"} | {str(i + 1): f"Row {i + 1}" for i in top}
    chosen = int(reading.setting("header_row", "Headings in", choices, str(guess + 1)))
    return chosen - 1 if chosen else None


def _guess_header(rows: Rows, top: list[int], recognised: Callable[[str], bool]) -> int:
    """The row number from 0, or -1 for none."""
    width = Counter(len(_filled(rows[i])) for i in top if any(map(is_value, rows[i]))).most_common(
        1
    )
    needed = min(2, width[0][0]) if width else 1
    first_column = Counter(rows[i].index(_filled(rows[i])[0]) for i in top).most_common(1)[0][0]

    best, best_score, fallback, run = -1, 0, -1, 0
    for i in top:
        corner, rest, cells = rows[i][first_column], rows[i][first_column + 1 :], _filled(rows[i])
        if is_value(corner) and any(map(recognised, cells)):
            corner, rest = "", [cell for cell in cells if not recognised(cell)]
        wide = not is_value(corner) and is_series(rest)
        values = [cell for cell in cells if is_value(cell)]
        run = run + 1 if is_value(cells[0]) and not wide else 0
        if run == 2:
            break
        dated = not is_value(cells[0]) and all(any(parse_date(v, serials=True)) for v in values)
        if len(cells) < needed or cells[0].endswith(":") or not (wide or dated):
            continue
        score = sum(map(recognised, cells)) + 2 * wide
        score = score if wide or not values else min(score, 1)
        if score and score >= best_score and (best < 0 or rows[i] != rows[best]):
            units_line = best == i - 1 and best >= 0 and all(map(is_unit, cells))
            best, best_score = (best, best_score) if units_line else (i, score)
        if not values and (fallback < 0 or not any(map(is_value, _between(rows, fallback, i)))):
            fallback = i
    return best if best >= 0 else fallback


def _between(rows: Rows, start: int, end: int) -> list[str]:
    return [cell for row in rows[start + 1 : end] for cell in row]


def find_body(reading: Reading, header_row: int | None) -> tuple[list[str], list[int]]:
    """The headings, and the numbers of the rows that hold data."""
    rows = reading.sheet.rows
    headings = [""] * reading.sheet.width if header_row is None else list(rows[header_row])
    start = 0 if header_row is None else header_row + 1
    body = [i for i in range(start, len(rows)) if any(rows[i])]
    above = [i for i in range(header_row or 0) if any(rows[i])]
    if header_row is None:
        titles = next((n for n, i in enumerate(body) if not _is_note(rows[i])), 0)
        above, body = body[:titles], body[titles:]
    elif body and all(map(is_unit, _filled(rows[body[0]]))) and set(rows[body[0]]) - BLANKS:
        units = rows[body.pop(0)]
        headings = [
            f"{h} ({u.strip('()[]')})" if u else h for h, u in zip(headings, units, strict=True)
        ]
    if any(len(_filled(rows[i])) > 1 and all(map(is_value, _filled(rows[i]))) for i in above):
        reading.assume("Rows of numbers above the headings are not used.", "header_row")

    totals = _total_rows(rows, body)
    below = _notes_below(rows, body, totals)
    left_out = totals | set(below)
    left_out |= _interruptions(rows, body, header_row)
    body = [i for i in body if i not in left_out] if left_out else body
    if len(body) > 2 and _is_sum_of_others(rows, body):
        totals.add(body.pop())

    reading.skipped_rows = {*above, *totals, *left_out}
    for what, skipped in (("titles", above), ("totals", totals), ("notes", left_out - totals)):
        if skipped:
            numbers = listed([str(i + 1) for i in sorted(skipped)])
            reading.notes.append(f"Left out as {what}: row {numbers}.")
    if not body:
        raise InputError(f"{reading.sheet.name} has no rows of data.")
    return headings, body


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


def _total_rows(rows: Rows, body: list[int]) -> set[int]:
    totals: set[int] = set()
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
            totals |= marked
    return totals


def _is_note(row: Sequence[str]) -> bool:
    cells = _filled(row)
    wordy = len(re.findall(r"[^\W\d_]", cells[0])) >= 3 and cells[0].lower() not in MISSING
    if cells[0].startswith("#") and cells[0].isupper():
        return False
    return bool(_NOTE.match(cells[0])) or (wordy and not any(map(is_value, cells)))


def _notes_below(rows: Rows, body: list[int], totals: set[int]) -> list[int]:
    """Remarks at the end. In a table whose rows start with words, a gap must set them apart."""
    notes: list[int] = []
    for i in reversed(body[1:]):
        cells = _filled(rows[i])
        prose = sum(not is_value(cell) for cell in cells) >= 3 and not is_value(cells[0])
        if (
            i not in totals
            and not _is_note(rows[i])
            and not (prose and rows[i][0] and is_value(rows[body[0]][0]))
        ):
            break
        notes.append(i)
    if notes and not is_value(_filled(rows[body[0]])[0]):
        while (
            notes
            and notes[-1] not in totals
            and any(rows[notes[-1] - 1])
            and len(_filled(rows[notes[-1]])) > 1
        ):
            notes.pop()
    return notes


def _is_sum_of_others(rows: Rows, body: list[int]) -> bool:
    """Whether the last row has no label, and holds the sums of the columns above it."""
    last, first = rows[body[-1]], rows[body[0]]
    if last[first.index(_filled(first)[0])]:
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
