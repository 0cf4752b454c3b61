"""`fishwidgets run`: one method, with no browser."""

import argparse
import json
from collections.abc import Callable
from pathlib import Path
from typing import Any

from ..analysis import Analysis, exports
from ..analysis.method import Method
from ..analysis.registry import method_named
from ..core.arrays import listed
from ..core.errors import InputError
from ..files import saved
from ..files.display import readable
from ..files.record import Record
from . import run_by
from .options import pairs, reading_options

_MOST_ROWS_PRINTED = 40


def run(arguments: argparse.Namespace) -> None:
    method, source, inputs = _what_is_asked(arguments)
    read = reading_options(arguments.read)
    if arguments.by:
        if arguments.uncertainty or arguments.table:
            raise InputError("--by goes with neither --uncertainty nor --table. Use --read where.")
        groups = run_by.comparison_of(
            method, source, arguments.by, arguments.example, read, inputs
        ).computed()
        _write(arguments, groups.save)
        print(_as_json(groups.as_json()) if arguments.json else run_by.as_text(groups))
        return
    analysis = Analysis(method, source, example=arguments.example, read=read, **inputs)
    if arguments.vary and "monte_carlo" not in arguments.uncertainty:
        raise InputError("--vary belongs with --uncertainty monte_carlo.")
    for kind in arguments.uncertainty:
        settings = {"replicates": arguments.replicates, "seed": arguments.seed}
        vary = {"vary": pairs(arguments.vary, "--vary")} if kind == "monte_carlo" else {}
        analysis = analysis.with_study(kind, **settings, **vary)
    record = exports.record(analysis)
    _write(arguments, lambda path: analysis.save(path, arguments.table))
    print(_as_json(record.as_json()) if arguments.json else _as_text(record, analysis.conclusion))


def _as_json(document: dict[str, Any]) -> str:
    return json.dumps(document, indent=2, allow_nan=False)


def _write(arguments: argparse.Namespace, save: Callable[[str], None]) -> None:
    for output in arguments.output:
        given = arguments.file and Path(output).exists() and Path(output).samefile(arguments.file)
        if given and Path(output).suffix.lower() != ".json":
            raise InputError(f"{output} is the input file. Choose another name for the output.")
        try:
            save(output)
        except OSError as error:
            raise InputError(f"Cannot write {output}: {error.strerror}.") from None


def _what_is_asked(arguments: argparse.Namespace) -> tuple[type[Method], Any, dict[str, str]]:
    """The method, its data and its inputs."""
    name, source = arguments.method, arguments.file
    if source is None and name.lower().endswith(".json"):
        source = saved.load(name)[0]
        name = source.method
    method = method_named(name)
    inputs = pairs(arguments.set, "--set")
    if unknown := [key for key in inputs if key not in method.inputs()]:
        raise InputError(
            f"{name} has no parameter {listed(unknown)}. It has: {', '.join(method.inputs())}."
        )
    source = inputs.pop("data", source)
    return method, source, inputs


def _as_text(record: Record, conclusion: str) -> str:
    lines = [f"{record.title}: {record.data_name}", *record.notes, ""]
    for item in record.parameters:
        if item.value not in (None, ()):
            lines.append(f"  {item.name} = {readable(item.value, 12)} {item.unit}".rstrip())
    for table in record.tables.values():
        shown = table.frame.head(_MOST_ROWS_PRINTED).map(lambda value: readable(value, 5))
        lines += ["", table.title, shown.to_string(index=False)]
        if len(table.frame) > len(shown):
            lines.append(f"... {len(table.frame)} rows in all; --json and --output give them all.")
    lines += ["", "Estimates"]
    for e in record.estimates:
        text = f"none. {e.reason}" if e.value is None else f"{readable(e.value, 6)} {e.term.unit}"
        if e.lower is not None and e.upper is not None:
            text += f" (95%: {readable(e.lower, 4)} to {readable(e.upper, 4)})"
        lines.append(f"  {e.name:22}{text.rstrip()}")
    lines += ["", conclusion] if conclusion else []
    return "\n".join(lines + [f"\nWarning: {warning}" for warning in record.warnings])
