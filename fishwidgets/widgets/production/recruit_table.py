"""How a series of spawners and recruits is read."""

from ...core.production.recruitment import RECRUITS, SPAWNERS
from ...files import Column, ColumnTable
from .yearly import YEAR

_PARENTS = ("ssb", "spawning stock", "spawning biomass", "stock", "parents", "eggs", "p", "s")


class RecruitTable(ColumnTable):
    def __init__(self) -> None:
        super().__init__(
            YEAR,
            Column(SPAWNERS, _PARENTS, blank="missing"),
            Column(RECRUITS, ("recruitment", "r"), blank="missing"),
            key="year",
        )
