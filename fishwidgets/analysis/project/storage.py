"""A project as part of a saved file. docs/saved-analyses.md has the format."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

from ...core.errors import InputError
from ...core.glossary import CARD
from ...files import saved
from .. import registry
from ..analysis import Analysis
from ..arguments import saved_entries
from .card import Accepted
from .data import Source, Where, first_table, group_of
from .stocks import DATA, Stocks

_PLAIN_FIELDS = ("value", "lower", "upper", "citation", "out_of_date")


def dumps(
    stocks: Stocks,
    where: Where,
    apart: Sequence[Analysis],
    comparisons: Mapping[str, str],
    first: str,
) -> bytes:
    """`apart` are the analyses that do not follow the project. `first` is the method to reopen on."""
    analyses = [analysis.as_saved() for analysis in apart]
    accepted: dict[int, saved.Analysis] = {}
    cards = []
    for group, stock in stocks.by_group.items():
        chosen = dict(sorted(group))
        analyses += [replace(each.as_saved(), group=chosen) for each in stock.analyses.values()]
        for name, each in stock.card.items():
            entry = {"group": chosen, "name": name} | {f: getattr(each, f) for f in _PLAIN_FIELDS}
            entry |= {"units": dict(each.units), "companions": dict(each.companions)}
            if each.analysis is not None:
                accepted[id(each.analysis)] = replace(each.analysis.as_saved(), group=chosen)
                entry |= {
                    "analysis": list(accepted).index(id(each.analysis)),
                    "needs": sorted(each.needs),
                }
            cards.append(entry)
    present = dict(group_of(where))
    analyses.sort(key=lambda a: (a.method != first, a.group is not None, a.group != present))
    if not stocks.sources and not cards:
        return saved.dumps(analyses)
    tables = [source.sheet for source in stocks.sources]
    part = saved.ProjectPart(
        tables, where, comparisons, list(accepted.values()), cards, stocks.practice
    )
    return saved.dumps(analyses, part)


def reopened(analysis: saved.Analysis, file_name: str) -> Analysis:
    if analysis.method not in registry.methods():
        raise InputError(
            f"{file_name} has an analysis for {analysis.method!r}, which this version of "
            "fishwidgets does not have. Nothing was changed."
        )
    method = registry.method_named(analysis.method)
    try:
        return Analysis.of(method, saved_entries(method, analysis))
    except InputError as error:
        raise InputError(f"{file_name} is damaged: {error} Nothing was changed.") from None


def stocks_in(
    part: saved.ProjectPart, analyses: Sequence[saved.Analysis], file_name: str
) -> Stocks:
    stocks = Stocks()
    stocks.sources = [Source(sheet) for sheet in part.tables]
    stocks.practice = part.practice

    def linked(entry: saved.Analysis) -> Analysis:
        """With the very reading that the project will hand out, so that nothing seems changed."""
        analysis = reopened(entry, file_name)
        table, source = first_table(analysis.method), stocks.source_for(analysis.method)
        if table is None or source is None or analysis.entries.origins.get(table.name) != DATA:
            return analysis
        group = entry.group or {}
        where = part.where if group_of(group) == group_of(part.where) else group
        own = analysis.entries.readings[table.name]
        if own.sheet.held:
            source.remember(table.table_kind, where, own)
        entries = analysis.entries.with_reading(
            table.name, source.reading(table.table_kind, where), DATA
        )
        return Analysis.of(analysis.method, entries)

    for entry in analyses:
        if entry.group is not None:
            stocks.stock(entry.group).analyses[entry.method] = linked(entry)
    sources = [linked(entry) for entry in part.accepted]
    try:
        for card in part.cards:
            stocks.stock(card["group"]).card[card["name"]] = _accepted(card, sources)
    except (KeyError, TypeError, IndexError, AttributeError, ValueError):
        raise InputError(
            f"{file_name} is damaged: its stock card cannot be read. Nothing was changed."
        ) from None
    return stocks


def _accepted(card: Mapping[str, Any], sources: Sequence[Analysis]) -> Accepted:
    limits = [None if card[end] is None else float(card[end]) for end in ("lower", "upper")]
    if card["name"] not in CARD or not CARD.keys() >= set(card.get("needs", ())):
        raise KeyError(card["name"])
    return Accepted(
        float(card["value"]),
        limits[0],
        limits[1],
        units={str(kind): str(unit) for kind, unit in card["units"].items()},
        citation=str(card["citation"]),
        analysis=sources[card["analysis"]] if "analysis" in card else None,
        companions={name: float(value) for name, value in card["companions"].items()},
        needs=frozenset(card.get("needs", ())),
        out_of_date=str(card["out_of_date"]),
    )
