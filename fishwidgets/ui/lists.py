"""Keeping a list of values by age, year or fleet in step with the table that it refers to."""

from dataclasses import replace
from typing import TYPE_CHECKING, Any

import numpy as np

from .entries import Entries
from .inputs import Numbers

if TYPE_CHECKING:
    from .method import MethodWidget


def labels_of(widget: "MethodWidget", item: Numbers) -> list[str]:
    """Empty while a table that the labels may come from is missing or unreadable."""
    return list(item.labels(widget)) if widget.has_tables and item.is_active(widget) else []


def each_of(widget: "MethodWidget", item: Numbers) -> dict[str, Any]:
    """The value for each label; one value stands for all."""
    value, labels = widget.entries[item.name], labels_of(widget, item)
    if not isinstance(value, tuple):
        return dict.fromkeys(labels, value)
    return dict.fromkeys(labels, item.initial) | dict(zip(labels, value, strict=False))


class Lists:
    def __init__(self) -> None:
        self._labels: dict[str, list[str]] = {}

    def refitted(self, widget: "MethodWidget", changed: list[str]) -> Entries:
        """A list that no longer fits is left for the user to mend, with two exceptions.

        Sliders keep their values by name. An example's list, beside the user's data, becomes its
        median and stays flagged.
        """
        entries, values = widget.entries, {}
        for name, item in widget.inputs().items():
            if not isinstance(item, Numbers) or not (labels := labels_of(widget, item)):
                continue
            before, self._labels[name], value = self._labels.get(name, []), labels, entries[name]
            if not isinstance(value, tuple) or len(value) == len(labels):
                continue
            if item.sliders and name not in changed and len(before) == len(value):
                known = dict(zip(before, value, strict=True))
                fallback = float(np.median(value)) if item.initial is None else item.initial
                values[name] = item.convert([known.get(label, fallback) for label in labels])
            elif name in widget.unconfirmed():
                values[name] = float(np.median(value))
        return replace(entries, values={**entries.values, **values}) if values else entries
