"""What the text of one cell can mean."""

import datetime
import math
import re
import unicodedata
from functools import lru_cache
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

BLANKS = frozenset({"", "-", "--", "–", "—", "_", "."})
MISSING = frozenset({"na", "n/a", "n.a.", "nan", "null", "none", "nd", "n.d.", "?", "..", "..."})
# What stands for a workbook's cell that has no value to read.
ERROR, NO_VALUE = "#ERROR", "#FORMULA WITH NO VALUE"

_UNIT = re.compile(r"(?<=\d) ?(mm|cm|kg|g|t|%)$", re.IGNORECASE)
_POINT = re.compile(r"[+-]?(\d+\.?\d*|\.\d+|[1-9]\d{0,2}(,\d{3})+(\.\d*)?)(e[+-]?\d+)?", re.I)
_COMMA = re.compile(r"[+-]?(\d+(,\d+)?|,\d+|[1-9]\d{0,2}(\.\d{3})+(,\d+)?)(e[+-]?\d+)?", re.I)
_PLAIN_DECIMAL = re.compile(r"-?[0-9]{1,20}\.[0-9]{1,20}")
_LAKH = re.compile(r"[1-9]\d?(,\d\d)+,\d{3}(\.\d+)?")
_SPACED = re.compile(r"[+-]?[1-9]\d{0,2}([ '’]\d{3})+([.,]\d+)?")
_DECIMAL = r"\d+(?:[.,]\d+)?"
_RANGE = re.compile(
    rf"[\[(]?({_DECIMAL}) ?(?:-|–|—|to|- ?<|, ) ?({_DECIMAL})[\])]? ?(?:mm|cm)?", re.I
)
_PLUS = re.compile(rf"({_DECIMAL}) ?(?:\+|plus|and (?:over|older|up))|(?:>=?|≥|\+) ?({_DECIMAL})")
_LOOKS_GROUPED = re.compile(r"-?[1-9]\d{0,2}\.\d{3}")


class Number(NamedTuple):
    """A cell's value if the decimal mark is a point, and if it is a comma; None if it cannot be."""

    with_point: float | None
    with_comma: float | None
    unit: str = ""


@lru_cache(maxsize=1 << 14)
def parse_number(text: str) -> Number | None:
    if text.isascii() and text.isdigit() and len(text) < 300:
        return Number(float(text), float(text))
    if _PLAIN_DECIMAL.fullmatch(text):
        grouped = _LOOKS_GROUPED.fullmatch(text)
        return Number(float(text), float(text.replace(".", "")) if grouped else None)
    plain = unicodedata.normalize("NFKC", text).replace("−", "-").lstrip("'").strip()
    unit = ""
    if suffix := _UNIT.search(plain):
        plain, unit = plain[: suffix.start()], suffix[1].lower()
    if _SPACED.fullmatch(plain):
        value = float(re.sub("[ '’]", "", plain).replace(",", "."))
        return Number(None if "," in plain else value, None if "." in plain else value, unit)
    point = comma = None
    if _POINT.fullmatch(plain) or _LAKH.fullmatch(plain):
        point = float(plain.replace(",", ""))
    if _COMMA.fullmatch(plain):
        comma = float(plain.replace(".", "").replace(",", "."))
    known = [value for value in (point, comma) if value is not None]
    return Number(point, comma, unit) if known and all(map(math.isfinite, known)) else None


def is_absent(text: str) -> bool:
    return text in BLANKS or text.lower() in MISSING


def rough_value(text: str) -> float | None:
    """A number good enough to judge a column's shape by, before its decimal mark is decided."""
    number = parse_number(text)
    if number is None:
        return None
    return number.with_comma if number.with_point is None else number.with_point


def parse_range(text: str) -> tuple[float, float] | None:
    """The limits of a class written "12-14" or "12.0–13.9"."""
    found = _RANGE.fullmatch(text)
    if not found:
        return None
    low, high = (float(limit.replace(",", ".")) for limit in found.groups())
    return (low, high) if low <= high else None


def parse_plus(text: str) -> float | None:
    """The start of an open class written "7+" or ">=7"."""
    found = _PLUS.fullmatch(text.lower())
    return float((found[1] or found[2]).replace(",", ".")) if found else None


def parse_class(text: str) -> float | None:
    """Where a class starts, from "12", "12-14", "26+", "12 cm" or a heading such as "L12"."""
    bare = re.sub(r"^(length|len|[tfs]?l|x)[ _.]?(?=\d)", "", text, flags=re.IGNORECASE)
    if (value := rough_value(bare)) is not None:
        return value
    return limits[0] if (limits := parse_range(bare)) else parse_plus(bare)


@lru_cache(maxsize=4096)
def parse_label(text: str) -> tuple[float, bool] | None:
    """An age or year from "3", "Age 3", "X1968" or "1968/69", and whether it is a plus group."""
    bare = re.sub(r"^(age|year|yr|[axy])[ _.-]*|\s*(years?|yrs?)$", "", text.lower())
    if (start := parse_plus(bare)) is not None:
        return start, True
    if season := re.fullmatch(r"(\d{4})[/–-](\d\d|\d{4})", bare):
        follows = int(season[2]) % 100 == (int(season[1]) + 1) % 100
        return (float(season[1]), False) if follows else None
    return (
        (float(bare.replace(",", ".")), False)
        if re.fullmatch(rf"{_DECIMAL}(e[+-]?0?\d)?", bare)
        else None
    )


def cell_text(value: Any) -> str:
    """The text for a typed value from a workbook or DataFrame, written so it reads back exactly."""
    if isinstance(value, str):
        return value.strip()
    if isinstance(value, float | np.floating):
        if math.isnan(value):
            return ""
        if float(value).is_integer() and abs(float(value)) < 1e16:
            return str(int(value))
        text = str(value)
        # A further zero keeps 1.823 from being taken for one thousand eight hundred.
        return text + "0" if _LOOKS_GROUPED.fullmatch(text) else text
    if value is None or value is pd.NaT or value is pd.NA:
        return ""
    if isinstance(value, datetime.datetime):
        return value.date().isoformat()
    return str(value).strip()


def column_letter(index: int) -> str:
    return (column_letter(index // 26 - 1) if index >= 26 else "") + chr(ord("A") + index % 26)
