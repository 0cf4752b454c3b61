"""What the browser shows of a project: the bar of groups, "My data" and the stock card."""

import base64
from typing import Any

from ..analysis.project import Project
from ..analysis.project.data import Source, first_table
from ..analysis.project.readiness import Readiness, estimates_for_card, readiness
from ..core.glossary import CARD, UNIT_SIZES
from ..files import LengthTable
from ..files.display import readable
from ..files.groups import BLANK
from ..files.overview import ROLES, Overview
from ..files.reading import POOLED, Ambiguous, BadCell, Reading
from ..files.sheet import rows_named
from ..ui.tabs import describe_setting
from . import data_pictures
from .describe import by_question, chosen_overviews
from .reveal import revealed

_MOST_SUSPECTS = 30
_MOST_PICKERS = 5


def bar(project: Project) -> dict[str, Any] | None:
    if not project.sources:
        return None
    pickers: dict[str, dict[str, Any]] = {}
    for source in project.sources:
        for group, sizes in source.overview.groups.items():
            choices = [[label, f"{label} ({size:,} rows)"] for label, size in sizes.items()]
            picker = {
                "key": group.name,
                "label": "Year" if group.kind == "date" else group.name,
                "value": project.where.get(group.name, ""),
                "choices": [*choices, [POOLED, "All, pooled"]],
                "unchosen": "" if group.kind == "species" else "all",
            }
            pickers.setdefault(group.name, picker)
    shown = [p for i, p in enumerate(pickers.values()) if i < _MOST_PICKERS or p["value"]]
    return {
        "name": project.name,
        "pickers": shown,
        "isPractice": project.stocks.practice is not None,
        "revealed": revealed(project) is not None,
    }


def my_data(project: Project, width: int) -> dict[str, Any]:
    found = readiness(project) if project.sources else []
    pairs = zip(project.sources, chosen_overviews(project), strict=True)
    return {
        "tables": [_table(project, n, *pair, found, width) for n, pair in enumerate(pairs)],
        "canGoBack": project.can_go_back,
        "questions": [
            {"question": question, "methods": list(map(_method, answers))}
            for question, answers in by_question(found).items()
        ],
    }


def _method(each: Readiness) -> dict[str, Any]:
    return {
        "name": each.method.name,
        "title": each.method.title,
        "summary": each.method.summary(),
        "state": each.state,
        "text": "Waits for an answer about the table." if each.state == "question" else each.text,
        "givers": [[method.name, method.title] for method in each.givers[:4]],
    }


def _table(
    project: Project,
    number: int,
    source: Source,
    overview: Overview,
    found: list[Readiness],
    width: int,
) -> dict[str, Any]:
    readings = []
    if "lengths" in source.kinds:
        readings.append(source.reading(LengthTable(needs_dates=True, years="kept"), project.where))
    lengths = readings[0].value if readings else None
    for each in found:
        table = first_table(each.method)
        if table and each.state == "question" and project.stocks.source_for(each.method) is source:
            readings.append(source.reading(table.table_kind, project.where))
    role_of = {column: role for role, column in source.overview.roles.items()}
    drawn = data_pictures.picture(overview, lengths, width)
    months: Any = (
        data_pictures.by_month(lengths).sum() if lengths is not None and lengths.dates else {}
    )
    suspects = overview.suspects()
    return {
        "number": number,
        "name": source.sheet.name,
        "rows": f"{len(overview.body.rows):,} of {len(source.overview.body.rows):,} rows",
        "columns": [
            {
                "key": overview.reading.column_key(i),
                "heading": overview.heading(i),
                "role": role_of.get(i, ""),
                "roles": list(dict.fromkeys(["", role_of.get(i, ""), *ROLES])),
                "example": ", ".join(list(dict.fromkeys(overview.body.sample(i)))[:3])[:40],
            }
            for i in overview.body.columns[:40]
            if i in role_of or not source.is_age_by_year
        ],
        "layout": "Catch at age, by year." if source.is_age_by_year else "",
        "groups": [
            [
                group.name,
                ", ".join(f"{label} {n:,}" for label, n in sizes.items() if label != BLANK),
            ]
            for group, sizes in source.overview.groups.items()
            if max(sizes.values(), default=0) > 1
        ],
        "months": ", ".join(
            f"{month.strftime('%b %Y')} ({readable(n)})" for month, n in months.items()
        ),
        "picture": drawn and {"png": base64.b64encode(drawn[0]).decode(), "description": drawn[1]},
        "messages": _messages(str(number), readings, overview),
        "settings": _answers(str(number), source, readings),
        "suspects": [[each.row + 1, each.reason] for each in suspects[:_MOST_SUSPECTS]],
        "moreSuspects": max(len(suspects) - _MOST_SUSPECTS, 0),
        "leftOut": [row + 1 for row in rows_named(source.sheet.options.get("skip_rows", ""))],
    }


def _messages(table: str, readings: list[Reading], overview: Overview) -> list[dict[str, Any]]:
    """Each question once, however many methods meet it."""
    messages: dict[str, dict[str, Any]] = {}
    for reading in readings:
        if isinstance(error := reading.error, Ambiguous):
            setting = describe_setting(table, reading.settings[error.key])
            messages.setdefault(
                error.key, {"level": "error", "text": error.question, "setting": setting}
            )
        elif isinstance(error, BadCell):
            skip = error.key and {"table": table, "key": error.key, "value": "skip"}
            messages.setdefault(str(error), {"level": "error", "text": str(error), "skip": skip})
    for text, key in overview.reading.assumptions:
        messages[text] = {"level": "warning", "text": text}
        if key in overview.reading.settings:
            messages[text]["setting"] = describe_setting(table, overview.reading.settings[key])
    notes = (*overview.reading.sheet.remarks, *overview.reading.notes)
    return [*messages.values(), *({"level": "note", "text": text} for text in notes)]


def _answers(table: str, source: Source, readings: list[Reading]) -> list[dict[str, Any]]:
    """The settings that concern the whole table, and those that the user has answered."""
    wanted = {"header_row", "delimiter", "encoding", "length_unit", *source.sheet.options}
    settings = {k: s for r in (source.overview.reading, *readings) for k, s in r.settings.items()}
    return [
        describe_setting(table, setting)
        for key, setting in settings.items()
        if key in wanted and not key.startswith("column.")
    ]


def stock_card(project: Project) -> dict[str, Any]:
    card, rows, truth = project.card, [], revealed(project)
    usable = [each.method for each in readiness(project, compute=False)] if project.sources else []
    for name, term in CARD.items():
        row: dict[str, Any] = {
            "name": name,
            "label": term.label,
            "help": term.help,
            "unit": "" if "{" in term.unit else term.unit,
            "units": {
                kind: [project.units.get(kind, ""), list(sizes)]
                for kind, sizes in UNIT_SIZES.items()
                if term.depends_on(kind)
            },
            "givers": [[m.name, m.title] for m in usable if name in estimates_for_card(m)][:3],
            "truth": truth and truth.text(name),
        }
        if accepted := card.get(name):
            numbers = {part: getattr(accepted, part) for part in ("value", "lower", "upper")}
            row |= {part: "" if n is None else f"{n:.4g}" for part, n in numbers.items()}
            row["units"] = {
                k: [accepted.units.get(k, ""), all_] for k, (_, all_) in row["units"].items()
            }
            row |= {
                "source": accepted.source,
                "citation": accepted.citation,
                "method": accepted.analysis and accepted.analysis.method.name,
                "borrowed": bool(accepted.borrowed_from),
                "outOfDate": accepted.out_of_date,
            }
        rows.append(row)
    return {"group": project.group_name, "rows": rows}
