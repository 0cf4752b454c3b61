"""How tables of sizes at age and of tag increments are read."""

from collections.abc import Sequence
from dataclasses import replace

import pandas as pd

from ...core import glossary as terms
from ...core.growth import observations as observed
from ...core.terms import Term
from ...files import Column, ColumnTable, Reading
from ...files.headings import time_unit
from ...files.units import PER_YEAR, TIME_UNITS
from ...files.vocabulary import COLUMNS, MOMENTS, TIME_UNIT_OF

_ROWS_SEARCHED = 60
_RELEASE, _RECAPTURE = MOMENTS["release"], MOMENTS["recapture"]
# No tag study has all its fish back within this many days.
_FEWEST_DAYS = 15


def _headings(things: Sequence[str], moments: Sequence[str]) -> tuple[str, ...]:
    forms = ("{0} {1}", "{0}{1}", "{0} at {1}", "{0} of {1}", "{0} de {1}", "{1} {0}", "{1}{0}")
    return tuple(form.format(t, moment) for t in things for moment in moments for form in forms)


def _pair(release: Term, recapture: Term, *things: str) -> list[Column]:
    return [
        Column(term, _headings(things, moments), blank="missing")
        for term, moments in ((release, _RELEASE), (recapture, _RECAPTURE))
    ]


_TAG_LENGTHS = _pair(observed.LENGTH_RELEASE, observed.LENGTH_RECAPTURE, *COLUMNS["length"])
_TAG_WEIGHTS = _pair(observed.WEIGHT_RELEASE, observed.WEIGHT_RECAPTURE, *COLUMNS["weight"])
_DATES = [
    Column(
        Term(f"date_{moments[0]}", f"Date of {moments[0]}"),
        _headings(COLUMNS["date"], moments),
        holds="date",
    )
    for moments in (_RELEASE, _RECAPTURE)
]
_TIMES = ("time", "dt", "delta t", "delta time", "interval", "tiempo", "temps", "tempo", "waktu")
_FREE = ("", "out", "free", "at large", "at liberty", "en libertad", "de liberte")
_UNITS = [word for word in TIME_UNIT_OF if len(word) > 2 and word.endswith(("s", "i"))]
_AT_LIBERTY = Column(
    observed.DAYS.but(label="Time at liberty"),
    (
        *(f"{time} {free}" for time in (*_TIMES, *_UNITS) for free in _FREE),
        *(f"{time} {free} {unit}" for time in _TIMES for free in _FREE for unit in TIME_UNIT_OF),
    ),
    blank="missing",
)


def _is_headed(reading: Reading, column: Column) -> bool:
    cells = {cell for row in reading.sheet.rows[:_ROWS_SEARCHED] for cell in row}
    return any(column.match(cell) for cell in cells if any(map(str.isalpha, cell)))


def _either(reading: Reading, usual: list[Column], other: list[Column]) -> list[Column]:
    """The usual columns are required, unless the table has only the others."""
    if _is_headed(reading, other[0]) and not _is_headed(reading, usual[0]):
        usual, other = other, usual
    return [*usual, *(replace(column, required=False) for column in other)]


class SizeAtAgeTable:
    """Reads to `age` in years, `length` or `weight` or both, and `count` if there is one."""

    def interpret(self, reading: Reading) -> pd.DataFrame:
        age = Column(terms.AGE, ("t", *PER_YEAR), blank="missing")
        sizes = [[Column(term, blank="missing")] for term in (terms.LENGTH, terms.WEIGHT)]
        count = Column(terms.COUNT, ("sample size",), required=False, blank="missing")
        return ColumnTable(age, *_either(reading, *sizes), count).interpret(reading)


class TagTable:
    """Reads to sizes at release and recapture, `days`, and `temperature` if there is one."""

    def interpret(self, reading: Reading) -> pd.DataFrame:
        dated = all(_is_headed(reading, column) for column in _DATES)
        times = _DATES if dated and not _is_headed(reading, _AT_LIBERTY) else [_AT_LIBERTY]
        temperature = Column(
            observed.TEMPERATURE,
            ("temp", "mean temp", "mean temperature", "sst"),
            required=False,
            blank="missing",
        )
        sizes = _either(reading, _TAG_LENGTHS, _TAG_WEIGHTS)
        columns = ColumnTable(*sizes, *times, temperature)
        columns.warned_of = ("sex", "site")  # Tags come back over years, and from any gear.
        frame = columns.interpret(reading)
        if times is _DATES:
            frame["days"] = (frame.pop("date_recapture") - frame.pop("date_release")).dt.days
            return frame
        frame["days"] *= (
            observed.DAYS_PER_YEAR / PER_YEAR[_unit_of_time(reading, frame["days"].max())]
        )
        return frame


def _unit_of_time(reading: Reading, longest: float) -> str:
    stated = time_unit(reading.heading_of(_AT_LIBERTY.term.label))
    evident = stated or ("" if longest < _FEWEST_DAYS else "days")
    if not (unit := reading.setting("time_unit", "Times are in", TIME_UNITS, evident)):
        question = (
            f"The times at liberty are at most {longest:g}, which looks like years, not days."
        )
        raise reading.ask("time_unit", question)
    if not stated:
        reading.assume("The time at liberty was taken to be in days.", "time_unit")
    elif unit != "days":
        reading.notes.append(f"The times at liberty were converted from {unit} to days.")
    return unit
