"""How a series of spawners and recruits is read."""

import re

import pandas as pd

from ...core.production.recruitment import RECRUITS, SPAWNERS
from ...files import Column, ColumnTable, Reading
from ...files.headings import simplified
from .yearly import YEAR

_PARENTS = ("ssb", "spawning stock", "spawning biomass", "stock", "parents", "eggs", "p", "s")
_AGE = re.compile(r"(?:age|edad|idade|umur) ?(\d\d?)\b|\b(\d\d?) ?(?:y|yr|yrs|years?|group|ring)\b")


class RecruitTable(ColumnTable):
    """Sets `attrs["recruit_age"]` if a heading gives the age of the recruits."""

    def __init__(self) -> None:
        super().__init__(
            YEAR,
            Column(SPAWNERS, _PARENTS, blank="missing"),
            Column(RECRUITS, ("recruitment", "r"), blank="missing"),
            key="year",
        )

    def interpret(self, reading: Reading) -> pd.DataFrame:
        frame = super().interpret(reading)
        heading = simplified(reading.heading_of(RECRUITS.label))
        by_year_class = re.search(
            r"class|cohort|brood|spawn", reading.heading_of(YEAR.term.label).lower()
        )
        age = _AGE.search(heading)
        if age and not by_year_class:
            frame.attrs["recruit_age"] = int(age[1] or age[2])
        return frame
