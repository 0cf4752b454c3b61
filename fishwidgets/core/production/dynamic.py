"""Schaefer's and Fox's models fitted through time, with no assumption of equilibrium."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Annotated

import numpy as np
import pandas as pd

from .. import glossary as terms
from ..arrays import Floats, Mask, listed
from ..errors import InputError
from ..limits import Fields
from ..points import left_out
from ..results import Result, table
from ..tables import column
from ..terms import Term, check_choice
from .dynamics import GROWTH, Growth
from .ridge import R_RANGE, Ridge, find_ridge
from .series import (
    Abundance,
    abundance_in,
    gaps_in,
    require_points,
    require_spread,
    without_zeros,
    years_of,
)
from .terms import B_MSY, BIOMASS, CARRYING_CAPACITY, EFFORT_MSY, F_MSY, Q, R

FIRST_SHARE = Term(
    "first_b_over_k",
    "First B/K",
    "",
    "Biomass in the first year as a share of K: 1 if the fishery began then.",
    at_least=0.01,
    at_most=1.5,
    span=(0.1, 1),
)
FUTURE_CATCH = terms.CATCH.but(
    name="future_catch", label="Future catch", help="Yearly catch to come. Blank repeats the last."
)
YEARS_AHEAD = Term(
    "years_ahead",
    "Years ahead",
    "",
    "Length of the projection.",
    at_least=1,
    at_most=200,
    whole=True,
    span=(1, 30),
)
B_OVER_B_MSY = Term("b_over_b_msy", "B/Bmsy", "", "At the start of the last year of the data.")
F_OVER_F_MSY = Term("f_over_f_msy", "F/Fmsy", "", "In the last year; F is catch over biomass.")
LAST_BIOMASS = BIOMASS.but(help="At the start of the last year of the data.")
PROJECTED = Term("projected_b_over_b_msy", "Projected B/Bmsy", "", "At the projection's end.")
COLLAPSE = Term("collapse_year", "Collapse", "", "First year in which the catch cannot be taken.")
INDEX_ERROR = Term("index_error", "Index error", "", "Standard deviation of the log residuals.")

# r counts as unknown when its 95% limits are further apart than this factor.
WIDE_RIDGE = 4
# A rise of the fitted biomass by less than this share of K is no recovery.
LEAST_RECOVERY = 0.05


@dataclass(frozen=True, kw_only=True)
class BiomassDynamicFit(Result):
    """`path` is the best-fitting biomass in each of `path_years`, to the projection's end."""

    msy: Annotated[float | None, terms.MSY] = None
    msy_lower: float | None = None
    msy_upper: float | None = None
    r: Annotated[float | None, R] = None
    r_lower: float | None = None
    r_upper: float | None = None
    carrying_capacity: Annotated[float | None, CARRYING_CAPACITY] = None
    carrying_capacity_lower: float | None = None
    carrying_capacity_upper: float | None = None
    q: Annotated[float | None, Q] = None
    b_msy: Annotated[float | None, B_MSY] = None
    f_msy: Annotated[float | None, F_MSY] = None
    effort_msy: Annotated[float | None, EFFORT_MSY] = None
    biomass: Annotated[float | None, LAST_BIOMASS] = None
    b_over_b_msy: Annotated[float | None, B_OVER_B_MSY] = None
    b_over_b_msy_lower: float | None = None
    b_over_b_msy_upper: float | None = None
    f_over_f_msy: Annotated[float | None, F_OVER_F_MSY] = None
    f_over_f_msy_lower: float | None = None
    f_over_f_msy_upper: float | None = None
    future_catch: Annotated[float, FUTURE_CATCH]
    projected_b_over_b_msy: Annotated[float | None, PROJECTED] = None
    collapse_year: Annotated[float | None, COLLAPSE] = None
    index_error: Annotated[float, INDEX_ERROR]
    n_points: Annotated[int, terms.N_POINTS]
    year: Floats
    catch: Floats
    abundance: Abundance
    fitted: Floats
    used: Mask
    excluded: Mask
    path: Floats
    ridge: Ridge
    ridge_paths: Floats
    on_ridge: bool

    @property
    def path_years(self) -> Floats:
        return self.year[0] + np.arange(len(self.path), dtype=float)

    @cached_property
    def residuals(self) -> Floats:
        return np.log(
            np.where(self.abundance.index > 0, self.abundance.index, np.nan) / self.fitted
        )

    @property
    def status(self) -> tuple[Floats, Floats] | None:
        """B/Bmsy and F/Fmsy in each year of the data."""
        if self.b_msy is None or self.f_msy is None:
            return None
        biomass = self.path[: len(self.year)]
        return biomass / self.b_msy, self.catch / biomass / self.f_msy

    @table("The stock by year")
    def years(self) -> pd.DataFrame:
        columns = {
            "year": self.year,
            "catch": self.catch,
            "index": self.abundance.index,
            "fitted": self.fitted,
            "residual": self.residuals,
        }
        if self.status is not None:
            biomass = self.path[: len(self.year)]
            columns |= {"biomass": biomass, "f": self.catch / biomass}
            columns |= zip(("b_over_b_msy", "f_over_f_msy"), self.status, strict=True)
        return pd.DataFrame({**columns, "used": self.used})

    @table("Projected biomass at the start of each year")
    def projection(self) -> pd.DataFrame | None:
        if self.b_msy is None:
            return None
        ahead = slice(len(self.year), None)
        return pd.DataFrame(
            {
                "year": self.path_years[ahead],
                "biomass": self.path[ahead],
                "lower": self.ridge_paths[ahead].min(axis=1),
                "upper": self.ridge_paths[ahead].max(axis=1),
                "b_over_b_msy": self.path[ahead] / self.b_msy,
            }
        )

    @table("Pairs of r and K that fit about as well")
    def plausible_pairs(self) -> pd.DataFrame:
        lower, upper = self.ridge.capacities
        return pd.DataFrame(
            {
                "r": self.ridge.rates,
                "carrying_capacity_lower": lower,
                "carrying_capacity_upper": np.nan if self.ridge.any_size else upper,
            }
        )


def biomass_dynamic(
    data: pd.DataFrame,
    *,
    model: str = "schaefer",
    first_b_over_k: float = 1.0,
    future_catch: float | None = None,
    years_ahead: int = 10,
    excluded: Sequence[float] = (),
) -> BiomassDynamicFit:
    """r (per year), K, q, MSY and stock status from `year`, `catch`, and `index` or `effort`.

    Every year needs its catch; the index may have gaps, and `excluded` makes more. The index is
    q times the biomass at the start of the year, with lognormal error. `model` is "schaefer" or
    "fox". The stock is projected for `years_ahead` under `future_catch`, by default the last catch.
    Limits are those of the profile likelihood.

    Polacheck, Hilborn and Punt 1993, the observation-error estimator.
    """
    growth = GROWTH[check_choice("model", model, *GROWTH)]
    first, ahead = FIRST_SHARE.check(first_b_over_k), int(YEARS_AHEAD.check(years_ahead))
    future_catch = FUTURE_CATCH.check_optional(future_catch)
    year, catch = _unbroken_catches(data)
    abundance = abundance_in(data, year)
    index, dropped = abundance.index, left_out(year, excluded, "year")
    used, warnings = without_zeros(year, np.isfinite(index) & ~dropped, index, "The index")
    require_points(used, 5, "years with an index or a catch rate")
    require_spread(index[used], "The index")
    if abundance.column == "index" and "effort" in data:
        warnings.append("The data have both an index and effort. Only the index is used.")

    ridge = find_ridge(model, first, catch, np.where(used, index, np.nan))
    planned = float(catch[-1]) if future_catch is None else future_catch
    rates = np.concatenate([[ridge.r], ridge.rates, ridge.rates])
    capacities = np.concatenate([[ridge.capacity], *ridge.capacities])
    catches = np.append(catch, np.full(ahead, planned))
    paths = capacities * growth.shares(rates, capacities, first, catches)
    path, biomass = paths[:, 0], paths[: len(year), 0]
    logs = np.log(index[used] / biomass[used])
    q, residuals = float(np.exp(logs.mean())), logs - logs.mean()

    unbounded = ridge.open_below or ridge.open_above or ridge.any_size
    on_ridge = bool(unbounded or ridge.rates[-1] > WIDE_RIDGE * ridge.rates[0])
    fields: Fields = {}
    absent = {}
    if reason := _why_no_estimates(ridge):
        names = ("msy", "r", "carrying_capacity", "q", "b_over_b_msy", "f_over_f_msy")
        absent = dict.fromkeys(names, reason)
        warnings.append(reason)
    else:
        fields = _estimates(growth, ridge, rates, capacities, paths[len(year) - 1], catch[-1])
        fields |= {"q": q, "projected_b_over_b_msy": path[-1] / fields["b_msy"]}
        if abundance.column == "catch":
            fields["effort_msy"] = fields["f_msy"] / q
        warnings += _cautions(growth, ridge, on_ridge, biomass, catch, residuals)
        if path[-1] == 0:
            fields["collapse_year"] = float(year[0] + np.argmax(path == 0) - 1)
            warnings.append(
                f"A yearly catch of {planned:.4g} exhausts the stock in {fields['collapse_year']:g}."
            )
        elif planned > fields["msy"]:
            warnings.append(f"A yearly catch of {planned:.4g} is above MSY, and cannot last.")

    return BiomassDynamicFit(
        future_catch=planned,
        index_error=float(np.sqrt(residuals @ residuals / (len(residuals) - 3))),
        n_points=len(residuals),
        year=year,
        catch=catch,
        abundance=abundance,
        fitted=q * biomass,
        used=used,
        excluded=dropped,
        path=path,
        ridge=ridge,
        ridge_paths=paths,
        on_ridge=on_ridge,
        warnings=tuple(warnings),
        absent=absent,
        **fields,
    )


def _unbroken_catches(data: pd.DataFrame) -> tuple[Floats, Floats]:
    year, catch = years_of(data), column(data, terms.CATCH, gaps=True)
    advice = "The model needs the catch of every year: enter an estimate, or 0 for no fishing."
    if gaps := gaps_in(year):
        raise InputError(f"The years jump {gaps}. {advice} Only the index may have gaps.")
    if np.isnan(catch).any():
        raise InputError(f"The catch is missing in {listed(year[np.isnan(catch)])}. {advice}")
    if not catch.any():
        raise InputError("Every catch is zero, so nothing shows the size of the stock.")
    return year, catch


def _why_no_estimates(ridge: Ridge) -> str:
    if ridge.any_size:
        return (
            "The catches have no clear effect on the index, so the stock could be of any size. The "
            "data cannot separate r from K, and the fit has no meaning and gives no MSY. If fishing "
            "began before the first year, lower the first B/K."
        )
    if ridge.at_edge:
        return (
            "The data cannot separate r from K: the fit improves along the ridge right to the end "
            f"of the range of r ({R_RANGE[0]:g} to {R_RANGE[1]:g}), so it gives no MSY. Years in "
            "which the stock recovers would help; so might another first B/K."
        )
    return ""


def _estimates(
    growth: Growth, ridge: Ridge, r: Floats, capacity: Floats, biomass: Floats, catch: float
) -> Fields:
    """The arrays hold the best fit first, and then the outline of the 95% region."""
    msy, b_msy = growth.msy(r, capacity), growth.best_share * capacity
    fields: Fields = {"b_msy": b_msy[0], "f_msy": msy[0] / b_msy[0], "biomass": biomass[0]}
    for name, values in {
        "msy": msy,
        "r": r,
        "carrying_capacity": capacity,
        "b_over_b_msy": biomass / b_msy,
        "f_over_f_msy": catch / biomass * b_msy / msy,
    }.items():
        fields[name] = values[0]
        # Where the region is cut off by the range searched, its extremes are no limits.
        if not (ridge.open_below or ridge.open_above):
            fields |= {f"{name}_lower": values.min(), f"{name}_upper": values.max()}
    return {name: float(value) for name, value in fields.items()}


def _cautions(
    growth: Growth, ridge: Ridge, on_ridge: bool, biomass: Floats, catch: Floats, residuals: Floats
) -> list[str]:
    cautions = []
    if on_ridge:
        msy = growth.msy(ridge.rates, ridge.capacities)
        further = " or beyond" if ridge.open_below or ridge.open_above else ""
        cautions.append(
            f"The data cannot separate r from K. Along the ridge, r from {ridge.rates[0]:.2g} to "
            f"{ridge.rates[-1]:.2g}{further} fits about as well, with MSY from {msy.min():.4g} to "
            f"{msy.max():.4g}. Do not rely on the single best values."
        )
    elif (biomass - np.minimum.accumulate(biomass)).max() < LEAST_RECOVERY * ridge.capacity:
        cautions.append(
            "The stock never recovers in these years. A steady decline cannot separate r from K "
            "except through the assumed model and first B/K, so the ridge may be longer than shown."
        )
    if (catch > biomass).any():
        cautions.append(
            "In some years the catch exceeds the biomass at the start of the year. A yearly step "
            "is too coarse for such a stock, or the fit is wrong."
        )
    squares, n = residuals @ residuals, len(residuals)
    if squares > 1e-6 * n and residuals[1:] @ residuals[:-1] > 2 / np.sqrt(n) * squares:
        cautions.append(
            "The residuals run in streaks: the model misses a trend, and the limits are too narrow."
        )
    return cautions
