"""How tables of sizes at age and of tag increments are read."""

import re
from collections.abc import Sequence
from dataclasses import replace

import numpy as np
import pandas as pd

from ...core import glossary as terms
from ...core.growth import observations as observed
from ...core.terms import Term
from ...files import Column, ColumnTable, Reading
from ...files.headings import simplified

_ROWS_SEARCHED = 60
_PER_YEAR = {
    "years": 1,
    "months": 12,
    "weeks": observed.DAYS_PER_YEAR / 7,
    "days": observed.DAYS_PER_YEAR,
}
_TIME_WORDS = {
    "months": r"months?|mo|mos|mes|meses|mois|bulan",
    "weeks": r"weeks?|wks?",
    "days": r"days?|d|dias|jours",
    "years": r"years?|yrs?|y|anos|ans",
}
_RELEASE = ("release", "released", "tagging", "tagged", "marking", "initial", "start", "1")
_RECAPTURE = ("recapture", "recaptured", "recap", "recovery", "final", "end", "2")


def _headings(things: Sequence[str], moments: Sequence[str]) -> tuple[str, ...]:
    forms = ("{0} {1}", "{0}{1}", "{0} at {1}", "{0} of {1}", "{1} {0}")
    return tuple(form.format(t, moment) for t in things for moment in moments for form in forms)


def _pair(release: Term, recapture: Term, *things: str) -> list[Column]:
    return [
        Column(term, _headings(things, moments), blank="missing")
        for term, moments in ((release, _RELEASE), (recapture, _RECAPTURE))
    ]


_TAG_LENGTHS = _pair(
    observed.LENGTH_RELEASE, observed.LENGTH_RECAPTURE, "length", "l", "tl", "fl", "size"
)
_TAG_WEIGHTS = _pair(observed.WEIGHT_RELEASE, observed.WEIGHT_RECAPTURE, "weight", "w")
_DATES = [
    Column(
        Term(f"date_{moments[0]}", f"Date of {moments[0]}"),
        _headings(["date"], moments),
        holds="date",
    )
    for moments in (_RELEASE, _RECAPTURE)
]
_AT_LIBERTY = Column(
    observed.DAYS.but(label="Time at liberty"),
    tuple(
        f"{time} {where}"
        for time in (*_PER_YEAR, "time", "dt", "delta t", "interval")
        for where in ("", "out", "free", "at large", "at liberty", *_PER_YEAR)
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


def _time_unit(reading: Reading, label: str) -> str:
    """The unit of time that a column's heading states, if any."""
    words = simplified(re.sub(r"(?<=[a-z])(?=[A-Z])", " ", reading.heading_of(label)))
    return next((u for u, known in _TIME_WORDS.items() if re.search(rf"\b({known})\b", words)), "")


def _ask_unit(reading: Reading, key: str, label: str, default: str) -> float:
    """How many of the chosen unit make a year."""
    return _PER_YEAR[reading.setting(key, label, {u: u.capitalize() for u in _PER_YEAR}, default)]


class SizeAtAgeTable:
    """Reads to `age` in years, `length` or `weight` or both, and `count` if there is one."""

    def interpret(self, reading: Reading) -> pd.DataFrame:
        age = Column(terms.AGE, ("t", *_PER_YEAR), blank="missing")
        sizes = [[Column(term, blank="missing")] for term in (terms.LENGTH, terms.WEIGHT)]
        count = Column(terms.COUNT, ("sample size",), required=False, blank="missing")
        frame = ColumnTable(age, *_either(reading, *sizes), count).interpret(reading)
        unit = _time_unit(reading, terms.AGE.label) or "years"
        if (per_year := _ask_unit(reading, "age_unit", "Ages are in", unit)) != 1:
            frame["age"] /= per_year
            reading.notes.append("Ages were converted to years.")
        numbered = "count" in frame and np.array_equal(frame["count"], 1 + np.arange(len(frame)))
        if numbered and reading.given("column.count") is None:
            reading.assume(
                f"The column {reading.heading_of(terms.COUNT.label)!r} seems to number the rows, "
                "and is not used as a count."
            )
            del frame["count"]
        return frame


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
        frame = ColumnTable(*sizes, *times, temperature).interpret(reading)
        if times is _DATES:
            frame["days"] = (frame.pop("date_recapture") - frame.pop("date_release")).dt.days
            return frame
        if not (unit := _time_unit(reading, _AT_LIBERTY.term.label)):
            reading.assume("The time at liberty was taken to be in days.", "time_unit")
        per_year = _ask_unit(reading, "time_unit", "Times are in", unit or "days")
        frame["days"] *= observed.DAYS_PER_YEAR / per_year
        return frame
