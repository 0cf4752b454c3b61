"""Placing lengths, however written, in adjacent classes of one width."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..core import glossary as terms
from ..core.arrays import Floats
from ..core.errors import InputError
from ..core.length_frames import MOST_CLASSES, round_width
from ..core.lengths import CLASS_WIDTH
from .cells import parse_class, parse_plus, parse_range, rough_value
from .counts import holds_whole_numbers, like_classes
from .headings import Column, heading_unit, heading_words, standard_name
from .reading import BadCell
from .screening import Fault, Wanted, refuse_or_skip, screen
from .table import Table

LENGTH = Column(terms.LENGTH, ("length_lower", "length_mid", "length_upper"))
_MEANINGS = {
    "lower": "Lower class limits",
    "mid": "Class midpoints",
    "upper": "Upper class limits",
    "single": "Exact lengths, to be grouped",
}
_SHIFTS = {"lower": 0.0, "mid": 0.5, "upper": 1.0}


class Lengths(NamedTuple):
    """A value per row. `spans` are the widths of classes written as ranges."""

    values: Floats
    spans: Floats | None
    open_ended: NDArray[np.bool_]


class Classes(NamedTuple):
    first_lower: float
    width: float
    of_row: NDArray[np.int64]
    grouped: bool
    plus_group: bool = False


Refusal = Callable[[int, str], InputError]


def guess_length_column(table: Table) -> int | None:
    """The first column with no known heading, unless it numbers the fish or has many rivals."""
    columns = [i for i in table.unclaimed() if heading_words(table.headings[i]) != "fish"]
    if columns and table.is_serial(columns[0]):
        starts_at_one = table.sample(columns[0])[0] in ("0", "1")
        beside_counts = all(holds_whole_numbers(table, i) for i in columns[1:])
        if (starts_at_one and len(table.rows) > 40) or not beside_counts:
            columns = columns[1:]
    if len(columns) > 2 and table.headings[columns[0]]:
        return columns[0] if like_classes(table, columns[0], by_sample=True) else None
    return columns[0] if columns else None


def _plain(cell: str) -> str:
    if cell[-1:].isdigit() and cell.replace(".", "").isdigit():
        return cell
    start = limits[0] if (limits := parse_range(cell)) else parse_plus(cell)
    return cell if start is None else f"{start:.6f}"


def screen_lengths(table: Table, columns: list[int], counts: Mapping[int, Wanted]) -> None:
    """With no `counts`, the lengths are of single fish. Several columns may be of unlike length."""
    sought = LENGTH if len(columns) == 1 else replace(LENGTH, blank="missing")
    screen(table, {**dict.fromkeys(columns, Wanted(sought, _plain)), **counts}, not counts)
    if counts:
        return
    faults = [fault for column in columns for fault in _impossible_lengths(table, column)]
    if faults := refuse_or_skip(table, faults):
        for position, column, _ in faults:
            table.cells(column)[position] = ""
        screen(table, dict.fromkeys(columns, Wanted(sought, _plain)), single_fish=True)


def _impossible_lengths(table: Table, column: int) -> list[Fault]:
    cells = table.cells(column)
    values = {cell: value for cell in set(cells) if (value := rough_value(cell)) is not None}
    spread = [values[cell] for cell in cells[:: len(cells) // 5000 + 1] if cell in values]
    if not spread or any("," in cell and "." not in cell and len(cell) > 4 for cell in values):
        return []
    typical, large = np.quantile(spread, [0.5, 0.9])
    odd = {cell for cell, value in values.items() if value == 0 or value > 8 * large}
    why = (
        "cannot be a length beside a median of {:g}. Is it in another unit, or a code for missing?"
    )
    positions = [i for i, cell in enumerate(cells) if cell in odd] if odd else []
    return [Fault(i, column, f"{cells[i]} {why.format(typical)}") for i in positions]


def read_lengths(table: Table, column: int) -> Lengths:
    cells = table.cells(column)
    distinct = [cell for cell in set(cells) if not cell.replace(".", "").isdigit()]
    ranges = {cell: limits for cell in distinct if (limits := parse_range(cell))}
    pluses = {cell: start for cell in distinct if (start := parse_plus(cell)) is not None}
    starts = {cell: limits[0] for cell, limits in ranges.items()} | pluses
    plain = (
        [f"{starts[cell]:.6f}" if cell in starts else cell for cell in cells] if starts else cells
    )
    values = table.numbers([column], Column(terms.LENGTH), [plain])[:, 0]
    open_ended = np.isin(cells, list(pluses)) if pluses else np.zeros(len(cells), dtype=bool)
    if pluses and values[open_ended].min() < values.max():
        raise table.refusal(int(open_ended.argmax()), column, "only the last class can be open.")
    if not ranges:
        return Lengths(values, None, open_ended)
    if odd := next((cell for cell in cells if cell not in starts), None):
        raise table.refusal_of(odd, column, f"{odd} is not a range, as the other classes are.")
    spans = [ranges[cell][1] - ranges[cell][0] if cell in ranges else np.nan for cell in cells]
    return Lengths(values, np.array(spans), open_ended)


def find_classes(table: Table, column: int, lengths: Lengths, single_fish: bool) -> Classes:
    def refusal(position: int, why: str) -> InputError:
        return table.refusal(min(position, len(table.rows) - 1), column, why)

    return _classes(table, table.headings[column], lengths, single_fish, refusal)


def classes_in_headings(table: Table, columns: list[int]) -> Classes:
    """For a table whose `columns` are each a class. Its rows of classes are then those columns."""
    names = [table.headings[i] for i in columns]
    ranges = [parse_range(name) for name in names]
    spans = np.array([limits[1] - limits[0] if limits else np.nan for limits in ranges])
    lengths = Lengths(
        np.array([parse_class(name) for name in names]),
        spans if any(ranges) else None,
        np.array([parse_plus(name) is not None for name in names]),
    )
    described = [table.headings[i] for i in table.columns if LENGTH.match(table.headings[i])]
    heading = next((text for text in described if text not in names), "")
    table.note_unit(LENGTH, heading_unit(heading) or heading_unit(f"length {names[0][-2:]}"))

    def refusal(position: int, why: str) -> InputError:
        return BadCell(f"In the headings, {why}", table.reading.header_row or 0, columns[position])

    return _classes(table, heading, lengths, False, refusal)


def _classes(
    table: Table, heading: str, lengths: Lengths, single_fish: bool, refusal: Refusal
) -> Classes:
    reading = table.reading
    stated = (standard_name(heading) or "").removeprefix("length_")
    if lengths.spans is not None:
        stated = "lower"
    default = stated if stated in _SHIFTS else "single" if single_fish else "lower"
    meaning = reading.setting("lengths", "Lengths are", _MEANINGS, default)
    if meaning == "single":
        return _group(table, lengths, refusal)

    distinct = np.unique(np.round(lengths.values, 8))
    if len(distinct) < 2:
        raise InputError("There is only one length class. At least two are needed.")
    gaps, times = np.unique(np.round(np.diff(distinct), 8), return_counts=True)
    width = float(gaps[np.argmax(times)])
    steps = (lengths.values - distinct[0]) / width
    uneven = np.abs(steps - np.round(steps)) > 1e-3
    if lengths.spans is not None:
        # "12-14", "12.0-13.9" and "12-13" are all two wide, but one table uses one style.
        usual = np.nanmedian(lengths.spans)
        uneven |= (np.abs(lengths.spans - usual) > 0.26 * width) | (lengths.spans > 1.001 * width)
    if uneven.any():
        position = int(uneven.argmax())
        raise refusal(
            position,
            f"{lengths.values[position]:g} does not fit classes that are {width:g} wide. Classes "
            "must have one width. If these are exact lengths, use the reading option lengths=single.",
        )
    _check_count(lengths.values, width, refusal)
    index = np.round(steps).astype(np.int64)
    first_lower = round(float(distinct[0]) - _SHIFTS[meaning] * width, 10)
    if first_lower < 0:
        raise reading.ask(
            "lengths", f"As {_MEANINGS[meaning].lower()}, the first class would start below 0."
        )
    if stated not in _SHIFTS:
        reading.assume(
            f"The lengths were taken as lower class limits: the first class is {first_lower:g}–"
            f"{first_lower + width:g}. The table does not say whether they are midpoints.",
            "lengths",
        )
    if missing := int(index.max()) + 1 - len(distinct):
        reading.notes.append(f"Classes missing from the table were taken as empty ({missing}).")
    return Classes(
        first_lower, width, index, grouped=False, plus_group=bool(lengths.open_ended.any())
    )


def chosen_width(table: Table, default: float) -> float:
    text = table.reading.setting("class_width", "Class width", {}, f"{default:.10g}")
    return CLASS_WIDTH.check(text.replace(",", "."))


def _group(table: Table, lengths: Lengths, refusal: Refusal) -> Classes:
    values = lengths.values
    if lengths.open_ended.any():
        raise refusal(int(lengths.open_ended.argmax()), "a single fish needs an exact length.")
    width = chosen_width(table, round_width(values))
    _check_count(values, width, refusal)
    position_on_scale = np.floor(values / width + 1e-9).astype(np.int64)
    first = int(position_on_scale.min())
    table.reading.assume(
        f"Exact lengths were grouped into classes {width:g} wide, from {first * width:g}.",
        "class_width",
    )
    return Classes(round(first * width, 10), width, position_on_scale - first, grouped=True)


def _check_count(values: Floats, width: float, refusal: Refusal) -> None:
    if np.ptp(values) / width > MOST_CLASSES:
        raise refusal(
            int(values.argmax()),
            f"classes {width:g} wide up to {values.max():g} would number over {MOST_CLASSES}. "
            "Check this length, or use wider classes.",
        )
