"""The catch by age and length that a life history and a fishery give."""

import numpy as np
from scipy.special import expit

from ...arrays import Floats, Mask, floats
from .recruitment import Births
from .samples import Samples

# Places in the vector of parameters, which are logs. Z/K has one place for each year, and the
# effects on recruitment follow.
LINF, K, CV_LINF, CV_K, M_OVER_K, SL50, SELECTION_WIDTH, DOME, Z_OVER_K = range(9)
_OF_GROWTH = (LINF, K, CV_LINF, CV_K)

_DEVIATIONS = np.linspace(-2.6, 2.6, 9)
_GROUP_SHARES = np.exp(-(_DEVIATIONS**2) / 2)
# Each group is spread over half the gap to the next, and all together have the variance asked for.
_WITHIN_GROUP = 0.33
_GROUPS = _DEVIATIONS * np.sqrt(
    (1 - _WITHIN_GROUP**2) / np.average(_DEVIATIONS**2, weights=_GROUP_SHARES)
)
_AGES, _OLDEST_TIMES_K = 64, 5.0
_NUDGE = 1e-5
_LOG_19 = np.log(19)


def _age_edges(k: float) -> Floats:
    """Steps are short while the modes are distinct, and lengthen with age."""
    stretch = max(2.4, 2.4 + 1.2 * np.log(1 / k))
    steps = np.expm1(np.linspace(0, stretch, _AGES + 1))
    return _OLDEST_TIMES_K / k * steps / steps[-1]


def _numbers(hazard: Floats, steps: Floats) -> Floats:
    """Fish alive in each step of age, the last of which has no end. Age is the last axis."""
    deaths = hazard * steps
    dying = -np.expm1(-deaths)
    dying[..., -1] = 1
    return np.exp(deaths - np.cumsum(deaths, axis=-1)) * dying / hazard


def _group_scale(cv: Floats) -> Floats:
    return np.maximum(1 + cv * _GROUPS, 0.1)


class Population:
    """The expected counts of `samples`, on ages that suit a K near `k`.

    If not `is_seasonal`, all samples see the same fish, and K has no part. With `has_dome`, the
    gear loses large fish.
    """

    def __init__(
        self, samples: Samples, k: float, is_seasonal: bool, has_dome: bool = False
    ) -> None:
        self.samples, self.k, self.is_seasonal, self.has_dome = samples, k, is_seasonal, has_dome
        self.age_edges = _age_edges(k)
        self.births = Births(samples, self.age_edges, k, is_seasonal)
        self.first_effect = Z_OVER_K + len(samples.years)
        self.size = self.first_effect + self.births.size

    def expected(self, logs: Floats, by_class: Floats) -> Floats:
        """Sample x class, with as many fish in each sample as were measured.

        `by_class` multiplies the catch of each sample and class.
        """
        recruits = self.births.recruits(logs[self.first_effect :])
        return self.scaled(_summed(recruits, self.catch_by_age(logs)) * by_class)

    def catch_by_age(self, logs: Floats, lengths: Floats | None = None) -> Floats:
        """Sample x age x class, if recruitment were steady."""
        values = np.exp(logs[: self.first_effect])
        lengths = self._lengths(values) if lengths is None else lengths
        edges = self._ages_times_k(values)
        selected = self._selection(values, self._mean_lengths(values))
        natural, total = values[M_OVER_K], values[Z_OVER_K:, None, None]
        alive = _numbers(natural + (total - natural) * selected, np.diff(edges))
        by_age = (alive * _GROUP_SHARES[:, None]).transpose(2, 0, 1) @ lengths
        catch = by_age.transpose(1, 0, 2) * self._selection(values, self.samples.mid)
        return catch[self.samples.period]

    def slopes(self, logs: Floats, by_class: Floats) -> tuple[Floats, Floats]:
        """The expected counts, and their derivatives as sample x class x parameter."""
        effects = logs[self.first_effect :]
        recruits = self.births.recruits(effects)
        lengths = self._lengths(np.exp(logs[: self.first_effect]))
        catch = self.catch_by_age(logs, lengths)
        raw = _summed(recruits, catch)

        def slope(places: int | slice, lengths: Floats | None) -> Floats:
            nudged = logs.copy()
            nudged[places] += _NUDGE
            return (_summed(recruits, self.catch_by_age(nudged, lengths)) - raw) / _NUDGE

        slopes = np.zeros((*raw.shape, self.size))
        for place in range(Z_OVER_K):
            if (place != DOME or self.has_dome) and (place != K or self.is_seasonal):
                slopes[..., place] = slope(place, None if place in _OF_GROWTH else lengths)
        own_year = np.arange(len(raw)), slice(None), Z_OVER_K + self.samples.period
        slopes[own_year] = slope(slice(Z_OVER_K, self.first_effect), lengths)
        slopes[..., self.first_effect :] = self.births.slopes(effects, catch)
        usual = raw * by_class
        return self.scaled(usual), self.scaled_slopes(usual, slopes * by_class[..., None])

    def scaled(self, raw: Floats) -> Floats:
        return raw * (self.samples.counts.sum(axis=1) / raw.sum(axis=1))[:, None]

    def scaled_slopes(self, raw: Floats, slopes: Floats) -> Floats:
        total = raw.sum(axis=1)[:, None, None]
        within = slopes - raw[..., None] * slopes.sum(axis=1, keepdims=True) / total
        return within * self.samples.counts.sum(axis=1)[:, None, None] / total

    def _ages_times_k(self, values: Floats) -> Floats:
        return self.age_edges * (values[K] if self.is_seasonal else self.k)

    def _mean_lengths(self, values: Floats) -> Floats:
        """Growth group x age."""
        edges = self._ages_times_k(values)
        grown = -np.expm1(-(edges[:-1] + edges[1:]) / 2)
        return values[LINF] * _group_scale(values[CV_LINF])[:, None] * grown

    def _lengths(self, values: Floats) -> Floats:
        """Age x growth group x class: the shares of the fish."""
        edges, means = self._ages_times_k(values), self._mean_lengths(values).T
        ages = (edges[:-1] + edges[1:]) / 2
        rate = values[LINF] * np.exp(-ages)
        variance = (
            (_WITHIN_GROUP * values[CV_LINF] * (values[LINF] - rate)) ** 2
            + (values[CV_K] * ages * rate) ** 2
            + (np.diff(edges) * rate) ** 2 / 12
            + (self.samples.width / 5) ** 2
        )
        # The logistic curve stands in for the normal one, at a third of the cost.
        steepness = (np.pi / np.sqrt(3 * variance) / 2)[:, None, None]
        shorter = np.tanh((self.samples.edges - means[..., None]) * steepness)
        shorter[..., -1] = 1
        return np.diff(shorter, axis=-1) / 2 + 1e-12

    def _selection(self, values: Floats, lengths: Floats) -> Floats:
        half, width = values[SL50], values[SELECTION_WIDTH]
        kept = expit(_LOG_19 * (lengths - half) / width)
        if self.has_dome:
            kept *= _falling_limb(lengths, half + width, values[DOME])
        return floats(kept) + 1e-12


def _falling_limb(lengths: Floats, full: Floats, spread: Floats) -> Floats:
    return np.exp(-0.5 * (np.maximum(lengths - full, 0) / spread) ** 2)


def _summed(recruits: Floats, catch: Floats) -> Floats:
    return (recruits[:, None, :] @ catch)[:, 0]


def spawning_ratio(
    values: Floats, z_over_k: Floats, l50: Floats, l95: Floats, is_domed: Mask
) -> Floats:
    """SPR for each row of parameters (not logs). As in LBSPR, eggs go with length cubed, and a
    fish matures at the same share of its own L∞."""
    edges = _OLDEST_TIMES_K * np.linspace(0, 1, 33) ** 1.7
    grown = -np.expm1(-(edges[:-1] + edges[1:]) / 2)
    linf, cv, natural, half, width = (
        values[:, place, None, None] for place in (LINF, CV_LINF, M_OVER_K, SL50, SELECTION_WIDTH)
    )
    scale = _group_scale(cv[..., 0])[..., None]
    mature = expit(_LOG_19 * (linf * grown - l50[:, None, None]) / (l95 - l50)[:, None, None])
    eggs = (mature + 1e-12) * grown**3 * (scale**3 * _GROUP_SHARES[:, None])
    lengths = linf * scale * grown
    selected = (1 + np.tanh(_LOG_19 / 2 / width * (lengths - half))) / 2
    selected[is_domed] *= _falling_limb(
        lengths[is_domed], (half + width)[is_domed], values[is_domed, DOME, None, None]
    )
    fished = _numbers(natural + (z_over_k[:, None, None] - natural) * selected, np.diff(edges))
    unfished = _numbers(natural * np.ones_like(grown), np.diff(edges))
    return (fished * eggs).sum(axis=(1, 2)) / (unfished * eggs).sum(axis=(1, 2))
