"""Sending one method's estimates and tables to another.

A method's `gives` maps shared names to attributes of its result, or else to its inputs. Its `takes`
maps shared names to its inputs. The glossary says which values travel together, and how they convert.
"""

from collections.abc import Iterable, Mapping
from dataclasses import replace
from typing import Any

import pandas as pd

from ..core.arrays import listed
from ..core.errors import InputError
from ..core.glossary import SHARED
from ..files.saved import Origin
from ..files.sheet import as_sheet
from . import conversion
from .calculation import Calculation
from .entries import Entries
from .method import Method
from .uncertainty import Uncertainty


def offered(sender: Calculation, result: Any) -> dict[str, Any]:
    """What the sender has a value for. An input table goes as the sheet that it was read from."""
    entries, values = sender.entries, {}
    for shared, source in sender.method.gives.items():
        if source in entries.tables:
            values[shared] = entries.readings[source].sheet if source in entries.readings else None
        elif hasattr(type(result), source) or source in vars(result):
            values[shared] = getattr(result, source)
        else:
            values[shared] = entries[source] if source in sender.hooks.active_inputs() else None
    return {shared: value for shared, value in values.items() if value is not None}


def wanted_labels(sender: Calculation, values: dict[str, Any], receiver: type[Method]) -> list[str]:
    """What the receiver would take; nothing if that is only the sender's own typed parameters."""
    shared = [name for name in values if name in receiver.takes]
    if receiver.takes_only_with and set(shared).isdisjoint(receiver.takes_only_with):
        return []
    if all(
        sender.method.gives[name] in sender.entries.values and name not in _estimated(sender)
        for name in shared
    ):
        return []
    return [receiver.inputs()[receiver.takes[name]].term.label for name in shared]


def _estimated(sender: Calculation) -> set[str]:
    estimates = sender.outcome().result.estimates
    return {shared for shared, source in sender.method.gives.items() if source in estimates}


def joint_draws(sender: Calculation, receiver: Calculation) -> dict[str, list[float]]:
    """The sender's bootstrap, or its result's own `joint_draws`, as the receiver's parameters."""
    draws = offered_draws(sender)
    takes, old, new = receiver.method.takes, sender.hooks.units(), receiver.hooks.units()
    inputs = receiver.method.inputs()
    columns = {
        takes[shared]: conversion.converted(inputs[takes[shared]].term, column, old, new, draws)
        for shared, column in draws.items()
        if shared in takes
    }
    known = {name: column for name, column in columns.items() if column is not None}
    return Uncertainty(receiver).joint_columns(pd.DataFrame(known))


def offered_draws(sender: Calculation) -> dict[str, pd.Series]:
    """By shared name."""
    if not sender.is_computed or (result := sender.outcome().result) is None:
        return {}
    _, study = sender.finished_studies.get("bootstrap", (None, None))
    draws = getattr(result, "joint_draws", None) if study is None else study.draws
    return {
        shared: draws[source]
        for shared, source in sender.method.gives.items()
        if draws is not None and source in draws and draws[source].nunique() > 1
    }


def companions(sender: Calculation, names: Iterable[str]) -> dict[str, float]:
    """What these values hold only together with. A method that has no such input takes it as neutral."""
    active = sender.hooks.active_inputs()
    wanted = (other for name in names if name in SHARED for other in SHARED[name].goes_with)
    return {n: sender.entries[n] if n in active else SHARED[n].neutral for n in wanted}


def neutral(name: str) -> dict[str, float]:
    """The companions of a value that was simply typed."""
    others = SHARED[name].goes_with if name in SHARED else ()
    return {other: SHARED[other].neutral for other in others}


def with_companions(
    sent: dict[str, Any], companions: dict[str, float], source: str, receiver: type[Method]
) -> dict[str, Any]:
    for name, value in companions.items():
        term = SHARED[name]
        if name not in receiver.takes and value != term.neutral:
            held = listed(
                [SHARED[n].label for n in sent if n in SHARED and name in SHARED[n].goes_with]
            )
            label = term.label[0].lower() + term.label[1:]
            raise InputError(
                f"Nothing was sent. {held} in {source} holds only with a {label} of {value:g}, and "
                f"{receiver.title} knows only {term.neutral:g}. Estimate it with a {label} of "
                f"{term.neutral:g}, and send that."
            )
    return sent | {name: value for name, value in companions.items() if name in receiver.takes}


def received(sender: Calculation, receiver: Calculation) -> Entries:
    """The receiver's entries with all that it takes from the sender."""
    title, method = sender.method.title, receiver.method
    values = offered(sender, sender.result)
    sent = {shared: value for shared, value in values.items() if shared in method.takes}
    if not sent:
        raise InputError(f"{title} has nothing that {method.title} takes.")
    sent = with_companions(sent, companions(sender, sent), title, method)
    trusted = sender.entries.has_own_data and not sender.hooks.unconfirmed()
    origin = Origin("method", title if trusted else f"{title} (on example values)", trusted)
    return taken(receiver, sent, origin, sender.hooks.units())


def taken(
    receiver: Calculation, sent: Mapping[str, Any], origin: Origin, units: Mapping[str, str]
) -> Entries:
    """`sent` has values and tables by shared name, in these `units`."""
    entries, changes = receiver.entries, dict(receiver.hooks.on_receive(sent))
    for name in [name for name in entries.tables if name in changes]:
        if (table := changes.pop(name)) is None:
            entries = entries.without_table(name)
            continue
        sheet = as_sheet(table, f"Table from {origin.label}")
        reading = entries.read(name, replace(sheet, units=units))
        entries = entries.with_new_table(name, reading, origin)
    for name, value in changes.items():
        own = conversion.units_of(entries.inputs[name].term, units)
        entries = entries.with_values({name: value}, origin._replace(units=own))
    return entries
