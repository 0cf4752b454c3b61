"""Reading a long column at once, if it holds nothing but digits and decimal points."""

import re

import numpy as np

from ..core.arrays import Floats
from ..core.terms import Term

FEWEST_CELLS = 1000
_ALL_PLAIN = re.compile(r"(?:[0-9]{1,20}+(?:\.[0-9]{1,20}+)?+\n)*+")
_WHOLE = re.compile(r"^[0-9]+$", re.MULTILINE)
_GROUPED = r"[1-9][0-9]{0,2}\.[0-9]{3}$"
_MAY_BE_THOUSANDS = re.compile(f"^{_GROUPED}", re.MULTILINE)
_PROVES_A_POINT = re.compile(rf"^(?!{_GROUPED})[0-9]+\.[0-9]+$", re.MULTILINE)


def plain_values(cells: list[str], term: Term) -> Floats | None:
    """None for a short column, and unless every cell is such a number, and one that `term` allows."""
    if len(cells) < FEWEST_CELLS:
        return None
    text = "\n".join(cells) + "\n"
    if text.count("\n") != len(cells) or not _ALL_PLAIN.fullmatch(text):
        return None
    values = np.array(cells, dtype=float)
    extremes = values.min(), values.max(), values[values > 0].min(initial=values.max())
    if not all(map(term.allows, extremes)) or (term.whole and (values % 1).any()):
        return None
    return values


def telling_cells(cells: list[str]) -> list[str]:
    """The few cells of a plain column that settle its decimal mark as all of them would."""
    text = "\n".join(cells)
    found = (pattern.search(text) for pattern in (_MAY_BE_THOUSANDS, _PROVES_A_POINT))
    largest_whole = max(_WHOLE.findall(text), key=float, default=cells[0])
    return [*(match[0] for match in found if match), largest_whole, max(cells, key=float)]
