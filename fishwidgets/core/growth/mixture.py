"""One sample of lengths as a mixture of normal groups, by maximum likelihood."""

from dataclasses import dataclass
from functools import lru_cache
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy.special import ndtr, softmax, xlogy

from ..arrays import Floats, floats
from ..least_squares import JointErrors
from ..likelihood import fit_likelihood
from ..regression import Band

MOST_SOUGHT = 6
_TINY = 1e-200
# As shares of the class width. A narrower group lies in one class whatever its spread.
_NARROWEST = 0.1
_SCORING_STEPS = 60


class Sample(NamedTuple):
    """Counts between class limits; the last limit is infinite for an open class. Hashable."""

    edges: tuple[float, ...]
    counts: tuple[float, ...]
    width: float

    @property
    def mid(self) -> Floats:
        return floats(self.edges[:-1]) + self.width / 2

    @property
    def fish(self) -> float:
        return sum(self.counts)

    @property
    def occupied(self) -> int:
        return int(np.count_nonzero(self.counts))


@dataclass(frozen=True, eq=False)
class Mixture:
    """Groups in order of length. An unknown standard error is NaN.

    `covariance` is that of the means, then the sds, then the shares.
    """

    means: Floats
    mean_se: Floats
    sds: Floats
    shares: Floats
    deviance: float
    covariance: Floats | None = None

    def densities(self, length: Floats) -> Floats:
        """A row for each group: its share of all the fish, per unit of length."""
        return self.shares[:, None] * normal_density(length, self.means[:, None], self.sds[:, None])

    def band(self, length: Floats) -> Band | None:
        """95% limits of the sum of the `densities`, for this number of groups."""
        if self.covariance is None:
            return None
        parts, sds = self.densities(length), self.sds[:, None]
        z = (length - self.means[:, None]) / sds
        slopes = np.vstack(
            [parts * z / sds, parts * (z**2 - 1) / sds, parts / self.shares[:, None]]
        )
        lower, upper = JointErrors(self.covariance, np.inf).band(parts.sum(axis=0), slopes.T)
        return np.maximum(lower, 0), upper

    @property
    def separation(self) -> Floats:
        """From the group below; NaN for the first."""
        return np.append(np.nan, 2 * np.diff(self.means) / (self.sds[1:] + self.sds[:-1]))


def parameter_count(modes: int, spread: str) -> int:
    return 3 * modes - 1 if spread == "free" else 2 * modes


def normal_density(length: Floats, mean: float | Floats, sd: float | Floats) -> Floats:
    return np.exp(-(((length - mean) / sd) ** 2) / 2) / (sd * np.sqrt(2 * np.pi))


def class_shares(edges: Floats, mean: float, sd: float) -> Floats:
    return _between((edges - mean) / sd)


def _between(z: Floats) -> Floats:
    """Normal probabilities between limits, taken from the nearer tail to keep their precision."""
    tail = ndtr(-np.abs(z))
    return np.diff(np.where(z > 0, -tail, tail)) + np.diff((z > 0).astype(float))


def deviance_of(counts: Floats, probabilities: Floats) -> Floats:
    expected = counts.sum() * np.maximum(probabilities, _TINY)
    return 2 * xlogy(counts, counts / expected).sum(axis=-1)


class _Model:
    """A row of parameters is the log means, the log spreads, and the logits of all but one share.

    Every method works on many rows at once, since many starts are needed.
    """

    def __init__(self, sample: Sample, modes: int, spread: str) -> None:
        self.sample, self.modes, self.spread = sample, modes, spread
        # The two outer cells hold what the curves put beyond the classes.
        self.edges = np.minimum([-1e30, *sample.edges, 1e30], 1e30)
        self.counts = floats([0, *sample.counts, 0])
        self.spreads = modes if spread == "free" else 1
        longest = sample.mid[-1] + sample.width
        unit = longest if spread == "constant_cv" else 1.0
        sizes = (modes, self.spreads, modes - 1)
        lowest = (np.log(sample.width / 10), np.log(_NARROWEST * sample.width / unit), -15)
        self.lower = np.repeat(lowest, sizes)
        self.upper = np.repeat((np.log(2 * longest), np.log(2 * longest / unit), 15), sizes)

    def groups(self, rows: Floats) -> tuple[Floats, Floats, Floats]:
        means = np.exp(rows[:, : self.modes])
        spreads = np.exp(rows[:, self.modes : self.modes + self.spreads])
        sds = spreads * (means if self.spread == "constant_cv" else np.ones_like(means))
        logits = np.column_stack([np.zeros(len(rows)), rows[:, self.modes + self.spreads :]])
        return means, sds, softmax(logits, axis=1)

    def rows_from(self, means: Floats) -> Floats:
        """Each class starts in the group of the nearest mean."""
        mid, counts = self.sample.mid, floats(self.sample.counts)
        nearest = np.abs(mid - means[:, :, None]).argmin(axis=1)
        own_mean = np.take_along_axis(means, nearest, axis=1)
        fish = (nearest[:, None] == np.arange(self.modes)[:, None]) @ counts + 0.01 * counts.sum()
        squares = (mid - own_mean) ** 2 + self.sample.width**2 / 4
        if self.spread == "constant_cv":
            squares = squares / own_mean**2
        spread = np.log(squares @ counts / counts.sum())[:, None] / 2
        parts = np.log(means), np.tile(spread, self.spreads), np.log(fish[:, 1:] / fish[:, :1])
        return np.clip(np.column_stack(parts), self.lower, self.upper)

    def evaluate(self, rows: Floats) -> tuple[Floats, Floats]:
        """The probability of each cell, and its slope in each parameter."""
        means, sds, shares = (part[:, :, None] for part in self.groups(rows))
        z = np.clip((self.edges - means) / sds, -35, 35)
        density = np.exp(-(z**2) / 2) / np.sqrt(2 * np.pi)
        parts = shares * _between(z)
        total = np.maximum(parts.sum(axis=1), _TINY)
        by_mean = -shares * np.diff(density) * means / sds
        by_spread = -shares * np.diff(density * z)
        if self.spread == "constant_cv":
            by_mean = by_mean + by_spread
        if self.spread != "free":
            by_spread = by_spread.sum(axis=1, keepdims=True)
        by_logit = (parts - shares * total[:, None])[:, 1:]
        return total, np.concatenate([by_mean, by_spread, by_logit], axis=1)

    def climb(self, rows: Floats) -> tuple[Floats, float]:
        """Damped Fisher scoring from every row. The best row reached, and its deviance."""
        rows, fish = rows.copy(), self.counts.sum()
        total, slopes = self.evaluate(rows)
        deviance, damping = deviance_of(self.counts, total), np.full(len(rows), 0.1)
        live, identity = np.arange(len(rows)), np.eye(rows.shape[1])
        for _ in range(_SCORING_STEPS):
            relative = slopes[live] / total[live, None]
            # A stray fish far out has more pull than its expected count allows for.
            weights = (fish * total[live] + self.counts)[:, None] / 2
            information = (relative * weights) @ relative.transpose(0, 2, 1)
            ridge = identity * (damping[live, None, None] * (information + 1e-4 * fish))
            step = np.linalg.solve(information + ridge, (relative @ self.counts)[:, :, None])
            tried = np.clip(rows[live] + step[:, :, 0].clip(-1, 1), self.lower, self.upper)
            new_total, new_slopes = self.evaluate(tried)
            gain = deviance[live] - deviance_of(self.counts, new_total)
            better = gain > 0
            moved = live[better]
            rows[moved], total[moved] = tried[better], new_total[better]
            slopes[moved] = new_slopes[better]
            deviance[moved] -= gain[better]
            damping[live] = np.maximum(damping[live] * np.where(better, 0.3, 5), 1e-7)
            live = live[(np.abs(gain) > 1e-4) & (damping[live] < 1e6)]
            if not live.size:
                break
        return rows[deviance.argmin()], float(deviance.min())

    def finished(self, row: Floats) -> Mixture:
        def loss(parameters: Floats) -> float:
            return float(deviance_of(self.counts, self.evaluate(parameters[None])[0][0])) / 2

        def gradient(parameters: Floats) -> Floats:
            total, slopes = self.evaluate(parameters[None])
            return -slopes[0] @ (self.counts / total[0])

        scale = np.repeat([0.1, 1.0], [self.modes, len(row) - self.modes])
        bounds = self.lower, self.upper
        fit = fit_likelihood(loss, row, gradient=gradient, bounds=bounds, scale=scale)
        means, sds, shares = (part[0] for part in self.groups(fit.parameters[None]))
        errors = means * floats([fit.se(i) or np.nan for i in range(self.modes)])
        order = means.argsort()
        covariance = None
        if fit.covariance is not None:
            slopes = self._slopes_of_groups(fit.parameters, order)
            covariance = slopes.T @ fit.covariance @ slopes
        groups = means[order], errors[order], sds[order], shares[order]
        return Mixture(*groups, 2 * max(fit.loss, 0), covariance)

    def _slopes_of_groups(self, row: Floats, order: NDArray[np.intp]) -> Floats:
        """Of the means, sds and shares in this order, with a row for each parameter."""
        step = 1e-6
        above, below = (
            np.hstack([part[:, order] for part in self.groups(row + change * np.eye(len(row)))])
            for change in (step, -step)
        )
        return (above - below) / (2 * step)


@lru_cache(maxsize=512)
def fit_from(sample: Sample, means: tuple[float, ...], spread: str) -> Mixture:
    """The optimum that these starting means lead to."""
    model = _Model(sample, len(means), spread)
    return model.finished(model.climb(model.rows_from(floats([means])))[0])


@lru_cache(maxsize=512)
def best_fit(sample: Sample, modes: int, spread: str) -> Mixture:
    """The best optimum from many fixed starts."""
    return _Model(sample, modes, spread).finished(_search(sample, modes, spread)[0])


@lru_cache(maxsize=512)
def likely_numbers(sample: Sample, spread: str) -> tuple[int, ...]:
    """The number of modes with the lowest BIC, and then any others within 2 of it."""
    scores: dict[int, float] = {}
    for modes in range(1, MOST_SOUGHT + 1):
        parameters = parameter_count(modes, spread)
        penalty = parameters * np.log(max(sample.fish, 2))
        if parameters >= sample.occupied or penalty > min(scores.values(), default=np.inf) + 2:
            break
        scores[modes] = _search(sample, modes, spread)[1] + penalty
    close = [modes for modes, score in scores.items() if score < min(scores.values()) + 2]
    return tuple(sorted(close, key=scores.__getitem__))


@lru_cache(maxsize=2048)
def _search(sample: Sample, modes: int, spread: str) -> tuple[Floats, float]:
    """Starts are spread over the fish, spread over the lengths, or add to the fit with one less."""
    model, counts = _Model(sample, modes, spread), floats(sample.counts)
    if modes == 1:
        return model.climb(model.rows_from(floats([[np.average(sample.mid, weights=counts)]])))
    filled, up_to = sample.mid[counts > 0], counts[counts > 0].cumsum() / counts.sum()
    places = (np.arange(modes) + floats([[0.2], [0.5], [0.8]])) / modes
    fewer = np.exp(_search(sample, modes - 1, spread)[0][: modes - 1])
    further = np.linspace(filled[0], filled[-1], 9)
    starts = [
        *np.interp(places, up_to, filled),
        *(filled[0] + np.ptp(filled) * places),
        *(filled[0] + np.ptp(filled) * places**1.5),
        *([*fewer, length] for length in further),
        *([*np.delete(fewer, i), 0.9 * mean, 1.1 * mean] for i, mean in enumerate(fewer)),
    ]
    return model.climb(model.rows_from(np.sort(floats(starts), axis=1)))
