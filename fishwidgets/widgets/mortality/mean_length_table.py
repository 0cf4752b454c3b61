"""How yearly mean lengths, or the dated lengths behind them, are read."""

import pandas as pd

from ...core import glossary as terms
from ...core.errors import InputError
from ...core.lengths import LengthFrequency
from ...core.mortality.yearly_means import MEAN_LENGTH
from ...files import Column, ColumnTable, LengthTable, Reading
from ...files.counts import count_column
from ...files.header import find_header
from ...files.headings import standard_name
from ...files.length_classes import LENGTH, read_lengths, screen_lengths
from ...files.samples import DATE, RowDates, skip_undated_rows
from ...files.table import Table
from ...files.units import inches_factor
from ..row_years import YEAR, pick_year_or_date, years_of_dates

_MEAN = Column(
    MEAN_LENGTH,
    (
        *("mean", "mean len", "meanlen", "meanlength", "mlen", "lbar", "lmean", "mean size"),
        *("mean tl", "mean fl", "mean total length", "mean fork length", "average length"),
        *("avg length", "talla media", "longueur moyenne", "taille moyenne", "comprimento medio"),
        "panjang rata rata",
    ),
    blank="missing",
)
_COUNT = Column(terms.COUNT, ("sample size",), required=False, blank="missing")
_FISH = Column(terms.COUNT, ("catch",), required=False, blank="zero")


class MeanLengthTable:
    """Single fish keep their exact lengths, as wide classes would shift the mean."""

    def interpret(self, reading: Reading) -> pd.DataFrame | LengthFrequency:
        headings = _headings(reading)
        if reading.given("column.mean_length") or any(map(_MEAN.match, headings)):
            return ColumnTable(YEAR, _MEAN, _COUNT, key="year").interpret(reading)
        kinds = set(map(standard_name, headings))
        if "length" in kinds and kinds & {"year", "date"} and _are_single_fish(reading):
            return _single_fish(reading)
        lengths = LengthTable(needs_dates=True, years="kept").interpret(reading)
        reading.lacks_a_column = not lengths.dates
        return lengths


def _headings(reading: Reading) -> list[str]:
    sought = (YEAR, DATE, _MEAN, LENGTH, _COUNT)
    row = find_header(reading, lambda cell: any(column.match(cell) for column in sought))
    return [] if row is None else list(reading.rows[row])


def _are_single_fish(reading: Reading) -> bool:
    """Tried on a reading of its own, which leaves no trace in this one."""
    trial = Reading(reading.sheet)
    try:
        table = Table(trial, (LENGTH, _FISH, YEAR, DATE))
        length = table.pick(LENGTH)
        assert length is not None
        is_a_range = any(mark in cell[1:] for cell in table.sample(length)[:1] for mark in "-–")
        stated = reading.given("lengths") or reading.given("class_width")
        return not (is_a_range or stated) and count_column(table, length, _FISH) is None
    except InputError:
        return False


def _single_fish(reading: Reading) -> pd.DataFrame:
    table = Table(reading, (LENGTH, _FISH, YEAR, DATE))
    length = table.pick(LENGTH)
    assert length is not None
    count_column(table, length, _FISH)
    year, date = pick_year_or_date(table)
    screen_lengths(table, [length], {})
    skip_undated_rows(table, RowDates(date, year))
    when = date if year is None else year
    assert when is not None
    years = years_of_dates(table, when) if year is None else table.numbers([when], YEAR)[:, 0]
    lengths = read_lengths(table, length).values * inches_factor(reading)
    table.finish(("sex", "site", "gear"))
    return pd.DataFrame({"year": years, "length": lengths})
