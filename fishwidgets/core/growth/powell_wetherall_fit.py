"""The Powell-Wetherall plot."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Annotated

import pandas as pd

from .. import glossary as terms
from ..arrays import Floats, Mask
from ..cautions import unsteady
from ..doubt import Caution
from ..errors import InputError
from ..lengths import LengthFrequency, as_length_frequency
from ..limits import Fields, as_fields, with_limits
from ..points import between, left_out
from ..regression import Line, fit_line
from ..results import Result, table
from ..terms import check_choice
from .powell_wetherall_draws import (
    WEIGHT_POWERS,
    PointRule,
    from_each_class_up,
    mean_excess,
    resampled_errors,
)

_MOST_FISH_IN_OPEN_CLASS = 0.02
_WEIGHTING_NOTES = {
    "fish_squared": (
        "Points are weighted by the square of their number of fish, so that a few large fish do "
        "not steer the line."
    ),
    "fish": "Points are weighted by their number of fish, which gives the largest fish less say.",
    "none": (
        "Points count equally, so a few large fish can steer the line; weighting them by fish "
        "squared is steadier."
    ),
}
_SPREAD_NOTE = "Spread in growth among fish makes L∞ too high, and the limits leave that out."


@dataclass(frozen=True)
class PowellWetherallFit(Result):
    """`excess` is the mean length from each class upwards less its lower limit; NaN with no fish."""

    linf: Annotated[float, terms.LINF]
    linf_se: float | None
    linf_lower: float | None
    linf_upper: float | None
    z_over_k: Annotated[float, terms.Z_OVER_K]
    z_over_k_se: float | None
    z_over_k_lower: float | None
    z_over_k_upper: float | None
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
    weighting: str = "none"

    @property
    def unweighted_line(self) -> Line:
        return fit_line(self.data.lower[self.used], self.excess[self.used])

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
    data: LengthFrequency | pd.DataFrame,
    *,
    first_length: float | None = None,
    last_length: float | None = None,
    excluded: Sequence[float] = (),
    weighting: str = "auto",
    limits: str = "resampled",
) -> PowellWetherallFit:
    """L∞ (in the unit of the data) and Z/K from the mean length of the fish above each class limit.

    Samples are added together. The classes used are those whose midpoints lie from `first_length`
    to `last_length`, less the midpoints in `excluded`; all are in the unit of the data. An end left
    as None starts one class past the fullest, or stops one short of the largest fish. `weighting` is
    "none", "fish" (the number of fish in a point's mean) or "fish_squared". "auto" is the last of
    these, or "none" if the points are chosen. `limits` come from the fish, "resampled", or from the
    "regression".

    The table `points` has length_lower, length_mid, count, fish_above, mean_length, excess, fitted
    and used.

    `data` may be a DataFrame with `length_lower` or `length_mid`, `count` and optionally `date`, or
    in another layout of `LengthFrequency.from_frame`.

    Wetherall 1986.
    """
    data = as_length_frequency(data)
    first_length = terms.FIRST_LENGTH.check_optional(first_length)
    last_length = terms.LAST_LENGTH.check_optional(last_length)
    check_choice("weighting", weighting, "auto", *WEIGHT_POWERS)
    check_choice("limits", limits, "resampled", "regression")
    if weighting == "auto":
        chosen = first_length is not None or last_length is not None or len(excluded) > 0
        weighting = "none" if chosen else "fish_squared"
    count, mid = data.total, data.mid
    above, excess = from_each_class_up(count), mean_excess(data, count)

    dropped = left_out(mid, excluded, "class midpoint")
    allowed = between(mid, first_length, last_length) & ~dropped
    rule = PointRule(allowed, finds_first=first_length is None, finds_last=last_length is None)
    used = rule.used(count)
    if used.sum() < 3:
        raise InputError(
            f"The fit needs at least three points, but has {used.sum()}. Widen the range from "
            "first to last length, put points back, or use narrower classes."
        )
    notes = [_WEIGHTING_NOTES[weighting], _SPREAD_NOTE]
    warnings = _open_class_cautions(data, above[used][0])

    line = fit_line(data.lower[used], excess[used], weights=above[used] ** WEIGHT_POWERS[weighting])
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
    fields = as_fields("linf", linf) | as_fields("z_over_k", z_over_k)
    if limits == "resampled":
        fields |= resampled_errors(data, rule, weighting)
    else:
        linf_se = line.derived_se(-1 / line.slope, line.intercept / line.slope**2)
        fields |= with_limits("linf", linf, linf_se, line.n - 2)
        fields |= with_limits("z_over_k", z_over_k, line.slope_se / line.slope**2, line.n - 2)
        notes.append("The regression's limits are far too narrow, as the points share their fish.")
    return PowellWetherallFit(
        **fields,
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
        weighting=weighting,
        line=line,
        warnings=(*warnings, *_cautions(data, used, line, fields)),
        notes=tuple(notes),
    )


def _cautions(data: LengthFrequency, used: Mask, line: Line, fields: Fields) -> list[str]:
    warnings: list[str] = []
    fullest = data.mid[data.total.argmax()]
    if data.mid[used][0] < fullest:
        text = (
            f"The fit starts below the fullest class (midpoint {fullest:g}), where fish are "
            "probably not fully selected. That makes L∞ and Z/K too low."
        )
        warnings.append(Caution("not_fully_selected", text))
    if fields["linf_upper"] is None:
        text = "L∞ and Z/K have no upper 95% limit: these fish are too few, or too uneven, to fix them."
        warnings.append(Caution("not_fixed", text))
    elif fields["z_over_k_lower"] <= 0:
        text = "The 95% limits of Z/K include zero: these points fix neither it nor L∞."
        warnings.append(Caution("not_fixed", text))
    else:
        warnings += unsteady(line)
    if fields["linf"] > 1.5 * data.longest:
        text = (
            f"L∞ ({fields['linf']:.3g}) lies far beyond the largest fish ({data.longest:g}), so it "
            "rests on a long extrapolation."
        )
        warnings.append(Caution("far_asymptote", text))
    return warnings


def _open_class_cautions(data: LengthFrequency, fish_used: float) -> list[str]:
    if not (data.plus_group and data.total[-1]):
        return []
    name, share = data.class_name(len(data.total) - 1), data.total[-1] / fish_used
    if share > _MOST_FISH_IN_OPEN_CLASS:
        raise InputError(
            f"The open class {name} holds {share:.0%} of the fish used. Their lengths are unknown, "
            "and every mean depends on them. Give the large fish in closed classes."
        )
    return [
        Caution(
            "open_class",
            f"Fish in the open class {name} are taken as {data.mid[-1]:g}, which makes L∞ too low.",
        )
    ]
