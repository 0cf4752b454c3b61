"""Stocks drawn at random and stepped through the catches, of which the possible ones are kept."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ..arrays import Floats, Mask
from ..progress import report_progress
from .pairs import Range

# A stock at or below this share of K has collapsed.
COLLAPSED = 0.01
# Below this share of K, recruitment may fall in proportion to the stock.
_REDUCED_BELOW = 0.25
_AT_ONCE = 10_000


class Runs(NamedTuple):
    """Every pair drawn. `shares` is B/K of those that are `kept`, with a row for each year."""

    r: Floats
    capacity: Floats
    kept: Mask
    shares: Floats


def _log_uniform(span: Range, size: int, random: np.random.Generator) -> Floats:
    return np.exp(random.uniform(np.log(span.low), np.log(span.high), size))


@dataclass(frozen=True)
class Candidates:
    r: Range
    capacity: Range
    first: Range
    last: Range
    process_error: float
    reduced_recruitment: bool

    def tried(self, catch: Floats, runs: int, seed: int) -> Runs:
        """Collapsed runs keep their draws, so that moving a range changes no run's luck."""
        random, batches = np.random.default_rng(seed), []
        for done in range(0, runs, _AT_ONCE):
            report_progress(done / runs)
            batches.append(self._batch(catch, min(_AT_ONCE, runs - done), random))
        return Runs(*(np.concatenate(parts, axis=-1) for parts in zip(*batches, strict=True)))

    def _batch(self, catch: Floats, size: int, random: np.random.Generator) -> Runs:
        r = _log_uniform(self.r, size, random)
        capacity = _log_uniform(self.capacity, size, random)
        shares = np.empty((len(catch) + 1, size))
        shares[0] = random.uniform(*self.first, size)
        sd = self.process_error
        for t, taken in enumerate(catch):
            share = shares[t]
            growth = r * share * (1 - share)
            if self.reduced_recruitment:
                growth *= np.minimum(1, share / _REDUCED_BELOW)
            luck = np.exp(sd * random.standard_normal(size) - sd**2 / 2)
            shares[t + 1] = np.maximum((share + growth - taken / capacity) * luck, 0)
        last = shares[-2]
        kept = (shares.min(axis=0) > COLLAPSED) & (last >= self.last.low) & (last <= self.last.high)
        return Runs(r, capacity, kept, shares[:-1, kept])
