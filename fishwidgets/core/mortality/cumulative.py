"""Jones' and Sparre's plots of the cumulative catch."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Annotated, Any

import numpy as np
import pandas as pd

from .. import glossary as terms
from ..arrays import Floats, Mask
from ..cautions import not_fixed
from ..doubt import Caution
from ..errors import InputError
from ..lengths import LengthFrequency, as_length_frequency
from ..points import between, left_out
from ..regression import Line, fit_line, slope_weights
from ..results import table
from ..terms import check_choice
from ..von_bertalanffy import age_at_length
from .cautions import falling_rate, not_falling, require_three
from .decline import FOREVER, Rate, fit_decline
from .length_limb import MOST_FISH_PAST_LINF, MOST_FISH_PAST_LINF_POISSON, NEAR_LINF, Limb
from .z_over_k import ZOverK, scaled_by_k

_BY_POISSON = (
    "Z is from a Poisson fit to the fish between the points, so that a few large fish do not steer "
    "the line."
)
_BY_REGRESSION = "Z is from the book's regression; the Poisson fit has less bias."
_REMEDY = "Use classes that hold fish."


@dataclass(frozen=True)
class CumulativeCatchCurveFit(ZOverK):
    """`abscissa` and `ordinate` are NaN for a class that has no point on the plot."""

    r2: Annotated[float, terms.R2]
    n_points: Annotated[int, terms.N_POINTS]
    intercept: Annotated[float, terms.INTERCEPT]
    slope: Annotated[float, terms.SLOPE]
    first_length: Annotated[float, terms.FIRST_LENGTH]
    last_length: Annotated[float, terms.LAST_LENGTH]
    data: LengthFrequency
    cumulative: Floats
    abscissa: Floats
    ordinate: Floats
    used: Mask
    excluded: Mask
    line: Line
    equation: str = "jones"

    @property
    def choices(self) -> dict[str, Any]:
        """The arguments that keep this estimator when the points or the fish change."""
        return {"equation": self.equation}

    @table("Points of the cumulative plot")
    def points(self) -> pd.DataFrame:
        return pd.DataFrame(
            {
                "length_lower": self.data.lower,
                "length_mid": self.data.mid,
                "count": self.data.total,
                "cumulative": self.cumulative,
                "abscissa": self.abscissa,
                "ordinate": self.ordinate,
                "fitted": self.line(self.abscissa),
                "used": self.used,
            }
        )


def cumulative_catch_curve(
    data: LengthFrequency | pd.DataFrame,
    *,
    linf: float,
    k: float | None = None,
    first_length: float | None = None,
    last_length: float | None = None,
    excluded: Sequence[float] = (),
    equation: str = "auto",
    surface_factor: float = 1.0,
) -> CumulativeCatchCurveFit:
    """Z/K, and with `k` (per year) Z, from the numbers at or above each lower class limit.

    All lengths, and `linf`, are in the unit of the data. The classes used are those whose midpoints
    lie from `first_length` to `last_length`, less `excluded`. Every class enters the sums.
    `surface_factor` is Pauly's exponent D of the growth curve, with no unit; 1 is the usual curve.

    `equation` is "poisson", or the plot of "jones" or of "sparre"; the last two give the same
    Z. "auto" is "poisson" unless points were chosen, and then "jones". By default the Poisson fit
    runs from where the ascent of the catch curve has ended to 0.8 L∞, and the regressions
    from the modal class to the last but one, short of 0.95 L∞.

    The table `points` has the columns length_lower, length_mid, count, cumulative, abscissa,
    ordinate, fitted and used.

    `data` may be a DataFrame with `length_lower` or `length_mid`, `count` and optionally `date`, or
    in another layout of `LengthFrequency.from_frame`.

    Pauly 1984, ICLARM Studies and Reviews 8, chapter 5 and program FB 11.
    """
    data = as_length_frequency(data)
    linf, k = terms.LINF.check(linf), terms.K.check_optional(k)
    surface_factor = terms.SURFACE_FACTOR.check(surface_factor)
    first_length = terms.FIRST_LENGTH.check_optional(first_length)
    last_length = terms.LAST_LENGTH.check_optional(last_length)
    check_choice("equation", equation, "auto", "poisson", "jones", "sparre")

    count, mid = data.total, data.mid
    cumulative = np.cumsum(count[::-1])[::-1]
    has_point = (data.lower < linf) & (cumulative > 0)
    ordinate = np.log(np.where(has_point, cumulative, np.nan))
    age_times_k = age_at_length(np.where(has_point, data.lower, np.nan), linf, 1, 0, surface_factor)

    dropped = left_out(mid, excluded, "class midpoint")
    if equation == "auto":
        chose_points = first_length is not None or last_length is not None or dropped.any()
        equation = "jones" if chose_points else "poisson"
    limb = Limb(data, linf, 1, surface_factor)
    used = has_point & _wanted(limb, equation, first_length, last_length, dropped)
    require_three(int(used.sum()), "Widen the range from first to last length, or put points back.")

    if equation == "sparre":
        abscissa = age_times_k / (k or 1)
    else:
        abscissa = surface_factor * (math.log(linf) - age_times_k)
    line = fit_line(abscissa[used], ordinate[used])
    age = age_times_k[used]
    fish_above = np.cumsum(limb.fish[::-1])[::-1][used]
    decline = fit_decline(
        age,
        np.append(np.diff(age), FOREVER),
        -np.diff(fish_above, append=0),
        are_fish=limb.are_fish,
    )
    if equation == "poisson":
        if decline is None:
            raise not_falling(mid[used], "length", _REMEDY)
        lower = data.lower[used]
        rate = limb.allowing_for_spread(decline.rate, lower, np.append(lower[1:], np.inf))
        slope = rate.z / surface_factor
        intercept = float(ordinate[used][0] - slope * abscissa[used][0])
        line = replace(line, slope=slope, intercept=intercept)
    else:
        by_age = fit_line(age, ordinate[used])
        z_over_k = falling_rate(by_age, mid[used], "length", _REMEDY)
        se = _slope_se(age, cumulative[used], z_over_k)
        rate = Rate(z_over_k, se, *by_age.limits(z_over_k, se))

    warnings = limb.linf_cautions(rate.z, mid[used][0])
    selected = limb.past_peak(limb.closed & (count > 0))
    if mid[used][0] < mid[np.argmax(count * limb.closed)] and not selected[used][0]:
        text = (
            "The fit starts below the modal class, where fish may not be fully selected. The "
            "cumulative plot falls even there, but Z comes out too low."
        )
        warnings.append(Caution("not_fully_selected", text))
    if (data.lower[used] > NEAR_LINF * linf).any():
        text = "Classes within 5% of L∞ are in use, and pull hard on the line."
        warnings.append(Caution("near_linf", text))
    in_range = between(mid, mid[used][0], mid[used][-1]) & selected & limb.closed
    warnings += not_fixed("Z", rate.lower) or limb.shape_cautions(
        limb.decline(limb.reliable(in_range))
    )

    return CumulativeCatchCurveFit(
        **scaled_by_k(k, *rate),
        r2=line.r2,
        n_points=line.n,
        intercept=line.intercept,
        slope=line.slope,
        first_length=float(mid[used][0]),
        last_length=float(mid[used][-1]),
        data=data,
        cumulative=cumulative,
        abscissa=abscissa,
        ordinate=ordinate,
        used=used,
        excluded=dropped,
        line=line,
        equation=equation,
        warnings=tuple(warnings),
        notes=(_BY_POISSON if equation == "poisson" else _BY_REGRESSION, *limb.notes()),
    )


def _wanted(
    limb: Limb, equation: str, first: float | None, last: float | None, dropped: Mask
) -> Mask:
    data, count, mid = limb.data, limb.data.total, limb.data.mid
    wanted = between(mid, first, last)
    if equation == "poisson":
        if first is None:
            wanted &= limb.fully_selected(wanted & limb.closed)
        _refuse_past_linf(limb, wanted, MOST_FISH_PAST_LINF_POISSON if last is None else 0)
        return (limb.reliable(wanted) if last is None else wanted) & ~dropped
    wanted &= ~dropped
    if first is None:
        wanted &= mid >= mid[np.argmax(count[:-1] if data.plus_group and len(mid) > 1 else count)]
    _refuse_past_linf(limb, wanted, MOST_FISH_PAST_LINF if last is None else 0)
    if last is None:
        wanted &= (mid < mid[count > 0][-1]) & (data.lower <= NEAR_LINF * limb.linf)
    return wanted


def _refuse_past_linf(limb: Limb, wanted: Mask, tolerated_share: float) -> None:
    count = limb.data.total
    past = (limb.data.lower >= limb.linf) & (count > 0)
    if count[past & wanted].sum() > tolerated_share * count[wanted].sum():
        raise InputError(
            f"L∞ (linf) is {limb.linf:g}, but {count[past].sum():g} fish are longer "
            f"({limb.names(past)}), and such lengths have no age. Raise L∞, check that it is in "
            "the unit of the data, or set the last length below those classes."
        )


def _slope_se(age: Floats, cumulative: Floats, rate: float) -> float:
    """The points share their fish, so the error comes from the steps between them, which do not.

    A step of ln C has the variance of a binomial survival, scaled to the scatter observed.
    """
    leverage = slope_weights(age)
    influence = np.cumsum(leverage)[:-1]
    elapsed, fall = np.diff(age), -np.diff(np.log(cumulative))
    variance = np.expm1(rate * elapsed) / cumulative[:-1]
    # Scatter is measured about the steps' own best rate, or the line's error would count twice.
    misfit = fall - elapsed * np.average(fall / elapsed, weights=elapsed**2 / variance)
    dispersion = (misfit**2 / variance).sum() / (len(age) - 2)
    return math.sqrt(dispersion * (influence**2 @ variance))
