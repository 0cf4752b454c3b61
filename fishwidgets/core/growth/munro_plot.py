"""Munro's plot: the asymptote at which tagged fish agree best on K."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Annotated, ClassVar

import numpy as np
import pandas as pd

from ..arrays import Floats, floats
from ..cautions import not_fixed
from ..errors import InputError
from ..least_squares import fit_at
from ..limits import with_limits
from ..results import table
from ..tables import as_frame
from ..terms import Term
from ..von_bertalanffy import time_to_grow
from .observations import TIME_UNIT, Increments, increments
from .parameters import cannot_fix
from .search import TrialFit, choose_asymptote, in_blocks, with_error_of_asymptote

CV = Term("cv", "Spread of K, as CV", "", "Standard deviation of the fishes' K over their mean.")


@dataclass(frozen=True, kw_only=True)
class MunroFit(TrialFit):
    """`k` is the mean of `k_by_fish`, which is NaN for a fish that reaches the asymptote."""

    suspects: ClassVar[str] = TIME_UNIT

    cv: Annotated[float, CV]
    sample: Increments
    k_by_fish: Floats

    @table("K of each fish")
    def points(self) -> pd.DataFrame:
        return self.sample.frame(k=self.k_by_fish)

    @table("CV of K against the trial asymptote")
    def criterion(self) -> pd.DataFrame:
        return self.criterion_frame("cv")


def munro(
    data: pd.DataFrame,
    *,
    linf: float | None = None,
    winf: float | None = None,
    excluded: Sequence[float] = (),
    size: str = "length",
    b: float = 3.0,
    surface_factor: float = 1.0,
) -> MunroFit:
    """K (per year) of each tagged fish for a trial L∞, with their mean and its limits.

    `data` is as for `fabens`. `linf`, or `winf` for weights, is in the unit of the data; with none,
    the one with the lowest coefficient of variation of K is used. Standard errors take a given
    asymptote as exact. `excluded` are the sizes at release of fish to leave out.

    `size` is "length" or "weight", if the data have both. Weights are fitted as W^(1/`b`), where `b`
    is the exponent of the length-weight relation. `surface_factor` is Pauly's D; 1 gives the usual
    curve. Neither has a unit.

    The table `points` has the columns of `data`, k and used.

    Pauly 1984, ICLARM Studies and Reviews 8, chapter 4 and program FB 6.
    """
    data = as_frame(
        data,
        "data",
        ("length_release", "weight_release"),
        ("length_recapture", "weight_recapture"),
        "days",
    )
    sample = increments(data, size=size, surface_factor=surface_factor, b=b, excluded=excluded)
    scale, used, n = sample.scale, sample.used, int(sample.used.sum())
    given = scale.given(linf, winf)
    sample.require(3 if given is None else 2)
    every_fish = floats(
        [scale.raised(sample.release), scale.raised(sample.recapture), sample.years]
    )
    fish = every_fish[:, used]
    if given is None and not np.ptp(fish[:2], axis=1).any():
        raise InputError(cannot_fix(sample, "the sizes are all alike"))

    def k_of(rows: Floats, asymptotes: Floats) -> Floats:
        start, end, years = rows
        ends = scale.raised(asymptotes)[:, None]
        return time_to_grow(start / ends, end / ends, 1, scale.surface_factor) / years

    def agreement(asymptotes: Floats) -> Floats:
        """Rises as the CV falls, and stays smooth where the mean or the spread is zero."""
        ks = k_of(fish, asymptotes)
        return ks.mean(axis=1) / np.sqrt((ks**2).mean(axis=1))

    def cv_at(asymptotes: Floats) -> Floats:
        ks = k_of(fish, asymptotes)
        return ks.std(axis=1, ddof=1) / np.where(ks.mean(axis=1) > 0, ks.mean(axis=1), np.nan)

    asymptote, (fields, warnings, notes) = choose_asymptote(sample, given, in_blocks(agreement, n))
    below = np.maximum(sample.release, sample.recapture) < asymptote
    (k_by_fish,) = k_of(np.where(below, every_fish, np.nan), floats([asymptote]))
    k, spread = float(k_by_fish[used].mean()), float(k_by_fish[used].std(ddof=1))
    if k <= 0:
        raise InputError(f"The mean K is {k:.3g}: fish that shrank outweigh the rest. Check them.")
    design = np.ones((n, 1))
    mean = fit_at([k], k_by_fish[used] - k, design)
    if given is None:
        start, _, years = fish
        to_go = scale.raised(asymptote) - start
        by_asymptote = np.expm1(k * scale.surface_factor * years) / (to_go * years)
        mean = with_error_of_asymptote(mean, design, by_asymptote)
    fields |= with_limits("k", k, mean.se(0), mean.degrees_of_freedom)
    warnings += not_fixed("K", fields["k_lower"], "fish")
    return MunroFit(
        **fields,
        n_points=n,
        cv=spread / k,
        sample=sample,
        criterion_at=in_blocks(cv_at, n),
        k_by_fish=k_by_fish,
        warnings=tuple(warnings),
        notes=tuple(notes),
    )
