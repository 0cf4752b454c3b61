"""The stock card: the values accepted for one group, and how they reach an analysis."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass, field, replace
from typing import Any

from ...core import stock_values
from ...core.errors import InputError
from ...core.glossary import CARD
from ...files.saved import Origin
from .. import conversion, handoff
from ..analysis import Analysis
from ..entries import Entries

LINK = "card"


@dataclass(frozen=True)
class Accepted:
    """One value. It was typed, with a `citation`, or is an estimate of `analysis`.

    `companions` hold only together with it, as the surface factor does with K. `needs` are the
    card's values that the analysis took, and follows. `out_of_date` says why it has not followed.
    """

    value: float
    lower: float | None = None
    upper: float | None = None
    units: Mapping[str, str] = field(default_factory=dict)
    citation: str = ""
    analysis: Analysis | None = None
    companions: Mapping[str, float] = field(default_factory=dict)
    needs: frozenset[str] = frozenset()
    out_of_date: str = ""
    borrowed_from: str = ""

    @property
    def source(self) -> str:
        source = self.analysis.method.title if self.analysis else self.citation or "typed"
        return f"{source}, for {self.borrowed_from}" if self.borrowed_from else source

    def unit(self, name: str) -> str:
        term = CARD[name]
        if term.powers:
            return ", ".join(self.units.values())
        return self.units.get(term.unit.strip("{}"), "") if "{" in term.unit else term.unit


Card = Mapping[str, Accepted]


def taken_by(analysis: Analysis) -> frozenset[str]:
    """The card's values that are in use in this analysis."""
    origins, active = analysis.entries.origins, analysis.hooks.active_inputs()
    linked = {name for name, origin in origins.items() if origin.link == LINK and name in active}
    shared = (shared for shared, name in analysis.method.takes.items() if name in linked)
    return frozenset(part for name in shared for part in parts_of(name))


def parts_of(shared: str) -> tuple[str, ...]:
    """The card's values from which a shared name is made."""
    name = shared.removesuffix("_lower").removesuffix("_upper")
    return stock_values.PARTS.get(name, (name,) if name in CARD else ())


def offered_by(analysis: Analysis, result: Any) -> dict[str, Accepted]:
    """The estimates that belong on a card; not values that the analysis was merely given."""
    estimates = {estimate.name: estimate for estimate in result.described()}
    units, needs, offered = analysis.hooks.units(), taken_by(analysis), {}
    for name, source in analysis.method.gives.items():
        estimate = estimates.get(source)
        if name not in CARD or estimate is None or estimate.value is None or name in needs:
            continue
        offered[name] = Accepted(
            estimate.value,
            estimate.lower,
            estimate.upper,
            conversion.units_of(CARD[name], units),
            analysis=analysis,
            companions=handoff.companions(analysis, [name]),
            needs=needs,
        )
    return offered


def depends_on(card: Card, name: str, others: Collection[str]) -> bool:
    """Whether the value is one of `others`, or was derived from one."""
    return name in others or (
        name in card and any(depends_on(card, n, others) for n in card[name].needs)
    )


def in_one_unit(card: Card, units: Mapping[str, str]) -> tuple[dict[str, float], dict[str, str]]:
    """The values, their limits and what follows from them; in `units` as far as those are known."""
    common: dict[str, str] = {}
    for accepted in card.values():
        common = {**accepted.units, **common}
    common |= {kind: unit for kind, unit in units.items() if kind in common}
    as_accepted = {name: accepted.value for name, accepted in card.items()}
    values = {}
    for name, accepted in card.items():
        for suffix, value in (
            ("", accepted.value),
            ("_lower", accepted.lower),
            ("_upper", accepted.upper),
        ):
            if value is not None:
                value = conversion.converted(CARD[name], value, accepted.units, common, as_accepted)
            if value is not None:
                values[name + suffix] = value
    return values | stock_values.derived(values), common


def with_card(analysis: Analysis, card: Card) -> Entries:
    """The analysis's entries with the card's present values, wherever the user has set none."""
    method, before = analysis.method, analysis.entries
    linked = [name for name, origin in before.origins.items() if origin.link == LINK]
    blank = {name: method.in_a_project.get(name, before.inputs[name].initial) for name in linked}
    origins = {name: origin for name, origin in before.origins.items() if name not in linked}
    entries = replace(before, values={**before.values, **blank}, origins=origins)
    own = {name for name, origin in origins.items() if origin.source != "example"}
    # A trial value, which the method finds for itself while it is blank, is the user's to set.
    own |= {name for name, item in before.inputs.items() if item.follows_data and not item.stock}
    values, units = in_one_unit(card, analysis.hooks.units())
    sent = {n: v for n, v in values.items() if n in method.takes and method.takes[n] not in own}
    sent = _with_companions(sent, card, analysis)
    if not sent:
        return entries
    try:
        changes = Analysis.of(method, entries).hooks.on_receive(sent)
    except InputError:
        return entries
    shared_name = {name: shared for shared, name in method.takes.items()}
    for name, value in changes.items():
        if name in entries.values and name not in own:
            parts = [card[part] for part in parts_of(shared_name.get(name, "")) if part in card]
            own_units = conversion.units_of(entries.inputs[name].term, units)
            origin = Origin("method", _label(parts), True, own_units, LINK)
            entries = entries.with_values({name: value}, origin)
    return entries


def _with_companions(sent: dict[str, Any], card: Card, analysis: Analysis) -> dict[str, Any]:
    """A value is withheld from a method that cannot take what it holds only together with."""
    for name in list(sent):
        for accepted in (card[part] for part in parts_of(name)):
            try:
                sent |= handoff.with_companions(
                    {name: sent[name]}, dict(accepted.companions), "", analysis.method
                )
            except InputError:
                del sent[name]
                break
    return sent


def _label(parts: list[Accepted]) -> str:
    sources = dict.fromkeys(accepted.source for accepted in parts)
    label = f"the card: {' and '.join(sources)}" if sources else "the card"
    return f"{label} (out of date)" if any(accepted.out_of_date for accepted in parts) else label
