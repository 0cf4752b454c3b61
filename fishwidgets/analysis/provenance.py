"""In words: where the data and each value came from, and the warnings that follow from that."""

from collections.abc import Sequence

from ..core.arrays import listed
from ..core.doubt import Caution
from .calculation import Calculation
from .entries import USER


def data_name(analysis: Calculation) -> str:
    entries = analysis.entries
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
    if entries.dataset is None:
        return ""
    inputs = analysis.method.inputs()
    changed = any(o.source != "example" and inputs[n].stock for n, o in entries.origins.items())
    return f"{entries.dataset.title} ({'example, with changes' if changed else 'example'})"


def example_flag(
    analysis: Calculation, names: Sequence[str] | None = None, can_confirm: bool = True
) -> str:
    """A sentence about inputs that are not the user's; by default, the unconfirmed ones."""
    names = analysis.hooks.unconfirmed() if names is None else names
    if not names:
        return ""
    by_origin: dict[str, list[str]] = {}
    for name in names:
        by_origin.setdefault(origin_text(analysis, name), []).append(
            analysis.method.inputs()[name].term.label
        )
    claims = [
        f"{listed(labels, most=8)} {'is' if len(labels) == 1 else 'are'} {origin}"
        for origin, labels in by_origin.items()
    ]
    advice = "Enter your own, or confirm." if can_confirm else "Enter your own."
    return f"{'; '.join(claims)}, and may not hold for your data. {advice}"


def origin_text(analysis: Calculation, name: str) -> str:
    origin = analysis.entries.origins.get(name)
    marks = []
    if origin is not None and origin.source == "example":
        marks.append("from the example, confirmed" if origin.confirmed else "from the example")
    elif origin is not None and origin.source == "method":
        marks.append(f"from {origin.label}")
    if analysis.method.inputs()[name].overrides and analysis.entries[name] is not None:
        marks.append("in place of the estimate")
    return ", ".join(marks)


def _leftovers(analysis: Calculation) -> str:
    """With no table, typed parameters are the user's data, and the example's may linger among them."""
    entries = analysis.entries
    stock = [
        n
        for n, item in analysis.hooks.active_inputs().items()
        if item.stock and entries[n] is not None
    ]
    lingering = [name for name in stock if not entries.origins.get(name, USER).confirmed]
    has_own = any(name in entries.origins and name not in lingering for name in stock)
    mixed = has_own and not any(name in entries.readings for name in stock)
    return example_flag(analysis, lingering, can_confirm=False) if mixed else ""


def all_warnings(analysis: Calculation) -> list[str]:
    readings = [
        r for name, r in analysis.entries.readings.items() if name in analysis.hooks.active_inputs()
    ]
    of_tables = [warning for reading in readings for warning in reading.warnings]
    idle = [
        item.term.mention
        for name, item in analysis.method.inputs().items()
        if not (item.view or item.is_active(analysis.hooks))
        and analysis.entries.origins.get(name) == USER
        and analysis.entries[name] is not None
    ]
    unused = f"With the present settings, no use is made of {listed(idle)}." if idle else ""
    own = {"example_values": example_flag(analysis) or _leftovers(analysis), "unused_input": unused}
    return [
        *(Caution(code, text) for code, text in own.items() if text),
        *of_tables,
        *analysis.result.warnings,
    ]


def all_notes(analysis: Calculation) -> list[str]:
    readings = [
        r for name, r in analysis.entries.readings.items() if name in analysis.hooks.active_inputs()
    ]
    return [*analysis.result.notes, *(note for reading in readings for note in reading.all_notes())]


def about_the_data(analysis: Calculation) -> list[str]:
    """What was pooled or left out of the user's own tables, for exports with little room."""
    entries = analysis.entries
    own = [n for n in entries.readings if entries.origins.get(n, USER).source != "example"]
    readings = [entries.readings[name] for name in own if name in analysis.hooks.active_inputs()]
    return [text for reading in readings for text in (*reading.warnings, *reading.notes)]
