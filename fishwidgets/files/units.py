"""Units that a heading states, and that differ from those which the methods work in."""

import re

from ..core.glossary import DAYS_PER_YEAR, UNIT_SIZES
from .headings import heading_unit, time_unit
from .reading import Reading

PER_YEAR = {
    "years": 1,
    "quarters": 4,
    "months": 12,
    "weeks": DAYS_PER_YEAR / 7,
    "days": DAYS_PER_YEAR,
}
TIME_UNITS = {unit: unit.capitalize() for unit in PER_YEAR}
_INCHES = {"cm": "Converted to cm", "keep": "Kept in inches"}
_OLDEST_IN_YEARS = 200
_LENGTHS = UNIT_SIZES["length"]


def ages_per_year(reading: Reading, heading: str, oldest: float) -> float:
    """How many of the heading's unit of age make a year."""
    stated = time_unit(heading)
    doubt = ""
    if not stated and re.search(r"\Wm\W*$|_m$", heading):
        doubt = f"The unit of age in the heading {heading!r} may be months."
    elif not stated and oldest > _OLDEST_IN_YEARS:
        doubt = f"The ages reach {oldest:g}, which can hardly be years."
    default = "" if doubt else stated or "years"
    formerly = reading.sheet.options.get("age_unit", "years")
    unit = reading.setting("age_unit", "Ages are in", TIME_UNITS, default, formerly)
    if not unit:
        raise reading.ask("age_unit", doubt)
    if unit != "years":
        reading.notes.append(f"The ages were converted from {unit} to years.")
    return PER_YEAR[unit]


def inches_factor(reading: Reading) -> float:
    """What to multiply the lengths by, which is 1 unless they are in inches."""
    if reading.units.get("length") != "in":
        return 1.0
    if reading.setting("inches", "Inches are", _INCHES, "cm", formerly="keep") == "keep":
        return 1.0
    reading.units["length"] = "cm"
    reading.assume("The lengths were converted from inches to cm, and so is L∞.", "inches")
    return _LENGTHS["in"]


def fixed_length_factor(reading: Reading, heading: str, needed: str) -> float:
    """For a method that works in one unit of length."""
    stated = heading_unit(heading)
    if stated == needed or not {stated, needed} <= _LENGTHS.keys():
        return 1.0
    choices = {"yes": f"Converted to {needed}", "no": "Left as they are"}
    if reading.setting("convert", "Lengths are", choices, "yes", formerly="no") == "no":
        return 1.0
    reading.assume(f"The lengths were converted from {stated} to {needed}.", "convert")
    return _LENGTHS[stated] / _LENGTHS[needed]
