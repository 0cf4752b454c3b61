"""The logistic growth of a population towards its carrying capacity."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Annotated

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike
from scipy.special import expit

from .. import glossary as terms
from ..arrays import Floats, Mask, listed
from ..errors import InputError
from ..limits import with_limits
from ..points import left_out
from ..regression import Line, fit_line
from ..results import Result, table
from ..tables import column, complete_rows
from ..terms import Term
from .series import require_points, require_spread
from .terms import B_INF, INDEX, R

CEILING = B_INF.but(unit="{index}", help="The level that the population approaches.")
T_INFLECTION = Term("t_inflection", "Inflexion year", "", "When the population is half of B∞.")


@dataclass(frozen=True, kw_only=True)
class LogisticGrowthFit(Result):
    """`ordinate` is ln(B∞/B - 1), NaN where that does not exist."""

    r: Annotated[float, R]
    r_se: float
    r_lower: float
    r_upper: float
    t_inflection: Annotated[float, T_INFLECTION]
    t_inflection_se: float | None = None
    t_inflection_lower: float | None = None
    t_inflection_upper: float | None = None
    r2: Annotated[float, terms.R2]
    n_points: Annotated[int, terms.N_POINTS]
    b_inf: float
    year: Floats
    index: Floats
    ordinate: Floats
    used: Mask
    excluded: Mask
    line: Line

    def curve(self, year: ArrayLike) -> Floats:
        return self.b_inf * expit(-self.line(year))

    @table("Abundance by year")
    def years(self) -> pd.DataFrame:
        return pd.DataFrame(
            {
                "year": self.year,
                "index": self.index,
                "ordinate": self.ordinate,
                "fitted": self.curve(self.year),
                "used": self.used,
            }
        )


def logistic_growth(
    data: pd.DataFrame, *, b_inf: float, excluded: Sequence[float] = ()
) -> LogisticGrowthFit:
    """r (per year) and the inflexion time, from the columns `year` and `index`.

    The index is a biomass, a number or a catch rate; its ceiling `b_inf` is in the same unit.

    Pauly 1984, ICLARM Studies and Reviews 8, eq. 11.3 and program FB 29.
    """
    b_inf = CEILING.check(b_inf)
    year, index = column(data, terms.YEAR), column(data, INDEX, gaps=True)
    complete, warnings = complete_rows(index, labels=year)
    dropped = left_out(year, excluded, "year")
    wanted = complete & ~dropped
    inside = (index > 0) & (index < b_inf)
    used = wanted & inside
    if (above := wanted & (index >= b_inf)).any():
        problem = f"The index reaches or passes B∞ (b_inf = {b_inf:g}) in {listed(year[above])}"
        if used.sum() < 3:
            raise InputError(f"{problem}, which leaves under three points. Raise B∞.")
        warnings.append(f"{problem}. Those years are not used; B∞ may be too low.")
    if (zero := wanted & (index == 0)).any():
        warnings.append(f"A zero has no logarithm, so {listed(year[zero])} cannot be used.")
    require_points(used, 3)
    require_spread(index[used], "The index")

    ordinate = np.log(b_inf / np.where(inside, index, np.nan) - 1)
    line = fit_line(year[used], ordinate[used])
    r = -line.slope
    if r <= 0:
        raise InputError(
            f"The index does not grow over these years, so r would be zero or negative ({r:.3g}). "
            "Use only the years of increase."
        )
    middle = line.intercept / r
    fields = with_limits("r", r, line.slope_se, line.n - 2)
    certain = fields["r_lower"] > 0
    middle_se = line.derived_se(1, middle) / r if certain else None
    fields |= with_limits("t_inflection", middle, middle_se, line.n - 2)
    if not certain:
        warnings.append("The 95% limits of r include zero: these points cannot fix r.")
    if not year[used].min() <= middle <= year[used].max():
        warnings.append("The inflexion lies outside the years used, and rests on the B∞ entered.")
    return LogisticGrowthFit(
        r2=line.r2,
        n_points=line.n,
        b_inf=b_inf,
        year=year,
        index=index,
        ordinate=ordinate,
        used=used,
        excluded=dropped,
        line=line,
        warnings=tuple(warnings),
        **fields,
    )
