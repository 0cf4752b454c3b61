"""How a logbook is read."""

import pandas as pd

from ...core import glossary as terms
from ...core.errors import InputError
from ...files import Column, ColumnTable, Reading
from ...files.headings import standard_name
from ...files.reading import POOLED
from ...files.samples import DATE
from ...files.table import Table
from ..row_years import YEAR, pick_year_or_date, years_of_dates

_CATCH = Column(terms.CATCH, ("weight", "count"))
_EFFORT = Column(terms.EFFORT.but(above=0))


class TripTable(ColumnTable):
    """Reads to `year`, `catch` and `effort`, and keeps the other columns as text, for factors."""

    def __init__(self) -> None:
        super().__init__(YEAR, DATE, _CATCH, _EFFORT)

    def interpret(self, reading: Reading) -> pd.DataFrame:
        table = Table(reading, self.columns)
        year, date = pick_year_or_date(table)
        picked = {YEAR: year, _CATCH: table.pick(_CATCH), _EFFORT: table.pick(_EFFORT)}
        frame = self.read(table, {sought: i for sought, i in picked.items() if i is not None})
        if date is not None:
            frame.insert(0, "year", years_of_dates(table, date))
        species = [group for group in table.groups.by_column.values() if group.kind == "species"]
        # With one row for each year, these are totals and not trips.
        reading.lacks_a_column = frame["year"].is_unique
        is_one_of_several = any(
            table.groups.is_chosen(group)
            and len(set(table.groups.offer(group).choices) - {POOLED}) > 1
            for group in species
        )
        if is_one_of_several and frame["catch"].all():
            reading.warn(
                "trips_without_the_species",
                "Only trips with a row for this species are counted. If the others caught none of "
                "it, give them a row with a catch of 0, or a decline will be hidden.",
            )
        for column in table.columns:
            heading = table.headings[column]
            is_taken = column in reading.roles or heading in frame or heading in ("", "date")
            if not is_taken and column not in (group.column for group in species):
                frame[heading] = table.cells(column)
                reading.roles[column] = "Possible factor"
        if date is not None and "month" not in map(standard_name, table.headings):
            _add_months(table, date, frame)
        table.finish()
        return frame


def _add_months(table: Table, date: int, frame: pd.DataFrame) -> None:
    try:
        months = [day.month for day in table.column_dates(date)]
    except InputError:
        table.reading.notes.append("The months of the dates are in doubt, and cannot be a factor.")
        return
    if len(set(months)) > 1:
        frame["month"] = months
