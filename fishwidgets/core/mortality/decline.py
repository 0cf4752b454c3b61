"""The Poisson fit of numbers that dwindle at a steady rate, and the tests of its shape."""

import math
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np
import scipy
from scipy.special import stdtrit

from ..arrays import Floats, floats
from ..regression import Line, confidence_limits

# The duration of a class that holds all older fish.
FOREVER = 1e9
FEWEST_FISH = 5
# A whole sample seldom ends where more fish than this are still to be expected.
_MOST_FISH_UNSEEN = 4
_LEAST_BEND = 0.35
_LEAST_PILE = 1.5


class Rate(NamedTuple):
    z: float
    se: float
    lower: float
    upper: float

    def allowing_for(self, error: float) -> "Rate":
        """Moves out the limit on the side where the truth lies, if Z may be off by `error`."""
        if error < 0:
            return self._replace(upper=self.z + math.hypot(self.upper - self.z, error))
        return self._replace(lower=self.z - math.hypot(self.z - self.lower, error))


class Scatter(NamedTuple):
    """Each count has the variance N + (CV N)², with the CV from the scatter beyond counting.

    `covariance` is that of the coefficients, and `dispersion` is Pearson's χ² over its `freedom`.
    """

    covariance: Floats
    counting_covariance: Floats
    cv_squared: float
    dispersion: float
    freedom: float

    def freedom_of(self, coefficient: int) -> float:
        """Satterthwaite's degrees of freedom: the share that is due to counting is known."""
        total = float(self.covariance[coefficient, coefficient])
        estimated = total - float(self.counting_covariance[coefficient, coefficient])
        return self.freedom * (total / estimated) ** 2 if estimated > 1e-6 * total else math.inf


@dataclass(frozen=True, eq=False)
class Decline:
    """`age` is the mean age in each class, from `origin`; `are_fish` is False for rates."""

    z: float
    start: Floats
    level: float
    age: Floats
    count: Floats
    expected: Floats
    are_fish: bool

    @property
    def origin(self) -> float:
        return float(self.start[0])

    def expected_in(self, start: float, duration: float) -> float:
        return (
            self.level * math.exp(-self.z * (start - self.origin)) * -math.expm1(-self.z * duration)
        )

    @cached_property
    def scatter(self) -> Scatter:
        return self._scatter(self.expected, np.vander(self.age, 2, increasing=True))

    @cached_property
    def rate(self) -> Rate:
        se = math.sqrt(self.scatter.covariance[1, 1])
        return Rate(self.z, se, *confidence_limits(self.z, se, self.scatter.freedom_of(1)))

    def errors_for(self, line: Line, x_at_origin: float) -> Line:
        """The line that draws this fit, with this fit's errors.

        `x_at_origin` is where the line's axis has fish of the age `origin`.
        """
        at_zero, covariance = floats([1, -x_at_origin]), self.scatter.covariance
        return replace(
            line,
            intercept_se=math.sqrt(at_zero @ covariance @ at_zero),
            slope_se=self.rate.se,
            covariance=float(at_zero @ covariance[1]),
            freedom=self.scatter.freedom_of(1),
        )

    def unlikely_zeros(self) -> Floats:
        """The ages at which classes start that are empty, though ten fish or more are expected."""
        one_fish = 1 if self.are_fish else self.count[self.count > 0].min()
        return self.start[(self.count == 0) & (self.expected > 10 * one_fish)]

    def bend(self) -> int:
        """1 if the decline steepens with age, -1 if it flattens, 0 unless that is clear and large."""
        if np.count_nonzero(self.count) < 4:
            return 0
        shares = self.expected / self.expected.sum()
        centred = self.age - shares @ self.age
        spread = math.sqrt(shares @ centred**2)
        design = np.vander(centred / spread, 3, increasing=True)
        curved, curvature = self.expected, 0.0
        for _ in range(20):
            step = np.linalg.solve((design.T * curved) @ design, design.T @ (self.count - curved))
            step /= max(float((design @ step).max()), 1)
            curved, curvature = curved * np.exp(design @ step), curvature + step[2]
            if np.abs(step).max() < 1e-3:
                break
        # The change in Z over three standard deviations of age, which hold nearly all the fish.
        if 6 * abs(curvature) / spread < _LEAST_BEND * self.z:
            return 0
        scatter = self._scatter(curved, design)
        needed = stdtrit(scatter.freedom_of(2), 0.975) * math.sqrt(scatter.covariance[2, 2])
        return -int(np.sign(curvature)) if abs(curvature) > needed else 0

    def is_exceeded_by(self, count: float, start: float, duration: float, least: float = 0) -> bool:
        """Whether a later class holds far more than this decline predicts, and than `least`."""
        expected = max(self.expected_in(start, duration), least, 1e-9 * count)
        if count < _LEAST_PILE * expected:
            return False
        scatter = self.scatter
        one_fish = max(scatter.dispersion, 1) if self.are_fish else scatter.dispersion
        if count < FEWEST_FISH * one_fish:
            return False
        position = floats([1, start - self.origin + min(duration / 2, 1 / self.z)])
        variance = one_fish / math.sqrt(count * expected) + scatter.cv_squared
        variance += float(position @ scatter.covariance @ position)
        needed = stdtrit(scatter.freedom_of(1), 0.998) * math.sqrt(variance)
        return bool(math.log(count / expected) > needed)

    def _scatter(self, expected: Floats, design: Floats) -> Scatter:
        inverse = np.linalg.inv((design.T * expected) @ design)
        influence = design @ inverse
        free = 1 - expected * (influence * design).sum(axis=1)
        # A stray fish where hardly any is expected would swamp χ².
        enough = np.sort(expected)[::-1][min(design.shape[1], len(expected) - 1)]
        tested = expected >= min(self.count[self.count > 0].min() / 2, enough)
        chi_squared = float(((self.count - expected)[tested] ** 2 / expected[tested]).sum())
        freedom = max(float(free[tested].sum()), 1e-9)
        excess = max(chi_squared - freedom, 0) if self.are_fish else chi_squared
        cv_squared = excess / max(float((free * expected)[tested].sum()), 1e-300)
        counting = floats(inverse if self.are_fish else np.zeros_like(inverse))
        covariance = counting + cv_squared * (influence.T * expected**2) @ influence
        return Scatter(covariance, counting, cv_squared, chi_squared / freedom, max(freedom, 1))


def fit_decline(
    start: Floats, duration: Floats, count: Floats, *, are_fish: bool, until: float | None = None
) -> Decline | None:
    """The most likely Z for classes that last from the ages `start` for `duration`.

    None if the numbers do not fall, or fewer than three classes hold any. A table ends at its
    oldest fish, so the ages from there `until` a later one count as empty, unless so many fish
    would be missing that the table must have been cut short.
    """
    if np.count_nonzero(count) < 3:
        return None
    end = float(start[-1] + duration[-1])
    if are_fish and until is not None and until > end + 1e-6 * duration[-1]:
        whole = _most_likely(
            np.append(start, end), np.append(duration, until - end), np.append(count, 0), are_fish
        )
        if whole is not None and whole.expected[-1] <= _MOST_FISH_UNSEEN:
            return whole
    return _most_likely(start, duration, count, are_fish)


def _most_likely(start: Floats, duration: Floats, count: Floats, are_fish: bool) -> Decline | None:
    """At the maximum, the fish have the mean age that the fit expects of them."""
    elapsed, observed = start - start[0], count / count.sum()

    def deaths_and_ages(z: float) -> tuple[Floats, Floats]:
        dying = -np.expm1(-z * duration)
        return np.exp(-z * elapsed) * dying, elapsed + 1 / z - duration * (1 - dying) / dying

    def score(log_z: float) -> float:
        deaths, age = deaths_and_ages(math.exp(log_z))
        return float((deaths / deaths.sum() - observed) @ age)

    low, high = math.log(1e-3 / elapsed[-1]), math.log(500 / elapsed[-1])
    if not score(low) > 0 > score(high):
        return None
    z = math.exp(scipy.optimize.brentq(score, low, high, xtol=1e-11))
    deaths, age = deaths_and_ages(z)
    level = float(count.sum() / deaths.sum())
    return Decline(z, start, level, age, count, level * deaths, are_fish)


def is_sparse(count: Floats, *, are_fish: bool) -> bool:
    """Whether some numbers are too small for a regression on their logarithms."""
    return bool((count < FEWEST_FISH).any() if are_fish else (count == 0).any())
