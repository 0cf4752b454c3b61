"""What each request from "My data", the stock card and the bar of groups does to a project."""

from collections.abc import Callable
from typing import Any

from ..analysis.inputs import Number
from ..analysis.project import Project
from ..core.glossary import CARD
from ..files.groups import BLANK
from ..files.sheet import Sheet, rows_named
from .reveal import set_revealed

Request = dict[str, Any]


def open_table(project: Project, sheet: Sheet, add: bool = False) -> None:
    """On the page, the most numerous species is chosen at once; the bar shows which."""
    project.open(sheet, add=add)
    for source in project.sources:
        for group, sizes in source.overview.groups.items():
            if group.kind == "species" and not project.stocks.species_columns() & {*project.where}:
                named = [label for label in sizes if label != BLANK]
                project.choose({group.name: max(named, key=sizes.__getitem__)})


def _choose(project: Project, request: Request) -> None:
    project.choose({request["key"]: request["value"]})


def _option(project: Project, request: Request) -> None:
    source, key = project.sources[int(request["table"])], str(request["key"])
    name = key.removeprefix("where.")
    if key != name and source.overview.has_column(name):
        project.choose({name: request["value"]})
    else:
        project.edit(source, source.sheet.with_options({key: request["value"]}))


def _role(project: Project, request: Request) -> None:
    source, column = project.sources[int(request["table"])], request["column"]
    overview = source.overview
    old = [role for role, i in overview.roles.items() if overview.reading.column_key(i) == column]
    options = {f"column.{role}": "none" for role in old}
    if request["role"]:
        options[f"column.{request['role']}"] = column
    project.edit(source, source.sheet.with_options(options))


def _skip(project: Project, request: Request) -> None:
    source = project.sources[int(request["table"])]
    skipped = {row + 1 for row in rows_named(source.sheet.options.get("skip_rows", ""))}
    skipped ^= set(map(int, request["rows"]))
    project.edit(source, source.sheet.with_options({"skip_rows": sorted(skipped)}))


def _value(project: Project, request: Request) -> None:
    number = Number(CARD[request["name"]], default=None).convert
    project.set_value(
        request["name"],
        number(request.get("value")),
        lower=number(request.get("lower")),
        upper=number(request.get("upper")),
        units={kind: unit for kind, unit in request.get("units", {}).items() if unit},
        citation=str(request.get("citation", "")),
    )


HANDLERS: dict[str, Callable[[Project, Request], None]] = {
    "choose": _choose,
    "option": _option,
    "role": _role,
    "skip": _skip,
    "value": _value,
    "reveal": lambda project, request: set_revealed(project, bool(request["wanted"])),
    "back": lambda project, request: project.go_back(),
    "update": lambda project, request: project.update_card(),
}
