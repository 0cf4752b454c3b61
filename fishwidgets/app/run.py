"""`fishwidgets run`: one method, with no browser."""

import argparse
import json
from collections.abc import Sequence
from pathlib import Path

from ..analysis import Analysis, exports
from ..analysis.registry import method_named
from ..core.arrays import listed
from ..core.errors import InputError
from ..files import saved
from ..files.display import readable
from ..files.record import Record

_MOST_ROWS_PRINTED = 40


def run(arguments: argparse.Namespace) -> None:
    analysis = _analysis(arguments)
    if arguments.vary and "monte_carlo" not in arguments.uncertainty:
        raise InputError("--vary belongs with --uncertainty monte_carlo.")
    for kind in arguments.uncertainty:
        settings = {"replicates": arguments.replicates, "seed": arguments.seed}
        vary = {"vary": _pairs(arguments.vary, "--vary")} if kind == "monte_carlo" else {}
        analysis = analysis.with_study(kind, **settings, **vary)
    record = exports.record(analysis)
    for output in arguments.output:
        given = arguments.file and Path(output).exists() and Path(output).samefile(arguments.file)
        if given and Path(output).suffix.lower() != ".json":
            raise InputError(f"{output} is the input file. Choose another name for the output.")
        try:
            analysis.save(output, arguments.table)
        except OSError as error:
            raise InputError(f"Cannot write {output}: {error.strerror}.") from None
    if arguments.json:
        print(json.dumps(record.as_json(), indent=2, allow_nan=False))
    else:
        print(_as_text(record, analysis.conclusion))


def _pairs(settings: Sequence[str], flag: str) -> dict[str, str]:
    if malformed := [setting for setting in settings if "=" not in setting]:
        raise InputError(f"{flag} takes NAME=VALUE, but got {malformed[0]!r}.")
    return {name.strip(): value for name, _, value in (s.partition("=") for s in settings)}


def _reading_options(settings: Sequence[str]) -> dict[str, str]:
    """`where` and `pool` may be given more than once."""
    options: dict[str, str] = {}
    for setting in settings:
        for key, value in _pairs([setting], "--read").items():
            adds = key in options and not {"where", "pool"}.isdisjoint(key.split("."))
            options[key] = f"{options[key]}|{value}" if adds else value
    return options


def _analysis(arguments: argparse.Namespace) -> Analysis:
    name, source = arguments.method, arguments.file
    if source is None and name.lower().endswith(".json"):
        source = saved.load(name)[0]
        name = source.method
    method = method_named(name)
    inputs = _pairs(arguments.set, "--set")
    if unknown := [key for key in inputs if key not in method.inputs()]:
        raise InputError(
            f"{name} has no parameter {listed(unknown)}. It has: {', '.join(method.inputs())}."
        )
    source = inputs.pop("data", source)
    return Analysis(
        method, source, example=arguments.example, read=_reading_options(arguments.read), **inputs
    )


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
