"""The open season, from its dates."""

import datetime
import re

from ..errors import InputError

_MONTHS = "january february march april may june july august september october november december"
_COMMON_YEAR = 2001


def season_length(opens: str | int, closes: str | int) -> int:
    """Days from `opens` to `closes`, both included, across the new year if need be.

    A date is "1 Dec", "Dec 1", "12-01" (month first) or the day of the year, 1 to 365.
    """
    return (_day(closes, "season_closes") - _day(opens, "season_opens")) % 365 + 1


def _day(date: str | int, name: str) -> int:
    text = str(date).strip().lower()
    if text.isdecimal() and len(text) <= 3 and 1 <= int(text) <= 365:
        return int(text)
    for number, month in enumerate(_MONTHS.split(), start=1):
        word = rf"(?:{month}|{month[:4]}|{month[:3]})\.?"
        if named := re.fullmatch(rf"(\d+)[ -]*{word}|{word}[ -]*(\d+)", text):
            text = f"{number}-{named[1] or named[2]}"
    try:
        return datetime.datetime.strptime(f"{_COMMON_YEAR}-{text}", "%Y-%m-%d").timetuple().tm_yday
    except ValueError:
        raise InputError(
            f"{name} is {date!r}, which is no day of a 365-day year. Write it as 1 Dec, as 12-01 "
            "(month first), or as a day from 1 to 365."
        ) from None
