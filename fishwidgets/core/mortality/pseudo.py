"""The pseudo-catch curve, for fish that move deeper as they grow."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Annotated, ClassVar

import numpy as np
import pandas as pd

from .. import glossary as terms
from ..arrays import Floats, Mask, listed
from ..cautions import not_fixed, unusual_b
from ..doubt import Caution
from ..errors import InputError
from ..points import between, left_out
from ..regression import Line, fit_line
from ..results import Result, table
from ..tables import as_frame, column
from ..terms import Term, check_choice
from ..von_bertalanffy import age_at_length
from .cautions import falling_rate, require_three
from .length_limb import NEAR_LINF
from .mean_size import MEAN_LENGTH, MEAN_WEIGHT

DEPTH = Term("depth", "Depth", "", "Depth, or any gradient along which fish get larger.")
CPUE = Term("cpue", "Catch rate", "", "Catch in weight per unit of effort.", at_least=0)
FIRST_DEPTH = Term("first_depth", "First depth", "", "Shallower stations are not used.")
LAST_DEPTH = Term("last_depth", "Last depth", "", "Deeper stations are not used.")
_LEAST_SHARE_OF_LINF = 0.25


@dataclass(frozen=True)
class PseudoCatchCurveFit(Result):
    """`size` is the mean length or weight from which the ages come, as `size_term` says."""

    suspects: ClassVar[str] = "L∞ or W∞ and its unit, and that K is per year"

    z: Annotated[float, terms.Z]
    z_se: float
    z_lower: float
    z_upper: float
    r2: Annotated[float, terms.R2]
    n_points: Annotated[int, terms.N_POINTS]
    first_depth: Annotated[float, FIRST_DEPTH]
    last_depth: Annotated[float, LAST_DEPTH]
    depth: Floats
    cpue: Floats
    size_term: Term
    observed_size: Floats
    size: Floats
    relative_age: Floats
    ordinate: Floats
    used: Mask
    excluded: Mask
    line: Line
    size_line: Line | None = None

    @table("Points of the pseudo-catch curve")
    def points(self) -> pd.DataFrame:
        return pd.DataFrame(
            {
                "depth": self.depth,
                "cpue": self.cpue,
                self.size_term.name: self.size,
                "relative_age": self.relative_age,
                "ordinate": self.ordinate,
                "fitted": self.line(self.relative_age),
                "used": self.used,
            }
        )


def pseudo_catch_curve(
    data: pd.DataFrame,
    *,
    k: float,
    linf: float | None = None,
    winf: float | None = None,
    b: float = 3.0,
    first_depth: float | None = None,
    last_depth: float | None = None,
    excluded: Sequence[float] = (),
    sizes: str = "observed",
    surface_factor: float = 1.0,
) -> PseudoCatchCurveFit:
    """Total mortality Z (per year) of fish that move deeper as they grow.

    `data` has the columns `depth`, `cpue` (in weight) and a mean size, each in any one unit.
    `mean_length` needs `linf`, and `mean_weight` alone needs `winf`, in the same unit; `k` (per
    year) is the growth constant of length. Without mean weights, weight is taken as proportional to
    length to the power `b`. `surface_factor` is Pauly's exponent D of the growth curve, with no
    unit; 1 is the usual curve.

    `sizes` are as "observed", or read off a straight "line" on depth, which also fills blanks. The
    depths used run from `first_depth` to `last_depth`, less those in `excluded`, in the unit of the
    data. Without `first_depth` the fit starts one depth past the highest point. The table `points`
    has the columns depth, cpue, mean_length or mean_weight, relative_age, ordinate, fitted and
    used.

    Pauly 1984, ICLARM Studies and Reviews 8, chapter 5.
    """
    data = as_frame(data, "data", "depth", "cpue", ("mean_length", "mean_weight"))
    k, b = terms.K.check(k), terms.B.check(b)
    surface_factor = terms.SURFACE_FACTOR.check(surface_factor)
    first_depth = FIRST_DEPTH.check_optional(first_depth)
    last_depth = LAST_DEPTH.check_optional(last_depth)
    check_choice("sizes", sizes, "observed", "line")
    by_length = "mean_length" in data
    if not by_length and "mean_weight" not in data:
        raise InputError("The data need a column mean_length or mean_weight.")
    size_term, limit_term = (MEAN_LENGTH, terms.LINF) if by_length else (MEAN_WEIGHT, terms.WINF)
    limit = limit_term.check(linf if by_length else winf)
    depth, cpue = column(data, DEPTH), column(data, CPUE, gaps=True)
    dropped = left_out(depth, excluded, "depth")
    observed = column(data, size_term, gaps=True)
    measured = np.isfinite(observed) & ~dropped
    require_three(int(measured.sum()), "Give a mean size for more depths, or put points back.")
    size_line = fit_line(depth[measured], observed[measured]) if sizes == "line" else None
    size = observed if size_line is None else size_line(depth)

    wanted = between(depth, first_depth, last_depth)
    if (too_large := wanted & ~dropped & (size >= limit)).any():
        raise InputError(
            f"{limit_term.mention} is {limit:g}, but the mean size reaches it at depth "
            f"{listed(depth[too_large])}, and such fish have no age. Raise it, check that it is in "
            "the unit of the data, or leave those depths out."
        )
    ageable = np.where((size > 0) & (size < limit), size, np.nan)
    share_of_linf = (ageable / limit) ** (1 if by_length else 1 / b)
    age = age_at_length(share_of_linf, 1, k, 0, surface_factor)
    weight = ageable**b if by_length else ageable
    if "mean_weight" in data and sizes == "observed":
        weight = column(data, MEAN_WEIGHT, gaps=True)
    ordinate = np.log(np.where(cpue > 0, cpue, np.nan) / weight)
    has_point = np.isfinite(age + ordinate)
    if first_depth is None:
        wanted &= depth > depth[np.argmax(np.where(wanted & has_point, ordinate, -np.inf))]
    wanted &= ~dropped
    used = wanted & has_point
    require_three(int(used.sum()), "Numbers must fall with depth. Widen the range of depths.")
    line = fit_line(age[used], ordinate[used])
    z = falling_rate(line, depth[used], "depth", "Use depths where fish get larger and fewer.")
    z_lower, z_upper = line.limits(z, line.slope_se)

    warnings, notes = not_fixed("Z", z_lower), []
    if (empty := wanted & (cpue == 0)).any():
        text = (
            f"A zero catch has no logarithm, and is not used: depth {listed(depth[empty])}. That "
            "makes Z too low."
        )
        warnings.append(Caution("zero_counts", text))
    if (blank := wanted & ~used & ~empty).any():
        notes.append(
            f"Depths without a catch rate or a usable size are not used: {listed(depth[blank])}."
        )
    if (near := used & (share_of_linf > NEAR_LINF)).any():
        text = (
            f"Fish at depth {listed(depth[near])} are within 5% of L∞. Their ages are unreliable, "
            "and they pull hard on the line."
        )
        warnings.append(Caution("near_linf", text))
    if np.nanmax(share_of_linf) < _LEAST_SHARE_OF_LINF:
        text = (
            f"{limit_term.label} is {limit:g}, but no mean size is above {np.nanmax(ageable):g}. "
            "Check that it is in the unit of the data: Z rises with it."
        )
        warnings.append(Caution("linf_too_high", text))
    warnings += unusual_b(b)
    return PseudoCatchCurveFit(
        z=z,
        z_se=line.slope_se,
        z_lower=z_lower,
        z_upper=z_upper,
        r2=line.r2,
        n_points=line.n,
        first_depth=float(depth[used].min()),
        last_depth=float(depth[used].max()),
        depth=depth,
        cpue=cpue,
        size_term=size_term,
        observed_size=observed,
        size=size,
        relative_age=age,
        ordinate=ordinate,
        used=used,
        excluded=dropped,
        line=line,
        size_line=size_line,
        warnings=tuple(warnings),
        notes=tuple(notes),
    )
