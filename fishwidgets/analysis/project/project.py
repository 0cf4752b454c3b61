"""Project: the user's data opened once, for every method."""

import os
from collections.abc import Collection, Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any

from ...core.errors import InputError
from ...core.glossary import CARD, UNIT_SIZES
from ...core.terms import check_choice
from ...files import saved
from ...files.limits import MAX_SAVED_BYTES
from ...files.overview import Overview
from ...files.reading import POOLED, Reading
from ...files.sheet import Sheet, option_text, read_file
from .. import conversion, handoff, registry
from ..analysis import Analysis
from ..comparison import Comparison, group_labels
from . import card as cards
from . import report, storage
from .card import Accepted
from .data import Source, Where, answers_in, first_table, group_of, is_choice, sheets_in
from .stocks import DATA, Stocks, follows_project, name_of


class Project:
    """`data` is a path, a DataFrame or a saved project. `where` chooses a group: {"species": "Mullet"}.

    `project["length_weight"]` is that method's Analysis for the chosen group, with the values of its
    stock card. `read` has reading options, which hold for every method.
    """

    def __init__(
        self,
        data: Any = None,
        *,
        where: Mapping[str, Any] | None = None,
        read: Mapping[str, Any] | None = None,
    ) -> None:
        self.stocks = Stocks()
        self.where: dict[str, str] = {}
        self.apart: dict[str, Analysis] = {}
        self.comparisons: dict[str, str] = {}
        self._before: tuple[Stocks, dict[str, str], dict[str, str]] | None = None
        if isinstance(data, str | os.PathLike) and os.fspath(data).lower().endswith(".json"):
            path = Path(data).expanduser()
            self.restore(read_file(path, MAX_SAVED_BYTES), path.name)
        elif data is not None:
            self.open(data, read=read)
        if where:
            self.choose(where)

    # The data.

    @property
    def sources(self) -> list[Source]:
        return self.stocks.sources

    @property
    def name(self) -> str:
        if self.stocks.practice is not None:
            return f"Practice stock {self.stocks.practice.options['seed']}"
        return ", ".join(dict.fromkeys(s.sheet.name.partition(": ")[0] for s in self.sources))

    def open(self, data: Any, *, read: Mapping[str, Any] | None = None, add: bool = False) -> None:
        """Other data, with new cards; or with `add`, a further file about the same stocks."""
        sheets = sheets_in(data, read or {})
        sources = [Source(sheet) for sheet in sheets]
        where = (
            _choices_in(Overview(sheets[0]).reading.sheet)
            if any(map(is_choice, sheets[0].options))
            else {}
        )
        if not add:
            self._before = (self.stocks, self.where, self.comparisons) if self.sources else None
            self.stocks, self.where, self.comparisons = Stocks(), {}, {}
        names = {source.sheet.name for source in sources}
        # A table that takes the place of a practice stock's is of some other stock.
        if any(source.sheet.name in names for source in self.sources):
            self.stocks.practice = None
        self.stocks.sources = [s for s in self.sources if s.sheet.name not in names] + sources
        self.where |= where
        self.apart = {n: a for n, a in self.apart.items() if not self._gives_way(a)}
        self._follow()

    @property
    def can_go_back(self) -> bool:
        return self._before is not None

    def go_back(self) -> None:
        """To the data and cards that the last `open` replaced."""
        if self._before is not None:
            (self.stocks, self.where, self.comparisons), self._before = self._before, None

    def _gives_way(self, analysis: Analysis) -> bool:
        """An example does; a page with a table of its own keeps it."""
        return (
            not analysis.entries.has_own_data
            and self.stocks.source_for(analysis.method) is not None
        )

    def edit(self, source: Source, sheet: Sheet) -> None:
        """Other cells or reading options for one table, on every page."""
        self.sources[self.sources.index(source)] = Source(sheet)
        self._follow()

    def choose(self, where: Mapping[str, Any]) -> None:
        """Choose groups, by heading. "*" pools a column on purpose, and None drops its choice."""
        chosen = dict(self.where)
        for name, value in where.items():
            holder = next((s for s in self.sources if s.overview.has_column(name)), None)
            if holder is None:
                raise InputError(f"There is no column {name!r} to choose rows by.")
            text = option_text(value) if value not in (None, "") else ""
            reading = Overview(holder.sheet.with_options({f"where.{name}": text or POOLED})).reading
            (key,) = _choices_in(reading.sheet)
            picker = reading.settings.get(f"where.{key}")
            chosen[key] = picker.value if text and picker else text
        self.where = {name: value for name, value in chosen.items() if value}
        self._follow()

    @property
    def group_name(self) -> str:
        return name_of(group_of(self.where))

    # The analyses.

    def has(self, name: str) -> bool:
        """Whether `project[name]` gives an analysis."""
        stock = self.stocks.by_group.get(group_of(self.where))
        if name in self.apart or (stock is not None and name in stock.analyses):
            return True
        in_use = self.sources or self.stocks.card(self.where)
        return bool(in_use) and self.stocks.can_serve(registry.method_named(name), self.where)

    def __getitem__(self, name: str) -> Analysis:
        if name in self.apart:
            return self.apart[name]
        if (analysis := self.analysis_for(name, self.where)) is None:
            title = registry.method_named(name).title
            raise InputError(f"Neither the project's tables nor its card have what {title} needs.")
        self.stocks.stock(self.where).analyses[name] = analysis
        return analysis

    def __setitem__(self, name: str, analysis: Analysis) -> None:
        """Keep a changed analysis: `project[name] = project[name].replace(m=0.3)`."""
        if analysis.method.name != name:
            raise InputError(f"That is an analysis of {analysis.method.name}, not of {name}.")
        if not follows_project(analysis):
            self.apart[name] = analysis
            return
        self.apart.pop(name, None)
        table = first_table(analysis.method)
        reading = analysis.entries.readings.get(table.name) if table else None
        group = group_of(self.where)
        if reading is not None:
            self._adopt(analysis, reading)
        # What was typed for one group is not carried to another.
        if group == group_of(self.where):
            self.stocks.stock(self.where).analyses[name] = analysis

    def _adopt(self, analysis: Analysis, reading: Reading) -> None:
        """An edit, an answer or a choice that was made on one page holds on all."""
        source, table = self.stocks.source_for(analysis.method), first_table(analysis.method)
        if source is None or table is None:
            return
        shared = source.reading(table.table_kind, self.where)
        if reading is shared:
            return
        sheet, now = reading.sheet, shared.sheet
        if sheet.rows is not now.rows or answers_in(sheet) != answers_in(now):
            self.edit(source, sheet)
        before, after = _choices_in(now), _choices_in(sheet)
        changed = {n: after.get(n) for n in {*before, *after} if before.get(n) != after.get(n)}
        of_rows = {n: value for n, value in changed.items() if source.overview.has_column(n)}
        if of_rows:
            self.choose(of_rows)

    def analysis_for(self, name: str, where: Where) -> Analysis | None:
        """For any group; None if the method can use neither the tables nor that group's card."""
        stock = self.stocks.by_group.get(group_of(where))
        if stock is not None and name in stock.analyses:
            return self.stocks.brought_up_to_date(stock.analyses[name], where)
        return self.stocks.fresh(registry.method_named(name), where)

    def compare(self, name: str, by: str) -> Comparison:
        """The method for each value of a column, each with its own card."""
        shown = self[name]
        if not follows_project(shown) or not (table := first_table(shown.method)):
            return shown.by(by)
        sheet = shown.entries.readings[table.name].sheet
        column, labels = group_labels(sheet, by)
        is_species = column in self.stocks.species_columns()

        def member(label: str) -> Analysis:
            where = {**self.where, column: label}
            if group_of(where) == group_of(self.where):
                return shown
            self.stocks.follow(where)
            if not any(source.overview.has_column(column) for source in self.sources):
                return shown.replace(read={f"where.{column}": label})
            own = self.analysis_for(name, where)
            assert own is not None
            return self.stocks.brought_up_to_date(_with_settings(own, shown, not is_species), where)

        return Comparison(shown.method, column, labels, member)

    # The stock card.

    @property
    def card(self) -> dict[str, Accepted]:
        """The chosen group's values by name, each with its `value`, `lower`, `upper` and `source`."""
        card = self.stocks.card(self.where)
        return {name: card[name] for name in CARD if name in card}

    def accept(self, method: str, names: Collection[str] | None = None) -> list[str]:
        """Put a method's estimates on the card: all that belong there, or those in `names`."""
        analysis = self[method]
        if rests_on_an_example(analysis):
            raise InputError(
                "This result rests on an example's values, so it cannot go on the card."
            )
        accepted = self.stocks.accept(analysis, self.where, names)
        self._follow()
        return accepted

    def set_value(
        self,
        name: str,
        value: float | None,
        *,
        lower: float | None = None,
        upper: float | None = None,
        units: Mapping[str, str] | None = None,
        citation: str = "",
    ) -> None:
        """Type a value on the card, or with None remove it. `units` are the data's unless given."""
        term, card = (
            CARD[check_choice("The value", name, *CARD)],
            self.stocks.stock(self.where).card,
        )
        if value is None:
            card.pop(name, None)
        else:
            value, lower, upper = (
                term.check(value),
                term.check_optional(lower),
                term.check_optional(upper),
            )
            if (lower is not None and lower > value) or (upper is not None and upper < value):
                raise InputError(
                    f"The limits of {term.label} must lie on either side of {value:g}."
                )
            for kind, unit in (units or {}).items():
                check_choice(f"The unit of {kind}", unit, *UNIT_SIZES.get(kind, ()))
            own_units = conversion.units_of(term, {**self.units, **(units or {})})
            card[name] = Accepted(
                value, lower, upper, own_units, citation, companions=handoff.neutral(name)
            )
        self._follow()

    @property
    def units(self) -> dict[str, str]:
        """Those of the first table that states them. Inches are read as cm."""
        units = {
            k: u for source in reversed(self.sources) for k, u in source.overview.units.items()
        }
        keeps_inches = any(s.sheet.options.get("inches") == "keep" for s in self.sources)
        return (
            units | {"length": "cm"} if units.get("length") == "in" and not keeps_inches else units
        )

    def update_card(self) -> None:
        """Work out again the values that are out of date because their method is slow."""
        self.stocks.follow(self.where, slow_too=True)

    def _follow(self) -> None:
        self.stocks.follow(self.where)

    def with_card(self, analysis: Analysis) -> Analysis:
        """The card's values, once, for an analysis that does not follow the project."""
        entries = analysis.entries
        origins = {
            n: o._replace(source="example") if n in entries.values else o
            for n, o in entries.origins.items()
        }
        taken = cards.with_card(
            Analysis.of(analysis.method, replace(entries, origins=origins)), self.card
        )
        fixed = {n: o._replace(link="") for n, o in taken.origins.items() if o.link == cards.LINK}
        return analysis.with_entries(replace(taken, origins={**entries.origins, **fixed}))

    def joint_draws(self, receiver: Analysis) -> dict[str, dict[str, list[float]]]:
        """Correlated draws of the card's values, by their source, for a Monte Carlo study."""
        used = cards.taken_by(receiver)
        senders = {
            a.source: a.analysis for name, a in self.card.items() if a.analysis and name in used
        }
        for sender in senders.values():
            if not sender.hooks.is_slow():
                sender.uncertainty.studies()
        draws = {
            f"The card: {title}": handoff.joint_draws(s, receiver) for title, s in senders.items()
        }
        return {title: columns for title, columns in draws.items() if columns}

    # Files.

    def save(self, path: str | os.PathLike[str]) -> None:
        """Write .json, to reopen, or .html: the report on every group that has been worked on."""
        target = Path(path)
        kind = check_choice("The file type", target.suffix.lower().lstrip("."), "json", "html")
        target.write_bytes(self.dumps() if kind == "json" else self.report())

    def dumps(self, first: str = "", also: Collection[Analysis] = ()) -> bytes:
        self._bring_every_group_up_to_date()
        apart = [*self.apart.values(), *also]
        return storage.dumps(self.stocks, self.where, apart, self.comparisons, first)

    def report(self) -> bytes:
        """The stock report on every group, as HTML."""
        self._bring_every_group_up_to_date()
        comparisons = [self.compare(name, column) for name, column in self.comparisons.items()]
        own = [analysis for analysis in self.apart.values() if analysis.entries.has_own_data]
        return report.as_html(self.name, self.stocks, own, comparisons)

    def _bring_every_group_up_to_date(self) -> None:
        for group in sorted(self.stocks.by_group, key=len):
            where = self.where if group == group_of(self.where) else dict(group)
            self.stocks.follow(where)
            analyses = self.stocks.by_group[group].analyses
            analyses |= {n: self.stocks.brought_up_to_date(a, where) for n, a in analyses.items()}

    def restore(self, content: bytes, file_name: str) -> str:
        """All of a saved file or, if any of it is damaged, nothing. Returns the method to show.

        A project takes this one's place. Analyses saved without one stand apart from it.
        """
        analyses, part = saved.loads_with_project(content, file_name)
        alone = [entry for entry in analyses if part is None or entry.group is None]
        apart = {entry.method: storage.reopened(entry, file_name) for entry in alone}
        if part is not None:
            self.stocks = storage.stocks_in(part, analyses, file_name)
            self.where, self.comparisons, self.apart = dict(part.where), dict(part.comparisons), {}
        self.apart |= apart
        return analyses[0].method if analyses else ""

    def __repr__(self) -> str:
        return f"Project({self.name!r}, where={self.where!r})"


def rests_on_an_example(analysis: Analysis) -> bool:
    entries = analysis.entries
    return any(
        item.stock and entries[name] is not None and not entries.origins.get(name, DATA).confirmed
        for name, item in analysis.hooks.active_inputs().items()
    )


def _choices_in(sheet: Sheet) -> dict[str, str]:
    options = sheet.options.items()
    return {key.removeprefix("where."): value for key, value in options if key.startswith("where.")}


def _with_settings(own: Analysis, shown: Analysis, stock_values_too: bool) -> Analysis:
    """A group's analysis with the page's choice of model, and no value that is another stock's."""
    origins, inputs = shown.entries.origins, shown.entries.inputs
    carried = {
        name: value
        for name, value in shown.entries.values.items()
        if name in origins
        and origins[name].link != cards.LINK
        and (
            name not in own.entries.origins or not (inputs[name].stock or inputs[name].follows_data)
        )
        and (stock_values_too or not (inputs[name].stock or inputs[name].follows_data))
    }
    return own.with_entries(
        own.entries.with_values({n: v for n, v in carried.items() if v is not None})
    )
