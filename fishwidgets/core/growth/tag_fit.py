"""Fabens's fit: a growth curve from tag increments, by nonlinear least squares."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Annotated, ClassVar

import numpy as np
import pandas as pd

from ..arrays import Floats
from ..errors import InputError
from ..least_squares import JointErrors
from ..regression import Band
from ..results import table
from ..tables import as_frame
from ..von_bertalanffy import age_at_length
from .curve_forms import VON_BERTALANFFY, size_on, slopes_of
from .least_squares_errors import RESIDUAL_SD, RSS, fit_covariance
from .observations import TIME_UNIT, Increments, increments
from .parameters import FASTEST_K, GrowthParameters, cannot_fix, fish_above, free_parameters
from .search import FLAT, STRAIGHT, best_rate, in_blocks


@dataclass(frozen=True, kw_only=True)
class FabensFit(GrowthParameters):
    """`fitted` is the expected size at recapture, for every row of the data."""

    suspects: ClassVar[str] = TIME_UNIT

    rss: Annotated[float, RSS]
    residual_sd: Annotated[float, RESIDUAL_SD]
    sample: Increments
    fitted: Floats

    @property
    def age_at_release(self) -> Floats:
        """Relative age on the curve; NaN for a fish at or above the asymptote."""
        share = (self.sample.release / self.asymptote) ** (1 / self.scale.b)
        below = np.where(share < 1, share, np.nan)
        return age_at_length(below, 1, self.k, 0, self.scale.surface_factor)

    def band(self, years: Floats) -> Band | None:
        """95% limits of `size_after`."""
        if self.errors is None:
            return None
        scale = self.scale
        raised = np.array([scale.raised(self.asymptote), self.k * scale.surface_factor, 0])
        curve = VON_BERTALANFFY, years, raised
        return self._as_sizes(self.errors.band(size_on(*curve), slopes_of(*curve)[:, :2]))

    @table("Observed and fitted sizes at recapture")
    def points(self) -> pd.DataFrame:
        return self.sample.frame(fitted=self.fitted, residual=self.sample.recapture - self.fitted)


def fabens(
    data: pd.DataFrame,
    *,
    excluded: Sequence[float] = (),
    size: str = "length",
    b: float = 3.0,
    surface_factor: float = 1.0,
    standard_errors: str = "auto",
) -> FabensFit:
    """L∞ and K (per year) by least squares on the increments of tagged fish.

    `data` has `length_release`, `length_recapture` (or the same for weight) in any one unit, and
    `days`. The increments fitted are those of L^D, or of W^(D/b). `excluded` are sizes at release,
    in that unit. `standard_errors` is as for `growth_fit`.

    `size` is "length" or "weight", if the data have both. Weights are fitted as W^(1/`b`), where `b`
    is the exponent of the length-weight relation. `surface_factor` is Pauly's D; 1 gives the usual
    curve. Neither has a unit.

    The table `points` has the columns of `data`, fitted, residual and used.

    Fabens 1965.
    """
    data = as_frame(
        data,
        "data",
        ("length_release", "weight_release"),
        ("length_recapture", "weight_recapture"),
        "days",
    )
    sample = increments(data, size=size, surface_factor=surface_factor, b=b, excluded=excluded)
    sample.require(3)
    scale, used = sample.scale, sample.used
    start, years = scale.raised(sample.release[used]), sample.years[used]
    gain = scale.raised(sample.recapture[used]) - start

    def solve(rates: Floats) -> tuple[Floats, Floats]:
        """The best asymptote for each rate, and the residuals."""
        done = -np.expm1(-np.outer(rates, years))
        target = gain + start * done
        asymptotes = (done * target).sum(axis=1) / (done**2).sum(axis=1)
        return asymptotes, target - asymptotes[:, None] * done

    if np.ptp(start) == 0 and np.ptp(years) == 0:
        raise InputError(cannot_fix(sample, "all fish have the same size and time at liberty"))
    score = in_blocks(lambda rates: -(solve(rates)[1] ** 2).sum(axis=1), len(start))
    slowest = STRAIGHT * min(1 / years.max(), gain.sum() / (start @ years)) / 10
    rate = best_rate(sample, score, abs(slowest) or STRAIGHT, min(FLAT / years.min(), FASTEST_K))
    (asymptote,), (residuals,) = solve(np.array([rate]))
    done = -np.expm1(-rate * years)
    jacobian = np.column_stack([done, (asymptote - start) * years * (1 - done)])
    covariance, freedom = fit_covariance(sample, residuals, jacobian, standard_errors)
    fields, warnings, notes = free_parameters(sample, float(asymptote), rate, covariance, freedom)
    far_above, just_above = fish_above(sample, fields[scale.asymptote.name])
    every_start = scale.raised(sample.release)
    fitted = every_start - (asymptote - every_start) * np.expm1(-rate * sample.years)
    rss = float(residuals @ residuals)
    return FabensFit(
        **fields,
        n_points=len(start),
        errors=JointErrors(covariance, float(freedom.min())),
        rss=rss,
        residual_sd=(rss / (len(start) - 2)) ** 0.5,
        sample=sample,
        fitted=fitted ** (1 / scale.power),
        warnings=(*warnings, *far_above),
        notes=(*notes, *just_above),
    )
