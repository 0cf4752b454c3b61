"""The table of a trawl survey, converted to the units of the swept-area equations."""

import re

import pandas as pd

from ...core.abundance.survey import (
    ANNUAL_SWEPT,
    AREA,
    CATCH_RATE,
    DURATION,
    HAUL_CATCH,
    KM_PER_NAUTICAL_MILE,
    STRATUM,
)
from ...core.arrays import listed
from ...core.errors import InputError
from ...files import Column, ColumnTable, Reading
from ...files.columns import Found
from ...files.headings import simplified
from ...files.table import Table
from .hauls import by_haul

_AREAS: dict[str, float] = {
    "km2": 1,
    "sq km": 1,
    "ha": 0.01,
    "m2": 1e-6,
    "nm2": KM_PER_NAUTICAL_MILE**2,
}
_WEIGHTS: dict[str, float] = {"kg": 1, "g": 0.001, "t": 1000, "tonnes": 1000, "lb": 0.45359237}
_HOURS = ("h", "hr", "hour", "hours")
_FACTORS: dict[str, dict[str, float]] = {
    "area": _AREAS,
    "annual_swept": _AREAS,
    "catch": _WEIGHTS,
    "catch_rate": {
        **_WEIGHTS,
        **{f"{unit} {hour}": kg for unit, kg in _WEIGHTS.items() for hour in _HOURS},
    },
    "duration": dict.fromkeys(_HOURS, 1) | dict.fromkeys(("min", "mins", "minutes"), 1 / 60),
}


def _with_units(name: str, *words: str) -> tuple[str, ...]:
    """Headings such as "area_km2", whose unit is not in brackets."""
    return (*words, *(f"{word} {unit}" for word in (name, *words) for unit in _FACTORS[name]))


class SurveyTable(ColumnTable):
    """A row is a haul. Rows for the species or sexes of one haul are added, never averaged."""

    def __init__(self) -> None:
        rates = (*_with_units("catch_rate", "cpue", "catch per hour"), "catch rate h", "index")
        super().__init__(
            Column(STRATUM, ("strata", "zone", "region"), required=False, holds="text"),
            Column(AREA, _with_units("area", "stratum area"), blank="missing"),
            Column(CATCH_RATE, rates, required=False),
            Column(HAUL_CATCH, ("weight",), required=False),
            Column(
                DURATION, _with_units("duration", "hours", "minutes", "tow time"), required=False
            ),
            Column(ANNUAL_SWEPT, _with_units("annual_swept"), required=False, blank="missing"),
        )
        self.warned_of = ("sex", "gear", "year", "season")

    def complete(self, table: Table, found: Found, frame: pd.DataFrame) -> pd.DataFrame:
        return frame if table.reading.sheet.first_rules else by_haul(table, found, frame)

    def interpret(self, reading: Reading) -> pd.DataFrame:
        frame = super().interpret(reading)
        for term in (sought.term for sought in self.columns):
            if term.name not in frame or term.name not in _FACTORS:
                continue
            heading, factors = reading.heading_of(term.label), _FACTORS[term.name]
            if (unit := _unit(heading, factors)) is None:
                reading.assume(
                    f"{term.label} was taken to be in {term.unit}. For another unit, put it in "
                    "brackets in the heading."
                )
            elif factors[unit] != 1:
                frame[term.name] *= factors[unit]
                reading.notes.append(f"{heading} was converted to {term.unit}.")
        return frame


def _unit(heading: str, factors: dict[str, float]) -> str | None:
    """The unit in brackets, or else at the end of the heading."""
    if bracketed := re.findall(r"[(\[]([^)\]]*)", heading):
        unit = simplified(bracketed[-1]).replace(" per ", " ")
        if unit not in factors:
            raise InputError(
                f"The unit in the heading {heading!r} is not one that can be converted. Use "
                f"{listed([name for name in factors if ' ' not in name]).replace(' and ', ' or ')}"
                "; a catch rate must be per hour."
            )
        return unit
    words = f" {simplified(heading)}".replace(" per ", " ")
    return next((unit for unit in factors if words.endswith(f" {unit}")), None)
