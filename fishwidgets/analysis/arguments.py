"""From the arguments of a method's class, or of `replace`, to entries."""

import os
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from ..core.errors import InputError
from ..core.terms import check_choice
from ..files import lowestoft_folder, saved
from .entries import USER, Entries
from .method import Method


def first_entries(
    method: type[Method],
    data: Any,
    example: str | None,
    read: Mapping[str, Any],
    inputs: Mapping[str, Any],
) -> Entries:
    if analysis := saved.analysis_in(data, method.name):
        return with_inputs(saved_entries(method, analysis), inputs, read)
    by_name = {item.name: item for item in method.examples}
    chosen = by_name[check_choice("example", example or next(iter(by_name)), *by_name)]
    entries = Entries.from_example(method.inputs(), chosen)
    tables = entries.tables
    if data is not None:
        if not tables:
            raise InputError(f"{method.name} takes no data table, only parameters.")
        inputs = {next(iter(tables)): data, **inputs}
    if any(name in tables and tables[name].stock and inputs[name] is not None for name in inputs):
        entries = entries.without_example_stock()
    return with_inputs(entries, inputs, read)


def saved_entries(method: type[Method], analysis: saved.Analysis) -> Entries:
    return Entries.from_saved(method.inputs(), analysis, method.examples)


def with_inputs(entries: Entries, inputs: Mapping[str, Any], read: Mapping[str, Any]) -> Entries:
    """Reading options go with a table that is given, or else with the one that is there."""
    tables = entries.tables
    inputs = _with_folder_opened(entries, inputs)
    options: dict[str, dict[str, Any]] = {name: {} for name in tables}
    for key, value in read.items():
        table, _, option = key.partition(".")
        if table not in tables:
            table, option = next(iter(tables), ""), key
        if inputs.get(table) is None and not entries.is_own_table(table):
            raise InputError(f"The reading option {key} needs a table to read.")
        options[table][option] = value
    values = {name: value for name, value in inputs.items() if name not in tables}
    gives_lengths = any(
        entries.inputs[name].term.depends_on("length") for name in values if name in entries.inputs
    )
    for name in tables:
        if inputs.get(name) is not None:
            reading = entries.read_strictly(name, inputs[name], options[name])
            reading = entries.with_inches_kept(name, reading) if gives_lengths else reading
            entries = entries.with_new_table(name, reading)
        elif name in inputs:
            entries = entries.without_table(name)
        elif options[name]:
            reading = entries.read_strictly(name, entries.readings[name].sheet, options[name])
            entries = entries.with_new_table(name, reading, entries.origins.get(name, USER))
    return entries.with_values(values)


def _with_folder_opened(entries: Entries, inputs: Mapping[str, Any]) -> Mapping[str, Any]:
    """A folder fills several tables, if the kind of the one that it is given for has a `folder`."""
    for name, table in entries.tables.items():
        wanted, source = getattr(table.table_kind, "folder", None), inputs.get(name)
        is_path = isinstance(source, str | os.PathLike)
        if wanted and is_path and (folder := Path(inputs[name]).expanduser()).is_dir():
            sheets = lowestoft_folder.sheets_in(folder.resolve(), wanted, set(inputs) - {name})
            # Tables of an earlier stock must not stay beside this one's.
            return {**dict.fromkeys(wanted), **inputs, **sheets}
    return inputs
