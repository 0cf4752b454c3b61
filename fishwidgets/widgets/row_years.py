"""The year of each row of a table, from a column of years or of dates."""

from ..core import glossary as terms
from ..core.arrays import Floats, floats
from ..files import Column
from ..files.dates import year_of
from ..files.headings import STAND_IN
from ..files.samples import DATE
from ..files.table import Table

YEAR = Column(terms.YEAR)


def pick_year_or_date(table: Table) -> tuple[int | None, int | None]:
    """One of the two columns; the year, if the table has both."""
    has_year = max(map(YEAR.match, table.headings)) > STAND_IN or table.reading.given("column.year")
    date = None if has_year else table.pick(DATE)
    return (table.pick(YEAR), None) if date is None else (None, date)


def years_of_dates(table: Table, column: int) -> Floats:
    """The order of day and month does not matter here, so it is not asked."""
    years = {cell: year_of(cell) for cell in dict.fromkeys(table.cells(column))}
    for cell, year in years.items():
        if year is None:
            why = f"{cell!r} is not a date with a year. Write it like 2019-03-15."
            raise table.refusal_of(cell, column, why)
    return floats([years[cell] or 0 for cell in table.cells(column)])
