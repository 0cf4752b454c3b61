"""Describing a method's inputs as controls for the browser."""

import math
from collections.abc import Mapping
from typing import Any

import numpy as np

from ..analysis.declarations import Action
from ..analysis.inputs import Choice, Input, Number, Numbers, Span, TableInput
from ..analysis.lists import each_of, labels_of
from ..analysis.provenance import origin_text
from ..core.terms import Term
from ..files.display import readable
from .host import Host


def exact_text(value: Any) -> str:
    if isinstance(value, tuple):
        return ", ".join(map(exact_text, value))
    if isinstance(value, float):
        return repr(value).removesuffix(".0")
    return "" if value is None else str(value)


def actions_of(widget: Host) -> dict[str, Action]:
    members = (item for base in reversed(type(widget).__mro__) for item in vars(base).items())
    found = {name: getattr(member, "action", None) for name, member in members}
    return {name: action for name, action in found.items() if isinstance(action, Action)}


class Controls:
    """Remembers each slider's range, which may widen but holds until the data change."""

    def __init__(self, widget: Host) -> None:
        self._widget = widget
        self._spans: dict[str, Span] = {}
        self._actions = actions_of(widget)

    def forget_ranges(self) -> None:
        self._spans.clear()

    def describe(self, result: Any, refused: Mapping[str, Any]) -> list[dict[str, Any]]:
        """`refused` has the entries that could not be converted, which stay in their boxes."""
        widget, flagged = self._widget, self._widget.unconfirmed()
        controls = []
        for name, item in widget.active_inputs().items():
            hidden = item.shown is not None and not item.shown(widget)
            if isinstance(item, TableInput) or (hidden and name not in (*flagged, *refused)):
                continue
            value, origin = (
                refused.get(name, widget.entries[name]),
                widget.entries.origins.get(name),
            )
            shown = (
                item.overrides
                or name in flagged
                or (origin is not None and origin.source == "method")
            )
            control = {
                "name": name,
                "kind": item.kind,
                "label": item.term.caption,
                "help": item.term.help,
                "unit": widget.unit(item.term),
                "more": item.more and name not in flagged,
                "text": exact_text(tuple(value) if isinstance(value, list) else value),
                "origin": origin_text(widget.analysis, name) if shown else "",
                "flagged": name in flagged,
                "invalid": name in refused,
                "signed": _may_be_negative(item.term),
            }
            if isinstance(item, Numbers) and item.sliders:
                controls += self._slider_for_each(item, control, refused)
            else:
                controls.append(control | self._particulars(item, value, result, name in flagged))
        for name, action in self._actions.items():
            if action.when is None or action.when(widget):
                controls.append(
                    {"name": name, "kind": "action", "label": action.label, "help": action.help}
                )
        return controls

    def _slider_for_each(
        self, item: Numbers, control: dict[str, Any], refused: Mapping[str, Any]
    ) -> list[dict[str, Any]]:
        return [
            control
            | self._slider(item, value, remember=True)
            | {
                "name": key,
                "kind": "number",
                "label": f"{item.term.caption}: {label}",
                "position": value,
                "text": exact_text(refused.get(key, value)),
                "invalid": key in refused,
                "placeholder": "",
            }
            for label, value in each_of(self._widget, item).items()
            if (key := f"{item.name}/{label}")
        ]

    def _particulars(self, item: Input, entered: Any, result: Any, flagged: bool) -> dict[str, Any]:
        if isinstance(item, Choice):
            return {"choices": [[str(value), label] for value, label in item.choices.items()]}
        if not isinstance(item, Number):
            return {}
        value = self._widget.entries[item.name]
        automatic = getattr(result, item.name, None) if value is None else None
        automatic = automatic if isinstance(automatic, int | float) else None
        position = automatic if value is None else float(np.mean(value))
        described: dict[str, Any] = {
            **self._slider(item, position, remember=not flagged),
            "position": position,
            "placeholder": f"auto {readable(automatic)}" if automatic is not None else "not set",
        }
        if isinstance(item, Numbers):
            several = isinstance(entered, tuple | list)
            described |= {
                "per": item.per,
                "labels": labels_of(self._widget, item),
                "each": [exact_text(part) for part in entered] if several else None,
            }
        return described

    def _slider(self, item: Number, position: float | None, remember: bool) -> dict[str, float]:
        term = item.term
        if item.name not in self._spans:
            span = (
                (item.span(self._widget) if self._widget.has_tables else None)
                if callable(item.span)
                else item.span
            )
            around = sorted([0.25 * position, 2 * position]) if position else [0, 1]
            self._spans[item.name] = (span[0], span[1]) if span else (around[0], around[1])
        low, high = self._spans[item.name]
        # Slider ends are rounded outwards, so a value on that rounded end must not widen the range.
        slider = _slider_steps(low, high, term)
        if (
            position is not None
            and term.allows(position)
            and not slider["min"] <= position <= slider["max"]
        ):
            low, high = min(low, position), max(high, position)
            if remember:
                self._spans[item.name] = low, high
            slider = _slider_steps(low, high, term)
        return slider


def _may_be_negative(term: Term) -> bool:
    return all(bound is None or bound < 0 for bound in (term.above, term.at_least))


def _slider_steps(low: float, high: float, term: Term) -> dict[str, float]:
    """Round ends and a round step, with 100 to 250 positions, all of them valid."""
    rough = (high - low if high > low else abs(high) or 1) / 250
    decade = 10.0 ** math.floor(math.log10(rough))
    step = next(decade * factor for factor in (1, 2, 5, 10) if decade * factor >= rough)
    step = max(round(step), 1) if term.whole else step
    first, last = math.floor(low / step + 1e-9), math.ceil(high / step - 1e-9)
    if not term.allows(round(first * step, 12)):
        first += 1
    if not term.allows(round(last * step, 12)):
        last -= 1
    ends = {"min": first * step, "max": max(last, first + 1) * step, "step": step}
    return {key: float(f"{value:.12g}") for key, value in ends.items()}
