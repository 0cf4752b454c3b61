"""MSY from catches alone, given ranges for the stock's resilience and depletion."""

from dataclasses import dataclass
from functools import cached_property
from typing import Annotated, ClassVar

import numpy as np
import pandas as pd

from .. import glossary as terms
from ..arrays import Floats
from ..doubt import Caution
from ..errors import InputError
from ..limits import Fields
from ..results import Result, table
from ..tables import as_frame
from ..terms import Term, check_choice
from .catch_only_runs import Candidates, Runs
from .dynamic import B_OVER_B_MSY, F_OVER_F_MSY
from .pairs import Pair, Range, as_range
from .series import unbroken_catches
from .state_space_result import PROCESS_ERROR, band_columns
from .state_space_stock import Band
from .terms import CARRYING_CAPACITY, R

# The ranges of r, per year, of Froese et al. 2017.
RESILIENCE = {
    "very_low": Range(0.015, 0.1),
    "low": Range(0.05, 0.5),
    "medium": Range(0.2, 0.8),
    "high": Range(0.6, 1.5),
}
R_RANGE = Term(
    "r_range",
    "Range of growth r",
    "/yr",
    "The lowest and highest rate of increase, such as 0.2, 0.8. It replaces the resilience.",
    above=0,
    at_most=3,
)
CAPACITY_RANGE = Term(
    "carrying_capacity_range",
    "Unfished stock K",
    "{catch}",
    "The lowest and highest biomass with no fishing. Blank is 1 to 100 times the largest catch.",
    above=0,
)
FIRST_RANGE = Term(
    "first_b_over_k_range",
    "First stock",
    "of K",
    "The first year's biomass as a share of the unfished: from what is known, not from the catches.",
    at_least=0,
    at_most=1,
    span=(0, 1),
)
LAST_RANGE = FIRST_RANGE.but(
    name="last_b_over_k_range",
    label="Last stock",
    help="The last year's biomass as a share of the unfished. The status mostly repeats this.",
)
YEARLY_ERROR = PROCESS_ERROR.but(help="Good and bad years: the SD of the log of biomass.")
RUNS = Term(
    "runs",
    "Runs",
    "",
    "How many stocks are drawn and tried.",
    at_least=100,
    at_most=1_000_000,
    whole=True,
    span=(10_000, 100_000),
)
PRIOR_STATUS = Term(
    "prior_b_over_b_msy",
    "Assumed stock B/Bmsy",
    "",
    "What the range of the last B/K says by itself.",
)
OVERLAP = Term(
    "prior_overlap",
    "Overlap of the two",
    "",
    "Of the status with its prior: at 1, the catches add nothing.",
)
N_KEPT = Term("n_kept", "Runs kept", "", "Stocks that agree with catches and ranges.", whole=True)
LEAST_YEARS, LEAST_KEPT, FEW_KEPT, WIDE_MSY = 10, 50, 500, 4


def _percentiles(values: Floats) -> Band:
    return Band(*np.percentile(values, [50, 2.5, 97.5], axis=-1))


def _f_over_f_msy(catch: Floats, shares: Floats, r: Floats, capacity: Floats) -> Floats:
    return catch / (shares * capacity * r / 2)


@dataclass(frozen=True, kw_only=True)
class CatchOnlyFit(Result):
    """Medians of the kept runs, with their 2.5th and 97.5th percentiles."""

    suspects: ClassVar[str] = "the catches and the ranges"

    msy: Annotated[float, terms.MSY]
    msy_lower: float
    msy_upper: float
    b_over_b_msy: Annotated[float, B_OVER_B_MSY]
    b_over_b_msy_lower: float
    b_over_b_msy_upper: float
    prior_b_over_b_msy: Annotated[float, PRIOR_STATUS]
    prior_b_over_b_msy_lower: float
    prior_b_over_b_msy_upper: float
    prior_overlap: Annotated[float, OVERLAP]
    f_over_f_msy: Annotated[float, F_OVER_F_MSY]
    f_over_f_msy_lower: float
    f_over_f_msy_upper: float
    r: Annotated[float, R]
    r_lower: float
    r_upper: float
    carrying_capacity: Annotated[float, CARRYING_CAPACITY]
    carrying_capacity_lower: float
    carrying_capacity_upper: float
    n_kept: Annotated[int, N_KEPT]
    year: Floats
    catch: Floats
    candidates: Candidates
    tried: Runs
    # The share of the kept runs in each tenth of the range of the last B/K.
    tenths: Floats

    @property
    def b_over_k(self) -> float:
        return self.b_over_b_msy / 2

    @property
    def production_model(self) -> str:
        return "schaefer"

    @cached_property
    def status_by_year(self) -> Band:
        return _percentiles(2 * self.tried.shares)

    @table("The stock by year")
    def years(self) -> pd.DataFrame:
        r, capacity, kept, shares = self.tried
        fishing = _f_over_f_msy(self.catch[:, None], shares, r[kept], capacity[kept])
        return pd.DataFrame(
            {"year": self.year, "catch": self.catch}
            | band_columns("biomass", _percentiles(shares * capacity[kept]))
            | band_columns("b_over_b_msy", self.status_by_year)
            | band_columns("f_over_f_msy", _percentiles(fishing))
        )


def catch_only(
    data: pd.DataFrame,
    *,
    first_b_over_k_range: Pair | None = None,
    last_b_over_k_range: Pair | None = None,
    resilience: str | None = None,
    r_range: Pair | None = None,
    carrying_capacity_range: Pair | None = None,
    process_error: float = 0.05,
    reduced_recruitment: bool = True,
    runs: int = 50_000,
    seed: int = 0,
) -> CatchOnlyFit:
    """The Schaefer stocks that could have yielded the catches and ended within a given range.

    `data` has the columns `year` and `catch` (a weight, in any unit), with no gaps. A range is the
    lowest and the highest value. `first_b_over_k_range` and `last_b_over_k_range` are of biomass
    over K at the start of the first and the last year; both are required, and the status that
    results mostly repeats the second. `resilience` ("very_low", "low", "medium" or "high") stands
    for a range of r, unless `r_range` gives one, per year. `carrying_capacity_range` is in the unit
    of the catch, and is 1 to 100 times the largest catch if None.

    `process_error` is the SD of the log of each year's biomass. With `reduced_recruitment`, growth
    falls in proportion below a quarter of K. `runs` stocks are drawn, from the random `seed`.

    Martell and Froese 2013; Froese, Demirel, Coro, Kleisner and Winker 2017.
    """
    year, catch = unbroken_catches(as_frame(data, "data", "year", "catch"))
    if len(year) < LEAST_YEARS:
        raise InputError(
            f"The method needs at least {LEAST_YEARS} years of catch, but has {len(year)}."
        )
    if carrying_capacity_range is None:
        carrying_capacity_range = (catch.max(), 100 * catch.max())
    candidates = Candidates(
        _range_of_r(resilience, r_range),
        as_range(CAPACITY_RANGE, carrying_capacity_range),
        as_range(FIRST_RANGE, first_b_over_k_range),
        last := as_range(LAST_RANGE, last_b_over_k_range),
        YEARLY_ERROR.check(process_error),
        bool(reduced_recruitment),
    )
    if last.low == last.high:
        raise InputError(f"{LAST_RANGE.mention} is {last}, which no run can hit. Widen it.")
    tried = candidates.tried(catch, int(RUNS.check(runs)), int(terms.SEED.check(seed)))
    r, capacity, share = tried.r[tried.kept], tried.capacity[tried.kept], tried.shares[-1]
    if len(r) < LEAST_KEPT:
        raise InputError(
            f"Only {len(r)} of {len(tried.r)} runs could yield these catches and end at a B/K of "
            f"{last}; at least {LEAST_KEPT} are needed. The ranges contradict the catches: widen "
            "those of B/K, r or K, or try more runs."
        )

    prior = 2 * (last.low + (last.high - last.low) * np.array([0.5, 0.025, 0.975]))
    bands = {
        "msy": _percentiles(r * capacity / 4),
        "r": _percentiles(r),
        "carrying_capacity": _percentiles(capacity),
        "b_over_b_msy": _percentiles(2 * share),
        "f_over_f_msy": _percentiles(_f_over_f_msy(catch[-1], share, r, capacity)),
        "prior_b_over_b_msy": Band(*prior),
    }
    fields: Fields = {}
    for name, band in bands.items():
        fields |= {key: float(value) for key, value in band_columns(name, band).items()}
    tenths = np.histogram(share, 10, last)[0] / len(share)
    overlap = float(np.minimum(tenths, 0.1).sum())
    notes = (
        f"The status mostly repeats the prior: the last B/K was assumed to be {last}, which is a "
        f"B/Bmsy of {Range(2 * last.low, 2 * last.high)}, and the result overlaps that by "
        f"{overlap:.0%}. Catches alone cannot tell the state of a stock.",
        f"Also assumed: a first B/K of {candidates.first}, r of {candidates.r} and K of "
        f"{candidates.capacity}.",
    )
    return CatchOnlyFit(
        prior_overlap=overlap,
        n_kept=len(r),
        year=year,
        catch=catch,
        candidates=candidates,
        tried=tried,
        tenths=tenths,
        warnings=_doubts(len(r), bands["msy"]),
        notes=notes,
        **fields,
    )


def _range_of_r(resilience: str | None, r_range: Pair | None) -> Range:
    if r_range is not None:
        return as_range(R_RANGE, r_range)
    if resilience is None:
        raise InputError(
            f"A value is required for resilience ({', '.join(RESILIENCE)}), or else for r_range."
        )
    return RESILIENCE[check_choice("resilience", resilience, *RESILIENCE)]


def _doubts(n_kept: int, msy: Band) -> tuple[str, ...]:
    warnings = []
    if n_kept < FEW_KEPT:
        text = (
            f"Only {n_kept} runs were kept, so the limits change with the seed. Try more runs, and "
            "check that the ranges suit the catches."
        )
        warnings.append(Caution("few_runs_kept", text))
    if msy.upper > WIDE_MSY * msy.lower:
        text = (
            f"The limits of MSY span more than a factor of {WIDE_MSY}. The top of the range of K "
            "may be setting them, not the catches: any large stock could have yielded these."
        )
        warnings.append(Caution("wide_limits", text))
    return tuple(warnings)
