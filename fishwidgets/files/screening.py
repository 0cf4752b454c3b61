"""Finding, all at once, the cells that cannot be read, are missing, or are codes for missing."""

from collections.abc import Callable, Mapping, Sequence
from typing import NamedTuple

from ..core.arrays import listed
from ..core.errors import InputError
from .body import Body
from .cells import BLANKS, NO_VALUE, is_absent, parse_number, rough_value
from .dates import parse_date
from .headings import Column
from .plain_columns import plain_values

_BAD_CELLS = {"stop": "Stop the reading", "skip": "Are skipped"}
_CODES = {"skip": "Codes for missing", "keep": "Real values"}
_USUAL_CODES = (99, 99.9, 99.99, 999, 999.9, 999.99, 9999, 9999.9, 99999, 999999)
_MOST_LISTED = 25


class Wanted(NamedTuple):
    """A column to screen. `plain` rewrites a spelling such as "7+" as a number."""

    sought: Column
    plain: Callable[[str], str] = str


class Fault(NamedTuple):
    position: int
    column: int
    why: str


def screen(body: Body, wanted: Mapping[int, Wanted], single_fish: bool = False) -> None:
    """Leaves only cells that can be read. A `single_fish` with a blank is skipped, and counted."""
    faults: list[Fault] = []
    absent: dict[int, set[str]] = {}
    for column, (sought, plain) in wanted.items():
        cells = body.cells(column)
        values = plain_values(cells, sought.term)
        # A code for missing would be the column's largest value.
        if values is not None and values.max() not in _USUAL_CODES:
            continue
        texts = {cell: plain(cell) for cell in set(cells)}
        codes = _codes(body, column, sought, texts)
        missing = codes | {cell for cell in texts if is_absent(cell)}
        if codes or (single_fish and sought.blank == "refused"):
            absent[column] = missing
        problems = {
            cell: why
            for cell, text in texts.items()
            if cell not in absent.get(column, ()) and (why := problem_with(text, sought))
        }
        if problems:
            faults += [Fault(i, column, problems[c]) for i, c in enumerate(cells) if c in problems]
    blanked = refuse_or_skip(body, faults)
    for column, missing in absent.items():
        if missing:
            blanked += [
                Fault(i, column, "") for i, c in enumerate(body.cells(column)) if c in missing
            ]
    _make_blank(body, blanked, wanted)


def problem_with(text: str, sought: Column) -> str:
    term = sought.term
    if text in BLANKS:
        return f"{term.label.lower()} is missing." if sought.blank == "refused" else ""
    if (number := parse_number(text)) is None:
        if sought.blank == "missing" and is_absent(text):
            return ""
        if text == NO_VALUE:
            return "the formula has no stored value. Open the workbook in Excel and save it again."
        hint = " A spreadsheet may have turned it into a date." if any(parse_date(text)) else ""
        return f"{text[:40]!r} is not a number.{hint}"
    readings = [value for value in number[:2] if isinstance(value, float)]
    # A share may turn out to be a percentage.
    if any(map(term.allows, readings)) or (term.at_most == 1 and readings[0] > 0):
        return ""
    try:
        term.but(name=term.label.lower()).check(readings[0])
    except InputError as error:
        return str(error)
    return ""


def refuse_or_skip(body: Body, faults: list[Fault]) -> list[Fault]:
    """The faults, if the user has chosen to skip them."""
    if not faults:
        return []
    faults = sorted(faults)
    by_row: dict[int, list[Fault]] = {}
    for fault in faults:
        by_row.setdefault(fault.position, []).append(fault)
    if body.reading.setting("bad_cells", "Bad cells", _BAD_CELLS, "stop") == "skip":
        rows = body.row_names(body.rows[position] for position in by_row)
        body.reading.notes.append(f"Bad cells were skipped ({len(faults):,}): {rows}.")
        return faults
    lines = []
    for in_row in list(by_row.values())[:_MOST_LISTED]:
        # A row with the same fault all along it is named once.
        alike = len(in_row) > 2 and len({fault.why for fault in in_row}) == 1
        for position, column, why in in_row[:1] if alike else in_row[:5]:
            more = f" and {len(in_row) - 1} more columns" if alike else ""
            place = body.place(position, column)
            lines.append(f"{place[0].upper()}{place[1:]}{more}: {why}")
    if len(by_row) > _MOST_LISTED:
        lines.append(f"There are more in {len(by_row) - _MOST_LISTED:,} other rows.")
    if len(faults) > 1:
        lines.insert(0, f"{len(faults):,} cells cannot be read.")
    them = "it" if len(faults) == 1 else "them"
    lines.append(f"Correct {them}, or skip {them} with the reading option bad_cells=skip.")
    message = (" " if len(faults) == 1 else "\n").join(lines)
    raise body.bad_cell(message, faults[0].position, faults[0].column, "bad_cells")


def _codes(body: Body, column: int, sought: Column, texts: Mapping[str, str]) -> set[str]:
    """The cells to be taken as missing because they hold 99, 999 or the like."""
    if sought.blank == "zero" or sought.term.name == "year":
        return set()
    suspects = {
        cell for cell in texts if "99" in cell and abs(rough_value(cell) or 0) in _USUAL_CODES
    }
    others = [rough_value(texts[cell]) for cell in texts.keys() - suspects] if suspects else []
    values = [value for value in others if value is not None]
    if len(values) < 3:
        return set()
    # Weights and catches have long tails; lengths and ages do not.
    is_size = "length" in sought.term.name or "age" in sought.term.name
    far = (1.5 if is_size else 2.5) * max(values)
    codes = {cell for cell in suspects if not 0 <= (rough_value(cell) or 0) <= far}
    if not codes:
        return set()
    rows = [row for row, cell in zip(body.rows, body.cells(column), strict=True) if cell in codes]
    found = f"{body.name(column)} has {listed(sorted(codes))} in {body.row_names(rows)}"
    answer = body.reading.setting("codes", "99, 999 and 9999 are", _CODES)
    if not answer:
        question = (
            f"{found[0].upper()}{found[1:]}, while its other values run from {min(values):g} to "
            f"{max(values):g}. That may be a code for “not recorded”."
        )
        body.reading.ask_unless_saved("missing_code", "codes", question)
    return codes if answer == "skip" else set()


def _make_blank(body: Body, faults: Sequence[Fault], wanted: Mapping[int, Wanted]) -> None:
    """Where a blank is not allowed, its whole row goes."""
    lost: dict[int, set[int]] = {}
    zeroed = []
    for position, column, _ in faults:
        blank = wanted[column].sought.blank
        if blank == "refused":
            lost.setdefault(column, set()).add(position)
        else:
            body.cells(column)[position] = ""
            zeroed += [body.rows[position]] if blank == "zero" else []
    if zeroed:
        body.reading.warn(
            "skipped_counts",
            f"The skipped counts in {body.row_names(set(zeroed))} stand as zero, which is too low "
            "if there were fish. Leave those points out of the fit, or correct the cells.",
        )
    for column, positions in lost.items():
        rows = body.row_names(body.rows[position] for position in positions)
        body.reading.notes.append(
            f"{len(positions):,} of the {len(body.rows):,} rows have no "
            f"{wanted[column].sought.term.label.lower()}, and are left out: {rows}."
        )
    if lost:
        gone = set().union(*lost.values())
        body.keep([position not in gone for position in range(len(body.rows))])
