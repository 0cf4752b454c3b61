"""Catches and survey indices by year and age, read to long tables that may have gaps."""

from collections.abc import Mapping
from typing import ClassVar

import pandas as pd

from ..core import glossary
from ..core.cohorts import age_observations as terms
from ..core.errors import InputError
from ..core.terms import Term
from . import lowestoft
from .catches import matrix_with_gaps
from .cells import parse_label, parse_plus
from .columns import ColumnTable, Found, added
from .counts import mind_weights
from .headings import Column
from .pooling import places_of_rows
from .reading import Reading
from .table import Table

_KEYS = (Column(terms.YEAR), Column(glossary.AGE))
_CATCH = Column(terms.CATCH, ("count", "catch numbers", "canum"), blank="missing")
_INDEX = Column(terms.INDEX, ("count", "abundance", "value"), blank="missing")


class _ByYearAndAge(ColumnTable):
    """A plus group keeps its sign, so `age` may be text. `holds` is what a Lowestoft file must."""

    holds: str
    value: Column

    def __init__(self, *others: Column) -> None:
        super().__init__(*_KEYS, self.value, *others, key="age", plus_group=True)

    def interpret(self, reading: Reading) -> pd.DataFrame:
        stated = lowestoft.contents(reading.sheet.rows)
        if stated not in ("", self.holds, lowestoft.UNNAMED):
            raise InputError(
                f"{reading.sheet.name} is a Lowestoft file of {stated}, not of {self.holds}. Open "
                "each file in its own table of the Data tab (data, survey, m_table, weight_table, "
                "maturity_table); in Python or on the command line, give their folder."
            )
        table = Table(reading, self.columns)
        across = [i for i in table.columns if parse_label(table.headings[i])]
        if len(across) > 1:
            name = self.value.term.name
            matrix = matrix_with_gaps(table, across, None if name == "catch" else self.value)
            frame = terms.long_catches(matrix).rename(columns={"catch": name})
        else:
            found = self.find(table)
            frame = self.read(table, found)
            ages = table.cells(found[_KEYS[1]])
            if any(open_ended := [parse_plus(cell) is not None for cell in ages]):
                pairs = zip(frame["age"], open_ended, strict=True)
                frame["age"] = [f"{age:g}+" if is_open else f"{age:g}" for age, is_open in pairs]
            frame = self.complete(table, found, frame)
        table.finish()
        return frame


class CatchByYearAndAge(_ByYearAndAge):
    """`folder` says which of a folder's Lowestoft files each table of the method takes."""

    holds, value = lowestoft.CATCH, _CATCH
    folder: ClassVar[Mapping[str, str]] = {
        "data": lowestoft.CATCH,
        "survey": lowestoft.SURVEY,
        "m_table": "natural mortality",
        "weight_table": "weights",
        "maturity_table": "maturity",
    }

    def __init__(self) -> None:
        super().__init__(
            Column(glossary.WEIGHT, ("stock weight", "west"), required=False, blank="missing"),
            Column(
                glossary.MATURITY, ("mature", "proportion mature"), required=False, blank="missing"
            ),
            Column(terms.M, ("natural mortality",), required=False, blank="missing"),
        )

    def complete(self, table: Table, found: Found, frame: pd.DataFrame) -> pd.DataFrame:
        mind_weights(table, found[_CATCH], "column.catch")
        keys = list(zip(frame["year"], frame["age"], strict=True))
        places = places_of_rows(table.groups, keys, found[_KEYS[1]], unasked=False)
        return added(table, found, frame, places)


class SurveyByYearAndAge(_ByYearAndAge):
    holds, value = lowestoft.SURVEY, _INDEX

    def __init__(self) -> None:
        name = Term("survey", "Survey")
        super().__init__(
            Column(name, ("fleet", "name"), required=False, holds="text"),
            Column(terms.TIMING, required=False, blank="missing"),
        )

    def complete(self, table: Table, found: Found, frame: pd.DataFrame) -> pd.DataFrame:
        """Indices cannot be added, so repeats are left for the model to refuse."""
        return frame
