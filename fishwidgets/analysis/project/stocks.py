"""A project's state: its tables, and for each group of rows a card and analyses."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass, field, replace

from ...core.errors import InputError
from ...core.glossary import CARD
from ...files.saved import Origin, Practice
from ..analysis import Analysis
from ..calculation import changed_inputs
from ..entries import Entries
from ..method import Method
from . import card as cards
from .card import Accepted, Card
from .data import Source, Where, first_table, group_of

DATA = Origin(link="data")
Group = frozenset[tuple[str, str]]
_EXAMPLES: dict[type[Method], Entries] = {}


@dataclass
class Stock:
    """What belongs to one group. `card` is in the order in which its values were accepted."""

    card: dict[str, Accepted] = field(default_factory=dict)
    analyses: dict[str, Analysis] = field(default_factory=dict)


def follows_project(analysis: Analysis) -> bool:
    """False for a page that has a table of its own, or its example."""
    entries, table = analysis.entries, first_table(analysis.method)
    if table is not None and table.name in entries.readings:
        return entries.origins.get(table.name) == DATA
    return entries.dataset is None and not any(entries.is_own_table(n) for n in entries.readings)


def name_of(group: Group) -> str:
    return (
        ", ".join(value.replace("|", " + ") for _, value in sorted(group, reverse=True))
        or "all rows"
    )


class Stocks:
    def __init__(self) -> None:
        self.sources: list[Source] = []
        self.by_group: dict[Group, Stock] = {}
        self.practice: Practice | None = None

    def stock(self, where: Where) -> Stock:
        return self.by_group.setdefault(group_of(where), Stock())

    def source_for(self, method: type[Method]) -> Source | None:
        return next((source for source in self.sources if source.suits(method)), None)

    def species_columns(self) -> set[str]:
        groups = (group for source in self.sources for group in source.overview.groups)
        return {group.name for group in groups if group.kind == "species"}

    def card(self, where: Where) -> dict[str, Accepted]:
        """A part of a species, such as one sex, borrows what it lacks from the whole, and says so."""
        group = group_of(where)
        species = {choice for choice in group if choice[0] in self.species_columns()}
        card: dict[str, Accepted] = {}
        for wider in sorted((g for g in self.by_group if species <= g < group), key=len):
            borrowed = self.by_group[wider].card.items()
            card |= {
                n: replace(a, borrowed_from=name_of(wider), needs=frozenset()) for n, a in borrowed
            }
        return card | (self.by_group[group].card if group in self.by_group else {})

    def fresh(self, method: type[Method], where: Where, with_table: bool = True) -> Analysis | None:
        """The method on the group's data and card; None if it can use neither."""
        if with_table and not self.can_serve(method, where):
            return None
        blank = Analysis.of(method, _blank_entries(method))
        if with_table:
            return self.brought_up_to_date(blank, where)
        return blank.with_entries(cards.with_card(blank, self.card(where)))

    def can_serve(self, method: type[Method], where: Where) -> bool:
        if self.source_for(method) is not None:
            return True
        card = self.card(where)
        takes_some = any(
            (parts := cards.parts_of(n)) and card.keys() >= set(parts) for n in method.takes
        )
        return takes_some and works_without_a_table(method)

    def brought_up_to_date(
        self, analysis: Analysis, where: Where, only: Collection[str] | None = None
    ) -> Analysis:
        """With the group's present table and card. A method never takes back its own estimates."""
        method, entries = analysis.method, analysis.entries
        source, table = self.source_for(method), first_table(method)
        if source is not None and table is not None:
            reading = source.reading(table.table_kind, where)
            if table.name not in entries.readings:
                entries = entries.with_new_table(table.name, reading, DATA)
            elif entries.readings[table.name] is not reading:
                entries = entries.with_reading(table.name, reading, DATA)
            analysis = analysis.with_entries(entries)
        card = {
            name: accepted
            for name, accepted in self.card(where).items()
            if (only is None or name in only)
            and name not in method.not_from_card
            and (accepted.analysis is None or _model(accepted.analysis.method) != _model(method))
        }
        return analysis.with_entries(cards.with_card(analysis, card))

    def accept(self, analysis: Analysis, where: Where, names: Collection[str] | None) -> list[str]:
        offered = cards.offered_by(analysis, analysis.result)
        offered = {name: each for name, each in offered.items() if names is None or name in names}
        if not offered:
            labels = ", ".join(term.label for term in CARD.values())
            raise InputError(f"{analysis.method.title} estimates nothing for the card ({labels}).")
        card = self.stock(where).card
        # What was itself derived from these values is held as it is now, so no loop can form.
        looping = {n for n in cards.taken_by(analysis) if cards.depends_on(card, n, offered)}
        held = _holding(analysis, looping)
        for name, accepted in offered.items():
            card.pop(name, None)
            card[name] = replace(accepted, analysis=held, needs=cards.taken_by(held))
        return list(offered)

    def follow(self, where: Where, slow_too: bool = False) -> None:
        """Work out again every value of the card whose data or inputs have changed."""
        card, done = self.stock(where).card, set()

        def bring_up(name: str) -> None:
            if name in done or name not in card:
                return
            done.add(name)
            for need in card[name].needs:
                bring_up(need)
            if (before := card[name].analysis) is not None and follows_project(before):
                together = [other for other, each in card.items() if each.analysis is before]
                done.update(together)
                card.update(self._followed(card, together, before, where, slow_too))

        for name in list(card):
            bring_up(name)

    def _followed(
        self, card: Card, names: list[str], before: Analysis, where: Where, slow_too: bool
    ) -> Mapping[str, Accepted]:
        old = card[names[0]]
        now = self.brought_up_to_date(before, where, only=old.needs)
        waits_for = [CARD[n].label for n in old.needs if n in card and card[n].out_of_date]
        if not changed_inputs(before.entries, now.entries):
            reason = (
                f"It rests on {' and '.join(waits_for)}, which is out of date." if waits_for else ""
            )
            return {name: replace(card[name], out_of_date=reason) for name in names}
        if now.hooks.is_slow() and not slow_too:
            reason = "What it was derived from has changed."
            return {name: replace(card[name], out_of_date=reason) for name in names}
        try:
            offered = cards.offered_by(now, now.result)
        except InputError as error:
            offered, reason = {}, str(error)
        else:
            reason = f"{now.method.title} no longer gives it."
        if not offered.keys() >= set(names):
            return {name: replace(card[name], out_of_date=reason) for name in names}
        reason = (
            f"It rests on {' and '.join(waits_for)}, which is out of date." if waits_for else ""
        )
        return {name: replace(offered[name], needs=old.needs, out_of_date=reason) for name in names}


def _model(method: type[Method]) -> str:
    return method.same_model_as or method.name


def _example_entries(method: type[Method]) -> Entries:
    if method not in _EXAMPLES:
        _EXAMPLES[method] = Entries.from_example(method.inputs(), method.examples[0])
    return _EXAMPLES[method]


def _blank_entries(method: type[Method]) -> Entries:
    """With nothing of any stock, but with what is only a scenario in the example."""
    entries = _example_entries(method).without_example_stock()
    return replace(entries, values={**entries.values, **method.in_a_project})


def works_without_a_table(method: type[Method]) -> bool:
    """Whether published values are all that it needs, as its first example shows."""
    if "parameters" not in method.suits:
        return False
    entries = _example_entries(method)
    return not any(entries.tables[name].stock for name in entries.readings)


def _holding(analysis: Analysis, names: Collection[str]) -> Analysis:
    """The analysis with these values of the card fixed in it."""
    origins = dict(analysis.entries.origins)
    for shared, name in analysis.method.takes.items():
        linked = name in origins and origins[name].link == cards.LINK
        if linked and not set(names).isdisjoint(cards.parts_of(shared)):
            origins[name] = origins[name]._replace(label="the card, as it then was", link="")
    return analysis.with_entries(replace(analysis.entries, origins=origins))
