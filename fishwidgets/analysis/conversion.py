"""Keeping values that came from elsewhere in the units of the data that they now stand beside."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from ..core.glossary import UNIT_SIZES
from ..core.terms import Term
from .entries import Entries

Units = Mapping[str, str]


def units_of(term: Term, units: Units) -> dict[str, str]:
    """Those of `units` on which a value of this term depends."""
    return {kind: unit for kind, unit in units.items() if term.depends_on(kind)}


def converted(term: Term, value: Any, old: Units, new: Units, others: Mapping[str, Any]) -> Any:
    """None if it cannot be done. `others` has any value that the term's powers name."""
    for kind, unit in units_of(term, old).items():
        if new.get(kind, unit) == unit:
            continue
        sizes, power = UNIT_SIZES.get(kind, {}), term.power_of(kind, others)
        if power is None or not {unit, new[kind]} <= sizes.keys():
            return None
        factor = (sizes[unit] / sizes[new[kind]]) ** power
        value = (
            tuple(part * factor for part in value) if isinstance(value, tuple) else value * factor
        )
    return value


def in_units(entries: Entries, units: Units) -> Entries:
    """A value that cannot be converted stays as it is, and is flagged."""
    values, origins = {}, {}
    for name, origin in entries.origins.items():
        foreign = {
            kind: unit for kind, unit in origin.units.items() if units.get(kind, unit) != unit
        }
        if not foreign or entries.values.get(name) is None:
            continue
        value = converted(entries.inputs[name].term, entries[name], foreign, units, entries.values)
        if value is None:
            label = f"{origin.label}, in {' and '.join(foreign.values())}"
            origins[name] = origin._replace(label=label, confirmed=False, units={})
        else:
            # Or 309 mm would show as 30.900000000000002 cm.
            values[name] = float(f"{value:.14g}") if isinstance(value, float) else value
            now = {kind: units.get(kind, unit) for kind, unit in origin.units.items()}
            origins[name] = origin._replace(units=now)
    if not origins:
        return entries
    return replace(
        entries, values={**entries.values, **values}, origins={**entries.origins, **origins}
    )
