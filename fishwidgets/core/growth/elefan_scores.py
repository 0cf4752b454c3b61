"""Scoring growth curves against restructured samples, many curves at a time.

Seasonal growth is steady growth on a clock that runs fast in summer, so dates and anchors are put
on that clock and nothing else changes. For one L∞ and K the score is a step function of the
anchor: it changes only when a cohort crosses a class limit, or is born or dies, on the date of a
sample. Adding up those steps scores every anchor at once, whatever the number of cohorts.
"""

from typing import NamedTuple

import numpy as np
import scipy
from numpy.typing import ArrayLike, NDArray

from ..arrays import Floats, floats
from ..progress import report_progress
from ..von_bertalanffy import age_at_length, length_at_age, seasonal_advance
from .elefan_peaks import Peaks

# Curves x classes x samples worked on at once. It bounds memory, and suits the processor's cache.
_BATCH = 12_000
# In years. Steps closer than this are one step, split by rounding.
_NARROWEST = 1e-7


class Curve(NamedTuple):
    """Cohorts have length 0 at `t_anchor` of each year. `max_age` None means ceil(ln 20 / K)."""

    linf: float
    k: float
    t_anchor: float
    amplitude: float = 0.0
    summer_point: float = 0.0
    max_age: int | None = None

    @property
    def lifespan(self) -> int:
        return int(_lifespan(floats(self.k), self.max_age))

    def clock(self, time: ArrayLike) -> Floats:
        return _clock(time, self.amplitude, self.summer_point)

    def length(self, time: ArrayLike, year_of_birth: ArrayLike) -> Floats:
        """Length of a cohort at a time in years; NaN before its birth and after its death."""
        born = floats(year_of_birth) + self.t_anchor
        age = floats(time) - born
        length = length_at_age(self.clock(time) - self.clock(born), self.linf, self.k)
        return np.where((age >= 0) & (age < self.lifespan), length, np.nan)

    def anchored_at(self, reading: float) -> "Curve":
        """This curve with its cohorts born when the seasonal clock shows `reading`."""
        time = scipy.optimize.brentq(
            lambda t: float(self.clock(t)) - reading, reading - 1, reading + 1
        )
        return self._replace(t_anchor=float(time % 1))

    def through(self, time: float, length: float) -> "Curve":
        """This curve, shifted in time to pass through a length below L∞."""
        age = age_at_length(length, self.linf, self.k)
        return self.anchored_at(float(self.clock(time % 1) - age % 1))


class BestAnchors(NamedTuple):
    """For each curve, the highest ESP, and the stretch of the seasonal clock that gives it."""

    esp: Floats
    middle: Floats
    width: Floats


def goodness(esp: ArrayLike, asp: float) -> Floats:
    """Rn, from the explained and available sums of peaks."""
    return 10 ** (floats(esp) / asp) / 10


def explained_sum(peaks: Peaks, curve: Curve) -> float:
    """ESP of one curve."""
    linf, k = floats([[curve.linf]]), floats([[curve.k]])
    ages = _ages_at_limits(peaks, linf, k, _lifespan(k, curve.max_age))
    # Rounded, so that a sample taken on the anchor itself always finds the new cohort born.
    youngest = (curve.clock(peaks.times % 1) - curve.clock(curve.t_anchor)).round(10) % 1
    return float(_sum_of_hits(peaks, ages, youngest[None])[0])


def best_anchors(
    peaks: Peaks,
    linf: ArrayLike,
    k: ArrayLike,
    amplitude: ArrayLike = 0.0,
    summer_point: ArrayLike = 0.0,
    *,
    max_age: int | None = None,
    anchors: int | None = None,
) -> BestAnchors:
    """The best anchor of each curve: among all, or among `anchors` evenly spaced on the clock."""
    parameters = np.broadcast_arrays(*map(floats, (linf, k, amplitude, summer_point)))
    curves = np.reshape(parameters, (4, -1, 1))
    count, size = curves.shape[1], max(1, _BATCH // peaks.values.size)
    found = np.empty((3, count))
    for start in range(0, count, size):
        report_progress(start / count)
        batch = slice(start, start + size)
        found[:, batch] = _best_of_batch(peaks, curves[:, batch], max_age, anchors)
    return BestAnchors(*found.reshape(3, *parameters[0].shape))


def with_best_anchor(peaks: Peaks, curve: Curve) -> Curve:
    """The anchor is given to the fewest decimals, from two, that keep the score."""
    best = best_anchors(
        peaks, curve.linf, curve.k, curve.amplitude, curve.summer_point, max_age=curve.max_age
    )
    exact = curve.anchored_at(float(best.middle))
    for decimals in range(2, 8):
        rounded = exact._replace(t_anchor=round(exact.t_anchor, decimals) % 1)
        shift = (curve.clock(rounded.t_anchor) - best.middle + 0.5) % 1 - 0.5
        if abs(shift) < best.width / 2 - _NARROWEST:
            return rounded
    return exact


def _clock(time: ArrayLike, amplitude: ArrayLike, summer_point: ArrayLike) -> Floats:
    since_summer = floats(time) - floats(summer_point)
    return floats(time) + floats(amplitude) * seasonal_advance(since_summer, 1, 0)


def _lifespan(k: Floats, max_age: int | None) -> Floats:
    return np.ceil(np.log(20) / k) if max_age is None else np.full_like(k, max_age)


def _ages_at_limits(peaks: Peaks, linf: Floats, k: Floats, lifespan: Floats) -> Floats:
    """Curve x class limit. A limit that is never reached has the age at death."""
    with np.errstate(divide="ignore", invalid="ignore"):
        return np.fmin(age_at_length(peaks.limits / linf, 1, 1) / k, lifespan)


def _sum_of_hits(peaks: Peaks, ages: Floats, youngest: Floats) -> Floats:
    """ESP of each curve, given the age of its youngest cohort in each sample."""
    cohorts_below = np.ceil(ages[:, None, :] - youngest[:, :, None])
    hits = np.diff(cohorts_below).reshape(len(ages), -1)
    values, number = peaks.values.T.ravel(), peaks.number.T.ravel()
    inside = np.flatnonzero(number)
    starts = np.flatnonzero(np.diff(number[inside], prepend=0))
    on_peaks = hits[:, inside]
    times_hit = np.add.reduceat(on_peaks, starts, axis=1)
    once = np.add.reduceat(on_peaks * values[inside], starts, axis=1)
    tops = peaks.top.T.ravel()[inside[starts]]
    return hits @ np.minimum(values, 0) + np.where(times_hit > 1, tops, once).sum(axis=1)


def _crossing_gains(
    peaks: Peaks, linf: Floats, k: Floats, ages: Floats, lifespan: Floats
) -> Floats:
    """Curve x class limit x sample: the change in ESP as a cohort grows past that limit.

    What a cohort adds to a peak depends on whether none, one or more of the others are on it, so
    the two cohorts on either side of it settle that.
    """
    values, number, top = (_padded(table) for table in (peaks.values, peaks.number, peaks.top))
    last = len(values) - 1

    def class_of_cohort(years_older: int) -> NDArray[np.intp]:
        length = linf - (linf - peaks.limits) * np.exp(-k * years_older)
        row = np.clip((length - peaks.limits[0]) / peaks.data.width + 1, 0, last)
        is_alive = ages + years_older < lifespan
        return np.where(is_alive, row.astype(np.intp), 0)

    rows = [class_of_cohort(years) for years in (-1, 1, -2, 2)]
    others = [number.take(row, axis=0) for row in rows]
    younger_value, older_value = (values.take(row, axis=0) for row in rows[:2])
    own = np.where(number > 0, number, -1)

    def added(classes: slice) -> Floats:
        younger, older, second_younger, second_older = (peak == own[classes] for peak in others)
        alone = ~(younger | older)
        paired = (younger ^ older) & ~(second_younger | second_older)
        partner = np.where(younger, younger_value, older_value)
        return alone * values[classes] + paired * (top[classes] - partner)

    return (added(np.s_[1:]) - added(np.s_[:-1])) * (ages < lifespan)[:, :, None]


def _padded(table: np.ndarray) -> np.ndarray:
    """With a row of zeros for lengths below the classes, and one for those above."""
    padded = np.zeros((len(table) + 2, table.shape[1]), table.dtype)
    padded[1:-1] = table
    return padded


def _best_of_batch(
    peaks: Peaks, curves: Floats, max_age: int | None, anchors: int | None
) -> tuple[Floats, Floats, Floats]:
    linf, k, amplitude, summer_point = curves
    each, lifespan = np.arange(len(k)), _lifespan(k, max_age)
    ages = _ages_at_limits(peaks, linf, k, lifespan)
    dates = _clock(peaks.times % 1, amplitude, summer_point)

    # A later anchor makes cohorts younger, and so undoes a crossing. Birth and death fall on the
    # anchor itself, and their step is whatever brings the score back after a whole year.
    gains = _crossing_gains(peaks, linf, k, ages, lifespan)
    steps = np.concatenate([-gains, gains.sum(axis=1, keepdims=True)], axis=1)
    places = dates[:, None, :] - np.append(ages, np.zeros_like(k), axis=1)[:, :, None]
    places = (places - np.floor(places)).reshape(len(k), -1)
    order = places.argsort(axis=1) + each[:, None] * places.shape[1]
    starts, score = places.take(order), steps.take(order).cumsum(axis=1)
    ends = np.append(starts[:, 1:], starts[:, :1] + 1, axis=1)
    widths = ends - starts

    allowed = widths > _NARROWEST
    if anchors is not None:
        allowed &= np.floor(ends * anchors) > np.floor(starts * anchors)
    # Of stretches that score alike, the widest wins.
    best = np.where(allowed, score + 1e-9 * widths, -np.inf).argmax(axis=1)
    middle = (starts[each, best] + ends[each, best]) / 2
    return _sum_of_hits(peaks, ages, (dates - middle[:, None]) % 1), middle % 1, widths[each, best]
