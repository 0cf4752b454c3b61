"""Drawing fish again from counts that were raised to the catch, as if they had not been."""

from typing import Any

import numpy as np

from ..arrays import Floats, are_counts, floats
from ..lengths import LengthFrequency
from ..raised_counts import common_factor
from ..sampling import Arguments, Fish, Resampler, Sampling


def resampler(sampling: Sampling, arguments: Arguments, result: Any) -> tuple[int, Resampler]:
    """As `sampling.resampler`, but of a raised sample only the fish that were measured are drawn."""
    if not isinstance(sampling, Fish):
        return sampling.resampler(arguments, result)
    name, columns = sampling.table, list(sampling.columns)

    def counts_of(data: Any) -> Floats:
        return data.counts if isinstance(data, LengthFrequency) else floats(data[columns])

    def with_counts(data: Any, counts: Floats) -> Any:
        if isinstance(data, LengthFrequency):
            return data.with_counts(counts)
        return data.assign(**dict(zip(columns, counts.T, strict=True)))

    counts = counts_of(arguments[name])
    if not are_counts(counts):
        return sampling.resampler(arguments, result)
    factors = floats([common_factor(sample) for sample in counts.T])
    if (factors == 1).all():
        return sampling.resampler(arguments, result)
    measured = with_counts(arguments[name], np.round(counts / factors))
    size, draw = sampling.resampler({**arguments, name: measured}, result)

    def draw_and_raise(random: np.random.Generator) -> Arguments:
        drawn = draw(random)
        return {**drawn, name: with_counts(drawn[name], np.round(counts_of(drawn[name]) * factors))}

    return size, draw_and_raise
