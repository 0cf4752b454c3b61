"""How samples scatter about the expected counts: by chance, and because fish school by size."""

from typing import NamedTuple

import numpy as np

from ...arrays import Floats
from .samples import Samples

_DISPERSIONS = np.geomspace(1, 30, 25)
_SCHOOLINGS = np.geomspace(0.08, 1.5, 24)
# In standard deviations of length. The very largest fish school with the merely large.
_LARGEST_SIZE = 4
# More schooling than this is mostly misfit, which says nothing of missing large fish.
_MOST_CORRECTED = 0.3


class Noise(NamedTuple):
    """`dispersion` is the variance of a count over that of a Poisson one. `schooling` is the SD of
    the log of a factor, smooth in length, by which one sample differs from the catch."""

    dispersion: float = 1.3
    schooling: float = 0.25


def expected_root(expected: Floats) -> Floats:
    """The mean of √n + √(n+1) for Poisson counts. The last term keeps it true for sparse classes,
    where √(4μ+1) alone would thin the tail of large fish, and so raise Z."""
    expected = np.maximum(expected, 0)
    return np.sqrt(4 * expected + 1 - 1.17 * expected * np.exp(-1.1 * expected))


class Scatter:
    """Turns each sample's residuals into independent ones of variance 1.

    How much a class can scatter follows from `expected`, or before any fit from its own count.
    """

    def __init__(self, samples: Samples, expected: Floats | None = None) -> None:
        counts, mid = samples.counts, samples.mid
        self._weight = samples.weight
        self._roots = np.sqrt(counts) + np.sqrt(counts + self._weight)
        if expected is None:
            smoother = np.exp(-0.5 * ((mid[:, None] - mid) / samples.width) ** 2)
            expected = counts @ (smoother / smoother.sum(axis=1, keepdims=True))
        shares = expected / expected.sum(axis=1, keepdims=True)
        centred = mid - (shares @ mid)[:, None]
        size = centred / np.sqrt(
            (shares * centred**2).sum(axis=1, keepdims=True) + samples.width**2 / 4
        )
        self._size = size = _LARGEST_SIZE * np.tanh(size / _LARGEST_SIZE)
        rows, columns = size[:, :, None], size[:, None, :]
        # A tilt, humps about as wide as the spread of lengths, and a free total.
        alike = rows * columns + 0.3 * np.exp(-0.5 * (rows - columns) ** 2) + 4
        weight = np.sqrt(expected)
        sizes, shapes = np.linalg.eigh(weight[:, :, None] * alike * weight[:, None, :])
        self._sizes, self._turn = np.maximum(sizes, 0), shapes.transpose(0, 2, 1)
        # Classes with next to no fish cannot scatter, and must not count as fitting well.
        self._idle = float(np.maximum(1 - 2 * expected, 0).sum())

    def residuals(self, expected: Floats) -> Floats:
        """Freeman and Tukey's, as sample x class."""
        return self._roots - self._expected_root(expected)

    def root_slope(self, expected: Floats) -> Floats:
        return (self._expected_root(expected + 1e-5) - self._expected_root(expected)) / 1e-5

    def _expected_root(self, expected: Floats) -> Floats:
        """It is the fish measured that are Poisson, and not their weighted counts."""
        return np.sqrt(self._weight) * expected_root(expected / self._weight)

    def usual_over_mean(self, noise: Noise) -> Floats:
        """Sample x class. The catch is the mean of all samples, and most samples are narrower than it.
        Without this, the large fish that turn up in few samples would be taken for dead."""
        return np.exp(-0.5 * (min(noise.schooling, _MOST_CORRECTED) * self._size) ** 2)

    def whitener(self, noise: Noise) -> Floats:
        """Sample x class x class."""
        sd = np.sqrt(noise.dispersion + noise.schooling**2 * self._sizes)
        return self._turn / sd[..., None]

    def likeliest(self, expected: Floats, fitted_parameters: float) -> Noise:
        squares = (self._turn @ self.residuals(expected)[..., None]).ravel() ** 2
        informative = squares.size - self._idle
        squares *= informative / max(informative - fitted_parameters, informative / 3)
        variance = _DISPERSIONS[:, None, None] + _SCHOOLINGS[:, None] ** 2 * self._sizes.ravel()
        cost = (np.log(variance) + squares / variance).sum(axis=-1)
        cost -= self._idle * np.log(_DISPERSIONS)[:, None]
        # Few samples cannot show how much samples differ, so the usual schooling counts too.
        cost += (np.log(_SCHOOLINGS / Noise().schooling) / 0.5) ** 2
        row, column = np.unravel_index(np.argmin(cost), cost.shape)
        return Noise(float(_DISPERSIONS[row]), float(_SCHOOLINGS[column]))
