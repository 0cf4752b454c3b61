"""A reading is what was made of a sheet: the data, and every decision taken on the way."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple, Protocol

import numpy as np

from ..core.arrays import listed
from ..core.doubt import Caution, code_of
from ..core.errors import InputError
from .cells import column_letter
from .sheet import FILE_OPTIONS, Rows, Sheet, as_sheet
from .text import CODE_PAGES, DELIMITERS

# The value of `where.COLUMN` that keeps every group, on purpose.
POOLED = "*"
# Options that are no mistake for a table that turns out not to need them.
_HARMLESS = ("decimal", "date_order", "bad_cells", "codes", "hidden_rows", "skip_rows", "inches")


class Setting(NamedTuple):
    """A reading option that the user may change. With no `choices` it takes a typed value.

    With `several`, the value is any number of the choices, joined by bars.
    """

    key: str
    label: str
    value: str
    choices: Mapping[str, str]
    several: bool = False


class Assumption(NamedTuple):
    """Something that the table did not say, and the key of the setting that changes it.

    It is a warning if its text is a Caution, and otherwise a note.
    """

    text: str
    key: str = ""


class Ambiguous(InputError):
    """The table can be read in more than one way; the option `key` settles it.

    `table` is the name that goes before the option, for a method's further tables.
    """

    def __init__(self, question: str, setting: Setting, table: str = "") -> None:
        prefix = f"{table}." if table else ""
        choices = [choice for choice in setting.choices if choice != POOLED]
        option = prefix + setting.key
        if setting.several:
            pool = f"{prefix}pool={setting.key.partition('.')[2]}"
            answers = f"{option}={choices[0]} (or other values), or {pool} to pool them"
        elif not choices and option.startswith("where."):
            answers = f"pool={option.removeprefix('where.')}"
        elif len(choices) > 8:
            answers = f"{option}, which takes any of {', '.join(choices)}"
        else:
            answers = " or ".join(f"{option}={choice}" for choice in choices)
        super().__init__(f"{question} Settle it with the reading option {answers}.")
        self.question, self.key, self.setting, self.table = question, setting.key, setting, table

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), (self.question, self.setting, self.table)


class BadCell(InputError):
    """`row` and `column` are of the first such cell. The option `key`, if any, skips them all."""

    def __init__(self, message: str, row: int, column: int, key: str = "") -> None:
        super().__init__(message)
        self.row, self.column, self.key = row, column, key

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), (str(self), self.row, self.column, self.key)


@dataclass(eq=False)
class Reading:
    """`value` is the data, unless there is an `error`. `roles` says what each column became.

    A table with its years or ages across is `turned`: its rows are then read as columns.
    `chosen_rows` are those that `where` keeps, if it is given.
    """

    sheet: Sheet
    value: Any = None
    error: InputError | None = None
    settings: dict[str, Setting] = field(default_factory=dict)
    notes: list[str] = field(default_factory=list)
    assumptions: list[Assumption] = field(default_factory=list)
    units: dict[str, str] = field(default_factory=dict)
    roles: dict[int, str] = field(default_factory=dict)
    header_row: int | None = None
    skipped_rows: set[int] = field(default_factory=set)
    recognised: bool = False
    turned: Rows | None = None
    chosen_rows: np.ndarray | None = None
    lacks_a_column: bool = False
    guessed: bool = False

    @property
    def rows(self) -> Rows:
        return self.sheet.rows if self.turned is None else self.turned

    def given(self, key: str) -> str | None:
        return self.sheet.options.get(key)

    def leaves_out(self, row: int) -> bool:
        is_data = self.header_row is None or row > self.header_row
        unchosen = self.chosen_rows is not None and is_data and row not in self.chosen_rows
        return unchosen or row in self.skipped_rows

    def column_key(self, column: int) -> str:
        """The column's letter, or in a turned table its row's number."""
        return column_letter(column) if self.turned is None else str(column + 1)

    def heading_of(self, role: str) -> str:
        """The heading of the first column that became `role`; empty if it has none."""
        columns = [column for column, its_role in self.roles.items() if its_role == role]
        if self.header_row is None or not columns:
            return ""
        return self.rows[self.header_row][columns[0]]

    def setting(
        self,
        key: str,
        label: str,
        choices: Mapping[str, str],
        default: str = "",
        formerly: str | None = None,
    ) -> str:
        """Offer a setting, and return the user's choice or else `default`.

        `formerly` is how the reader of format version 1, which lacked this setting, behaved.
        """
        sheet = self.sheet
        as_saved = key in sheet.held
        value = sheet.options.get(key, default)
        if formerly is not None and sheet.first_rules and key not in sheet.options:
            value, as_saved = formerly, True
        known = not choices or not value or value in choices
        self.settings[key] = Setting(key, label, value if known else "", choices)
        if not known:
            raise Ambiguous(f"The option {key} cannot be {value!r} here.", self.settings[key])
        if as_saved and value != default:
            now = f"suggests “{choices.get(default, default)}”" if default else "leaves it in doubt"
            text = f"As saved, {label} is “{choices.get(value, value)}”, but the table {now}."
            self.assumptions.append(Assumption(Caution("read_as_saved", text), key))
        return value

    def ask(self, key: str, question: str, likely: Sequence[str] = ()) -> Ambiguous:
        """The message names the `likely` answers, or else all. The page always offers all."""
        setting = self.settings[key] = self.settings[key]._replace(value="")
        choices = {choice: setting.choices[choice] for choice in likely or setting.choices}
        return Ambiguous(question, setting._replace(choices=choices))

    def ask_unless_saved(
        self, code: str, key: str, question: str, likely: Sequence[str] = ()
    ) -> None:
        """A question that format version 1 did not ask. Its analyses open, with a warning."""
        if not self.sheet.first_rules:
            raise self.ask(key, question, likely)
        self.warn(code, question, key)

    def assume(self, text: str, key: str = "") -> None:
        """State an assumption beside the result, unless the user has made the choice."""
        if key not in self.sheet.options and Assumption(text, key) not in self.assumptions:
            self.assumptions.append(Assumption(text, key))

    def warn(self, code: str, text: str, key: str = "") -> None:
        """An assumption that may well be wrong for these data."""
        if not key or (code, key) not in [(code_of(said), its) for said, its in self.assumptions]:
            self.assume(Caution(code, text), key)

    @property
    def warnings(self) -> list[str]:
        return [text for text, _ in self.assumptions if isinstance(text, Caution)]

    @property
    def decisions(self) -> dict[str, str]:
        """The settings in force, whether chosen or inferred, if the sheet could be read."""
        settled = {} if self.error else self.settings
        return {key: s.value for key, s in settled.items() if s.value and key not in FILE_OPTIONS}

    def account(self) -> list[str]:
        """Which column was taken for what, and what was left out."""
        columns: dict[str, list[str]] = {}
        for column, role in sorted(self.roles.items()):
            heading = "" if self.header_row is None else self.rows[self.header_row][column]
            name = self.column_key(column)
            columns.setdefault(role, []).append(f"{name} ({heading})" if heading else name)
        line = "column" if self.turned is None else "row"
        taken = "; ".join(f"{role}: {line} {listed(names, 3)}" for role, names in columns.items())
        return [*([f"{taken}."] if taken else []), *self.sheet.remarks, *self.notes]

    def all_notes(self) -> list[str]:
        assumed = [text for text, _ in self.assumptions if not isinstance(text, Caution)]
        return [*self.account(), *assumed]

    def checked(self) -> Any:
        if self.error is not None:
            raise self.error
        return self.value


class TableKind(Protocol):
    """One way of laying out data, such as a length-frequency table."""

    def interpret(self, reading: Reading) -> Any: ...


def read_sheet(kind: TableKind, sheet: Sheet) -> Reading:
    """Never raises: a refusal is returned in `Reading.error`, with the settings that may mend it."""
    if len(sheet.sheet_names) < 2 or "sheet" in sheet.options:
        return _interpret(kind, sheet)
    readings = {}
    for name in sheet.sheet_names:
        try:
            readings[name] = _interpret(kind, sheet.with_options({**sheet.options, "sheet": name}))
        except InputError as error:
            readings[name] = Reading(sheet, error=error, recognised=True)
    # A sheet with the right headings and one bad cell is still a candidate.
    fitting = [name for name, reading in readings.items() if reading.recognised]
    fitting = [name for name in fitting if readings[name].roles or _has_groups(readings[name])]
    fitting = fitting or [name for name, reading in readings.items() if reading.error is None]
    fitting = fitting or [name for name, reading in readings.items() if reading.sheet.rows][:1]
    if len(fitting) == 1:
        readings[fitting[0]].notes.insert(0, f"The sheet {fitting[0]!r} was read.")
        return readings[fitting[0]]
    undecided = _interpret(kind, sheet)
    if fitting:
        question = f"Several sheets of {sheet.name} could be the data: {', '.join(fitting)}."
        undecided.value, undecided.error = None, undecided.ask("sheet", question)
    return undecided


def _has_groups(reading: Reading) -> bool:
    return isinstance(reading.error, Ambiguous) and reading.error.setting.several


def _interpret(kind: TableKind, sheet: Sheet) -> Reading:
    reading = Reading(sheet)
    try:
        if len(sheet.sheet_names) > 1:
            names = {name: name for name in sheet.sheet_names}
            reading.setting("sheet", "Sheet", names, sheet.sheet_names[0])
        elif sheet.content is not None and sheet.delimiter:
            marks = {name: name.capitalize() for name in DELIMITERS}
            reading.setting("delimiter", "Cells split by", marks, sheet.delimiter)
            if sheet.code_page_assumed:
                reading.setting("encoding", "Alphabet", CODE_PAGES, "cp1252")
        reading.value = kind.interpret(reading)
        reading.units = {**sheet.units, **reading.units}
    except InputError as error:
        reading.error = error
    return reading


def read_as_before(kind: TableKind, sheet: Sheet, decisions: Mapping[str, str]) -> Reading:
    """Read a saved sheet, overruling the reader wherever it now decides differently."""
    reading = read_sheet(kind, sheet)
    # One at a time, since which settings a table has depends on those before them.
    for _ in decisions:
        differing = (
            key
            for key, setting in reading.settings.items()
            if decisions.get(key, setting.value) != setting.value and key not in sheet.held
        )
        if (key := next(differing, None)) is None:
            break
        sheet = replace(sheet.with_options({key: decisions[key]}), held=sheet.held | {key})
        reading = read_sheet(kind, sheet)
    return reading


def unknown_options(reading: Reading) -> list[str]:
    """Options that had no effect, which are most likely misspelt."""
    known = {*reading.settings, *FILE_OPTIONS, *_HARMLESS}
    return [key for key in reading.sheet.options if key not in known]


def read_table(kind: TableKind, source: Any, **options: Any) -> Any:
    """The data in a file or DataFrame, ready for a core function."""
    return read_sheet(kind, as_sheet(source).with_options(options)).checked()
