"""Counts by length class and sample, from the layouts that a DataFrame may have."""

import datetime
import re
from typing import NamedTuple

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from .arrays import Floats
from .errors import InputError
from .tables import numbers_in, numbers_with_plus, refuse_several_species, wrong_table

MOST_CLASSES = 2000
_MID_MONTH = 15
_COLUMNS = (
    "length_lower or length_mid, with count (and perhaps date) or with a column of counts for each "
    "date; or length, with a row for each fish"
)


class Counted(NamedTuple):
    first_lower: float
    width: float
    counts: Floats
    dates: list[datetime.date]
    plus_group: bool


class _Classes(NamedTuple):
    first_lower: float
    width: float
    of_row: NDArray[np.int64]


def counted(frame: object, name: str) -> Counted:
    if not isinstance(frame, pd.DataFrame):
        raise wrong_table(frame, name, _COLUMNS)
    refuse_several_species(frame, name)
    heading = _first_of(frame, "length_lower", "length_mid", "length")
    count_heading = _first_of(frame, "count", "catch")
    samples = [i for i, label in enumerate(frame.columns) if _names_a_sample(label)]
    # Two samples may share a date, but no other heading may stand twice.
    repeated = any(not _names_a_sample(h) for h in frame.columns[frame.columns.duplicated()])
    if heading is None or repeated or (samples and count_heading):
        raise wrong_table(frame, name, _COLUMNS)
    lengths, plus_group = numbers_with_plus(frame[heading], heading)

    if samples:
        classes = _stated_classes(lengths, heading)
        dates, by_row = _counts_by_column(frame, samples, heading)
    elif count_heading:
        classes = _stated_classes(lengths, heading)
        dates, by_row = _counts_by_date(frame, numbers_in(frame[count_heading], count_heading))
    elif heading == "length" and not plus_group and not _look_like_classes(frame, lengths):
        classes = _grouped(lengths)
        dates, by_row = _counts_by_date(frame, np.ones(len(lengths)))
    else:
        raise wrong_table(frame, name, _COLUMNS)
    counts = np.zeros((classes.of_row.max() + 1, by_row.shape[1]))
    np.add.at(counts, classes.of_row, by_row)
    return Counted(classes.first_lower, classes.width, counts, dates, plus_group)


def round_width(lengths: Floats) -> float:
    """The narrowest round width that gives at most 25 classes and suits the measuring step."""
    thousandths = np.unique(np.round(lengths * 1000).astype(np.int64))
    step = max(int(np.gcd.reduce(np.diff(thousandths))), 1) / 1000 if len(thousandths) > 1 else 1.0
    most = min(25, max(10, len(lengths) // 8))
    rounds = (factor * 10.0**power for power in range(-2, 20) for factor in (1, 2, 5))
    wide_enough = [width for width in rounds if np.ptp(lengths) / width <= most and width >= step]
    fitting = (width for width in wide_enough[:3] if np.isclose(width / step, round(width / step)))
    return next(fitting, step * max(1, int(np.ceil(np.ptp(lengths) / most / step))))


def _first_of(frame: pd.DataFrame, *headings: str) -> str | None:
    return next((heading for heading in headings if heading in frame.columns), None)


def _names_a_sample(label: object) -> bool:
    return _date(label) is not None or re.fullmatch(r"sample \d+", str(label)) is not None


def _date(value: object) -> datetime.date | None:
    """From a date, or from text such as 2020-03-21. A month, 2020-03, stands for its middle."""
    parts = re.fullmatch(r"(\d{4})-(\d\d)(?:-(\d\d)(?:[ T].*)?)?", str(value).strip())
    if parts is None:
        return None
    try:
        return datetime.date(int(parts[1]), int(parts[2]), int(parts[3] or _MID_MONTH))
    except ValueError:
        return None


def _counts_by_column(
    frame: pd.DataFrame, samples: list[int], length_heading: str
) -> tuple[list[datetime.date], Floats]:
    labels = list(frame.columns)
    for i, label in enumerate(labels):
        is_numeric = pd.api.types.is_numeric_dtype(frame.iloc[:, i])
        if is_numeric and i not in samples and label != length_heading:
            raise InputError(
                f"The column {str(label)!r} stands among the samples, but its heading is not a "
                "date such as 2020-03-21. Rename it or drop it."
            )
    dates = [day for i in samples if (day := _date(labels[i]))]
    return dates, np.column_stack([numbers_in(frame.iloc[:, i], labels[i]) for i in samples])


def _counts_by_date(frame: pd.DataFrame, counts: Floats) -> tuple[list[datetime.date], Floats]:
    if "date" not in frame.columns:
        return [], counts[:, None]
    days = []
    for row, cell in enumerate(frame["date"], start=1):
        day = _date(cell)
        if day is None:
            raise InputError(
                f"The column 'date' has {cell} in data row {row}, but must hold dates such as "
                "2020-03-21."
            )
        days.append(day)
    dates = sorted(set(days))
    place = {day: i for i, day in enumerate(dates)}
    by_row = np.zeros((len(counts), len(dates)))
    by_row[np.arange(len(counts)), [place[day] for day in days]] = counts
    return dates, by_row


def _stated_classes(lengths: Floats, heading: str) -> _Classes:
    distinct = np.unique(np.round(lengths, 10))
    if len(distinct) < 2:
        raise InputError("There is only one length class. At least two are needed.")
    gaps, times = np.unique(np.round(np.diff(distinct), 8), return_counts=True)
    width = float(gaps[times.argmax()])
    if np.ptp(lengths) > MOST_CLASSES * width:
        raise InputError(
            f"Classes {width:g} wide up to {lengths.max():g} would number over {MOST_CLASSES}. "
            "Check this length, or use wider classes."
        )
    steps = (lengths - distinct[0]) / width
    uneven = np.abs(steps - np.round(steps)) > 1e-3
    if uneven.any():
        raise InputError(
            f"In the column {heading!r}, {lengths[uneven][0]:g} does not fit classes that are "
            f"{width:g} wide. Classes must have one width."
        )
    first_lower = distinct[0] - width / 2 if heading == "length_mid" else distinct[0]
    return _Classes(round(float(first_lower), 10), width, np.round(steps).astype(np.int64))


def _look_like_classes(frame: pd.DataFrame, lengths: Floats) -> bool:
    """Even steps, each as often, are classes whose counts are under some other heading."""
    distinct, times = np.unique(lengths, return_counts=True)
    if len(distinct) < 3 or not len(frame.columns.difference(["length", "date"], sort=False)):
        return False
    gaps = np.diff(distinct)
    mostly_even = np.isclose(gaps, gaps.min()).mean() > 0.75
    by_sample = ["length", "date"] if "date" in frame.columns else ["length"]
    return bool(mostly_even and (np.ptp(times) == 0 or not frame.duplicated(by_sample).any()))


def _grouped(lengths: Floats) -> _Classes:
    impossible = (lengths == 0) | (lengths > 8 * np.quantile(lengths, 0.9))
    if impossible.any():
        row = int(impossible.argmax())
        raise InputError(
            f"{lengths[row]:g} in data row {row + 1} cannot be a length beside a median of "
            f"{np.median(lengths):g}. Is it in another unit, or a code for missing?"
        )
    width = round_width(lengths)
    position = np.floor(lengths / width + 1e-9).astype(np.int64)
    first = int(position.min())
    return _Classes(round(first * width, 10), width, position - first)
