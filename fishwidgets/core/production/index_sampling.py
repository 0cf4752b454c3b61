"""The bootstrap of the biomass dynamic model, whose index may come from a second table."""

from dataclasses import replace
from typing import Any

from ..sampling import Arguments, Resampler, Series


class IndexSeries(Series):
    """Each replicate has the index joined to the catches."""

    def resampler(self, arguments: Arguments, result: Any) -> tuple[int, Resampler]:
        if arguments.get("index") is not None:
            joined = arguments[self.table].assign(index=result.abundance.index)
            size, draw = self.resampler({**arguments, self.table: joined, "index": None}, result)
            return size, lambda random: {**draw(random), "index": None}
        fitted = replace(self, coefficients=result.n_coefficients)
        return Series.resampler(fitted, arguments, result)
