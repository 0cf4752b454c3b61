"""How the table of an age-length key is read."""

import re

import pandas as pd

from ...core import glossary as terms
from ...core.growth.aged_classes import aged_classes
from ...core.lengths import round_width
from ...files import Column, ColumnTable, Reading
from ...files.columns import Found
from ...files.headings import standard_name
from ...files.length_classes import chosen_width
from ...files.table import Table

_LENGTH = Column(terms.LENGTH, ("length_lower", "length_mid"), blank="missing")
_AGE = Column(terms.AGE, blank="missing")
_COUNT = Column(terms.COUNT, required=False, blank="zero")
_ONE_AGE = re.compile(r"(?:age|edad|âge|idade|umur)?[ _.]?(\d{1,2}\+?)", re.IGNORECASE)


class KeyTable(ColumnTable):
    """Reads single fish, or classes with a column for each age, to the second of those."""

    def __init__(self) -> None:
        super().__init__(_LENGTH, _AGE, _COUNT)

    def interpret(self, reading: Reading) -> pd.DataFrame:
        table = Table(reading, self.columns)
        matches = {i: _ONE_AGE.fullmatch(table.headings[i].strip()) for i in table.columns}
        by_age = {i: match[1] for i, match in matches.items() if match}
        frame = self._classes(table, by_age) if len(by_age) > 1 else self._fish(table)
        table.finish(self.warned_of)
        return frame

    def _classes(self, table: Table, by_age: dict[int, str]) -> pd.DataFrame:
        table.reading.roles |= dict.fromkeys(by_age, "Aged fish")
        length = table.pick(_LENGTH)
        count = table.pick(Column(terms.COUNT, ("measured",), blank="zero"))
        assert length is not None
        assert count is not None
        is_mid = standard_name(table.headings[length]) == "length_mid"
        limit = Column(terms.LENGTH.but(name="length_mid" if is_mid else "length_lower"))
        found: Found = {limit: length, _COUNT: count}
        for column, age in by_age.items():
            term = terms.COUNT.but(name=f"age_{age}", label=f"Fish of age {age}")
            found[Column(term, blank="zero")] = column
        return self.read(table, found)

    def _fish(self, table: Table) -> pd.DataFrame:
        found = self.find(table)
        frame = self.read(table, found, single_fish=_COUNT not in found)
        stated = standard_name(table.headings[found[_LENGTH]])
        width = None
        if stated in ("length_lower", "length_mid"):
            frame = frame.rename(columns={"length": stated})
        elif frame["length"].notna().any():
            width = chosen_width(table, round_width(frame["length"].dropna().to_numpy()))
            table.reading.assume(
                f"Lengths were grouped into classes {width:g} wide.", "class_width"
            )
        classes = aged_classes(frame, width)
        table.reading.notes.extend(classes.notes)
        return classes.to_frame()
