"""The counts as the model sees them: fish measured, in at most some dozens of classes."""

import math
from dataclasses import dataclass
from datetime import date
from functools import lru_cache

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ...arrays import Floats, floats
from ...doubt import Caution
from ...errors import InputError
from ...growth.elefan_peaks import decimal_year
from ...lengths import LengthFrequency
from ...raised_counts import raising_factor

_MOST_CLASSES, _FEWEST_CLASSES, _FEWEST_FISH = 36, 5, 30
_MOST_DATES = 30
# Fish of one landing are alike, so beyond this many a sample tells no more.
_MOST_FISH_IN_SAMPLE = 600
_FISH_IF_UNKNOWN = 100
_EMPTY_BELOW, _EMPTY_ABOVE = 2, 3
_STRAY_OVER_LONGEST = 1.6
_YEARS_OF_ONE_F = 1.25


@dataclass(frozen=True, eq=False)
class Samples:
    """`counts` is sample x class, and the last class holds all longer fish.

    `times` are decimal years, all 0 without dates. `period` says which of `years` a sample is in.
    `weight` has a row for each sample: what one of its fish counts for, under 1 if it is large.
    """

    counts: Floats
    weight: Floats
    edges: Floats
    times: Floats
    period: NDArray[np.intp]
    years: tuple[int, ...]
    is_dated: bool
    fish: float
    warnings: tuple[str, ...]
    notes: tuple[str, ...]

    def __hash__(self) -> int:
        return hash(self._content)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Samples) and self._content == other._content

    @property
    def _content(self) -> tuple[bytes, ...]:
        return tuple(part.tobytes() for part in (self.counts, self.weight, self.edges, self.times))

    @property
    def mid(self) -> Floats:
        return (self.edges[:-1] + self.edges[1:]) / 2

    @property
    def width(self) -> float:
        return float(self.edges[1] - self.edges[0])

    @property
    def gap(self) -> float:
        """The usual time between samples, in years."""
        return float(np.median(np.diff(self.times))) if len(self.times) > 1 else 0.0

    def percentile(self, percent: float) -> float:
        return _percentile(self.counts.sum(axis=0), self.edges, percent)


def prepared(data: LengthFrequency) -> Samples:
    counts, warnings, notes = _fish_measured(data.counts.T)

    is_stray = data.lower > _STRAY_OVER_LONGEST * _percentile(counts.sum(axis=0), data.edges, 99)
    if strays := counts[:, is_stray].sum():
        text = (
            f"{strays:g} fish longer than {data.lower[is_stray][0]:g} are far beyond all others, "
            "and were left out. Check them for a slip or another species."
        )
        warnings.append(Caution("stray_lengths", text))
        counts[:, is_stray] = 0
    measured = by_month(data.with_counts(counts.T))
    if len(measured.dates) < len(data.dates):
        notes.append("The samples of each month were added together.")
    days = [decimal_year(day) for day in measured.dates] or [0.0] * len(counts)
    counts, times = _added(measured.counts.T, days, days)
    counts, edges, regrouping = _classes(counts, data)
    fish = float(counts.sum())
    if fish < _FEWEST_FISH:
        raise InputError(f"There are {fish:g} fish, but the model needs at least {_FEWEST_FISH}.")
    weight = np.minimum(1, _MOST_FISH_IN_SAMPLE / counts.sum(axis=1, keepdims=True))

    is_yearly = len(times) > 1 and np.diff(times).min() > 0.9
    by_year = is_yearly or np.ptp(times) > _YEARS_OF_ONE_F
    year = np.floor(times if by_year else np.full(len(times), times[-1])).astype(int)
    years, period = np.unique(year, return_inverse=True)
    return Samples(
        counts * weight,
        weight,
        edges,
        times,
        period,
        tuple(years.tolist()),
        bool(data.dates),
        fish,
        tuple(warnings),
        (*notes, *regrouping),
    )


def _percentile(total: Floats, edges: Floats, percent: float) -> float:
    shares = np.cumsum(np.append(0, total)) / total.sum()
    return float(np.interp(percent / 100, shares, edges))


def _fish_measured(counts: Floats) -> tuple[Floats, list[str], list[str]]:
    measured, factors = counts.copy(), set()
    for sample in measured:
        if sample.any():
            factor = raising_factor(sample)
            factors.add(factor)
            sample /= factor or sample.sum() / _FISH_IF_UNKNOWN
    if None in factors:
        text = (
            f"The counts are not whole fish, so such a sample is taken as {_FISH_IF_UNKNOWN} fish. "
            "Give the numbers measured for limits that can be trusted."
        )
        return measured, [Caution("counts_not_whole", text)], []
    raised = "The counts look raised, so the limits are those of the fish measured."
    return measured, [], [] if factors == {1.0} else [raised]


@lru_cache(maxsize=2)
def by_month(data: LengthFrequency) -> LengthFrequency:
    """Many dates have few fish each, so those of a month are added, at their mean date."""
    if len(set(data.dates)) <= _MOST_DATES:
        return data
    months = [12 * day.year + day.month for day in data.dates]
    counts, days = _added(data.counts.T, months, [day.toordinal() for day in data.dates])
    dates = [date.fromordinal(round(day)) for day in days]
    return LengthFrequency(data.first_lower, data.width, counts.T, dates, data.plus_group)


def _added(counts: Floats, groups: ArrayLike, times: ArrayLike) -> tuple[Floats, Floats]:
    """The counts of each group that has fish, in order, and the mean time of its fish."""
    fish, keys = counts.sum(axis=1), floats(groups)
    member = floats(keys == np.unique(keys[fish > 0])[:, None])
    return member @ counts, member @ (fish * floats(times)) / (member @ fish)


def _classes(counts: Floats, data: LengthFrequency) -> tuple[Floats, Floats, list[str]]:
    filled = np.flatnonzero(counts.any(axis=0))
    if len(filled) < _FEWEST_CLASSES:
        raise InputError(
            f"Only {len(filled)} length classes have fish, but the model needs at least "
            f"{_FEWEST_CLASSES}. Use narrower classes."
        )
    first, end = filled[0], filled[-1] + 1
    factor = math.ceil((end - first) / _MOST_CLASSES)
    counts = np.add.reduceat(counts[:, first:end], np.arange(0, end - first, factor), axis=1)
    width, lowest = factor * data.width, data.lower[first]
    # That no fish are smaller or larger is evidence too.
    below = min(_EMPTY_BELOW, int(lowest / width))
    above = 0 if data.plus_group and end == len(data.lower) else _EMPTY_ABOVE
    counts = np.pad(counts, ((0, 0), (below, above)))
    edges = np.round(lowest + width * (floats(range(counts.shape[1] + 1)) - below), 10)
    return counts, edges, [f"The classes were widened to {width:g}."] if factor > 1 else []
