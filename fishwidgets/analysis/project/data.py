"""A project's tables, and the one reading of each that all methods share."""

from collections.abc import Hashable, Mapping
from dataclasses import is_dataclass, replace
from functools import cached_property
from typing import Any
from weakref import WeakValueDictionary

from ...core import CatchAtAge
from ...core.errors import InputError
from ...files import CatchTable, LengthTable
from ...files.groups import BLANK
from ...files.headings import heading_words
from ...files.overview import Overview, overview_or_none
from ...files.reading import POOLED, Ambiguous, Reading, TableKind, read_sheet
from ...files.sheet import Sheet, as_sheet
from ...files.text import is_value
from ..inputs import TableInput
from ..method import Method

Where = Mapping[str, str]
_ROWS_TO_JUDGE_BY = 600


def is_choice(key: str) -> bool:
    return key == "pool" or key.startswith("where.")


def answers_in(sheet: Sheet) -> dict[str, str]:
    """The options that are not a choice of rows."""
    return {key: value for key, value in sheet.options.items() if not is_choice(key)}


def sheets_in(source: Any, read: Mapping[str, Any]) -> list[Sheet]:
    """Every sheet of a workbook that has numbers in it, or the one that `read` names."""
    first = as_sheet(source).with_options(read)
    if len(first.sheet_names) < 2 or "sheet" in read:
        return [_apart(first, first.name) if first.sheet_names else first]
    sheets = [first, *(first.with_options({"sheet": name}) for name in first.sheet_names[1:])]
    named = [
        _apart(sheet, f"{first.name}: {name}").with_options(read)
        for name, sheet in zip(first.sheet_names, sheets, strict=True)
        if any(is_value(cell) for row in sheet.rows[:200] for cell in row)
    ]
    if not named:
        raise InputError(f"No sheet of {first.name} has a table of numbers.")
    return named


def _apart(sheet: Sheet, name: str) -> Sheet:
    """Without the workbook, which would be read again at each change of an option."""
    options = {key: value for key, value in sheet.options.items() if key != "sheet"}
    return replace(sheet, name=name, content=None, sheet_names=(), options=options)


def first_table(method: type[Method]) -> TableInput | None:
    """The input that a project's table would fill."""
    table = next((item for item in method.inputs().values() if isinstance(item, TableInput)), None)
    fits = table is not None and (table.stock or table.optional) and method.reads_project_table
    return table if fits and set(method.suits) != {"parameters"} else None


class Source:
    """One table. Its options are the user's answers about it, and never a choice of groups."""

    def __init__(self, sheet: Sheet) -> None:
        self.sheet = replace(sheet, options=answers_in(sheet))
        self.overview = Overview(self.sheet)
        self._readings: WeakValueDictionary[Hashable, Reading] = WeakValueDictionary()
        self._suited: dict[type[Method], bool] = {}
        self._trials: dict[Hashable, Reading] = {}

    def chosen(self, where: Where) -> Sheet:
        """A choice in a column that this table lacks does not apply to it."""
        own = {name: value for name, value in where.items() if self.overview.has_column(name)}
        return self.sheet.with_options({f"where.{name}": value for name, value in own.items()})

    def reading(self, kind: TableKind, where: Where) -> Reading:
        key = _key(kind, where)
        if (reading := self._readings.get(key)) is None:
            reading = self._readings[key] = read_sheet(kind, self.chosen(where))
        return reading

    def size(self, where: Where) -> int:
        """No fewer than the rows of this group."""
        groups = self.overview.groups.items()
        chosen = [sizes[where[g.name]] for g, sizes in groups if where.get(g.name) in sizes]
        return min(chosen, default=len(self.overview.body.rows))

    def remember(self, kind: TableKind, where: Where, reading: Reading) -> None:
        """A reading that was made elsewhere, as on a page or in reopening."""
        self._readings[_key(kind, where)] = reading

    @cached_property
    def _specimen(self) -> Sheet:
        """Enough rows of one species to tell which methods can read the table."""
        species = {
            group.name: max(sizes.keys() - {BLANK}, key=lambda label: (sizes[label], label))
            for group, sizes in self.overview.groups.items()
            if group.kind == "species"
        }
        sheet = self.chosen(species)
        body = (overview_or_none(sheet) or self.overview).body
        if len(self.sheet.rows) <= _ROWS_TO_JUDGE_BY:
            return sheet
        top = sheet.rows[: self.overview.body.index.body[0]]
        rows = [*top, *(sheet.rows[i] for i in body.rows[:_ROWS_TO_JUDGE_BY])]
        return replace(sheet.with_options({"skip_rows": ""}), rows=rows, hidden_rows=(), memo={})

    def _trial(self, kind: TableKind) -> Reading:
        if (key := _key(kind, {})) not in self._trials:
            trial = read_sheet(kind, self._specimen)
            # A choice between two columns must not hide that a third is missing.
            error = trial.error
            if (
                isinstance(error, Ambiguous)
                and error.key.startswith("column.")
                and not trial.lacks_a_column
            ):
                either = {error.key: next(iter(error.setting.choices))}
                trial = read_sheet(kind, self._specimen.with_options(either))
            self._trials[key] = trial
        return self._trials[key]

    @cached_property
    def kinds(self) -> set[str]:
        """The kinds of data that the table holds, as a method's `suits` names them."""
        roles, lengths = set(self.overview.roles), self._trial(LengthTable())
        measured = roles & {"length", "weight", "age", "catch", "index", "spawners"}
        catches = self._trial(CatchTable()).value if "length" not in roles else None
        is_matrix = isinstance(catches, CatchAtAge)
        has = {
            "lengths": "length" in roles
            or "layout" in lengths.settings
            or (not measured and lengths.error is None),
            "ages": "age" in roles,
            "catch_at_age": "spawners" in roles,
            "catch_effort": not roles & {"length", "age"},
            "survey": "age" not in roles
            and ("year" not in roles or bool(roles & {"haul", "index"})),
            "tags": not roles & {"age", "catch", "index"},
        }
        if is_matrix:
            return {"catch_at_age"}
        words = {
            word
            for heading in self.overview.body.headings
            for word in heading_words(heading).split()
        }
        if "length" in roles and any(word.startswith("recap") for word in words):
            return {"tags"}
        return {kind for kind, holds in has.items() if holds}

    @property
    def is_age_by_year(self) -> bool:
        """A matrix, whose columns are years or ages and need no role."""
        return self.kinds == {"catch_at_age"} and set(self.overview.roles) <= {"age", "year"}

    def suits(self, method: type[Method]) -> bool:
        """Whether the method finds its columns here by their headings."""
        if method not in self._suited:
            self._suited[method] = self._finds_its_columns(method)
        return self._suited[method]

    def _finds_its_columns(self, method: type[Method]) -> bool:
        table = first_table(method)
        if table is None or self.kinds.isdisjoint(method.suits):
            return False
        trial = self._trial(table.table_kind)
        if isinstance(table.table_kind, LengthTable):
            if "lengths" not in self.kinds:
                return False
            if not self.overview.roles:
                return trial.error is None
        # Counts by length are not removals, though both are counts.
        keys = {i for role, i in self.overview.roles.items() if role in ("length", "age")}
        passes_them_over = bool(keys) and keys.isdisjoint(trial.roles) and trial.turned is None
        years = [group.key for group in self.overview.groups if group.kind == "year"]
        if (
            isinstance(trial.error, Ambiguous)
            and trial.error.key in years
            and "haul" not in self.overview.roles
        ):
            return False  # It needs the rows of one year, and these are a series of years.
        found = bool(trial.roles) or trial.recognised
        return found and not (trial.lacks_a_column or trial.guessed or passes_them_over)


def _key(kind: TableKind, where: Where) -> Hashable:
    """Kinds of table that are alike share their reading."""
    alike: Any = kind if is_dataclass(kind) or vars(kind) else type(kind)
    return alike, frozenset(where.items())


def group_of(where: Where) -> frozenset[tuple[str, str]]:
    """What makes it another stock. Saying that pooling is meant does not."""
    return frozenset((name, value) for name, value in where.items() if value != POOLED)
