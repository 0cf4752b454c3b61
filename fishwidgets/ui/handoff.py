"""Sending one method's estimates and tables to another.

A method's `gives` maps shared names to attributes of its result, or else to its inputs. Its `takes`
maps shared names to its inputs.
"""

from dataclasses import replace
from typing import TYPE_CHECKING, Any

import pandas as pd

from ..core.errors import InputError
from ..files.saved import Origin
from ..files.sheet import as_sheet
from .entries import Entries

if TYPE_CHECKING:
    from .method import MethodWidget


def offered(sender: "MethodWidget", result: Any) -> dict[str, Any]:
    """What the sender has a value for. An input table goes as the sheet that it was read from."""
    entries, values = sender.entries, {}
    for shared, source in sender.gives.items():
        if source in entries.tables:
            values[shared] = entries.readings[source].sheet if source in entries.readings else None
        elif hasattr(type(result), source) or source in vars(result):
            values[shared] = getattr(result, source)
        else:
            values[shared] = entries[source] if source in sender.active_inputs() else None
    return {shared: value for shared, value in values.items() if value is not None}


def wanted_labels(
    sender: "MethodWidget", values: dict[str, Any], receiver: type["MethodWidget"]
) -> list[str]:
    """What the receiver would take; nothing if that is only the sender's own typed parameters."""
    shared = [name for name in values if name in receiver.takes]
    if receiver.takes_only_with and set(shared).isdisjoint(receiver.takes_only_with):
        return []
    if all(
        sender.gives[name] in sender.entries.values and name not in _estimated(sender)
        for name in shared
    ):
        return []
    return [receiver.inputs()[receiver.takes[name]].term.label for name in shared]


def _estimated(sender: "MethodWidget") -> set[str]:
    estimates = sender.outcome().result.estimates
    return {shared for shared, source in sender.gives.items() if source in estimates}


def joint_draws(sender: "MethodWidget", receiver: "MethodWidget") -> dict[str, list[float]]:
    """The sender's bootstrap, or its result's own `joint_draws`, as the receiver's parameters."""
    if not sender.is_computed or (result := sender.outcome().result) is None:
        return {}
    study = sender.uncertainty.finished("bootstrap")
    draws = getattr(result, "joint_draws", None) if study is None else study.draws
    units, own = sender.entries.units(), receiver.entries.units()
    if draws is None or any(own.get(key, unit) != unit for key, unit in units.items()):
        return {}
    columns = {
        receiver.takes[shared]: draws[source]
        for shared, source in sender.gives.items()
        if shared in receiver.takes and source in draws and draws[source].nunique() > 1
    }
    return receiver.uncertainty.joint_columns(pd.DataFrame(columns))


def _surface_factor(sender: "MethodWidget", receiver: "MethodWidget") -> dict[str, float]:
    """K holds only with the D that it was found with, which is 1 for a method that has none."""
    active = "surface_factor" in sender.active_inputs()
    factor = sender.entries["surface_factor"] if active else 1.0
    if "surface_factor" in receiver.takes:
        return {"surface_factor": factor}
    if factor != 1:
        raise InputError(
            f"Nothing was sent. K in {sender.title} belongs to a growth curve with a surface "
            f"factor D of {factor:g}, and {receiver.title} knows only the curve with D = 1. "
            "Estimate K with D = 1, and send that."
        )
    return {}


def received(sender: "MethodWidget", receiver: "MethodWidget") -> Entries:
    """The receiver's entries with all that it takes from the sender."""
    values = offered(sender, sender.result)
    sent = {shared: value for shared, value in values.items() if shared in receiver.takes}
    if not sent:
        raise InputError(f"{sender.title} has nothing that {receiver.title} takes.")
    if "k" in sent or "m_over_k" in sent:
        sent |= _surface_factor(sender, receiver)
    entries, sent = receiver.entries, dict(receiver.on_receive(sent))
    trusted = sender.entries.has_own_data and not sender.unconfirmed()
    origin = Origin("method", sender.title + ("" if trusted else " (on example values)"), trusted)
    units = sender.entries.units()
    for name in [name for name in entries.tables if name in sent]:
        if (table := sent.pop(name)) is None:
            entries = entries.without_table(name)
            continue
        sheet = as_sheet(table, f"Table from {sender.title}")
        reading = entries.read(name, replace(sheet, units=units))
        entries = entries.with_new_table(name, reading, origin)
    differing = {key for key, unit in entries.units().items() if units.get(key, unit) != unit}
    for name, value in sent.items():
        unit = entries.inputs[name].term.unit
        # `a` has no unit to show, but depends on those of both length and weight.
        clash = [units[key] for key in sorted(differing) if f"{{{key}}}" in unit or name == "a"]
        source = (
            Origin("method", f"{sender.title}, in {' and '.join(clash)}", False)
            if clash
            else origin
        )
        entries = entries.with_values({name: value}, source)
    return entries
