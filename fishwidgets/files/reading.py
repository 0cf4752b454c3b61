"""A reading is what was made of a sheet: the data, and every decision taken on the way."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any, NamedTuple, Protocol

from ..core.arrays import listed
from ..core.errors import InputError
from .cells import column_letter
from .sheet import FILE_OPTIONS, Sheet, as_sheet
from .text import CODE_PAGES, DELIMITERS


class Setting(NamedTuple):
    """A reading option that the user may change. With no `choices` it takes a typed value."""

    key: str
    label: str
    value: str
    choices: Mapping[str, str]


class Assumption(NamedTuple):
    """Something that the table did not say, and the key of the setting that changes it."""

    text: str
    key: str = ""


class Ambiguous(InputError):
    """The table can be read in more than one way; the option `key` settles it."""

    def __init__(self, question: str, setting: Setting) -> None:
        answers = " or ".join(f"{setting.key}={choice}" for choice in list(setting.choices)[:8])
        super().__init__(f"{question} Settle it with the reading option {answers}.")
        self.question, self.key = question, setting.key


class BadCell(InputError):
    def __init__(self, message: str, row: int, column: int) -> None:
        super().__init__(message)
        self.row, self.column = row, column


@dataclass(eq=False)
class Reading:
    """`value` is the data, unless there is an `error`. `roles` says what each column became."""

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

    def given(self, key: str) -> str | None:
        return self.sheet.options.get(key)

    def heading_of(self, role: str) -> str:
        """The heading of the first column that became `role`; empty if it has none."""
        columns = [column for column, its_role in self.roles.items() if its_role == role]
        if self.header_row is None or not columns:
            return ""
        return self.sheet.rows[self.header_row][columns[0]]

    def setting(self, key: str, label: str, choices: Mapping[str, str], default: str = "") -> str:
        """Offer a setting, and return the user's choice or else `default`."""
        value = self.sheet.options.get(key, default)
        known = not choices or not value or value in choices
        self.settings[key] = Setting(key, label, value if known else "", choices)
        if not known:
            raise Ambiguous(f"The option {key} cannot be {value!r} here.", self.settings[key])
        return value

    def ask(self, key: str, question: str) -> Ambiguous:
        self.settings[key] = self.settings[key]._replace(value="")
        return Ambiguous(question, self.settings[key])

    def assume(self, text: str, key: str = "") -> None:
        """State an assumption beside the result, unless the user has made the choice."""
        if key not in self.sheet.options and Assumption(text, key) not in self.assumptions:
            self.assumptions.append(Assumption(text, key))

    @property
    def decisions(self) -> dict[str, str]:
        """The settings in force, whether chosen or inferred, if the sheet could be read."""
        settled = {} if self.error else self.settings
        return {key: s.value for key, s in settled.items() if s.value and key not in FILE_OPTIONS}

    def account(self) -> list[str]:
        """Which column was taken for what, and what was left out."""
        columns: dict[str, list[str]] = {}
        for column, role in sorted(self.roles.items()):
            heading = "" if self.header_row is None else self.sheet.rows[self.header_row][column]
            columns.setdefault(role, []).append(
                column_letter(column) + f" ({heading})" * bool(heading)
            )
        taken = "; ".join(f"{role}: column {listed(names, 3)}" for role, names in columns.items())
        return [*([f"{taken}."] if taken else []), *self.notes]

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
    fitting = [name for name, reading in readings.items() if reading.recognised and reading.roles]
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
    now = reading.decisions
    changed = {key: value for key, value in decisions.items() if now.get(key) != value}
    return read_sheet(kind, sheet.with_options(changed)) if changed else reading


def unknown_options(reading: Reading) -> list[str]:
    """Options that had no effect, which are most likely misspelt."""
    known = {*reading.settings, *FILE_OPTIONS, "decimal", "date_order"}
    return [key for key in reading.sheet.options if key not in known]


def read_table(kind: TableKind, source: Any, **options: Any) -> Any:
    """The data in a file or DataFrame, ready for a core function."""
    return read_sheet(kind, as_sheet(source).with_options(options)).checked()
