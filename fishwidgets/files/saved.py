"""The saved-analysis file: versioned JSON, described in docs/saved-analyses.md."""

import json
import os
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, NamedTuple

from ..core.errors import InputError
from ..version import __version__
from .limits import MAX_SAVED_BYTES, check_bytes
from .sheet import Sheet, read_file, rectangular

FORMAT, VERSION = "fishwidgets", 2


class Origin(NamedTuple):
    """Where an input came from: "user", "example", or "method" for another page.

    `label` names the source for people. An input that is not `confirmed` stays flagged. `units`
    are those that a value from another method is in, so that it can follow the data's. In a
    project, `link` is "data" for the project's table and "card" for a value of the stock card.
    """

    source: str = "user"
    label: str = ""
    confirmed: bool = True
    units: Mapping[str, str] = {}
    link: str = ""


@dataclass(frozen=True)
class Analysis:
    """All that the user has entered for one method.

    `decisions` has, for each sheet, the settings under which it was read. They bind a later
    release whose reader would decide otherwise. `group` is that of a project, if the analysis
    follows the project's data.
    """

    method: str
    example: str
    parameters: Mapping[str, Any]
    sheets: Mapping[str, Sheet]
    origins: Mapping[str, Origin]
    decisions: Mapping[str, Mapping[str, str]] = field(default_factory=dict)
    uncertainty: Mapping[str, Any] = field(default_factory=dict)
    group: Mapping[str, str] | None = None


class Practice(NamedTuple):
    """What makes a project a practice stock. `checksum` is of the files that the options gave."""

    options: Mapping[str, Any]
    checksum: int
    revealed: bool = False


class ProjectPart(NamedTuple):
    """What a project saves beside its analyses. `accepted` are those that `cards` took values from."""

    tables: Sequence[Sheet]
    where: Mapping[str, str]
    comparisons: Mapping[str, str]
    accepted: Sequence[Analysis]
    cards: Sequence[Any]
    practice: Practice | None = None


def looks_saved(name: str, content: bytes) -> bool:
    start = content[:100].removeprefix(b"\xef\xbb\xbf").lstrip()
    return name.lower().endswith(".json") or start.startswith(b"{")


def dumps(analyses: Sequence[Analysis], project: ProjectPart | None = None) -> bytes:
    """The first analysis is the one shown on reopening."""
    shared = [] if project is None else project.tables
    document: dict[str, Any] = {
        "format": FORMAT,
        "version": VERSION,
        "written_by": f"fishwidgets {__version__}",
        "analyses": [_analysis_entry(analysis, shared) for analysis in analyses],
    }
    if project is not None:
        document["project"] = {
            "tables": [_table_entry(sheet, {}) for sheet in shared],
            "where": dict(project.where),
            "comparisons": dict(project.comparisons),
            "accepted": [_analysis_entry(analysis, shared) for analysis in project.accepted],
            "cards": list(project.cards),
        }
        if project.practice is not None:
            document["project"]["practice"] = project.practice._asdict()
    return json.dumps(document, allow_nan=False).encode()


def _analysis_entry(analysis: Analysis, shared: Sequence[Sheet]) -> dict[str, Any]:
    tables = {}
    for name, sheet in analysis.sheets.items():
        tables[name] = _table_entry(sheet, analysis.decisions.get(name, {}))
        for number, other in enumerate(shared):
            if other.rows is sheet.rows:
                tables[name]["rows"] = number
    return {
        "method": analysis.method,
        "example": analysis.example,
        "group": analysis.group,
        "parameters": dict(analysis.parameters),
        "origins": {name: origin._asdict() for name, origin in analysis.origins.items()},
        "uncertainty": dict(analysis.uncertainty),
        "tables": tables,
    }


def _table_entry(sheet: Sheet, decisions: Mapping[str, str]) -> dict[str, Any]:
    return {
        "name": sheet.name,
        "delimiter": sheet.delimiter,
        "options": {key: value for key, value in sheet.options.items() if key not in sheet.held},
        "units": dict(sheet.units),
        "decisions": dict(decisions),
        "remarks": list(sheet.remarks),
        "hidden_rows": list(sheet.hidden_rows),
        "first_rules": sheet.first_rules,
        "rows": sheet.rows,
    }


def loads(content: bytes, name: str) -> list[Analysis]:
    analyses, _ = loads_with_project(content, name)
    if not analyses:
        raise InputError(f"{name} is a project with no analysis yet. Open it in the workbench.")
    return analyses


def loads_with_project(content: bytes, name: str) -> tuple[list[Analysis], ProjectPart | None]:
    check_bytes(name, len(content), MAX_SAVED_BYTES)
    try:
        document = json.loads(content)
    except (ValueError, RecursionError):
        raise InputError(
            f"{name} is damaged: it is not complete JSON. Nothing was changed."
        ) from None
    if not isinstance(document, dict) or document.get("format") != FORMAT:
        raise InputError(f"{name} is not an analysis saved by fishwidgets. Nothing was changed.")
    version = document.get("version")
    if isinstance(version, int) and version > VERSION:
        raise InputError(
            f"{name} was saved by a newer fishwidgets (format version {version}; this one reads up "
            f"to {VERSION}). Update fishwidgets to open it. Nothing was changed."
        )
    try:
        part = document.get("project")
        if version not in (1, VERSION) or not (_typed(document["analyses"], list) or part):
            raise TypeError("its version or its analyses are missing")
        project = None if part is None else _project(_typed(part, dict))
        shared = [] if project is None else project.tables
        entries = _list_of(dict, document["analyses"])
        return [_analysis(entry, version, shared) for entry in entries], project
    except (KeyError, TypeError, IndexError) as error:
        cause = f"{error} is missing" if isinstance(error, KeyError) else error
        raise InputError(f"{name} is damaged: {cause}. Nothing was changed.") from None


def load(path: str | os.PathLike[str]) -> list[Analysis]:
    file = Path(path).expanduser()
    return loads(read_file(file, MAX_SAVED_BYTES), file.name)


def analysis_in(source: Any, method: str) -> Analysis | None:
    """The analysis for `method` if `source` is one, or the path of a saved file; else None."""
    if isinstance(source, Analysis):
        return source
    if not isinstance(source, str | os.PathLike) or not Path(source).expanduser().is_file():
        return None
    path = Path(source).expanduser()
    with path.open("rb") as file:
        if not looks_saved(path.name, file.read(100)):
            return None
    return choose(load(path), method, path.name)


def choose(analyses: Sequence[Analysis], method: str, name: str) -> Analysis:
    for analysis in analyses:
        if analysis.method == method:
            return analysis
    held = ", ".join(analysis.method for analysis in analyses)
    raise InputError(f"{name} has no analysis for {method}; it holds: {held}.")


def _typed(value: Any, kind: type) -> Any:
    if not isinstance(value, kind):
        raise TypeError(f"{str(value)[:30]!r} stands where a {kind.__name__} belongs")
    return value


def _texts(mapping: Any) -> dict[str, str]:
    return {key: _typed(value, str) for key, value in _typed(mapping, dict).items()}


def _list_of(kind: type, values: Any) -> list[Any]:
    return [_typed(value, kind) for value in _typed(values, list)]


def _project(part: dict[str, Any]) -> ProjectPart:
    tables = [_sheet(table, VERSION, []) for table in _list_of(dict, part["tables"])]
    accepted = [_analysis(entry, VERSION, tables) for entry in _list_of(dict, part["accepted"])]
    where, comparisons = _texts(part["where"]), _texts(part["comparisons"])
    practice = _practice(_typed(part["practice"], dict)) if "practice" in part else None
    cards = _list_of(dict, part["cards"])
    return ProjectPart(tables, where, comparisons, accepted, cards, practice)


def _practice(entry: dict[str, Any]) -> Practice:
    options, checksum = _typed(entry["options"], dict), _typed(entry["checksum"], int)
    _typed(options["seed"], int)
    return Practice(options, checksum, _typed(entry["revealed"], bool))


def _sheet(table: dict[str, Any], version: int, shared: Sequence[Sheet]) -> Sheet:
    if version == 1:
        table = {**table, "remarks": [], "hidden_rows": [], "first_rules": True}
    name = _typed(table["name"], str)
    if isinstance(table["rows"], int):
        rows, memo = shared[table["rows"]].rows, shared[table["rows"]].memo
    else:
        rows, memo = rectangular([_list_of(str, r) for r in _typed(table["rows"], list)], name), {}
    return Sheet(
        name,
        rows,
        _texts(table["options"]),
        delimiter=_typed(table["delimiter"], str),
        units=_texts(table["units"]),
        remarks=_list_of(str, table["remarks"]),
        hidden_rows=_list_of(int, table["hidden_rows"]),
        first_rules=_typed(table["first_rules"], bool),
        memo=memo,
    )


def _analysis(entry: dict[str, Any], version: int, shared: Sequence[Sheet]) -> Analysis:
    tables = {key: _typed(table, dict) for key, table in _typed(entry["tables"], dict).items()}
    sheets = {key: _sheet(table, version, shared) for key, table in tables.items()}
    decisions = {key: _texts(table["decisions"]) for key, table in tables.items()}
    origins = {
        key: Origin(
            _typed(o["source"], str),
            _typed(o["label"], str),
            _typed(o["confirmed"], bool),
            _texts(o.get("units", {})),
            _typed(o.get("link", ""), str),
        )
        for key, o in _typed(entry["origins"], dict).items()
    }
    return Analysis(
        method=_typed(entry["method"], str),
        example=_typed(entry["example"], str),
        parameters=_typed(entry["parameters"], dict),
        sheets=sheets,
        origins=origins,
        decisions=decisions,
        uncertainty=_typed(entry["uncertainty"], dict),
        group=None if entry.get("group") is None else _texts(entry["group"]),
    )
