"""Modal progression: which mode of one date has grown into which mode of a later one."""

from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from .mixture import Mixture


class Mode(NamedTuple):
    """Positions among the samples, and among the modes of that sample."""

    sample: int
    rank: int


Link = tuple[Mode, Mode]


def automatic_links(mixtures: Sequence[Mixture | None]) -> list[Link]:
    """Each mode goes to the nearest that is not smaller. Of two that claim one, the larger has it."""
    fitted = [(i, mixture) for i, mixture in enumerate(mixtures) if mixture is not None]
    links = []
    for (i, earlier), (j, later) in pairwise(fitted):
        targets = np.searchsorted(later.means, earlier.means).tolist()
        claims = {target: rank for rank, target in enumerate(targets) if target < len(later.means)}
        links += [(Mode(i, rank), Mode(j, target)) for target, rank in claims.items()]
    return links


def mode_near(mixtures: Sequence[Mixture | None], sample: int, length: float) -> Mode | None:
    """The nearest mode, if the length is within one standard deviation of it."""
    if (mixture := mixtures[sample]) is None:
        return None
    distances = np.abs(mixture.means - length)
    rank = int(distances.argmin())
    return Mode(sample, rank) if distances[rank] <= mixture.sds[rank] else None
