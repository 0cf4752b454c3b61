"""How a table of numbers at age is read."""

import re

import pandas as pd

from ...core import glossary as terms
from ...files import Column, ColumnTable, Reading
from ...files.headings import standard_name


class AgeTable(ColumnTable):
    """Rates that happen to be whole numbers can be told from counts only by their heading."""

    def __init__(self) -> None:
        count = Column(terms.COUNT, ("catch", "index"), blank="zero")
        super().__init__(Column(terms.AGE), count, key="age", plus_group=True)

    def interpret(self, reading: Reading) -> pd.DataFrame:
        frame = super().interpret(reading)
        if reading.header_row is not None:
            headings = reading.sheet.rows[reading.header_row]
            for heading in (text for i, text in enumerate(headings) if i in reading.roles):
                if standard_name(heading) == "index" or re.search("%|per ?cent", heading.lower()):
                    reading.assume(
                        f"The column {heading!r} seems to hold rates. Chapman-Robson needs counts "
                        "of fish, so use only the regression."
                    )
        return frame
