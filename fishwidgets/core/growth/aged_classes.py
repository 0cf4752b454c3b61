"""Measured fish by length class, with the ages of those that were read."""

import re
from dataclasses import dataclass

import numpy as np
import pandas as pd

from .. import glossary as terms
from ..arrays import Floats, floats
from ..errors import InputError
from ..length_frames import MOST_CLASSES, round_width
from ..lengths import CLASS_WIDTH, LengthFrequency, as_length_frequency
from ..tables import as_frame, column, numbers_in, numbers_with_plus, wrong_table

AGE_HEADING = re.compile(r"age[ _]?(\d+)(\+?)")
_LENGTHS = ("length_lower", "length_mid", "length")
_COLUMNS = (
    "length and age, with a row for each fish; or length_lower, count, age_1, age_2 and so on"
)
_OLDEST = 300


@dataclass(frozen=True, eq=False)
class AgedClasses:
    """`aged` has a row for each class of `measured`, and a column for each of the whole `ages`."""

    measured: LengthFrequency
    ages: Floats
    aged: Floats
    oldest_is_open: bool = False
    notes: tuple[str, ...] = ()

    @property
    def age_names(self) -> list[str]:
        names = [f"{age:g}" for age in self.ages]
        return [*names[:-1], f"{names[-1]}+"] if self.oldest_is_open else names

    def to_frame(self) -> pd.DataFrame:
        aged = pd.DataFrame(self.aged, columns=[f"age_{name}" for name in self.age_names])
        return pd.concat([self.measured.to_frame(), aged], axis=1)


def aged_classes(data: object, class_width: float | None = None) -> AgedClasses:
    frame = as_frame(data, "data", _LENGTHS)
    heading = next(name for name in _LENGTHS if name in frame)
    by_age = [match for name in frame if (match := AGE_HEADING.fullmatch(str(name)))]
    if by_age and "count" in frame:
        classes = _from_columns(frame, heading, by_age)
    elif "age" in frame:
        classes = _from_rows(frame, heading, class_width)
    else:
        raise wrong_table(frame, "data", _COLUMNS)
    aged, measured = classes.aged.sum(axis=1), classes.measured.total
    if not aged.any():
        raise InputError("No fish has an age. A key needs some aged fish in each length class.")
    if (over := np.flatnonzero(aged > measured * (1 + 1e-9))).size:
        raise InputError(
            f"Class {classes.measured.class_name(over[0])} has {aged[over[0]]:g} aged fish, but a "
            f"count of {measured[over[0]]:g}. The count is of all fish measured, the aged included."
        )
    return classes


def grouped(lengths: Floats, counts: Floats, width: float) -> tuple[LengthFrequency, np.ndarray]:
    """Classes that start at multiples of `width`, and the class of each length."""
    if np.ptp(lengths) > MOST_CLASSES * width:
        raise InputError(
            f"Classes {width:g} wide up to {lengths.max():g} would number over {MOST_CLASSES}. "
            "Check this length, or use wider classes."
        )
    steps = np.floor(lengths / width + 1e-9).astype(np.int64)
    rows = steps - steps.min()
    return LengthFrequency(round(steps.min() * width, 10), width, np.bincount(rows, counts)), rows


def _stated(frame: pd.DataFrame, heading: str) -> tuple[LengthFrequency, np.ndarray]:
    measured = as_length_frequency(frame[[heading, "count"]])
    lengths, _ = numbers_with_plus(frame[heading], heading)
    return measured, np.round((lengths - lengths.min()) / measured.width).astype(np.int64)


def _age_range(ages: Floats) -> Floats:
    if ages.max() > _OLDEST:
        raise InputError(f"An age of {ages.max():g} cannot be in years. Is it a code for missing?")
    return np.arange(ages.min(), ages.max() + 1)


def _from_columns(frame: pd.DataFrame, heading: str, by_age: list[re.Match[str]]) -> AgedClasses:
    measured, rows = _stated(frame, heading)
    ages = _age_range(floats([int(match[1]) for match in by_age]))
    aged = np.zeros((len(measured.total), len(ages)))
    for match in by_age:
        if match[2] and int(match[1]) < ages[-1]:
            raise InputError(f"{match[0]} is a plus group, but there are older ages.")
        counts = numbers_in(frame[match[0]].fillna(0), match[0])
        aged[:, int(match[1]) - int(ages[0])] += np.bincount(rows, counts, len(aged))
    return AgedClasses(measured, ages, aged, any(match[2] for match in by_age))


def _from_rows(frame: pd.DataFrame, heading: str, width: float | None) -> AgedClasses:
    notes = []
    if (blank := frame[heading].isna()).any():
        notes.append(f"Rows with no length are not used ({blank.sum()}).")
        frame = frame[~blank]
    if "count" not in frame:
        frame = frame.assign(count=1.0)
    counts, age = numbers_in(frame["count"], "count"), column(frame, terms.AGE, gaps=True)
    if heading == "length":
        lengths = column(frame, terms.LENGTH.but(above=0))
        if width is None:
            width = round_width(lengths)
            notes.append(f"The lengths were grouped into classes {width:g} wide.")
        measured, rows = grouped(lengths, counts, CLASS_WIDTH.check(width))
    else:
        measured, rows = _stated(frame, heading)
    read = ~np.isnan(age)
    whole = np.floor(age[read] + 1e-6)
    if (age[read] - whole > 1e-6).any():
        notes.append("Ages were rounded down to whole years.")
    ages = _age_range(whole) if read.any() else np.zeros(1)
    cells = rows[read] * len(ages) + (whole - ages[0]).astype(np.int64)
    aged = floats(np.bincount(cells, counts[read], len(measured.total) * len(ages)))
    return AgedClasses(measured, ages, aged.reshape(-1, len(ages)), notes=tuple(notes))
