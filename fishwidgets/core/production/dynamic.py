"""Schaefer's and Fox's models fitted through time, with no assumption of equilibrium."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Annotated, ClassVar

import numpy as np
import pandas as pd

from .. import glossary as terms
from ..arrays import Floats, Mask, listed
from ..errors import InputError
from ..limits import Fields
from ..points import left_out
from ..regression import Band, confidence_limits
from ..results import Result, table
from ..tables import as_frame, column
from ..terms import Term, check_choice
from .dynamic_doubts import doubts_of_fit, doubts_of_start, unsustainable, why_no_estimates
from .dynamics import GROWTH, Growth
from .free_start import FIRST_RANGE, find_ridge_and_start
from .ridge import LEAST_INDEX_ERROR, Ridge, find_ridge
from .series import (
    Abundance,
    abundance_in,
    gaps_in,
    joined_index,
    require_points,
    require_spread,
    without_zeros,
    years_of,
)
from .terms import B_MSY, BIOMASS, CARRYING_CAPACITY, EFFORT_MSY, F_MSY, Q, R

FIRST_SHARE = Term(
    "first_b_over_k",
    "First stock B/K",
    "",
    "Biomass in the first year as a share of K: 1 if the fishery began then. Blank estimates it.",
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
B_OVER_B_MSY = Term(
    "b_over_b_msy", "B/Bmsy", "", "At the start of the last year of the data.", words="Stock size"
)
F_OVER_F_MSY = Term(
    "f_over_f_msy",
    "F/Fmsy",
    "",
    "In the last year; F is catch over biomass.",
    words="Fishing pressure",
)
LAST_BIOMASS = BIOMASS.but(help="At the start of the last year of the data.")
PROJECTED = Term("projected_b_over_b_msy", "Projected stock B/Bmsy", "", "At the projection's end.")
COLLAPSE = Term(
    "collapse_year", "Year of collapse", "", "First year in which the catch cannot be taken."
)
INDEX_ERROR = Term("index_error", "Index error", "", "Standard deviation of the log residuals.")

# r counts as unknown when its 95% limits are further apart than this factor.
WIDE_RIDGE = 4
_HOW_TO_ADD_AN_INDEX = (
    "Add such a column, or give a second file of year and index, which is joined by year: "
    "Separate index on the page, or --set index=FILE on the command line."
)


@dataclass(frozen=True, kw_only=True)
class BiomassDynamicFit(Result):
    """`path` is the best-fitting biomass in each of `path_years`, to the projection's end."""

    suspects: ClassVar[str] = "the catches and the index"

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
    first_b_over_k: Annotated[float | None, FIRST_SHARE] = None
    first_b_over_k_lower: float | None = None
    first_b_over_k_upper: float | None = None
    future_catch: Annotated[float, FUTURE_CATCH]
    projected_b_over_b_msy: Annotated[float | None, PROJECTED] = None
    collapse_year: Annotated[float | None, COLLAPSE] = None
    index_error: Annotated[float, INDEX_ERROR]
    n_points: Annotated[int, terms.N_POINTS]
    n_coefficients: int = 3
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

    @property
    def b_over_k(self) -> float | None:
        """At the start of the last year of the data."""
        if self.biomass is None or self.carrying_capacity is None:
            return None
        return self.biomass / self.carrying_capacity

    @property
    def fitted_band(self) -> Band:
        """The 95% limits of the fitted index: the shapes on the ridge, and the error of its level."""
        paths = self.ridge_paths[: len(self.year)]
        logs = np.log(paths[:, (paths > 0).all(axis=0)])
        shapes = logs - logs[self.used].mean(axis=0)
        departures = shapes - shapes[:, :1]
        level_se = max(self.index_error, LEAST_INDEX_ERROR) / np.sqrt(self.n_points)
        _, level = confidence_limits(0, level_se, self.n_points - self.n_coefficients)
        below, above = np.hypot([departures.min(axis=1), departures.max(axis=1)], level)
        return self.fitted * np.exp(-below), self.fitted * np.exp(above)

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
    index: pd.DataFrame | None = None,
    model: str = "schaefer",
    first_b_over_k: float | None = None,
    future_catch: float | None = None,
    years_ahead: int = 10,
    excluded: Sequence[float] = (),
) -> BiomassDynamicFit:
    """r (per year), K, q, MSY and stock status from catches and an index of biomass.

    `data` has `year`, `catch` (a weight, in any unit), and `index` or `effort`. A second table
    `index`, with the columns `year` and `index`, is joined by year and replaces the index or effort
    of `data`. Every year needs its catch; the index may have gaps, and the years in `excluded` make
    more. The index is q times the biomass at the start of the year, with lognormal error.

    `model` is "schaefer" or "fox". `first_b_over_k`, the first year's biomass as a share of K, is
    estimated unless it is given. The stock is projected for `years_ahead` years under a yearly
    `future_catch` in the unit of the catch, by default the last catch. Limits are those of the
    profile likelihood.

    Polacheck, Hilborn and Punt 1993, the observation-error estimator.
    """
    data = as_frame(data, "data", "year", "catch")
    if index is not None:
        index = as_frame(index, "index", "year", "index")
    growth = GROWTH[check_choice("model", model, *GROWTH)]
    first, ahead = FIRST_SHARE.check_optional(first_b_over_k), int(YEARS_AHEAD.check(years_ahead))
    future_catch = FUTURE_CATCH.check_optional(future_catch)
    year, catch = _unbroken_catches(data)
    abundance, notes = _abundance(data, index, year)
    observed, dropped = abundance.index, left_out(year, excluded, "year")
    used, warnings = without_zeros(year, np.isfinite(observed) & ~dropped, observed, "The index")
    require_points(used, 5, "years with an index or a catch rate")
    require_spread(observed[used], "The index")

    if first is None:
        ridge = find_ridge_and_start(model, catch, np.where(used, observed, np.nan))
        notes.append(
            f"The first B/K is estimated, between {FIRST_RANGE[0]:g} and {FIRST_RANGE[1]:g}, as "
            "fishing often begins before the records do. Enter it if it is known."
        )
    else:
        ridge = find_ridge(model, first, catch, np.where(used, observed, np.nan))
        notes.append(
            f"The first B/K is held at {first:g}, and the limits take that as exact. Leave it "
            "blank to estimate it."
        )
    planned = float(catch[-1]) if future_catch is None else future_catch
    stocks = np.column_stack([[ridge.r, ridge.capacity, ridge.first], ridge.outline])
    rates, capacities, firsts = stocks
    catches = np.append(catch, np.full(ahead, planned))
    paths = capacities * growth.shares(rates, capacities, firsts, catches)
    path, biomass = paths[:, 0], paths[: len(year), 0]
    logs = np.log(observed[used] / biomass[used])
    q, residuals = float(np.exp(logs.mean())), logs - logs.mean()

    unbounded = ridge.open_below or ridge.open_above or ridge.any_size
    on_ridge = bool(unbounded or ridge.rates[-1] > WIDE_RIDGE * ridge.rates[0])
    fields: Fields = {}
    absent: dict[str, str] = {}
    if reason := why_no_estimates(ridge, start_is_given=first is not None):
        names = ("msy", "r", "carrying_capacity", "q", "b_over_b_msy", "f_over_f_msy")
        absent = dict.fromkeys(names, reason)
        warnings.append(reason)
    else:
        fields = _estimates(growth, ridge, stocks, paths[len(year) - 1], catch[-1], first is None)
        fields |= {"q": q, "projected_b_over_b_msy": path[-1] / fields["b_msy"]}
        if abundance.column == "catch":
            fields["effort_msy"] = fields["f_msy"] / q
        warnings += doubts_of_fit(growth, ridge, on_ridge, biomass, catch, residuals)
        if first is None:
            warnings += doubts_of_start(fields)
        if path[-1] == 0:
            fields["collapse_year"] = float(year[0] + np.argmax(path == 0) - 1)
        outlook = unsustainable(planned, fields["msy"], fields.get("collapse_year"))
        if future_catch is None:
            notes += [f"The projection repeats the last catch. {text}" for text in outlook]
        else:
            warnings += outlook

    n_coefficients = 4 if first is None else 3
    return BiomassDynamicFit(
        future_catch=planned,
        index_error=float(np.sqrt(residuals @ residuals / (len(residuals) - n_coefficients))),
        n_coefficients=n_coefficients,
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
        notes=tuple(notes),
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


def _abundance(
    data: pd.DataFrame, index: pd.DataFrame | None, year: Floats
) -> tuple[Abundance, list[str]]:
    if index is not None:
        abundance, notes = joined_index(index, year)
        if "index" in data or "effort" in data:
            notes.append("The separate index is used, and not the catch table's index or effort.")
        return abundance, notes
    abundance = abundance_in(data, year, _HOW_TO_ADD_AN_INDEX)
    if abundance.column == "index" and "effort" in data:
        return abundance, ["The data have both an index and effort. Only the index is used."]
    return abundance, []


def _estimates(
    growth: Growth, ridge: Ridge, stocks: Floats, biomass: Floats, catch: float, free_start: bool
) -> Fields:
    """`stocks` has rows of r, K and the first B/K: the best fit, then the 95% region's outline."""
    r, capacity, first = stocks
    msy, b_msy = growth.msy(r, capacity), growth.best_share * capacity
    fields: Fields = {"b_msy": b_msy[0], "f_msy": msy[0] / b_msy[0], "biomass": biomass[0]}
    estimates = {
        "msy": msy,
        "r": r,
        "carrying_capacity": capacity,
        "b_over_b_msy": biomass / b_msy,
        "f_over_f_msy": catch / biomass * b_msy / msy,
    }
    if free_start:
        estimates["first_b_over_k"] = first
    is_open = ridge.open_below or ridge.open_above
    for name, values in estimates.items():
        fields[name] = values[0]
        # Where the range of r cuts the region off, its extremes are no limits of r or K. Those of
        # MSY and status still show how much rests on a first B/K that is not known.
        if not is_open or (free_start and name not in ("r", "carrying_capacity")):
            fields |= {f"{name}_lower": values.min(), f"{name}_upper": values.max()}
    return {name: float(value) for name, value in fields.items()}
