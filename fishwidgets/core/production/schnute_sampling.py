"""The bootstrap and jackknife of Schnute's regression."""

from collections.abc import Callable
from typing import Any

import numpy as np
from scipy.special import wrightomega

from ..errors import InputError
from ..sampling import Arguments, Resampler, Sampling
from .schnute_model import pair_means


class PairsOfYears(Sampling):
    """Each catch rate follows from the one before, so a replicate is built forward in time."""

    @property
    def unit(self) -> str:
        return "residuals of the yearly changes in the catch rate"

    def omissions(
        self, arguments: Arguments, result: Any
    ) -> tuple[list[str], Callable[[int], Arguments]]:
        years, already = result.series.year[result.used], arguments.get("excluded", ())
        names = [f"pair {year - 1:g}-{year:g}" for year in years]
        return names, lambda i: {"excluded": (*already, years[i])}

    def resampler(self, arguments: Arguments, result: Any) -> tuple[int, Resampler]:
        if result.model is None:
            raise InputError(result.absent["msy"])
        fit, series, half = result.regression, result.series, result.model.crowding / 2
        pool = fit.residuals * np.sqrt(len(fit.residuals) / fit.degrees_of_freedom)
        growth = result.r - result.q * pair_means(series.effort)
        rows = np.flatnonzero(result.used)

        def draw(random: np.random.Generator) -> Arguments:
            rate, catch = series.rate.copy(), series.catch.copy()
            for i, error in zip(rows, random.choice(pool, len(rows)), strict=True):
                before = half * rate[i - 1]
                # Schnute's equation has the new rate on both sides; Wright's omega solves w + ln w = x.
                rate[i] = wrightomega(np.log(before) - before + growth[i] + error) / half
            catch[rows] = rate[rows] * series.effort[rows]
            return {self.table: arguments[self.table].assign(catch=catch)}

        return len(rows), draw
