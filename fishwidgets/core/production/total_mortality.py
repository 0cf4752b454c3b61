"""Csirke and Caddy's surplus-yield models, in which total mortality stands in for effort."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Annotated, ClassVar

import numpy as np
import pandas as pd
from numpy.polynomial import Polynomial

from .. import glossary as terms
from ..arrays import Floats, Mask, listed
from ..doubt import Caution
from ..errors import InputError
from ..least_squares import fit_linear
from ..limits import Fields, with_log_limits
from ..points import left_out
from ..regression import Band, band_about, fit_line
from ..results import Result, table
from ..tables import as_frame, column, complete_rows
from ..terms import Term, check_choice
from .diagnostics import direction
from .series import (
    Abundance,
    abundance_in,
    consecutive,
    in_years,
    require_points,
    require_spread,
    years_of,
)
from .terms import B_INF, F_MSY, R

Z_MSY = Term("z_msy", "Z at MSY", "/yr", "The total mortality that yields MSY.", words="Mortality")
Z_OVER_K_MSY = Term("z_over_k_msy", "Z/K at MSY", "", "The Z/K that yields MSY.", words="Mortality")
E_MSY = Term(
    "e_msy", "E at MSY", "", "The exploitation rate F/Z that yields MSY.", words="Exploitation rate"
)
LENGTH_MSY = Term("mean_length_msy", "Mean length at MSY", "{length}", "In the catch, from L′ up.")
FULL_LENGTH = terms.L_PRIME.but(name="full_length", at_least=None, above=0)
VIRGIN_RATE = Term(
    "virgin_rate",
    "U∞",
    "{index}",
    "Catch rate of the unfished stock. Blank takes twice the first year's less the second's.",
    above=0,
    words="Unfished catch rate",
)
CURVATURE = Term("curvature", "b₂", "", "Coefficient of the squared mortality.", words="Curvature")


@dataclass(frozen=True, kw_only=True)
class CsirkeCaddyFit(Result):
    """`mortality` is Z or Z/K, as `axis` says; `response` holds the catch or the catch rate."""

    suspects: ClassVar[str] = "that total mortality is per year"

    msy: Annotated[float | None, terms.MSY] = None
    msy_se: float | None = None
    msy_lower: float | None = None
    msy_upper: float | None = None
    m: Annotated[float | None, terms.M] = None
    m_se: float | None = None
    m_lower: float | None = None
    m_upper: float | None = None
    z_msy: Annotated[float | None, Z_MSY] = None
    z_msy_se: float | None = None
    z_msy_lower: float | None = None
    z_msy_upper: float | None = None
    f_msy: Annotated[float | None, F_MSY] = None
    r: Annotated[float | None, R] = None
    b_inf: Annotated[float | None, B_INF] = None
    m_over_k: Annotated[float | None, terms.M_OVER_K] = None
    m_over_k_se: float | None = None
    m_over_k_lower: float | None = None
    m_over_k_upper: float | None = None
    z_over_k_msy: Annotated[float | None, Z_OVER_K_MSY] = None
    z_over_k_msy_se: float | None = None
    z_over_k_msy_lower: float | None = None
    z_over_k_msy_upper: float | None = None
    e_msy: Annotated[float | None, E_MSY] = None
    mean_length_msy: Annotated[float | None, LENGTH_MSY] = None
    virgin_rate: Annotated[float | None, VIRGIN_RATE] = None
    intercept: Annotated[float, terms.INTERCEPT]
    slope: Annotated[float, terms.SLOPE]
    curvature: Annotated[float | None, CURVATURE] = None
    r2: Annotated[float, terms.R2]
    n_points: Annotated[int, terms.N_POINTS]
    year: Floats
    axis: Term
    mortality: Floats
    response: Abundance
    used: Mask
    excluded: Mask

    def band(self, mortality: Floats) -> Band:
        """The 95% limits of `curve`."""
        powers = np.arange(1, 2 if self.curvature is None else 3)[:, None]
        fit = fit_linear(self.mortality[self.used] ** powers, self.response.index[self.used])
        if fit.covariance is None:
            return np.full_like(mortality, np.nan), np.full_like(mortality, np.nan)
        slopes = [np.ones_like(mortality), *mortality**powers]
        return band_about(self.curve(mortality), slopes, fit.covariance, fit.degrees_of_freedom)

    @property
    def curve(self) -> Polynomial:
        return Polynomial([self.intercept, self.slope, self.curvature or 0])

    @property
    def fitted(self) -> Floats:
        return np.where(self.used, self.curve(self.mortality), np.nan)

    @table("Mortality and catch by year")
    def years(self) -> pd.DataFrame:
        columns = {
            "year": self.year,
            self.axis.name: self.mortality,
            "catch_rate" if self.curvature is None else "catch": self.response.index,
            "fitted": self.fitted,
        }
        if natural := self.m or self.m_over_k:
            columns["e"] = np.where(self.mortality >= natural, 1 - natural / self.mortality, np.nan)
        return pd.DataFrame({**columns, "used": self.used})


@dataclass(frozen=True)
class _Solution:
    """Mortalities are in the unit of the axis. `flaw` says why something is missing."""

    fields: Fields
    natural: float | None = None
    natural_se: float | None = None
    best: float | None = None
    best_se: float | None = None
    flaw: str = ""
    doubt: str = ""


def csirke_caddy(
    data: pd.DataFrame,
    *,
    relation: str = "catch",
    virgin_rate: float | None = None,
    b_inf: float | None = None,
    linf: float | None = None,
    full_length: float | None = None,
    excluded: Sequence[float] = (),
) -> CsirkeCaddyFit:
    """MSY and M from catches or catch rates against total mortality.

    `data` has the columns `year` and `z` (per year), or failing that `z_over_k`. The years in
    `excluded` are left out. The `relation` "catch" is a parabola through the column `catch`.
    "catch_rate" is a line through `index`, or catch over effort; it takes the unfished
    `virgin_rate`, in the unit of the rates, and for MSY the unfished biomass `b_inf`, in the unit
    of the catch. With Z/K, `linf` and the length of full selection `full_length` (L′), in any one
    unit, give the mean length at MSY.

    Csirke and Caddy 1983, as in Pauly 1984, ICLARM Studies and Reviews 8, chapter 10 and program FB
    28.
    """
    data = as_frame(data, "data", "year", ("z", "z_over_k"))
    check_choice("relation", relation, "catch", "catch_rate")
    virgin_rate, b_inf = VIRGIN_RATE.check_optional(virgin_rate), B_INF.check_optional(b_inf)
    linf, full_length = terms.LINF.check_optional(linf), FULL_LENGTH.check_optional(full_length)
    if linf and full_length and full_length >= linf:
        raise InputError(f"L′ (full_length) is {full_length:g}, but must be below L∞ ({linf:g}).")
    year = years_of(data)
    per_year = "z" in data
    axis = terms.Z if per_year else terms.Z_OVER_K
    mortality = column(data, axis, gaps=True)
    if relation == "catch_rate":
        response = abundance_in(data, year)
    elif "catch" in data:
        response = Abundance(column(data, terms.CATCH, gaps=True), "catch", np.ones(len(year)))
    else:
        raise InputError(
            "The data have no column 'catch'. To fit a catch rate, set the relation to catch_rate."
        )
    complete, notes = complete_rows(mortality, response.index, labels=year)
    warnings: list[str] = []
    dropped = left_out(year, excluded, "year")
    used = complete & ~dropped
    require_points(used, 4 if relation == "catch" else 3)
    x, y = mortality[used], response.index[used]
    require_spread(x, axis.label)
    require_spread(y, f"The {relation.replace('_', ' ')}")

    if relation == "catch":
        found = _parabola(x, y)
    else:
        if virgin_rate is None:
            virgin_rate = _extrapolated_virgin_rate(year, response.index)
            text = (
                f"U∞ is taken as {virgin_rate:.4g} from the first two years. That holds only if the "
                "fishery began then; if not, M is too high and MSY too low. The limits take it as "
                "exact. Enter it if it is known."
            )
            warnings.append(Caution("start_assumed_unfished", text))
        found = _line(x, y, virgin_rate)
    if found.flaw:
        warnings.append(Caution("no_meaning", found.flaw))
    if found.doubt:
        warnings.append(Caution("not_fixed", found.doubt))
    earlier = in_years(year - 1, year, mortality)[used]
    known = np.isfinite(earlier)
    if direction(x, year[used]) > 0:
        text = (
            "Mortality rose over these years. While a stock is being fished down, equilibrium fits "
            "overestimate MSY. With effort or an index, use the biomass dynamic model "
            "(biomass_dynamic)."
        )
        warnings.append(Caution("fished_down", text))
    elif direction(y[known], earlier[known], x[known], x[known] ** 2) < 0:
        text = (
            "The catch also follows the mortality of the year before, so the stock is not at "
            "equilibrium. With effort or an index, use the biomass dynamic model (biomass_dynamic)."
        )
        warnings.append(Caution("not_at_equilibrium", text))

    fields, freedom = dict(found.fields), len(x) - (3 if relation == "catch" else 2)
    natural_name, best_name = ("m", "z_msy") if per_year else ("m_over_k", "z_over_k_msy")
    if found.best is not None:
        fields |= with_log_limits(best_name, found.best, found.best_se, freedom)
        if not x.min() <= found.best <= x.max():
            text = (
                f"{axis.label} at MSY ({found.best:.3g}) lies outside the values seen "
                f"({x.min():.3g} to {x.max():.3g}), so it is an extrapolation."
            )
            warnings.append(Caution("extrapolation", text))
        if not per_year and linf and full_length:
            fields["mean_length_msy"] = (linf + found.best * full_length) / (1 + found.best)
    if found.best is not None and found.natural is not None:
        fields |= with_log_limits(natural_name, found.natural, found.natural_se, freedom)
        fields["e_msy"] = 1 - found.natural / found.best
        least_natural = fields.get(f"{natural_name}_lower", found.natural)
        if (below := used & (mortality < least_natural * (1 - 1e-9))).any():
            text = (
                f"Total mortality is below the estimated natural mortality in {listed(year[below])}, "
                "which cannot be. One of them is wrong."
            )
            warnings.append(Caution("z_below_m", text))
        if per_year:
            f_msy = found.best - found.natural
            if relation == "catch_rate" and b_inf is not None:
                fields["msy"] = b_inf * f_msy / 2
            fields |= {"f_msy": f_msy, "r": 2 * f_msy}
            if "msy" in fields:
                fields["b_inf"] = 2 * fields["msy"] / f_msy
    reason = found.flaw or "From catch rates it needs both Z and the unfished biomass B∞."

    return CsirkeCaddyFit(
        n_points=len(x),
        year=year,
        axis=axis,
        mortality=mortality,
        response=response,
        used=used,
        excluded=dropped,
        warnings=tuple(warnings),
        notes=tuple(notes),
        absent={name: reason for name in ("msy", natural_name, best_name) if name not in fields},
        **fields,
    )


def _parabola(x: Floats, catch: Floats) -> _Solution:
    fit = fit_linear([x, x**2], catch)
    if fit.covariance is None:
        raise InputError("A parabola needs at least three clearly different mortalities.")
    a, b1, b2 = map(float, fit.coefficients)
    r2 = 1 - fit.rss / float(len(x) * catch.var())
    fields: Fields = {"intercept": a, "slope": b1, "curvature": b2, "r2": r2}
    no_msy = "so the fit has no meaning and gives no MSY."
    if b2 * np.ptp(x) ** 2 >= -1e-9 * catch.max():
        return _Solution(fields, flaw=f"The parabola opens upward or is straight, {no_msy}")
    best = -b1 / (2 * b2)
    if best <= 0:
        return _Solution(fields, flaw=f"The parabola peaks at a negative mortality, {no_msy}")
    msy = a + b1 * best / 2
    natural = best - math.sqrt(-msy / b2)
    certain = (fit.limits(b2, fit.se(2))[1] or 0) < 0

    def se(*gradient: float) -> float | None:
        return fit.derived_se(gradient) if certain else None

    fields |= with_log_limits("msy", msy, se(1, best, best**2), fit.degrees_of_freedom)
    rise = b1 + 2 * b2 * natural
    flaw = (
        f"The parabola reaches zero catch at a negative natural mortality ({natural:.3g}). That has "
        "no meaning, and casts doubt on its top too."
    )
    doubt = "The parabola cannot be told from a straight line, so no limits can be put on MSY."
    return _Solution(
        fields,
        natural=natural if natural > 0 else None,
        natural_se=se(1 / rise, natural / rise, natural**2 / rise),
        best=best,
        best_se=se(0, -1 / (2 * b2), -best / b2),
        flaw="" if natural > 0 else flaw,
        doubt="" if certain else doubt,
    )


def _extrapolated_virgin_rate(year: Floats, rate: Floats) -> float:
    advice = "Enter U∞ (virgin_rate)."
    if not consecutive(year)[0] or np.isnan(rate[:2]).any():
        raise InputError(
            f"U∞ is found from the catch rates of the first two years, but those of {year[0]:g} "
            f"and {year[0] + 1:g} are not both given. {advice}"
        )
    if rate[1] > rate[0]:
        raise InputError(
            f"The catch rate rises from {year[0]:g} to {year[1]:g}, so the unfished rate cannot be "
            f"found from them. {advice}"
        )
    return float(2 * rate[0] - rate[1])


def _line(x: Floats, rate: Floats, virgin_rate: float) -> _Solution:
    line = fit_line(x, rate)
    a, b = line.intercept, -line.slope
    fields: Fields = {"intercept": a, "slope": -b, "r2": line.r2, "virgin_rate": virgin_rate}
    if b <= 0:
        flaw = "The catch rate rises with mortality, so the fit has no meaning and gives no MSY."
        return _Solution(fields, flaw=flaw)
    if a <= virgin_rate:
        flaw = (
            f"U∞ ({virgin_rate:.4g}) is not below the line's intercept ({a:.4g}), so natural "
            "mortality would be negative. The fit has no meaning and gives no MSY."
        )
        return _Solution(fields, flaw=flaw)
    natural, best = (a - virgin_rate) / b, (a - virgin_rate / 2) / b
    if line.limits(b, line.slope_se)[0] <= 0:
        doubt = "The fall of the catch rate may be chance, so there are no limits."
        return _Solution(fields, natural, best=best, doubt=doubt)
    return _Solution(
        fields, natural, line.derived_se(1, natural) / b, best, line.derived_se(1, best) / b
    )
