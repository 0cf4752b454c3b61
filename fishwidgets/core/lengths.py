"""Length-frequency data."""

import datetime
from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from .arrays import Floats, floats, frozen_floats
from .errors import InputError
from .length_frames import counted
from .length_frames import round_width as round_width
from .terms import Term

CLASS_WIDTH = Term("class_width", "Class width", "{length}", "Width of a length class.", above=0)
FIRST_LOWER = Term("first_lower", "The lowest class limit", "{length}", at_least=0)


@lru_cache(maxsize=32)
def _grid(first: float, width: float, count: int, shift: float) -> Floats:
    return np.round(first + width * (floats(range(count)) + shift), 10)


@dataclass(frozen=True, init=False, eq=False)
class LengthFrequency:
    """Counts in adjacent length classes of one width, for one sample or several.

    `counts` has a row per class, from the one that starts at `first_lower`, and a column per
    sample. `dates` is empty, or has a date per sample. With `plus_group`, the last class also
    holds all longer fish.
    """

    first_lower: float
    width: float
    counts: Floats
    dates: tuple[datetime.date, ...]
    plus_group: bool

    def __init__(
        self,
        first_lower: float,
        width: float,
        counts: ArrayLike,
        dates: Sequence[datetime.date | str] = (),
        plus_group: bool = False,
    ) -> None:
        table = frozen_floats(counts)
        table = table[:, None] if table.ndim == 1 else table
        if table.ndim != 2 or not table.size:
            raise InputError("counts needs a row for each length class and a column per sample.")
        if len(dates) not in (0, table.shape[1]):
            raise InputError(f"There are {table.shape[1]} samples but {len(dates)} dates.")
        days = [datetime.date.fromisoformat(day) if isinstance(day, str) else day for day in dates]
        vars(self).update(
            first_lower=FIRST_LOWER.check(first_lower),
            width=CLASS_WIDTH.check(width),
            counts=table,
            dates=tuple(days),
            plus_group=plus_group,
        )
        invalid = ~(np.isfinite(table) & (table >= 0))
        if invalid.any():
            row, column = np.argwhere(invalid)[0]
            raise InputError(
                f"The count in class {self.class_name(row)} is {table[row, column]:g}, but must "
                "be zero or more."
            )
        if not table.any():
            raise InputError("Every count is zero, so there are no fish to analyse.")

    @classmethod
    def from_frame(cls, frame: pd.DataFrame) -> "LengthFrequency":
        """From a table of one species, in one of three layouts:

        - `length_lower` or `length_mid` (or `length`, as lower limits), with `count` (or `catch`)
          and optionally `date`. Rows of one class and date are added.
        - The same lengths with a column of counts for each sample, headed by its date or by
          "sample 1", "sample 2" and so on, as `to_frame` gives.
        - `length` and optionally `date`, with a row for each fish. They are grouped by
          `round_width`.

        A class with no row is empty, and a last class such as "84+" is a plus group. Dates as text
        are written 2020-03-21, or 2020-03 for the middle of the month.
        """
        return cls(*counted(frame, "data"))

    @property
    def lower(self) -> Floats:
        return _grid(self.first_lower, self.width, len(self.counts), 0).copy()

    @property
    def upper(self) -> Floats:
        return _grid(self.first_lower, self.width, len(self.counts), 1).copy()

    @property
    def mid(self) -> Floats:
        return _grid(self.first_lower, self.width, len(self.counts), 0.5).copy()

    @property
    def edges(self) -> Floats:
        """Every class limit: one more than there are classes."""
        return _grid(self.first_lower, self.width, len(self.counts) + 1, 0).copy()

    @property
    def longest(self) -> float:
        """The upper limit of the last class with fish."""
        return float(self.upper[self.total > 0][-1])

    @property
    def total(self) -> Floats:
        """Counts by class, added over the samples."""
        return self.counts.sum(axis=1)

    @property
    def sample_names(self) -> list[str]:
        if self.dates:
            return [day.isoformat() for day in self.dates]
        samples = self.counts.shape[1]
        return ["count"] if samples == 1 else [f"sample {i + 1}" for i in range(samples)]

    def class_name(self, index: int | np.integer) -> str:
        if self.plus_group and index == len(self.counts) - 1:
            return f"{self.lower[index]:g}+"
        return f"{self.lower[index]:g}–{self.upper[index]:g}"

    def with_counts(self, counts: ArrayLike) -> "LengthFrequency":
        """The same classes with other counts; the dates stay if the samples are as many."""
        same_samples = np.shape(counts) == self.counts.shape
        dates = self.dates if same_samples else ()
        return LengthFrequency(self.first_lower, self.width, counts, dates, self.plus_group)

    def regrouped(self, width: float) -> "LengthFrequency":
        """Wider classes, from the same lowest limit. `width` is a multiple of the present one."""
        factor = round(CLASS_WIDTH.check(width) / self.width)
        if factor < 1 or not np.isclose(factor * self.width, width):
            raise InputError(
                f"Classes {self.width:g} wide cannot be regrouped to {width:g}. Use a whole "
                f"multiple, such as {2 * self.width:g}."
            )
        starts = np.arange(0, len(self.counts), min(factor, len(self.counts)))
        counts = np.add.reduceat(self.counts, starts, axis=0)
        return LengthFrequency(self.first_lower, width, counts, self.dates, self.plus_group)

    def to_frame(self) -> pd.DataFrame:
        frame = pd.DataFrame(self.counts, columns=self.sample_names)
        limits: list[float | str] = list(self.lower)
        if self.plus_group:
            limits[-1] = self.class_name(len(limits) - 1)
        frame.insert(0, "length_lower", pd.Series(limits))
        return frame


def as_length_frequency(table: object, name: str = "data") -> LengthFrequency:
    """The argument `name`, which may be a DataFrame as for `LengthFrequency.from_frame`."""
    if isinstance(table, LengthFrequency):
        return table
    return LengthFrequency(*counted(table, name))
