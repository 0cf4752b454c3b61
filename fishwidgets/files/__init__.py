"""Reading users' tables, and writing results and saved analyses. No widgets."""

from .catches import CatchTable
from .columns import ColumnTable
from .headings import Column
from .lengths import LengthTable
from .reading import Ambiguous, Reading, TableKind, read_table

__all__ = [
    "Ambiguous",
    "CatchTable",
    "Column",
    "ColumnTable",
    "LengthTable",
    "Reading",
    "TableKind",
    "read_table",
]
