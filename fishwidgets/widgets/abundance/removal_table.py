"""How the catches of a depletion experiment are read."""

from ...core import glossary as terms
from ...core.abundance.depletion import PERIOD
from ...files import Column, ColumnTable


class RemovalTable(ColumnTable):
    def __init__(self) -> None:
        super().__init__(
            Column(PERIOD, ("pass", "day", "week", "removal"), required=False),
            Column(terms.CATCH, ("count", "removed", "removals")),
            Column(terms.EFFORT, required=False, blank="missing"),
            key="period",
        )
