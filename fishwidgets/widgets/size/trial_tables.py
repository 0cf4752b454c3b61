"""The tables of gear trials: a row for each length class, read to its midpoint."""

from typing import Any

import numpy as np
import pandas as pd

from ...analysis.inputs import Span
from ...core import glossary as terms
from ...core.size.gillnet import CATCH_A, CATCH_B
from ...core.size.trawl import CODEND, COVER, FRACTION
from ...files import Column, Reading
from ...files.columns import added_by_key
from ...files.length_classes import (
    LENGTH,
    find_classes,
    guess_length_column,
    read_lengths,
    screen_lengths,
)
from ...files.screening import Wanted
from ...files.table import Table

_MID = Column(terms.LENGTH.but(name="length_mid"))
_COVER = Column(
    COVER, ("escaped", "escapes", "in cover", "number in cover", "n cover"), False, "zero"
)
_CODEND = Column(
    CODEND,
    ("cod end", "retained", "kept", "in cod end", "number in cod end", "n codend"),
    blank="zero",
)
_FRACTION = Column(FRACTION, ("probability", "fraction", "proportion"), blank="missing")
_COUNT = Column(terms.COUNT, required=False, blank="zero")
_NETS = (
    Column(CATCH_A, ("net a", "mesh a", "a", "ca", "small mesh"), blank="zero"),
    Column(CATCH_B, ("net b", "mesh b", "b", "cb", "large mesh"), blank="zero"),
)


class CodendTable:
    """Numbers in the cod end and the cover, or fractions retained."""

    def interpret(self, reading: Reading) -> pd.DataFrame:
        table = Table(reading, (LENGTH, _COVER, _CODEND, _FRACTION, _COUNT))
        length = _length_column(table)

        def last_left() -> int | None:
            return left[0] if len(left := table.unclaimed()) == 1 else None

        if (cover := table.pick(_COVER)) is not None:
            found = {_CODEND: table.pick(_CODEND, last_left), _COVER: cover}
        else:
            found = {_FRACTION: table.pick(_FRACTION, last_left), _COUNT: table.pick(_COUNT)}
        return _frame(table, length, found)


class GillnetTable:
    """The catches of two nets. Columns with other headings are taken from left to right."""

    def interpret(self, reading: Reading) -> pd.DataFrame:
        table = Table(reading, (LENGTH, *_NETS))
        length = _length_column(table)

        def first_of(needed: int) -> int | None:
            left = [i for i in table.columns if i not in reading.roles and table.holds_values(i)]
            return left[0] if len(left) == needed else None

        first = table.pick(_NETS[0], lambda: first_of(2))
        second = table.pick(_NETS[1], lambda: first_of(1))
        return _frame(table, length, {_NETS[0]: first, _NETS[1]: second})


def _length_column(table: Table) -> int:
    column = table.pick(LENGTH, lambda: guess_length_column(table))
    assert column is not None
    return column


def _frame(table: Table, length: int, picked: dict[Column, int | None]) -> pd.DataFrame:
    found = {sought: column for sought, column in picked.items() if column is not None}
    screen_lengths(table, [length], {column: Wanted(sought) for sought, column in found.items()})
    classes = find_classes(table, length, read_lengths(table, length), single_fish=False)
    if classes.plus_group:
        table.reading.assume("The open last class was taken to be as wide as the others.")
    mid = np.round(classes.first_lower + classes.width * (classes.of_row + 0.5), 10)
    columns = {sought.term.name: table.numbers([i], sought)[:, 0] for sought, i in found.items()}
    frame = pd.DataFrame({"length_mid": mid, **columns})
    frame = added_by_key(table, {_MID: length, **found}, frame, "length_mid")
    table.finish(("gear", "year"))
    return frame.sort_values("length_mid", ignore_index=True)


def mesh_span(widget: Any) -> Span:
    """Meshes that could select the lengths of the trial."""
    typical = float(widget.data["length_mid"].mean())
    return 0.2 * typical, 0.8 * typical
