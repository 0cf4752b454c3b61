"""Lowestoft (VPA suite) files: a title, four lines of ranges and codes, then a row for each year."""

import math
import re
from collections.abc import Sequence
from itertools import takewhile

from ..core.errors import InputError

CATCH = "catch in numbers"
SURVEY = "survey indices"
UNNAMED = "values that it does not name"
_MARK = "Lowestoft file of "
_CODES = {
    1: "landings in weight",
    2: CATCH,
    3: "weights",
    4: "weights",
    5: "natural mortality",
    6: "maturity",
    7: "shares of F before spawning",
    8: "shares of M before spawning",
}
# Newer programs write codes of their own, and then only the title tells.
_TITLES = {
    r"before spawn|[fm]\.spwn": "shares of mortality before spawning",
    r"weight|\.wt\b": "weights",
    r"natural mortality": "natural mortality",
    r"maturity": "maturity",
    r"catch|landings|discards": CATCH,
}
_BY_AGE_AND_YEAR, _BY_AGE, _ONE_VALUE, _BY_YEAR = 1, 2, 3, 5


def _fields(line: str) -> list[str]:
    return [field for field in re.split(r"[\s,;]+", line) if field]


def _whole_numbers(line: str) -> list[int]:
    """Those that begin the line, which may end with a remark."""
    return [int(field) for field in takewhile(str.isdecimal, _fields(line))]


def _is_year_range(numbers: list[int]) -> bool:
    return len(numbers) == 2 and 1800 <= numbers[0] <= numbers[1] <= 2200


def stated_by(text: str) -> str:
    """What the file's heading says that it holds; empty if it is not a Lowestoft file."""
    head = text[:3000].split("\n")[:6]
    if len(head) < 6:
        return ""
    codes, years, ages, form = map(_whole_numbers, head[1:5])
    # A tuning file has 100 plus its number of surveys, then the first one's name and years.
    if len(codes) == 1 and 100 < codes[0] < 200 and len(years) < 2 and _is_year_range(ages):
        return SURVEY if re.search(r"[^\W\d]", head[0] + head[2]) else ""
    is_age_range = len(ages) == 2 and ages[0] <= ages[1] < 200
    is_matrix = len(codes) == 2 and _is_year_range(years) and is_age_range and len(form) == 1
    if not (is_matrix and re.search(r"[^\W\d]", head[0])):
        return ""
    by_title = (what for words, what in _TITLES.items() if re.search(words, head[0].lower()))
    return _CODES.get(codes[1]) or next(by_title, UNNAMED)


def rows_of(text: str, name: str) -> list[list[str]] | None:
    """The file as a table with years down and ages across, line for line; None if it is not one.

    A tuning file has a row for each survey, year and age.
    """
    if not (holds := stated_by(text)):
        return None
    head = text[:3000].split("\n")[:6]
    if holds == SURVEY:
        return [[head[0].strip()], [_MARK + holds], [], *_survey_rows(text, name)]
    years, ages, form = map(_whole_numbers, head[2:5])
    year_names = [str(year) for year in range(years[0], years[1] + 1)]
    age_names = [str(age) for age in range(ages[0], ages[1] + 1)]
    lines = [fields for line in text.split("\n")[5:] if (fields := _fields(line))]
    values = _matrix(lines, form[0], len(year_names), len(age_names), name)
    rows = [[head[0].strip()], [_MARK + holds], [], [], ["year", *age_names]]
    for year, row in zip(year_names, values, strict=True):
        rows.append([year, *row])
    return rows


def _matrix(lines: list[list[str]], form: int, years: int, ages: int, name: str) -> list[list[str]]:
    if form == _ONE_VALUE and lines:
        return [[lines[0][0]] * ages] * years
    if form == _BY_YEAR and len(lines) >= years:
        return [[line[0]] * ages for line in lines[:years]]
    if form == _BY_AGE and lines:
        lines = lines[:1] * years
    values = [cell for line in lines for cell in line]
    if form in (_BY_AGE_AND_YEAR, _BY_AGE):
        if len(lines) == years and all(len(line) >= ages for line in lines):
            return [line[:ages] for line in lines]
        if len(values) == years * ages:
            return [values[start : start + ages] for start in range(0, len(values), ages)]
    raise InputError(
        f"{name} is a Lowestoft file whose heading announces {years} years of {ages} ages (format "
        f"{form}), but it has {len(values)} values on {len(lines)} lines. Check lines 3 to 5."
    )


def _survey_rows(text: str, name: str) -> list[list[str]]:
    """Each survey has its name, years, timing and ages, then a line a year: effort and catches."""
    all_lines = text.split("\n")
    lines = ((n, line) for n, line in enumerate(all_lines[2:], 3) if _fields(line))

    def numbers(count: int, what: str) -> list[float]:
        number, line = next(lines, (len(all_lines), ""))
        try:
            values = [math.nan if f == "NA" else float(f) for f in _fields(line)[:count]]
        except ValueError:
            values = []
        if len(values) < count:
            raise InputError(
                f"{name} is a Lowestoft tuning file, whose line {number} should have {count} "
                f"numbers: {what}. It has {line.strip()[:60]!r}."
            )
        return values

    def span(what: str) -> range:
        first, last = numbers(2, f"the first and last {what}")
        if not 0 <= first <= last <= 2200:
            raise InputError(f"{name} gives {first:g} and {last:g} as the first and last {what}.")
        return range(int(first), int(last) + 1)

    rows, titles = [["survey", "year", "age", "index", "timing"]], []
    for count in range(1, _whole_numbers(all_lines[1])[0] - 99):
        title = " ".join(next(lines, (0, ""))[1].split()) or f"survey {count}"
        titles.append(f"{title} {count}" if title in titles else title)
        years = span(f"year of {title}")
        *_, start, end = numbers(4, f"two codes, then the start and end of {title} in the year")
        ages = span(f"age of {title}")
        for year in years:
            effort, *catches = numbers(
                1 + len(ages), f"the effort and catches of {title} in {year}"
            )
            for age, catch in zip(ages, catches, strict=True):
                index = f"{catch / effort:.12g}" if catch >= 0 and effort > 0 else ""
                rows.append([titles[-1], str(year), str(age), index, f"{(start + end) / 2:.6g}"])
    return rows


def marked(rows: Sequence[Sequence[str]], holds: str) -> list[Sequence[str]]:
    """A table made by `rows_of`, whose contents are known from elsewhere."""
    return [rows[0], [_MARK + holds, *rows[1][1:]], *rows[2:]]


def contents(rows: Sequence[Sequence[str]]) -> str:
    """What a table made by `rows_of` holds; empty for any other table."""
    first = rows[1][0] if len(rows) > 1 and rows[1] else ""
    return first.removeprefix(_MARK) if first.startswith(_MARK) else ""
