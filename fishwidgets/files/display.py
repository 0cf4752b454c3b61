"""A value as JSON takes it, and as a person reads it."""

import math
import re
from typing import Any

import numpy as np
import pandas as pd

# XML allows none of these, and UTF-8 not the surrogates, which a file's name can hold.
_UNWRITABLE = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")


def exportable(text: str) -> str:
    """Without the characters that would spoil a workbook, an SVG figure or a report."""
    return _UNWRITABLE.sub("", text)


def plain(value: Any) -> Any:
    """A value that JSON can hold; a missing number becomes null."""
    if isinstance(value, list | tuple):
        return [plain(item) for item in value]
    if isinstance(value, np.generic):
        value = value.item()
    if isinstance(value, float):
        return value if math.isfinite(value) else None
    if value is None or value is pd.NA or value is pd.NaT:
        return None
    if isinstance(value, pd.Timestamp):
        return value.date().isoformat()
    return value if isinstance(value, str | int) else str(value)


def readable(value: Any, digits: int = 3) -> str:
    """For people: `digits` significant figures, but no whole digit is rounded away."""
    value = plain(value)
    if isinstance(value, list):
        return ", ".join(readable(item, digits) for item in value)
    if isinstance(value, bool):
        return "yes" if value else "no"
    if value is None or isinstance(value, str):
        return value or ""
    size = abs(value)
    if size >= 1e12 or 0 < size < 1e-4:
        return f"{value:.{digits - 1}e}"
    if size >= 10_000:
        return f"{value:,.0f}".replace(",", "\N{NARROW NO-BREAK SPACE}")
    if float(value).is_integer():
        return str(int(value))
    decimals = max(digits - 1 - math.floor(math.log10(size)), int(size >= 1000 and digits > 3))
    text = f"{value:.{decimals}f}"
    return text.rstrip("0").rstrip(".") if "." in text and float(text) == value else text
