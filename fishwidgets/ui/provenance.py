"""In words: where the data and each value came from, and the warnings that follow from that."""

from collections.abc import Sequence
from typing import TYPE_CHECKING

from .. import datasets
from ..core.arrays import listed
from ..core.doubt import Caution
from .entries import USER

if TYPE_CHECKING:
    from .method import MethodWidget


def data_name(widget: "MethodWidget") -> str:
    entries = widget.entries
    if entries.has_own_data:
        own = [
            r.sheet.name
            for n, r in entries.readings.items()
            if entries.origins.get(n, USER).confirmed
        ]
        sent = [f"Values from {o.label}" for o in entries.origins.values() if o.source == "method"]
        return listed(dict.fromkeys(own or sent))
    handed = [entries.origins[name] for name in entries.readings if name in entries.origins]
    if label := next((origin.label for origin in handed if origin.source == "method"), ""):
        return f"Table from {label}"
    if not entries.example:
        return ""
    inputs = widget.inputs()
    changed = any(o.source != "example" and inputs[n].stock for n, o in entries.origins.items())
    return f"{datasets.describe(entries.example).title} (example{', with changes' * changed})"


def example_flag(widget: "MethodWidget", names: Sequence[str] | None = None) -> str:
    """A sentence about inputs that are not the user's; by default, the unconfirmed ones."""
    names = widget.unconfirmed() if names is None else names
    if not names:
        return ""
    by_origin: dict[str, list[str]] = {}
    for name in names:
        by_origin.setdefault(origin_text(widget, name), []).append(widget.inputs()[name].term.label)
    claims = [
        f"{listed(labels, most=8)} {'is' if len(labels) == 1 else 'are'} {origin}"
        for origin, labels in by_origin.items()
    ]
    return f"{'; '.join(claims)}, and may not hold for your data. Enter your own, or confirm."


def origin_text(widget: "MethodWidget", name: str) -> str:
    origin = widget.entries.origins.get(name)
    marks = []
    if origin is not None and origin.source == "example":
        marks += ["from the example", *["confirmed"] * origin.confirmed]
    elif origin is not None and origin.source == "method":
        marks.append(f"from {origin.label}")
    if widget.inputs()[name].overrides and widget.entries[name] is not None:
        marks.append("in place of the estimate")
    return ", ".join(marks)


def _leftovers(widget: "MethodWidget") -> str:
    """With no table, typed parameters are the user's data, and the example's may linger among them."""
    entries = widget.entries
    stock = [
        n for n, item in widget.active_inputs().items() if item.stock and entries[n] is not None
    ]
    lingering = [name for name in stock if not entries.origins.get(name, USER).confirmed]
    mixed = len(lingering) < len(stock) and not any(name in entries.readings for name in stock)
    return example_flag(widget, lingering).replace(", or confirm", "") if mixed else ""


def all_warnings(widget: "MethodWidget") -> list[str]:
    readings = [r for name, r in widget.entries.readings.items() if name in widget.active_inputs()]
    of_tables = [warning for reading in readings for warning in reading.warnings]
    idle = [
        item.term.mention
        for name, item in widget.inputs().items()
        if not (item.view or item.is_active(widget))
        and widget.entries.origins.get(name) == USER
        and widget.entries[name] is not None
    ]
    unused = f"With the present settings, no use is made of {listed(idle)}." if idle else ""
    own = {"example_values": example_flag(widget) or _leftovers(widget), "unused_input": unused}
    return [
        *(Caution(code, text) for code, text in own.items() if text),
        *of_tables,
        *widget.result.warnings,
    ]


def all_notes(widget: "MethodWidget") -> list[str]:
    readings = [r for name, r in widget.entries.readings.items() if name in widget.active_inputs()]
    return [*widget.result.notes, *(note for reading in readings for note in reading.all_notes())]


def about_the_data(widget: "MethodWidget") -> list[str]:
    """What was pooled or left out of the user's own tables, for exports with little room."""
    entries = widget.entries
    own = [n for n in entries.readings if entries.origins.get(n, USER).source != "example"]
    readings = [entries.readings[name] for name in own if name in widget.active_inputs()]
    return [text for reading in readings for text in (*reading.warnings, *reading.notes)]
