"""How a table of numbers at age is read."""

import re
from dataclasses import replace

import numpy as np
import pandas as pd

from ...core import glossary as terms
from ...core.errors import InputError
from ...files import Column, ColumnTable
from ...files.cells import parse_plus
from ...files.columns import Found
from ...files.counts import count_column, mind_weights
from ...files.headings import standard_name
from ...files.table import Table
from ...files.units import PER_YEAR

_AGE = Column(terms.AGE)
_COUNT = Column(terms.COUNT, ("catch", "index"), blank="zero")


class AgeTable(ColumnTable):
    """Numbers at age, or a row for each aged fish.

    Sets `attrs["rates"]`, as rates that happen to be whole numbers show only in their heading.
    """

    warned_of = ("sex", "site", "gear", "year")

    def __init__(self) -> None:
        super().__init__(_AGE, _COUNT, key="age", plus_group=True)

    def find(self, table: Table) -> Found:
        if not any(map(_AGE.match, table.headings)) and table.reading.given("column.age") is None:
            return super().find(table)
        age = table.pick(_AGE)
        assert age is not None
        if len(set(table.cells(age))) == len(table.rows):
            count = table.pick(_COUNT, lambda: _only_other_column(table))
            assert count is not None
            mind_weights(table, count, "column.count")
        else:
            count = count_column(table, age, replace(_COUNT, required=False))
        return {_AGE: age} if count is None else {_AGE: age, _COUNT: count}

    def read(self, table: Table, found: Found, single_fish: bool = False) -> pd.DataFrame:
        return super().read(table, found, single_fish=_COUNT not in found)

    def complete(self, table: Table, found: Found, frame: pd.DataFrame) -> pd.DataFrame:
        if _COUNT not in found:
            return _counted(table, found[_AGE], frame["age"].to_numpy())
        frame, heading = super().complete(table, found, frame), table.headings[found[_COUNT]]
        if standard_name(heading) == "index" or re.search("%|per ?cent", heading.lower()):
            frame.attrs["rates"] = True
        return frame


def _only_other_column(table: Table) -> int | None:
    others = table.totals or [i for i in table.unclaimed() if not table.is_serial(i)]
    return others[0] if len(others) == 1 else None


def _counted(table: Table, column: int, ages: np.ndarray) -> pd.DataFrame:
    """By year of age; for fish that live under three years, by month."""
    reading = table.reading
    in_years = PER_YEAR[reading.settings["age_unit"].value] == 1
    per_year = 1 if in_years or ages.max() >= 3 else 12
    steps = np.floor(ages * per_year + 1e-6).astype(int)
    first, counts = steps.min(), np.bincount(steps - steps.min())
    reading.notes.append(
        f"Each row was taken as one fish, and the {len(ages):,} fish were counted by "
        f"{'year' if per_year == 1 else 'month'} of age."
    )
    frame = pd.DataFrame(
        {"age": (first + np.arange(len(counts))) / per_year, "count": 1.0 * counts}
    )
    open_ages = [
        start for cell in set(table.cells(column)) if (start := parse_plus(cell)) is not None
    ]
    if open_ages and min(open_ages) < ages.max():
        raise InputError(f"Age {min(open_ages):g}+ is a plus group, but there are older ages.")
    if open_ages:
        frame.attrs["plus_group"] = True
    return frame
