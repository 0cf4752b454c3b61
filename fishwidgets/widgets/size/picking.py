"""What a click on a point of a gear trial changes, beside the points left out."""

from typing import Any

from ...analysis.declarations import Changes
from ...core import InputError


def same_method(widget: Any) -> Changes:
    """Name the method in use, as "auto" would turn to the book's once points are chosen."""
    try:
        return {"method": widget.result.method} if widget.method == "auto" else {}
    except InputError:
        return {}
