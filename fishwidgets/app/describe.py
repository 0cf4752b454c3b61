"""What a project's data hold and can answer: `fishwidgets describe`, and the page "My data"."""

import argparse
import json
from typing import Any

from ..analysis.project import Project
from ..analysis.project.readiness import Readiness, readiness
from ..analysis.registry import topics
from ..files.overview import Overview, overview_or_none
from .options import reading_options

QUESTIONS = {
    "size": "How long and how heavy are they, and when do they mature?",
    "growth": "How fast do they grow?",
    "mortality": "How hard are they fished?",
    "abundance": "How many are there?",
    "cohorts": "How has the stock changed?",
    "yields": "What would other rules yield?",
    "production": "How much can be caught?",
    "assessment": "Is the stock overfished?",
    "advice": "What should the next catch be?",
}
_MOST_SUSPECTS = 30


def by_question(found: list[Readiness]) -> dict[str, list[Readiness]]:
    asked = {
        QUESTIONS.get(topic.name, topic.title): [
            each for each in found if each.method in topic.methods
        ]
        for topic in topics()
    }
    return {question: answers for question, answers in asked.items() if answers}


def chosen_overviews(project: Project) -> list[Overview]:
    """Of the chosen group in each table, or of the whole of a table that lacks it."""
    return [
        (overview_or_none(source.chosen(project.where)) if project.where else None)
        or source.overview
        for source in project.sources
    ]


def description(project: Project, found: list[Readiness]) -> dict[str, Any]:
    overviews = chosen_overviews(project)
    warnings = list(dict.fromkeys(each.text for each in found if each.state == "question"))
    columns: dict[str, str] = {}
    groups: dict[str, list[str]] = {}
    notes: list[str] = []
    for source, overview in zip(project.sources, overviews, strict=True):
        columns = {role: overview.heading(i) for role, i in source.overview.roles.items()} | columns
        groups = {
            group.name: list(sizes) for group, sizes in source.overview.groups.items()
        } | groups
        notes += [*source.sheet.remarks, *overview.reading.notes]
        warnings += overview.reading.warnings
        suspects = overview.suspects()[:_MOST_SUSPECTS]
        warnings += [f"Row {each.row + 1} is suspect: {each.reason}." for each in suspects]
        unused = [
            overview.heading(i)
            for i in overview.body.columns
            if i not in source.overview.roles.values()
        ]
        if unused and not source.is_age_by_year:
            notes.append(f"Columns with no known role: {', '.join(unused)}.")
    return {
        "rows": sum(len(overview.body.rows) for overview in overviews),
        "columns": columns,
        "groups": groups,
        "methods": [each.method.name for each in found if each.state != "refused"],
        "warnings": warnings,
        "notes": notes,
    }


def describe(arguments: argparse.Namespace) -> None:
    project = Project(arguments.file, read=reading_options(arguments.read))
    found = readiness(project)
    described = description(project, found)
    if arguments.json:
        print(json.dumps(described, indent=2))
        return
    lines = [f"{project.name}: {described['rows']:,} rows", *described["notes"], "", "Columns"]
    lines += [f"  {role:12}{heading}" for role, heading in described["columns"].items()]
    for source in project.sources:
        for group, sizes in source.overview.groups.items():
            lines += ["", group.name, *(f"  {label} ({n:,})" for label, n in sizes.items())]
    for question, answers in by_question(found).items():
        lines += ["", question, *(f"  {each.method.name:26}{_state(each)}" for each in answers)]
    if not found:
        lines += ["", "No method finds its columns here. Name them, as in --read column.length=B."]
    print("\n".join(lines + [f"\nWarning: {text}" for text in described["warnings"]]))


def _state(each: Readiness) -> str:
    if each.state == "question":
        return "Waits for an answer: see the warnings."
    givers = f" See {', '.join(method.name for method in each.givers)}." if each.givers else ""
    return each.text + givers or "Ready."
