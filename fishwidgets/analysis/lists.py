"""Keeping a list of values by age, year or fleet in step with the table that it refers to."""

from typing import Any

import numpy as np

from .inputs import Numbers
from .method import Method


def labels_of(method: Method, item: Numbers) -> list[str]:
    """Empty while a table that the labels may come from is missing or unreadable."""
    return list(item.labels(method)) if method.has_tables and item.is_active(method) else []


def each_of(method: Method, item: Numbers) -> dict[str, Any]:
    """The value for each label; one value stands for all."""
    value, labels = method.entries[item.name], labels_of(method, item)
    if not isinstance(value, tuple):
        return dict.fromkeys(labels, value)
    return dict.fromkeys(labels, item.initial) | dict(zip(labels, value, strict=False))


def refitted(before: Method, after: Method, changed: list[str]) -> dict[str, Any]:
    """New values for lists that no longer fit. Most are left for the user to mend, but not these:

    Sliders keep their values by name. An example's list, beside the user's data, becomes its
    median and stays flagged.
    """
    values = {}
    for name, item in after.inputs().items():
        value = after.entries[name]
        if not isinstance(item, Numbers) or not isinstance(value, tuple):
            continue
        if len(labels := labels_of(after, item)) in (0, len(value)):
            continue
        if (
            item.sliders
            and name not in changed
            and len(old := labels_of(before, item)) == len(value)
        ):
            known = dict(zip(old, value, strict=True))
            fallback = float(np.median(value)) if item.initial is None else item.initial
            values[name] = item.convert([known.get(label, fallback) for label in labels])
        elif name in after.unconfirmed():
            values[name] = float(np.median(value))
    return values
