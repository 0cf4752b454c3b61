"""The tables of gear trials: a row for each length class, read to its midpoint."""

from typing import Any

import numpy as np
import pandas as pd

from ...core import glossary as terms
from ...core.arrays import Floats
from ...core.size.gillnet import CATCH_A, CATCH_B
from ...core.size.trawl import CODEND, COVER, FRACTION
from ...files import Column, Reading
from ...files.length_classes import find_classes, read_lengths
from ...files.table import Table
from ...ui.inputs import Span

_LENGTH = Column(terms.LENGTH, ("length_mid", "length_lower", "length_upper"))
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
        table = Table(reading, (_LENGTH, _COVER, _CODEND, _FRACTION, _COUNT))
        mid = _midpoints(table)

        def last_left() -> int | None:
            return left[0] if len(left := table.unclaimed()) == 1 else None

        if (cover := table.pick(_COVER)) is not None:
            found = {_CODEND: table.pick(_CODEND, last_left), _COVER: cover}
        else:
            found = {_FRACTION: table.pick(_FRACTION, last_left), _COUNT: table.pick(_COUNT)}
        return _frame(table, mid, found)


class GillnetTable:
    """The catches of two nets. Columns with other headings are taken from left to right."""

    def interpret(self, reading: Reading) -> pd.DataFrame:
        table = Table(reading, (_LENGTH, *_NETS))
        mid = _midpoints(table)

        def first_of(needed: int) -> int | None:
            left = [i for i in table.columns if i not in reading.roles and table.holds_values(i)]
            return left[0] if len(left) == needed else None

        first = table.pick(_NETS[0], lambda: first_of(2))
        second = table.pick(_NETS[1], lambda: first_of(1))
        return _frame(table, mid, {_NETS[0]: first, _NETS[1]: second})


def _midpoints(table: Table) -> Floats:
    column = table.pick(_LENGTH, lambda: next(iter(table.unclaimed()), None))
    assert column is not None
    lengths = read_lengths(table, column)
    classes = find_classes(table, column, lengths, single_fish=False)
    if lengths.open_ended.any():
        table.reading.assume("The open last class was taken to be as wide as the others.")
    if (repeated := pd.Series(classes.of_row).duplicated()).any():
        raise table.refusal(
            int(repeated.argmax()), column, "this class is given twice. Add its rows together."
        )
    return np.round(classes.first_lower + classes.width * (classes.of_row + 0.5), 10)


def _frame(table: Table, mid: Floats, found: dict[Column, int | None]) -> pd.DataFrame:
    columns = {
        sought.term.name: table.numbers([column], sought)[:, 0]
        for sought, column in found.items()
        if column is not None
    }
    table.finish()
    return pd.DataFrame({"length_mid": mid, **columns}).sort_values("length_mid", ignore_index=True)


def mesh_span(widget: Any) -> Span:
    """Meshes that could select the lengths of the trial."""
    typical = float(widget.data["length_mid"].mean())
    return 0.2 * typical, 0.8 * typical
