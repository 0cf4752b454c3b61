"""The selection ogive implied by the ascending limb of a length-converted catch curve."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from ..arrays import Floats
from ..errors import InputError
from ..lengths import LengthFrequency, as_length_frequency
from ..von_bertalanffy import time_to_grow


@dataclass(frozen=True, eq=False)
class CaptureProbabilities:
    """From the smallest class caught up to the first fully selected one, which has 1."""

    length_mid: Floats
    width: float
    count: Floats
    mortality: Floats
    available: Floats
    probability: Floats

    def length_at(self, probability: float) -> float:
        """Where the ogive, drawn straight between midpoints, last rises through `probability`."""
        lengths = [max(self.length_mid[0] - self.width, 0), *self.length_mid.tolist()]
        ogive = [0, *self.probability.tolist()]
        i = max(i for i, share in enumerate(ogive) if share < probability)
        return float(np.interp(probability, ogive[i : i + 2], lengths[i : i + 2]))


def capture_probabilities(
    data: LengthFrequency | pd.DataFrame,
    *,
    linf: float,
    k: float,
    m: float,
    z: float,
    first_full_length: float,
    surface_factor: float = 1.0,
    first_full_count: float | None = None,
) -> CaptureProbabilities:
    """Probabilities of capture below the class whose midpoint is `first_full_length`.

    That length and `linf` are in the unit of the data, and the growth constant `k` is per year.
    `surface_factor` is Pauly's exponent D of the growth curve, with no unit; 1 is the usual curve.

    Mortality rises in even steps from `m`, in the empty class below the smallest fish, to `z` (both
    per year). The numbers available are worked back from the first fully selected class: from its
    catch, or from `first_full_count` fish if given.

    `data` may be a DataFrame with `length_lower` or `length_mid`, `count` and optionally `date`, or
    in another layout of `LengthFrequency.from_frame`.

    Pauly 1984, Table 5.6.
    """
    data = as_length_frequency(data)
    smallest = int(np.flatnonzero(data.total)[0])
    full = int(np.argmin(np.abs(data.mid - first_full_length)))
    if full <= smallest:
        raise InputError("The fit starts at the smallest fish, so there is no ascending limb.")
    mid, count = data.mid[smallest : full + 1], data.total[smallest : full + 1]
    mortality = np.linspace(m, z, len(mid) + 1)[1:]
    steps = time_to_grow(mid[:-1], mid[1:], linf, k, surface_factor)
    deaths = (mortality[:-1] + mortality[1:]) / 2 * steps
    anchor = count[-1] if first_full_count is None else first_full_count
    available = anchor * np.exp(np.append(np.cumsum(deaths[::-1])[::-1], 0))
    probability = np.append(count[:-1] / available[:-1], 1)
    return CaptureProbabilities(mid, data.width, count, mortality, available, probability)
