"""The Powell-Wetherall plot."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Annotated

import numpy as np
import pandas as pd

from .. import glossary as terms
from ..arrays import Floats, Mask
from ..cautions import unsteady
from ..errors import InputError
from ..lengths import LengthFrequency
from ..points import between, left_out
from ..regression import Line, fit_line
from ..results import Result, table
from ..terms import check_choice

_MOST_FISH_IN_OPEN_CLASS = 0.02


@dataclass(frozen=True)
class PowellWetherallFit(Result):
    """`excess` is the mean length from each class upwards less its lower limit; NaN with no fish."""

    linf: Annotated[float, terms.LINF]
    linf_se: float
    linf_lower: float
    linf_upper: float
    z_over_k: Annotated[float, terms.Z_OVER_K]
    z_over_k_se: float
    z_over_k_lower: float
    z_over_k_upper: float
    r2: Annotated[float, terms.R2]
    n_points: Annotated[int, terms.N_POINTS]
    intercept: Annotated[float, terms.INTERCEPT]
    slope: Annotated[float, terms.SLOPE]
    first_length: Annotated[float, terms.FIRST_LENGTH]
    last_length: Annotated[float, terms.LAST_LENGTH]
    data: LengthFrequency
    fish_above: Floats
    excess: Floats
    used: Mask
    excluded: Mask
    line: Line

    @table("Points of the plot")
    def points(self) -> pd.DataFrame:
        return pd.DataFrame(
            {
                "length_lower": self.data.lower,
                "length_mid": self.data.mid,
                "count": self.data.total,
                "fish_above": self.fish_above,
                "mean_length": self.excess + self.data.lower,
                "excess": self.excess,
                "fitted": self.line(self.data.lower),
                "used": self.used,
            }
        )


def powell_wetherall(
    data: LengthFrequency,
    *,
    first_length: float | None = None,
    last_length: float | None = None,
    excluded: Sequence[float] = (),
    weighting: str = "none",
) -> PowellWetherallFit:
    """L∞ (in the unit of the data) and Z/K from the mean length of the fish above each class limit.

    Samples are added together. The classes used are those whose midpoints lie from `first_length`
    to `last_length`, less the midpoints in `excluded`. An end left as None starts one class past the
    fullest, or stops one short of the largest fish. `weighting` is "none", or "fish" to weight each
    point by the number of fish in its mean.

    Wetherall 1986.
    """
    first_length = terms.FIRST_LENGTH.check_optional(first_length)
    last_length = terms.LAST_LENGTH.check_optional(last_length)
    check_choice("weighting", weighting, "none", "fish")
    count, mid = data.total, data.mid
    above, length_sum = (np.cumsum(values[::-1])[::-1] for values in (count, count * mid))
    excess = length_sum / np.where(above > 0, above, np.nan) - data.lower

    dropped = left_out(mid, excluded, "class midpoint")
    used = between(mid, first_length, last_length) & ~dropped & (above > 0)
    fullest = mid[count.argmax()]
    if first_length is None:
        used &= mid > fullest
    if last_length is None:
        # The last point is half a class width whatever the stock.
        used &= mid < mid[count > 0][-1]
    if used.sum() < 3:
        raise InputError(
            f"The fit needs at least three points, but has {used.sum()}. Widen the range from "
            "first to last length, put points back, or use narrower classes."
        )
    warnings = _open_class_cautions(data, above[used][0])

    line = fit_line(
        data.lower[used], excess[used], weights=above[used] if weighting == "fish" else None
    )
    span = f"From length {mid[used][0]:g} to {mid[used][-1]:g}"
    if line.slope > -1e-9:
        raise InputError(
            f"{span} the points do not fall (slope {line.slope:.3g}), so the line never reaches an "
            "L∞. Choose fully selected classes, and look for a stray large fish."
        )
    if line.slope < -1 + 1e-9:
        raise InputError(
            f"{span} the slope is {line.slope:.3g}, so Z/K would be zero or negative. Start at a "
            "class that the gear catches fully."
        )
    linf, z_over_k = -line.intercept / line.slope, -(1 + line.slope) / line.slope
    linf_se = line.derived_se(-1 / line.slope, line.intercept / line.slope**2)
    z_over_k_se = line.slope_se / line.slope**2
    linf_lower, linf_upper = line.limits(linf, linf_se)
    z_over_k_lower, z_over_k_upper = line.limits(z_over_k, z_over_k_se)

    if mid[used][0] < fullest:
        warnings.append(
            f"The fit starts below the fullest class (midpoint {fullest:g}), where fish are "
            "probably not fully selected. That makes L∞ and Z/K too low."
        )
    if z_over_k_lower <= 0:
        warnings.append("The 95% limits of Z/K include zero: these points fix neither it nor L∞.")
    else:
        warnings += unsteady(line)
    if linf > 1.5 * (longest := data.upper[count > 0][-1]):
        warnings.append(
            f"L∞ ({linf:.3g}) lies far beyond the largest fish ({longest:g}), so it rests on a long "
            "extrapolation."
        )
    return PowellWetherallFit(
        linf=linf,
        linf_se=linf_se,
        linf_lower=linf_lower,
        linf_upper=linf_upper,
        z_over_k=z_over_k,
        z_over_k_se=z_over_k_se,
        z_over_k_lower=z_over_k_lower,
        z_over_k_upper=z_over_k_upper,
        r2=line.r2,
        n_points=line.n,
        intercept=line.intercept,
        slope=line.slope,
        first_length=float(mid[used][0]),
        last_length=float(mid[used][-1]),
        data=data,
        fish_above=above,
        excess=excess,
        used=used,
        excluded=dropped,
        line=line,
        warnings=tuple(warnings),
    )


def _open_class_cautions(data: LengthFrequency, fish_used: float) -> list[str]:
    if not (data.plus_group and data.total[-1]):
        return []
    name, share = data.class_name(len(data.total) - 1), data.total[-1] / fish_used
    if share > _MOST_FISH_IN_OPEN_CLASS:
        raise InputError(
            f"The open class {name} holds {share:.0%} of the fish used. Their lengths are unknown, "
            "and every mean depends on them. Give the large fish in closed classes."
        )
    return [f"Fish in the open class {name} are taken as {data.mid[-1]:g}, which makes L∞ too low."]
