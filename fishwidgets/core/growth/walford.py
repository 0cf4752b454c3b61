"""The Ford-Walford plot."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Annotated, ClassVar

import numpy as np
import pandas as pd

from .. import glossary as terms
from ..arrays import Floats, Mask, floats, listed
from ..errors import InputError
from ..points import left_out
from ..regression import Line, fit_line
from ..results import table
from ..tables import as_sizes_at_age
from ..terms import Term, check_choice
from ..von_bertalanffy import age_at_length
from .observations import AGE_UNIT, SizesAtAge, sizes_at_age
from .parameters import GrowthParameters, cannot_fix, free_parameters

MEAN_T0 = terms.T0.but(help="The mean of the t₀ that each age gives with this asymptote and K.")
AGE_STEP = Term("age_step", "Age step", "yr", "Time between the two sizes of a point.")


@dataclass(frozen=True, kw_only=True)
class FordWalfordFit(GrowthParameters):
    """A point pairs the mean size at one of `ages` with that one `age_step` later."""

    suspects: ClassVar[str] = AGE_UNIT

    t0: Annotated[float | None, MEAN_T0]
    r2: Annotated[float, terms.R2]
    intercept: Annotated[float, terms.INTERCEPT]
    intercept_se: float
    slope: Annotated[float, terms.SLOPE]
    slope_se: float
    age_step: Annotated[float, AGE_STEP]
    sample: SizesAtAge
    ages: Floats
    earlier: Floats
    later: Floats
    pairs_used: Mask
    line: Line

    @property
    def fitted(self) -> Floats:
        """The curve's size for each row of the data; NaN if there is none."""
        sizes = self.size_after(self.sample.age - (np.nan if self.t0 is None else self.t0))
        return np.where(self.used & (sizes > 0), sizes, np.nan)

    @table("Points of the plot")
    def points(self) -> pd.DataFrame:
        size = self.scale.size
        return pd.DataFrame(
            {
                "age": self.ages,
                size: self.earlier,
                f"next_{size}": self.later,
                "used": self.pairs_used,
            }
        )


def ford_walford(
    data: pd.DataFrame,
    *,
    regression: str = "gm",
    excluded: Sequence[float] = (),
    size: str = "length",
    b: float = 3.0,
    surface_factor: float = 1.0,
) -> FordWalfordFit:
    """L∞ and K (per year) from the regression of each size on the size one step of age earlier.

    `data` is as for `growth_fit`; rows of one age are averaged. The step is the commonest one
    between ages. `regression` is "gm" (geometric mean) or "ols". `excluded` names points by the
    earlier of their two ages, in years.

    `size` is "length" or "weight", if the data have both. Weights are fitted as W^(1/`b`), where `b`
    is the exponent of the length-weight relation. `surface_factor` is Pauly's D; 1 gives the usual
    curve. Neither has a unit.

    The table `points` has age, length, next_length (or the same for weight) and used.

    Pauly 1984, ICLARM Studies and Reviews 8, chapter 4 and program FB 4.
    """
    data = as_sizes_at_age(data, "length", "weight")
    check_choice("regression", regression, "gm", "ols")
    sample = sizes_at_age(data, size=size, surface_factor=surface_factor, b=b)
    sample.require(rows=4, ages=4)
    scale, count = sample.scale, sample.count[sample.used]
    ages, group = np.unique(sample.age[sample.used], return_inverse=True)
    means = np.bincount(group, count * sample.size[sample.used]) / np.bincount(group, count)
    paired, step = _commonest_step(np.diff(ages))
    keys = np.round(ages[:-1], 4)
    first = np.flatnonzero(paired)
    used = ~left_out(keys[first], np.round(floats(excluded), 4).tolist(), "first age of a pair")
    if used.sum() < 3:
        raise InputError(
            f"The plot needs at least three pairs of ages an equal step apart, but has "
            f"{used.sum()}. Put points back, or use the growth curve fit, which takes any ages."
        )
    earlier, later = means[first], means[first + 1]
    if (later - earlier)[used].sum() <= 0:
        raise InputError("Sizes do not rise with age, so they give no growth curve.")
    line = fit_line(
        scale.raised(earlier[used]), scale.raised(later[used]), geometric_mean=regression == "gm"
    )
    if not 0 < line.slope < 1:
        cause = f"the slope is {line.slope:.3g}, but growth that slows has one between 0 and 1"
        raise InputError(cannot_fix(sample, cause))
    asymptote, rate = line.intercept / (1 - line.slope), -math.log(line.slope) / step
    gradients = floats([[1, asymptote], [0, -1 / (line.slope * step)]])
    gradients[0] /= 1 - line.slope
    covariance = gradients @ line.covariances @ gradients.T
    fields, warnings, notes = free_parameters(sample, asymptote, rate, covariance, line.n - 2)
    if not paired.all():
        notes.append(
            f"Ages with no size one step ({step:.3g} yr) later give no point: "
            f"{listed(keys[~paired])}."
        )

    in_fit = np.union1d(first[used], first[used] + 1)
    raised = scale.raised(means[in_fit])
    below = raised < asymptote
    t0s = ages[in_fit][below] - age_at_length(raised[below], asymptote, rate)
    reason = f"Sizes at age {listed(ages[in_fit][~below])} are above {scale.asymptote.label}"
    if not below.all():
        notes.append(f"{reason}, and are not used for t₀.")
    return FordWalfordFit(
        **fields,
        n_points=line.n,
        t0=float(t0s.mean()) if below.any() else None,
        r2=line.r2,
        intercept=line.intercept,
        intercept_se=line.intercept_se,
        slope=line.slope,
        slope_se=line.slope_se,
        age_step=step,
        sample=sample,
        ages=keys[first],
        earlier=earlier,
        later=later,
        pairs_used=used,
        line=line,
        warnings=tuple(warnings),
        notes=tuple(notes),
        absent={} if below.any() else {"t0": f"{reason}."},
    )


def _commonest_step(steps: Floats) -> tuple[Mask, float]:
    """Which steps are the commonest, and their mean. Months written as 0.08 and 0.09 are alike."""
    ordered = np.sort(steps)
    slack = np.minimum(0.0101, 0.15 * ordered)
    alike = np.searchsorted(ordered, ordered + slack, "right") - np.arange(len(ordered))
    start = alike.argmax()
    paired = (steps >= ordered[start]) & (steps <= ordered[start] + slack[start])
    return paired, float(steps[paired].mean())
