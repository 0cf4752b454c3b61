"""Finding the row of headings. A row of data is never taken for it."""

from collections import Counter
from collections.abc import Callable, Sequence
from itertools import islice, pairwise, takewhile

from ..core.errors import InputError
from .cells import BLANKS, is_absent, parse_class, parse_label
from .dates import is_date, parse_date
from .headings import is_unit
from .reading import Reading
from .sheet import Rows
from .text import is_value

_ROWS_SEARCHED = 60


def filled(row: Sequence[str]) -> list[str]:
    return [cell for cell in row if cell]


def is_series(cells: Sequence[str]) -> bool:
    """Whether cells are the dates, years or ages that head a wide table."""
    labels = [
        cell for cell in cells if is_value(cell) or parse_label(cell) or any(parse_date(cell))
    ]
    if len(labels) < max(2, len(filled(cells)) - 2):
        return False
    if all(map(is_date, labels)):
        return True
    numbers = sorted(label[0] for label in map(parse_label, labels) if label)
    steps = {round(after - before, 2) for before, after in pairwise(numbers)}
    return len(numbers) == len(labels) and 0 < min(steps) <= max(steps) <= 2


def class_columns(row: Sequence[str]) -> list[int]:
    """The cells that name evenly rising length classes, if there are at least three."""
    starts = {i: start for i, cell in enumerate(row) if (start := parse_class(cell)) is not None}
    steps = [round(after - before, 6) for before, after in pairwise(starts.values())]
    if len(steps) < 2 or min(steps) <= 0 or steps.count(min(steps)) < 0.8 * len(steps):
        return []
    return [] if all(is_date(row[i]) for i in starts) else list(starts)


def find_header(reading: Reading, recognised: Callable[[str], bool]) -> int | None:
    rows = reading.rows
    top = list(islice((i for i, row in enumerate(rows) if any(row)), _ROWS_SEARCHED))
    if not top:
        raise InputError(f"{reading.sheet.name} is empty. Open a file, or paste or type a table.")
    if reading.turned is not None:
        return top[0]
    guess = guess_header(rows, top, recognised)
    choices = {"0": "None"} | {str(i + 1): f"Row {i + 1}" for i in top}
    chosen = int(reading.setting("header_row", "Headings in", choices, str(guess + 1)))
    return chosen - 1 if chosen else None


def _is_data(rows: Rows, top: list[int], place: int, recognised: Callable[[str], bool]) -> bool:
    """Whether a row with words in it is like its neighbours, as "Reed, 2, 310" is."""
    row = rows[top[place]]
    neighbours = [rows[i] for i in top[max(place - 1, 0) : place + 2] if rows[i] != row]
    neighbours = [other for other in neighbours if any(map(is_value, other))]
    words = [i for i, cell in enumerate(row) if cell and not is_value(cell) and not is_absent(cell)]

    def has_the_shape_of(other: Sequence[str]) -> bool:
        known = (pair for pair in zip(row, other, strict=True) if not any(map(is_absent, pair)))
        return all(is_value(own) == is_value(theirs) for own, theirs in known)

    alike = [other for other in neighbours if has_the_shape_of(other)]
    if not alike:
        return False
    if any(is_absent(cell) and cell not in BLANKS for cell in row):
        return True
    if words and any(all(other[i] == row[i] for i in words) for other in alike):
        return True
    above = rows[top[place - 1]] if place else []
    heads_it = len(filled(above)) >= len(filled(row)) and not any(map(is_value, above))
    if (
        heads_it
        and (any(map(recognised, above)) or is_series(above) or class_columns(above))
        and any(map(is_value, row))
    ):
        return not any(map(recognised, row)) or len(set(filled(above))) == len(filled(above))
    return bool(place) and bool(words) and any(map(is_value, row)) and above in alike


def _heads_columns_by_date(row: Sequence[str], below: Sequence[str]) -> bool:
    return len(filled(row)) > 1 and all(map(is_date, filled(row))) and not any(map(is_date, below))


def guess_header(rows: Rows, top: list[int], recognised: Callable[[str], bool]) -> int:
    """The row number from 0, or -1 for none."""
    widths = Counter(len(filled(rows[i])) for i in top if any(map(is_value, rows[i])))
    needed = min(2, widths.most_common(1)[0][0]) if widths else 1
    first_column = Counter(rows[i].index(filled(rows[i])[0]) for i in top).most_common(1)[0][0]

    best, best_score, fallback, run = -1, 0, -1, 0
    for place, i in enumerate(top):
        corner, rest, cells = rows[i][first_column], rows[i][first_column + 1 :], filled(rows[i])
        if is_value(corner) and any(map(recognised, cells)):
            corner, rest = "", [cell for cell in cells if not recognised(cell)]
        words = list(takewhile(lambda cell: not is_value(cell), cells))
        wide = not is_value(corner) and is_series(rest)
        wide = wide or (
            not is_value(corner) and len(class_columns(rows[i])) >= max(3, len(words) - 1)
        )
        if best < 0 and place + 1 < len(top):
            wide = wide or _heads_columns_by_date(rows[i], rows[top[place + 1]])
        values = [cell for cell in cells if is_value(cell)]
        is_data = bool(words) and _is_data(rows, top, place, recognised)
        run = run + 1 if is_data or (not words and not wide) else 0
        if run == 2:
            break
        dated = bool(words) and all(map(is_date, values))
        if is_data or len(cells) < needed or cells[0].endswith(":") or not (wide or dated):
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
