"""A sheet is a table as the user gave it: cells of text, and options for reading them."""

import gc
import os
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

import pandas as pd

from ..core.errors import InputError
from ..core.terms import check_choice
from . import lowestoft, text, workbook
from .cells import cell_text
from .limits import MAX_BYTES, check_bytes, check_shape

Rows = Sequence[Sequence[str]]
FILE_OPTIONS = ("sheet", "delimiter", "encoding")


@dataclass(frozen=True, eq=False)
class Sheet:
    """`content` is the file, kept until a cell is edited so that it can be split another way.

    `units` are known from elsewhere than the cells: from an example, or the method that sent it.
    `remarks` and `hidden_rows` come from a workbook. A sheet from a saved analysis is read as it
    was then: `held` names the options that see to that, and `first_rules` is set if it was saved
    in format version 1, whose reader asked fewer questions.
    """

    name: str
    rows: Rows
    options: Mapping[str, str] = field(default_factory=dict)
    content: bytes | None = None
    sheet_names: Sequence[str] = ()
    delimiter: str = ""
    code_page_assumed: bool = False
    units: Mapping[str, str] = field(default_factory=dict)
    remarks: Sequence[str] = ()
    hidden_rows: Sequence[int] = ()
    held: frozenset[str] = frozenset()
    first_rules: bool = False
    # Shared by all copies with other options, so that what is known of the rows is found once.
    memo: dict[str, Any] = field(default_factory=dict, repr=False)

    @property
    def width(self) -> int:
        return len(self.rows[0]) if self.rows else 0

    def with_options(self, options: Mapping[str, Any]) -> "Sheet":
        given = {key: option_text(value) for key, value in options.items()}
        if self.content is not None and any(key in given for key in FILE_OPTIONS):
            kept = {key: self.options[key] for key in FILE_OPTIONS if key in self.options}
            return from_bytes(self.content, self.name, kept | given)
        merged = {**self.options, **given}
        chosen = {key: value for key, value in merged.items() if value}
        return replace(self, options=chosen, held=self.held - set(given))

    def with_rows(self, rows: Rows, *, same_layout: bool) -> "Sheet":
        """An edited copy. Options that name rows or columns go if those have moved."""
        options = {
            key: value
            for key, value in self.options.items()
            if key not in FILE_OPTIONS
            and (same_layout or not key.startswith(("column.", "header_row")))
        }
        same_rows = len(rows) == len(self.rows)
        if not same_rows and (skipped := rows_named(options.pop("skip_rows", ""))):
            options["skip_rows"] = option_text([i + 1 for i in _moved(skipped, self.rows, rows)])
        return replace(
            self,
            rows=rectangular(rows, self.name),
            options=options,
            content=None,
            sheet_names=(),
            code_page_assumed=False,
            hidden_rows=self.hidden_rows
            if same_rows
            else _moved(self.hidden_rows, self.rows, rows),
            memo={},
        )


def _moved(numbers: Sequence[int], before: Rows, after: Rows) -> list[int]:
    """Where these rows are, after a row has been added or removed."""
    shift = len(after) - len(before)
    pairs = enumerate(zip(before, after, strict=False))
    first = next((i for i, (old, new) in pairs if old != new), min(len(before), len(after)))
    return [i if i < first else i + shift for i in numbers if shift >= 0 or i != first]


def rows_named(text: str) -> list[int]:
    """The rows of the option `skip_rows`, counted from 0."""
    words = text.replace("|", " ").replace(",", " ").split()
    if not all(word.isdecimal() for word in words):
        raise InputError(f"skip_rows is {text!r}, but must be row numbers, such as 8,19.")
    return sorted({int(word) - 1 for word in words})


def option_text(value: Any) -> str:
    """Several values, as for `where`, are joined by a bar."""
    if isinstance(value, list | tuple | set | frozenset | range):
        return "|".join(map(str, value))
    return str(value)


def rectangular(rows: Rows, name: str) -> Rows:
    width = max(map(len, rows), default=0)
    check_shape(name, len(rows), width)
    return [row if len(row) == width else [*row, *[""] * (width - len(row))] for row in rows]


@contextmanager
def _collector_paused() -> Iterator[None]:
    """Making a million small lists sets off the garbage collector again and again, for nothing."""
    was_on = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_on:
            gc.enable()


@_collector_paused()
def from_bytes(content: bytes, name: str, options: Mapping[str, str] | None = None) -> Sheet:
    options = dict(options or {})
    check_bytes(name, len(content))
    if workbook.is_workbook(content):
        cells = workbook.read_sheet(content, name, options.get("sheet"))
        return Sheet(
            name,
            rectangular(cells.rows, name),
            options,
            content,
            sheet_names=cells.sheet_names,
            remarks=cells.remarks,
            hidden_rows=cells.hidden_rows,
        )
    for key, choices in (("delimiter", text.DELIMITERS), ("encoding", text.CODE_PAGES)):
        if key in options:
            check_choice(key, options[key], *choices)
    decoded, assumed = text.decode(content, name, options.get("encoding", "cp1252"))
    if matrix := lowestoft.rows_of(decoded, name):
        return Sheet(name, rectangular(matrix, name), options)
    rows, delimiter = text.split(decoded.rstrip("\n"), name, options.get("delimiter"))
    return Sheet(name, rectangular(rows, name), options, content, (), delimiter, assumed)


def read_file(path: Path, limit: int = MAX_BYTES) -> bytes:
    try:
        check_bytes(path.name, path.stat().st_size, limit)
        return path.read_bytes()
    except OSError as error:
        raise InputError(f"Cannot open {path}: {error.strerror}.") from None


def from_frame(frame: pd.DataFrame, name: str) -> Sheet:
    """An index that is more than a row count becomes the first column."""
    check_shape(name, *frame.shape)
    counts_rows = frame.index.name is None and pd.api.types.is_integer_dtype(frame.index)
    labelled_columns = all(not str(label)[:1].isalpha() for label in frame.columns)
    unnamed = list(frame.columns) == list(range(frame.shape[1]))
    if not counts_rows or (labelled_columns and not unnamed):
        names = [label or "" for label in frame.index.names]
        frame = frame.reset_index(names=names, allow_duplicates=True)
    columns = [list(map(cell_text, frame.iloc[:, i].tolist())) for i in range(frame.shape[1])]
    headings = [] if unnamed and counts_rows else [[cell_text(label) for label in frame.columns]]
    return Sheet(name, [*headings, *zip(*columns, strict=True)])


def as_sheet(source: Any, name: str = "DataFrame") -> Sheet:
    """From a Sheet, a path, a DataFrame or Series, a dict of columns or a core data object."""
    if isinstance(source, Sheet):
        return source
    if isinstance(source, str | os.PathLike):
        path = Path(source).expanduser()
        return from_bytes(read_file(path), path.name)
    if hasattr(type(source), "to_frame"):
        source = source.to_frame()
    try:
        if isinstance(source, pd.DataFrame | Mapping | Sequence) or hasattr(source, "__array__"):
            return from_frame(pd.DataFrame(source), name)
    except InputError:
        raise
    except ValueError as error:
        raise InputError(f"That is not a table: {error}.") from None
    raise InputError(f"A table must be a path or a DataFrame, not {type(source).__name__}.")
