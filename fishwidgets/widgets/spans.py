"""Slider ranges that follow the data."""

from collections.abc import Callable
from typing import Any

from ..analysis.inputs import Span


def column_span(name: str) -> Callable[[Any], Span]:
    """From the lowest value in a column of `widget.data` to the highest."""

    def span(widget: Any) -> Span:
        known = widget.data[name].dropna()
        return (known.min(), known.max()) if len(known) else (0, 10)

    return span


def length_span(widget: Any) -> Span:
    """From the smallest class of a LengthFrequency in `widget.data` to the largest."""
    return widget.data.lower[0], widget.data.upper[-1]


def linf_span(widget: Any) -> Span:
    longest = widget.data.longest
    return 0.8 * longest, 1.6 * longest
