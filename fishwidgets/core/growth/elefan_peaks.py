"""ELEFAN's restructuring: length frequencies as peaks and troughs."""

import calendar
import datetime
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from ..arrays import Floats, floats, frozen_floats
from ..errors import InputError
from ..lengths import LengthFrequency
from ..terms import Term

WINDOW = Term(
    "window",
    "Window",
    "classes",
    "Number of classes in the moving average; odd. About the width of the youngest mode.",
    at_least=3,
    whole=True,
)
_ROUNDING = 1e-12


@dataclass(frozen=True)
class Peaks:
    """Restructured samples. They compare and hash by content, so work on them can be cached.

    `values`, `number` and `top` have a row per class and a column per sample. `number` counts the
    peaks from 1, and is 0 outside them; `top` is the highest value of the peak that a class is in.
    """

    content: tuple[object, ...] = field(repr=False)
    data: LengthFrequency = field(compare=False)
    values: Floats = field(compare=False)
    number: NDArray[np.int32] = field(compare=False)
    top: Floats = field(compare=False)
    asp: float = field(compare=False)

    @cached_property
    def times(self) -> Floats:
        return floats([decimal_year(day) for day in self.data.dates])

    @cached_property
    def limits(self) -> Floats:
        return self.data.edges


def decimal_year(day: datetime.date) -> float:
    days_in_year = 366 if calendar.isleap(day.year) else 365
    return day.year + (day.timetuple().tm_yday - 1) / days_in_year


def restructure(data: LengthFrequency, window: int = 5) -> Peaks:
    """Score each class of each dated sample against its moving average over `window` classes."""
    window = int(WINDOW.check(window))
    if window % 2 == 0:
        raise InputError(
            f"Window is {window}, but must be odd, so that it has a middle class. Try "
            f"{window - 1} or {window + 1}."
        )
    if not data.dates:
        raise InputError("ELEFAN follows modes through time, so every sample needs a date.")
    classes = int(np.ptp(np.flatnonzero(data.total))) + 1
    if classes < window:
        spanned = "1 length class" if classes == 1 else f"{classes} length classes"
        raise InputError(
            f"The fish span only {spanned}, fewer than the "
            f"window of {window}. Use narrower classes or a smaller window."
        )
    by_sample = np.array([_restructured(counts, window) for counts in data.counts.T])
    positive = by_sample > 0
    if not positive.any():
        raise InputError(
            "No sample has a class that stands above its neighbours, so there are no peaks for a "
            "growth curve to follow. Use narrower classes, or samples with more fish."
        )
    starts = np.diff(positive.astype(int), axis=1, prepend=0) == 1
    number = np.where(positive, np.cumsum(starts).reshape(starts.shape), 0).astype(np.int32)
    tops = np.append(0, np.maximum.reduceat(by_sample.ravel(), np.flatnonzero(starts)))
    content = (data.first_lower, data.width, data.dates, data.counts.tobytes(), window)
    values = frozen_floats(by_sample.T)
    return Peaks(content, data, values, number.T, tops[number.T], float(tops.sum()))


def _restructured(counts: Floats, window: int) -> Floats:
    scores = np.zeros(len(counts))
    occupied = np.flatnonzero(counts)
    if not occupied.size:
        return scores
    kept = slice(occupied[0], occupied[-1] + 1)
    count = counts[kept]

    def window_sum(values: Floats) -> Floats:
        return np.convolve(values, np.ones(window))[window // 2 :][: len(values)]

    quotient = np.divide(count, window_sum(count), out=np.zeros(len(count)), where=count > 0)
    value = quotient / quotient.mean() - 1
    # Rounding must not make a peak of a level stretch.
    value[np.abs(value) < _ROUNDING] = 0
    zeros = window - window_sum(floats(count > 0))
    value = np.where(value > 0, value * 0.5**zeros, value)
    value[-1] = max(value[-1], 0)
    if len(value) > 1 and value[-2] < 0:
        value[-2] /= 2
    if (negative := value < 0).any():
        balance = value[~negative].sum() / -value[negative].sum()
        value[value == -1] = 0
        value[negative] *= balance
    scores[kept] = value
    return scores
