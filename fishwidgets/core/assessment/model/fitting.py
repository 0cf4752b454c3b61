"""Finding the peaks of the likelihood, of which K may have several.

The search knows the data alone and is remembered. Every fit with the user's priors starts from its
peaks, so it is quick, and does not depend on the fits before it.
"""

from dataclasses import dataclass
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from ...arrays import Floats, floats
from ...progress import report_progress
from .population import LINF, M_OVER_K, Z_OVER_K, K, Population
from .priors import Knowledge, Penalty
from .recruitment import HARMONICS, harmonics
from .samples import Samples
from .scatter import Noise, Scatter

_TRIAL_K = np.geomspace(0.07, 13, 44)
_NOMINAL_K = 0.4
_PEAKS = 4
_LONGEST_STEP = 0.5
_SAME_K = 0.08
_FASTEST_K, _VAGUEST_K = 20, 0.6
# A peak whose log evidence is this far below the best has no weight to speak of.
_HOPELESS = 9.0
_DOME_ODDS, _MOST_DOME_WEIGHT = 0.2, 0.3


@dataclass(frozen=True)
class Peak:
    """`cost` is minus twice the log posterior, and `information` the curvature that the data give.

    `covariance` includes the doubt of held values, and `pull` is where the parameters would move
    if those were let go. `evidence` is the log of the volume under the peak.
    """

    population: Population
    penalty: Penalty
    logs: Floats
    expected: Floats
    cost: float
    information: Floats
    covariance: Floats
    pull: Floats
    evidence: float

    @property
    def k(self) -> float:
        return float(np.exp(self.logs[K]))


class Search(NamedTuple):
    """`steady` is the fit with no season. `seasons` has a first guess for each trial K."""

    scatter: Scatter
    noise: Noise
    steady: Peak
    peaks: tuple[Peak, ...]
    seasons: Floats


class Fit(NamedTuple):
    """`peaks` has the likeliest first. `domed` is the first again, if the gear loses large fish."""

    peaks: tuple[Peak, ...]
    weights: Floats
    noise: Noise
    residuals: Floats
    domed: Peak

    @property
    def dome_gain(self) -> float:
        return self.peaks[0].cost - self.domed.cost

    @property
    def dome_weight(self) -> float:
        """The share of the answer that rests on a dome: none unless the lengths favour one. It is
        capped, so that it widens the limits and leaves the estimates to the fit that is drawn."""
        odds = _DOME_ODDS * np.expm1(np.clip(self.dome_gain, 0, 20) / 2)
        return float(min(odds / (1 + odds), _MOST_DOME_WEIGHT))

    @property
    def seasonal_weight(self) -> float:
        return float(self.weights @ [peak.population.is_seasonal for peak in self.peaks])


class _Climber:
    """Levenberg and Marquardt's method. With some 40 parameters, a general optimiser needs
    hundreds of evaluations where this needs ten, and cannot drop a poor start after a few."""

    def __init__(self, scatter: Scatter, noise: Noise, known: Knowledge) -> None:
        self._scatter, self._whitener, self._known = scatter, scatter.whitener(noise), known
        self._usual = scatter.usual_over_mean(noise)

    def climb(self, population: Population, logs: Floats, steps: int, enough: float = 0.02) -> Peak:
        penalty = Penalty(population, self._known)
        rows = penalty.rows / penalty.sd_in_fit[:, None]
        stiffness = rows.T @ rows
        damping, is_done = 0.3, False
        for step in range(steps + 1):
            expected, slopes = population.slopes(logs, self._usual)
            slopes = self._whitener @ (slopes * self._scatter.root_slope(expected)[..., None])
            slopes = slopes.reshape(-1, population.size)
            information, residuals = slopes.T @ slopes, self._residuals(expected)
            misses = penalty.misses(logs) / penalty.sd_in_fit
            cost = float(residuals @ residuals + misses @ misses)
            downhill = slopes.T @ residuals - rows.T @ misses
            curvature = information + stiffness
            if is_done or step == steps or downhill @ np.linalg.solve(curvature, downhill) < enough:
                break
            for _ in range(8):
                move = np.linalg.solve(curvature + damping * np.eye(len(logs)), downhill)
                move /= max(1, np.abs(move[: population.first_effect]).max() / _LONGEST_STEP)
                gain = cost - self._cost(population, penalty, logs + move)
                if gain > 0:
                    logs, damping, is_done = logs + move, damping / 3, gain < enough
                    break
                damping = 6 * damping + 1
            else:
                break

        rows = penalty.rows / penalty.sd[:, None]
        covariance = floats(np.linalg.inv(information + rows.T @ rows))
        pull = covariance @ (slopes.T @ residuals - rows.T @ (penalty.misses(logs) / penalty.sd))
        evidence = -(cost + np.linalg.slogdet(curvature)[1]) / 2
        return Peak(
            population, penalty, logs, expected, cost, information, covariance, pull, evidence
        )

    def _residuals(self, expected: Floats) -> Floats:
        return (self._whitener @ self._scatter.residuals(expected)[..., None]).ravel()

    def _cost(self, population: Population, penalty: Penalty, logs: Floats) -> float:
        residuals = self._residuals(population.expected(logs, self._usual))
        return float(
            residuals @ residuals + np.sum((penalty.misses(logs) / penalty.sd_in_fit) ** 2)
        )


@lru_cache(maxsize=4)
def search(samples: Samples) -> Search:
    scatter, known = Scatter(samples), Knowledge()
    climber = _Climber(scatter, Noise(), known)
    population = Population(samples, _NOMINAL_K, is_seasonal=False)
    penalty = Penalty(population, known)
    start = floats(np.linalg.solve(penalty.rows, penalty.centres))
    # Modes are noise to a fit with no season.
    steady = _Climber(scatter, Noise(4, 0.3), known).climb(population, start, 10, enough=0.2)
    peaks, seasons = [], np.zeros((len(_TRIAL_K), HARMONICS))
    if samples.is_dated:
        scores, seasons = _scan(steady, scatter)
        padded = np.pad(scores, 1, constant_values=-np.inf)
        tops = np.flatnonzero((scores >= padded[:-2]) & (scores > padded[2:]))
        for number, top in enumerate(tops[np.argsort(-scores[tops])][:_PEAKS]):
            report_progress((number + 1) / (_PEAKS + 2))
            start_at = _seasonal_start(steady, _TRIAL_K[top], seasons[top])
            peaks.append(climber.climb(*start_at, steps=5, enough=0.5))
        peaks = [
            climber.climb(*_regridded(peak), steps=8, enough=0.3)
            for peak in _contenders(peaks, 5 * _HOPELESS)[:3]
        ]
    best = max(peaks or [steady], key=lambda peak: peak.evidence)
    scatter = Scatter(samples, best.expected)
    noise = scatter.likeliest(best.expected, float(np.sum(best.covariance * best.information)))
    climber = _Climber(scatter, noise, known)
    peaks = [climber.climb(p.population, p.logs, 8) for p in _contenders(peaks, 3 * _HOPELESS)]
    steady = climber.climb(population, steady.logs, 6, enough=0.1)
    return Search(scatter, noise, steady, tuple(_contenders(peaks, 1.5 * _HOPELESS)), seasons)


def _scan(steady: Peak, scatter: Scatter) -> tuple[Floats, Floats]:
    """For each trial K, how much of what the steady fit leaves a season could explain, and that
    season. To first order this is a regression on the harmonics."""
    population = steady.population
    recruits = population.births.recruits(steady.logs[population.first_effect :])
    catch = population.catch_by_age(steady.logs) * recruits[..., None]
    raw = catch.sum(axis=1)
    edges = population.age_edges * population.k / _TRIAL_K[:, None]
    births = population.samples.times[:, None, None] - (edges[:, :-1] + edges[:, 1:]) / 2
    # A wave averages out over a step of age that is long beside it.
    fading = np.exp(-2 * (np.diff(edges)[..., None] * floats([1, 1, 2, 2])) ** 2)
    waves = (harmonics(births) * fading).transpose(0, 2, 1, 3).reshape(*recruits.shape, -1)
    slopes = population.scaled_slopes(raw, catch.transpose(0, 2, 1) @ waves)
    whitener = scatter.whitener(Noise())
    slopes = whitener @ (slopes * scatter.root_slope(steady.expected)[..., None])
    slopes = slopes.reshape(-1, len(_TRIAL_K), HARMONICS).transpose(1, 2, 0)
    left = (whitener @ scatter.residuals(steady.expected)[..., None]).ravel()
    curvature = slopes @ slopes.transpose(0, 2, 1) + 2 * np.eye(HARMONICS)
    seasons = np.linalg.solve(curvature, (slopes @ left)[..., None])[..., 0]
    return ((slopes @ left) * seasons).sum(axis=1), floats(seasons)


def _seasonal_start(shape: Peak, k: float, season: Floats) -> tuple[Population, Floats]:
    population = Population(shape.population.samples, k, is_seasonal=True)
    first = population.first_effect
    logs = np.zeros(population.size)
    logs[:first], logs[first : first + HARMONICS] = shape.logs[:first], season
    logs[K] = np.log(k)
    return population, logs


def _regridded(peak: Peak) -> tuple[Population, Floats]:
    """The peak as a start, on other ages if K has moved far from the one that they suit."""
    if abs(np.log(peak.k / peak.population.k)) < 0.5:
        return peak.population, peak.logs
    first = peak.population.first_effect
    k = float(np.clip(peak.k, _TRIAL_K[0] / 2, 2 * _TRIAL_K[-1]))
    return _seasonal_start(peak, k, peak.logs[first : first + HARMONICS])


def _contenders(peaks: list[Peak], margin: float) -> list[Peak]:
    """Best first, without those that are far worse or have met a better one."""
    kept: list[Peak] = []
    for peak in sorted(peaks, key=lambda peak: -peak.evidence):
        is_new = all(abs(peak.logs[K] - other.logs[K]) > _SAME_K for other in kept)
        if not kept or (is_new and peak.evidence > kept[0].evidence - margin):
            kept.append(peak)
    return kept


def _at_given(logs: Floats, known: Knowledge) -> Floats:
    """The start moved to the held values."""
    logs = logs.copy()
    if known.linf and known.linf.is_held:
        logs[LINF] = np.log(known.linf.median)
    if known.k and known.k.is_held:
        logs[K] = np.log(known.k.median)
    if known.m:
        logs[M_OVER_K] = np.clip(np.log(known.m.median) - logs[K], -4, 4)
    return logs


@lru_cache(maxsize=4)
def fit(samples: Samples, known: Knowledge) -> Fit:
    found = search(samples)
    climber = _Climber(found.scatter, found.noise, known)
    starts = [(peak.population, peak.logs) for peak in found.peaks]
    if known.k and samples.is_dated:
        k, reach = known.k.median, max(0.35, 0 if known.k.is_held else 2.5 * known.k.sd)
        starts = [start for start in starts if abs(start[1][K] - np.log(k)) < reach]
        season = found.seasons[np.argmin(np.abs(np.log(_TRIAL_K / k)))]
        starts.append(_seasonal_start(found.steady, k, season))
    peaks = [climber.climb(model, _at_given(logs, known), 14) for model, logs in starts]
    if not known.k:
        # A season that leaves K open follows no mode, and the steady fit stands for it.
        peaks = [p for p in peaks if p.k < _FASTEST_K and p.covariance[K, K] < _VAGUEST_K**2]
    peaks = _contenders(peaks, _HOPELESS)
    if not peaks or found.steady.evidence > peaks[0].evidence - 3 * _HOPELESS:
        steady = found.steady
        peaks.append(climber.climb(steady.population, _at_given(steady.logs, known), 14))
    peaks.sort(key=lambda peak: -peak.evidence)
    best = peaks[0]
    # The model is never quite the truth, which makes the data seem surer of one peak than they are.
    weights = np.exp((floats([peak.evidence for peak in peaks]) - best.evidence) / 2)

    model = best.population
    # Behind a dome, much of what passed for fishing is not.
    logs, fishing = best.logs.copy(), slice(Z_OVER_K, model.first_effect)
    logs[fishing] = (logs[fishing] + logs[M_OVER_K]) / 2
    with_dome = Population(samples, model.k, model.is_seasonal, has_dome=True)
    domed = climber.climb(with_dome, logs, 10, enough=0.1)
    residuals = found.scatter.residuals(best.expected) / np.sqrt(found.noise.dispersion)
    return Fit(tuple(peaks), weights / weights.sum(), found.noise, residuals, domed)
