"""Splitting Z into M and F by its relation to fishing effort."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Annotated, Any, ClassVar

import numpy as np
import pandas as pd

from .. import glossary as terms
from ..arrays import Floats, Mask
from ..cautions import not_fixed
from ..doubt import Caution, implausible
from ..errors import InputError
from ..glossary import L_PRIME
from ..limits import with_limits
from ..points import left_out
from ..regression import Band, Line, fit_line
from ..results import Result, table
from ..tables import as_frame, column, complete_rows
from ..terms import Term, check_choice
from .cautions import require_three
from .mean_size import MEAN_LENGTH
from .mean_size_model import MeanSizeModel

Q = Term(
    "q", "q", "", "Catchability: the F per year caused by one unit of effort.", words="Catchability"
)
KNOWN_M = terms.M.but(
    name="known_m",
    label="Known natural mortality M",
    help="An independent M. With it, only q is estimated.",
)
MEAN_Z = Term("mean_z", "Mean total mortality Z", "/yr", "Mean Z of the years used.")
MEAN_EFFORT = Term("mean_effort", "Mean effort", "{effort}", "Mean effort of the years used.")
_AT_MEAN_EFFORT = "at the mean effort of the years used."


@dataclass(frozen=True)
class EffortMortalityFit(Result):
    """`keys` are the years, or the efforts if the table has no years."""

    suspects: ClassVar[str] = "that Z is per year, or L∞, K and the unit of the mean lengths"

    m: Annotated[float, terms.M]
    m_se: float | None
    m_lower: float | None
    m_upper: float | None
    q: Annotated[float, Q]
    q_se: float | None
    q_lower: float | None
    q_upper: float | None
    f: Annotated[float, terms.F.but(label="Mean fishing mortality F", help=f"F {_AT_MEAN_EFFORT}")]
    e: Annotated[
        float, terms.E.but(label="Mean exploitation rate E", help=f"F/Z {_AT_MEAN_EFFORT}")
    ]
    r2: Annotated[float | None, terms.R2]
    n_points: Annotated[int, terms.N_POINTS]
    mean_z: Annotated[float, MEAN_Z]
    mean_effort: Annotated[float, MEAN_EFFORT]
    key_name: str
    keys: Floats
    effort: Floats
    observed_z: Floats
    used: Mask
    excluded: Mask
    line: Line | None = None

    def band(self, effort: Floats) -> Band | None:
        """The 95% limits of the fitted Z. A known M is taken as exact, and one year has none."""
        if self.line is not None:
            return self.line.band(effort)
        if self.q_lower is None or self.q_upper is None:
            return None
        return self.m + self.q_lower * effort, self.m + self.q_upper * effort

    @table("Mortality by year")
    def points(self) -> pd.DataFrame:
        f = self.q * self.effort
        return pd.DataFrame(
            {
                self.key_name: self.keys,
                "effort": self.effort,
                "z": self.observed_z,
                "fitted": self.m + f,
                "f": f,
                "e": f / (self.m + f),
                "used": self.used,
            }
        )


def effort_mortality(
    data: pd.DataFrame,
    *,
    known_m: float | None = None,
    excluded: Sequence[float] = (),
    z_from: str = "table",
    linf: float | None = None,
    k: float | None = None,
    l_prime: float | None = None,
    surface_factor: float = 1.0,
) -> EffortMortalityFit:
    """M (per year) and the catchability q from total mortality at different efforts.

    `data` has the columns `effort` (in any one unit) and `z` (per year). With `z_from`
    "mean_length" in place of "table", or with no column `z`, each Z comes from the column
    `mean_length` by Beverton and Holt's equation. That needs `linf` and the length of full
    selection `l_prime`, in the unit of the means, and `k` (per year). `surface_factor` is Pauly's
    exponent D of the growth curve, with no unit; 1 is the usual curve.

    With `known_m` (per year), q comes from the means of Z and effort, and one row is enough.
    `excluded` has values of the column `year`, or of `effort` if there is none. The table `points`
    has the columns year (if given), effort, z, fitted, f, e and used.

    Pauly 1984, ICLARM Studies and Reviews 8, chapter 5.
    """
    data = as_frame(data, "data", "effort", ("z", "mean_length"))
    check_choice("z_from", z_from, "table", "mean_length")
    known_m = KNOWN_M.check_optional(known_m)
    effort = column(data, terms.EFFORT, gaps=True)
    key_name = "year" if "year" in data else "effort"
    keys = column(data, terms.YEAR) if "year" in data else column(data, terms.EFFORT)
    dropped = left_out(keys, excluded, key_name)
    if "z" not in data and "mean_length" not in data:
        raise InputError("The data need a column z, or mean_length from which to find it.")
    if "z" in data and z_from == "table":
        z = column(data, terms.Z, gaps=True)
    else:
        d = terms.SURFACE_FACTOR.check(surface_factor)
        model = MeanSizeModel(L_PRIME.check(l_prime), terms.LINF.check(linf), d, d)
        z = np.full(len(keys), terms.K.check(k))
        for row, mean in enumerate(column(data, MEAN_LENGTH, gaps=True)):
            if not dropped[row]:
                model.check(
                    mean, (MEAN_LENGTH, L_PRIME, terms.LINF), f" at {key_name} {keys[row]:g}"
                )
            z[row] *= model.z_over_k(mean) if model.start < mean < model.limit else np.nan

    complete, notes = complete_rows(effort, z, labels=keys if "year" in data else None)
    used = complete & ~dropped
    if known_m is None:
        found = _by_regression(effort[used], z[used])
    else:
        found = _from_means(effort[used], z[used], known_m)
    warnings: list[str] = []
    for name, label in (("m", "M"), ("q", "q")):
        warnings += not_fixed(label, found[f"{name}_lower"], "years")
    if known_m is None and effort[used].max() < 1.5 * effort[used].min():
        text = (
            "Effort varies by less than half, so M is read far outside the data. Consider giving "
            "a known M."
        )
        warnings.append(Caution("no_contrast", text))
    mean_z = float(z[used].mean())
    return EffortMortalityFit(
        **found,
        f=mean_z - found["m"],
        e=1 - found["m"] / mean_z,
        n_points=int(used.sum()),
        mean_z=mean_z,
        mean_effort=float(effort[used].mean()),
        key_name=key_name,
        keys=keys,
        effort=effort,
        observed_z=z,
        used=used,
        excluded=dropped,
        warnings=(*warnings, *implausible(terms.Z, mean_z, EffortMortalityFit.suspects)),
        notes=tuple(notes),
    )


def _by_regression(effort: Floats, z: Floats) -> dict[str, Any]:
    remedy = "Give a known M (known_m) to find q alone."
    require_three(len(z), remedy)
    if effort.min() == effort.max():
        raise InputError(f"Every year has the same effort, so no line can be fitted. {remedy}")
    line = fit_line(effort, z)
    if line.slope * np.ptp(effort) <= 1e-12:
        raise InputError(
            "Z does not rise with effort, so q would be zero or negative. The effort may not "
            f"measure fishing on this stock. {remedy}"
        )
    if line.intercept <= 0:
        raise InputError(
            f"The line reaches zero effort at Z = {line.intercept:.3g}, so M would not be "
            f"positive. Catchability may have risen with effort. {remedy}"
        )
    return {
        **with_limits("m", line.intercept, line.intercept_se, line.n - 2),
        **with_limits("q", line.slope, line.slope_se, line.n - 2),
        "r2": line.r2,
        "line": line,
    }


def _from_means(effort: Floats, z: Floats, m: float) -> dict[str, Any]:
    if not effort.any():
        raise InputError("No year in use has any effort, so there is no q. Put points back.")
    if z.mean() <= m:
        raise InputError(
            f"The known M ({m:g}) is not below the mean Z ({z.mean():.3g}), so q would be zero or "
            "negative. One of them is wrong."
        )
    n, q = len(z), float((z.mean() - m) / effort.mean())
    se = float(np.std(z - q * effort, ddof=1) / effort.mean()) / math.sqrt(n) if n > 1 else None
    return {**with_limits("m", m, None, 0), **with_limits("q", q, se, n - 1), "r2": None}
