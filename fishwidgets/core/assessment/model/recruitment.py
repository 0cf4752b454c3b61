"""When the fish were born: a season that repeats, and each year's departures from it."""

import numpy as np

from ...arrays import Floats, floats
from .samples import Samples

HARMONICS = 4
_HARMONIC_SD = floats([2.0, 2.0, 1.2, 1.2])
_YEAR_CLASS_SD, _SHIFT_SD = 0.45, 0.5
# The modes of older fish have merged, so their birthdays need no detail.
_DETAILED_YEARS = 3
_STEPS_PER_YEAR = 48
_TIMES_OF_YEAR = np.arange(16) / 16


def harmonics(times: Floats) -> Floats:
    """Waves of one and two cycles a year, along a new last axis: one pulse or two."""
    angle = 2 * np.pi * times
    waves = [np.cos(angle), np.sin(angle), np.cos(2 * angle), np.sin(2 * angle)]
    return np.stack(waves, axis=-1) * _HARMONIC_SD


def season(effects: Floats, times: Floats) -> Floats:
    """Recruitment over its yearly mean, at `times` spread evenly over a year."""
    recruits = np.exp(effects[..., :HARMONICS] @ harmonics(times).T)
    return recruits / recruits.mean(axis=-1, keepdims=True)


class Births:
    """Recruitment from `size` effects on its log, each with a standard normal prior.

    The years of sampling share the season, but each sees year classes of its own. A year's F is a
    steady rate, and year classes carried from one year to the next would hide a change in it.
    """

    def __init__(self, samples: Samples, age_edges: Floats, k: float, is_seasonal: bool) -> None:
        self.size = shared = HARMONICS if is_seasonal else 0
        self._years = []
        for period in range(len(samples.years)):
            rows = np.flatnonzero(samples.period == period)
            times = samples.times[rows] if is_seasonal else np.zeros(len(rows))
            year = _BirthsSeenInYear(times, age_edges, k, is_seasonal)
            places = np.append(np.arange(shared), self.size + np.arange(year.size - shared))
            self._years.append((year, slice(rows[0], rows[-1] + 1), places))
            self.size += year.size - shared

    def recruits(self, effects: Floats) -> Floats:
        """Sample x age: the mean recruitment when the fish of that age were born."""
        return np.vstack([year.recruits(effects[places]) for year, _, places in self._years])

    def slopes(self, effects: Floats, catch: Floats) -> Floats:
        """Sample x class x effect: the derivatives of recruits times `catch`, summed over age."""
        slopes = np.zeros((len(catch), catch.shape[2], self.size))
        for year, rows, places in self._years:
            slopes[rows, :, places] = catch[rows].transpose(0, 2, 1) @ year.slopes(effects[places])
        return slopes


class _BirthsSeenInYear:
    def __init__(self, times: Floats, age_edges: Floats, k: float, is_seasonal: bool) -> None:
        start, end = times.min() - age_edges[-1], times.max()
        steps = int(max(_STEPS_PER_YEAR * (end - start), 60))
        edges = np.linspace(start, end, steps + 1)
        births = (edges[:-1] + edges[1:]) / 2
        columns = [_year_classes(births, times.min(), spacing=min(0.5, max(1 / k, 0.15)))]
        self._shifted_years = None
        if is_seasonal:
            years = self._shifted_years = _shifted_years(births, times.min())
            shifts = [years * wave(2 * np.pi * births)[:, None] for wave in (np.cos, np.sin)]
            columns = [harmonics(births), *columns, *shifts]
        self._design = np.hstack(columns)
        self.size = self._design.shape[1]

        place = (times[:, None] - age_edges - start) / (end - start) * steps
        self._step = np.clip(place.astype(int), 0, steps - 1)
        self._part = place - self._step
        self._steps_in_age = -np.diff(place, axis=1)

    def recruits(self, effects: Floats) -> Floats:
        return self._by_age(self._rate(effects)[0][:, None])[..., 0]

    def slopes(self, effects: Floats) -> Floats:
        """Sample x age x effect: the derivatives of `recruits`."""
        rate, season = self._rate(effects)
        design = self._design.copy()
        if (years := self._shifted_years) is not None:
            usual = season @ harmonics(_TIMES_OF_YEAR)
            design[:, :HARMONICS] -= usual
            cosine, sine = (usual[:, :2] / _HARMONIC_SD[:2]).T[..., None]
            design[:, -2 * years.shape[1] :] -= np.hstack([years * cosine, years * sine])
        return self._by_age(rate[:, None] * design)

    def _rate(self, effects: Floats) -> tuple[Floats, Floats]:
        """For each birth date: recruitment, and the shares of its own year's season.

        A season only spreads a year's recruits. If a sharper one also gave more of them, the young
        would seem many for that reason, and mortality too low.
        """
        rate = np.exp(np.clip(self._design @ effects, -20, 20))
        if (years := self._shifted_years) is None:
            return rate, np.empty(0)
        waves = np.tile(effects[:HARMONICS], (len(years), 1))
        waves[:, :2] += years @ effects[-2 * years.shape[1] :].reshape(2, -1).T / _HARMONIC_SD[:2]
        season = np.exp(np.clip(waves @ harmonics(_TIMES_OF_YEAR).T, -20, 20))
        total = season.sum(axis=1)
        return rate * len(_TIMES_OF_YEAR) / total, season / total[:, None]

    def _by_age(self, rate: Floats) -> Floats:
        before = np.cumsum(rate, axis=0) - rate
        born = before[self._step] + self._part[..., None] * rate[self._step]
        return -np.diff(born, axis=1) / self._steps_in_age[..., None]


def _bumps(births: Floats, centres: Floats, spacing: Floats | float) -> Floats:
    return np.exp(-0.5 * ((births[:, None] - centres) / (0.55 * spacing)) ** 2)


def _year_classes(births: Floats, first_sample: float, spacing: float) -> Floats:
    centres, spacings = [births[-1]], [spacing]
    while centres[-1] > births[0]:
        if centres[-1] < first_sample - _DETAILED_YEARS:
            spacing *= 1.35
        centres.append(centres[-1] - spacing)
        spacings.append(spacing)
    # A bump that spans several year classes is their mean, and so varies less.
    sd = _YEAR_CLASS_SD / np.sqrt(np.maximum(spacings, 1))
    return sd * _bumps(births, floats(centres), floats(spacings))


def _shifted_years(births: Floats, first_sample: float) -> Floats:
    """A yearly wave of one year alone moves that year's spawning, or sharpens it."""
    earliest = max(births[0], first_sample - _DETAILED_YEARS)
    return _SHIFT_SD * _bumps(births, np.arange(births[-1], earliest - 0.5, -1.0), 1.0)
