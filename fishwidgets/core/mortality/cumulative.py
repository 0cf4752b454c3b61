"""Jones' and Sparre's plots of the cumulative catch."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Annotated

import numpy as np
import pandas as pd

from .. import glossary as terms
from ..arrays import Floats, Mask, listed
from ..errors import InputError
from ..lengths import LengthFrequency
from ..points import between, left_out
from ..regression import Line, fit_line, slope_weights
from ..results import table
from ..terms import check_choice
from ..von_bertalanffy import age_at_length
from .cautions import extreme_rate, falling_rate, fit_cautions, require_three
from .length_converted import MOST_FISH_PAST_LINF, NEAR_LINF
from .z_over_k import ZOverK, scaled_by_k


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
    data: LengthFrequency,
    *,
    linf: float,
    k: float | None = None,
    first_length: float | None = None,
    last_length: float | None = None,
    excluded: Sequence[float] = (),
    equation: str = "jones",
    surface_factor: float = 1.0,
) -> CumulativeCatchCurveFit:
    """Z/K, and with `k` (per year) Z, from the numbers at or above each lower class limit.

    `linf` is in the unit of the data. The classes used are those whose midpoints lie from
    `first_length` to `last_length`, less `excluded`; by default from the modal class to the last
    but one, short of the lengths within 5% of L∞. Every class enters the sums. `equation` is
    "jones" (eq. 5.12) or "sparre" (eq. 5.13); they give the same Z.

    Pauly 1984, ICLARM Studies and Reviews 8, chapter 5 and program FB 11.
    """
    linf, k = terms.LINF.check(linf), terms.K.check_optional(k)
    surface_factor = terms.SURFACE_FACTOR.check(surface_factor)
    first_length = terms.FIRST_LENGTH.check_optional(first_length)
    last_length = terms.LAST_LENGTH.check_optional(last_length)
    check_choice("equation", equation, "jones", "sparre")

    count, mid = data.total, data.mid
    cumulative = np.cumsum(count[::-1])[::-1]
    has_point = (data.lower < linf) & (cumulative > 0)
    ordinate = np.log(np.where(has_point, cumulative, np.nan))
    age_times_k = age_at_length(np.where(has_point, data.lower, np.nan), linf, 1, 0, surface_factor)

    dropped = left_out(mid, excluded, "class midpoint")
    wanted = between(mid, first_length, last_length) & ~dropped
    if first_length is None:
        wanted &= mid >= mid[np.argmax(count[:-1] if data.plus_group and len(mid) > 1 else count)]
    warnings = _past_linf(data, linf, wanted, strict=last_length is not None)
    if last_length is None:
        wanted &= (mid < mid[count > 0][-1]) & (data.lower <= NEAR_LINF * linf)
    used = wanted & has_point
    require_three(int(used.sum()), "Widen the range from first to last length, or put points back.")

    by_age = fit_line(age_times_k[used], ordinate[used])
    z_over_k = falling_rate(by_age, mid[used], "length", "Use classes that hold fish.")
    se = _slope_se(age_times_k[used], cumulative[used], z_over_k)
    lower, upper = by_age.limits(z_over_k, se)
    if equation == "jones":
        abscissa = surface_factor * (math.log(linf) - age_times_k)
    else:
        abscissa = age_times_k / (k or 1)
    line = fit_line(abscissa[used], ordinate[used])
    rates = scaled_by_k(k, z_over_k, se, lower, upper)
    if mid[used][0] < mid[np.argmax(count)] and not data.plus_group:
        warnings.append(
            "The fit starts below the modal class, where fish may not be fully selected. The "
            "cumulative plot falls even there, but Z comes out too low."
        )
    if (data.lower[used] > NEAR_LINF * linf).any():
        warnings.append("Classes within 5% of L∞ are in use, and pull hard on the line.")

    return CumulativeCatchCurveFit(
        **rates,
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
        warnings=(*warnings, *fit_cautions(line, lower), *extreme_rate(rates["z"])),
    )


def _past_linf(data: LengthFrequency, linf: float, wanted: Mask, *, strict: bool) -> list[str]:
    count = data.total
    past = (data.lower >= linf) & (count > 0)
    if not past.any():
        return []
    names = listed([data.class_name(i) for i in np.flatnonzero(past)])
    fact = f"L∞ (linf) is {linf:g}, but {count[past].sum():g} fish are longer ({names})"
    if count[past & wanted].sum() > (0 if strict else MOST_FISH_PAST_LINF * count[wanted].sum()):
        raise InputError(
            f"{fact}, and such lengths have no age. Raise L∞, check that it is in the unit of the "
            "data, or set the last length below those classes."
        )
    return [f"{fact}. They enter the sums, but L∞ may be too low, which makes Z too low."]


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
