"""Which methods a project's data can answer with, and what each still needs."""

import typing
from typing import NamedTuple

from ...core.arrays import listed
from ...core.glossary import CARD
from ...files.reading import Ambiguous, BadCell
from .. import registry
from ..analysis import Analysis
from ..inputs import Text
from ..method import Method
from .card import parts_of
from .data import first_table
from .project import Project
from .stocks import works_without_a_table

_MOST_ROWS_TRIED = 20_000


class Readiness(NamedTuple):
    """`state` is "ready", "needs" (values), "question" (about the table) or "refused".

    `givers` are the methods that estimate what it needs.
    """

    method: type[Method]
    state: str
    text: str = ""
    givers: tuple[type[Method], ...] = ()


def readiness(project: Project, compute: bool = True) -> list[Readiness]:
    """Without `compute`, no table is read and no method is tried."""
    on_tables = [m for m in registry.methods().values() if project.stocks.source_for(m) is not None]
    obtainable = {name for method in on_tables for name in estimates_for_card(method)} | {
        *project.card
    }
    on_card = [
        method
        for method in registry.methods().values()
        if method not in on_tables
        and (first := _card_names(method, method.takes)[:2])
        and obtainable >= set(first)
        and works_without_a_table(method)
    ]
    listed_methods = [m for m in registry.methods().values() if m in on_tables or m in on_card]
    return [_readiness(project, method, listed_methods, compute) for method in listed_methods]


def _card_names(method: type[Method], shared_names: typing.Iterable[str]) -> list[str]:
    return list(dict.fromkeys(part for shared in shared_names for part in parts_of(shared)))


def estimates_for_card(method: type[Method]) -> list[str]:
    estimates = method.estimate_terms()
    always = [item for item in method.inputs().values() if item.required and item.when is None]
    required = [item.name for item in always]
    return [
        name
        for name, source in method.gives.items()
        if name in CARD and source in estimates and name not in required
    ]


def _readiness(
    project: Project, method: type[Method], others: list[type[Method]], compute: bool
) -> Readiness:
    analysis = (
        project.analysis_for(method.name, project.where)
        if compute and _is_small(project, method)
        else None
    )
    if analysis is None:
        analysis = project.stocks.fresh(method, project.where, with_table=False)
    assert analysis is not None
    for reading in analysis.entries.readings.values():
        if (error := reading.error) is not None:
            is_question = isinstance(error, Ambiguous | BadCell)
            text = error.question if isinstance(error, Ambiguous) else str(error)
            return Readiness(method, "question" if is_question else "refused", text)
    labels, wanted = missing_for(analysis, project)
    if labels:
        givers: dict[type[Method], None] = {}
        for name in wanted:
            able = [m for m in others if m is not method and name in estimates_for_card(m)]
            givers |= dict.fromkeys(able[:1] if len(wanted) > 2 else able[:2])
        return Readiness(method, "needs", f"Needs {listed(labels, 8)}.", tuple(givers))
    if (
        compute
        and analysis.hooks.has_tables
        and not analysis.hooks.is_slow()
        and (refusal := analysis.outcome().error)
    ):
        blank_texts = [
            n for n, i in method.inputs().items() if isinstance(i, Text) and not analysis.entries[n]
        ]
        return Readiness(method, "needs" if blank_texts else "refused", str(refusal))
    return Readiness(method, "ready")


def _is_small(project: Project, method: type[Method]) -> bool:
    """A large table is not read and fitted by every method just to list them."""
    source = project.stocks.source_for(method)
    return source is None or source.size(project.where) <= _MOST_ROWS_TRIED


def missing_for(analysis: Analysis, project: Project) -> tuple[list[str], list[str]]:
    """The labels of what is lacking, and those of its names that a card can hold."""
    method, entries, table = analysis.method, analysis.entries, first_table(analysis.method)
    active = analysis.hooks.active_inputs()
    lacking = [
        n
        for n, item in active.items()
        if item.required and entries[n] is None and item is not table
    ]
    shared_name = {name: shared for shared, name in method.takes.items()}
    wanted = _card_names(method, (shared_name.get(name, "") for name in lacking))
    if not lacking and project.stocks.source_for(method) is None:
        wanted = _card_names(method, method.takes)[:2]
    wanted = [name for name in wanted if name not in project.card]
    typed = [
        active[n].term.label for n in lacking if not parts_of(shared_name.get(n, "")) or not wanted
    ]
    return [*(CARD[name].label for name in wanted), *typed], wanted
