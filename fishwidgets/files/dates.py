"""Dates in the usual spellings. Day is never guessed against month."""

import datetime
import re
from collections.abc import Collection
from functools import lru_cache
from typing import NamedTuple

from .headings import simplified

_MONTH_NAMES = (
    "january janvier enero janeiro januar januari ene janv",
    "february fevrier febrero fevereiro februar februari fev fevr",
    "march mars marzo marco marz maret",
    "april avril abril avr abr",
    "may mai mayo maio mei",
    "june juin junio junho juni",
    "july juillet julio julho juli juil",
    "august aout agosto agustus ago agu",
    "september septembre septiembre setembro sept set",
    "october octobre octubre outubro oktober okt out",
    "november novembre noviembre novembro",
    "december decembre diciembre dezembro dezember desember dic dez des",
)
_MONTHS = {
    name: number
    for number, names in enumerate(_MONTH_NAMES, 1)
    for name in (*names.split(), names[:3])
}
_ISO_DATE = re.compile(r"([0-9]{4})-([0-9]{2})-([0-9]{2})")
_TIME = re.compile(r",?[ t]+\d{1,2}([:h]\d\d.*| ?[ap]m)$")
_EXCEL_EPOCH = datetime.date(1899, 12, 30)
MID_MONTH = 15


class Day(NamedTuple):
    """`year` is None for a month name alone."""

    year: int | None
    month: int
    day: int


def month_number(text: str) -> int | None:
    if re.fullmatch(r"\d{1,2}", text):
        return int(text) if 1 <= int(text) <= 12 else None
    return _MONTHS.get(simplified(text))


def _full_year(digits: str) -> int:
    if len(digits) == 4:
        return int(digits)
    return int(digits) + (2000 if int(digits) <= datetime.date.today().year % 100 + 1 else 1900)


def _valid(year: int | None, month: int, day: int) -> Day | None:
    try:
        datetime.date(year or 2000, month, day)
    except ValueError:
        return None
    return Day(year, month, day) if year is None or 1800 <= year <= 2200 else None


def without_time(text: str) -> str:
    return _TIME.sub("", text.lower())


def is_date(text: str) -> bool:
    """For a heading, where a year alone is a date too."""
    return any(parse_date(text, serials=True))


def is_month_alone(text: str) -> bool:
    day = parse_date(text)[0]
    return day is not None and day.year is None


@lru_cache(maxsize=8192)
def year_of(text: str) -> int | None:
    return next((day.year for day in parse_date(text, serials=True) if day), None)


def are_days_without_year(texts: Collection[str]) -> bool:
    """ "Mar-19" is March 2019, unless the other dates would then lie scattered over decades."""
    forms = [re.fullmatch(r"[a-z]+ ?(\d\d?)|(\d\d?) ?[a-z]+", simplified(text)) for text in texts]
    if not all(form and 1 <= int(form[1] or form[2]) <= 31 for form in forms):
        return False
    years = {year_of(text) or 0 for text in texts}
    return max(years) - min(years) > max(12, len(years))


@lru_cache(maxsize=8192)
def parse_date(text: str, *, serials: bool = False) -> tuple[Day | None, Day | None]:
    """The date if days come before months, and if months come first; mostly the two are equal.

    `serials` also accepts what only a column known to hold dates can mean: Excel's day numbers,
    years alone, and 20190315.
    """
    if iso := _ISO_DATE.fullmatch(text):
        day = _valid(int(iso[1]), int(iso[2]), int(iso[3]))
        return day, day
    plain = without_time(text)
    plain = re.sub(r"(?<=\d)(st|nd|rd|th)\b|^x(?=\d)|\b(de|of)\b", "", plain)
    if len(plain) > 30:
        return None, None
    if number := re.fullmatch(r"(\d+)(\.\d+)?", plain):
        day = _from_digits(number[1], number[2]) if serials else None
        if day is not None or not serials or not number[2]:
            return day, day
    parts = re.findall(r"\d+|[a-z]+", simplified(plain))
    words = [part for part in parts if part.isalpha()]
    digits = [part for part in parts if part.isdigit()]
    sizes = [len(part) for part in digits]
    if any(size not in (1, 2, 4) for size in sizes) or sizes.count(4) > 1:
        return None, None
    day = None
    if len(words) == 1 and words[0] in _MONTHS:
        day = _with_month_name(_MONTHS[words[0]], digits)
    elif not words and len(digits) == 2 and 4 in sizes:
        year, month = digits if sizes[0] == 4 else digits[::-1]
        day = _valid(int(year), int(month), MID_MONTH)
    elif not words and len(digits) == 3 and sizes[0] == 4:
        day = _valid(int(digits[0]), int(digits[1]), int(digits[2]))
    elif not words and len(digits) == 3 and sizes[1] < 4 and sizes[2] > 1:
        first, second, full_year = int(digits[0]), int(digits[1]), _full_year(digits[2])
        return _valid(full_year, second, first), _valid(full_year, first, second)
    return day, day


def _with_month_name(month: int, digits: list[str]) -> Day | None:
    if not digits:
        return Day(None, month, MID_MONTH)
    if len(digits) == 1:
        return _valid(_full_year(digits[0]), month, MID_MONTH) if len(digits[0]) > 1 else None
    if len(digits) == 2:
        year, day = digits if len(digits[0]) == 4 else digits[::-1]
        return _valid(_full_year(year), month, int(day))
    return None


def _from_digits(whole: str, fraction: str | None) -> Day | None:
    if len(whole) == 5:
        day = _EXCEL_EPOCH + datetime.timedelta(days=int(whole))
        return _valid(day.year, day.month, day.day)
    if fraction and float(fraction):
        return None
    if len(whole) == 4:
        return _valid(int(whole), 7, 1)
    if len(whole) in (6, 8):
        return _valid(int(whole[:4]), int(whole[4:6]), int(whole[6:] or MID_MONTH))
    return None


def in_calendar(days: list[Day]) -> list[datetime.date]:
    """Months with no year are placed in order from 2000, a new year starting where they wrap."""
    year, previous, dates = 2000, 0, []
    for day in days:
        if day.year is None:
            year += day.month <= previous
            previous = day.month
        dates.append(datetime.date(day.year or year, day.month, day.day))
    return dates
