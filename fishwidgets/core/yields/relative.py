"""Relative yield and biomass per recruit, and their reference points."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import Annotated, ClassVar

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike
from scipy.special import expit

from .. import glossary as terms
from ..arrays import Floats, floats, listed
from ..doubt import Caution
from ..errors import InputError
from ..reference_points import Curve, falls_to, peak, slope_of, tenth_of_slope, value_at
from ..results import Result, table
from ..tables import as_frame
from ..terms import Term, check_choice
from .relative_model import Fishery

LC_OVER_LINF = terms.LC_OVER_LINF.but(at_least=0.001, at_most=0.995)
SELECTION_RANGE = Term(
    "selection_range",
    "Selection range",
    "of L∞",
    "L75 − L25 as a fraction of L∞: how gradually the gear starts to keep fish.",
    at_least=0.005,
    at_most=1,
    span=(0.01, 0.3),
)
PROBABILITY = Term("probability", "Probability of capture", at_least=0, at_most=1)
E_MAX = Term(
    "e_max",
    "Emax",
    "",
    "The exploitation rate that gives the most yield per recruit.",
    words="Peak yield at",
)
E_01 = Term(
    "e_01",
    "E0.1",
    "",
    "Where the slope of yield against E is a tenth of that at the origin (FiSAT). It is not F0.1.",
    words="Near the peak at",
)
E_AT_F01 = Term(
    "e_at_f01",
    "Cautious rate, E at F0.1",
    "",
    "The classical F0.1, where the slope of yield against F is a tenth of that at the origin, as E.",
)
E_05 = Term(
    "e_05",
    "E0.5",
    "",
    "The exploitation rate that halves the exploitable biomass.",
    words="Half biomass at",
)
E_05_TOTAL = Term(
    "e_05_total_biomass",
    "E that halves total biomass",
    "",
    "The exploitation rate that halves the biomass of all fish from the ogive's first class up.",
)
MAX_YIELD = Term("max_yield", "Peak relative yield", "", "The highest relative yield per recruit.")
BIOMASS_AT_E_MAX = Term(
    "biomass_at_e_max", "Biomass left at Emax", "", "Share of the unfished biomass left at Emax."
)
RELATIVE_YIELD = Term(
    "relative_yield",
    "Y′/R",
    "",
    "Relative yield per recruit at the given E.",
    words="Present yield",
)
BIOMASS_RATIO = Term(
    "biomass_ratio",
    "B/B₀",
    "",
    "Share of the unfished biomass left at this E.",
    words="Biomass left",
)

_LOGISTIC_LIMITS = np.linspace(0, 1, 101)[:-1]


@dataclass(frozen=True)
class RelativeYieldCurve(Result):
    suspects: ClassVar[str] = "M/K and Lc/L∞"

    e_max: Annotated[float | None, E_MAX]
    e_01: Annotated[float | None, E_01]
    e_at_f01: Annotated[float | None, E_AT_F01]
    e_05: Annotated[float | None, E_05]
    relative_yield: Annotated[float | None, RELATIVE_YIELD]
    biomass_ratio: Annotated[float | None, BIOMASS_RATIO]
    e_05_total_biomass: Annotated[float | None, E_05_TOTAL]
    max_yield: Annotated[float | None, MAX_YIELD]
    biomass_at_e_max: Annotated[float | None, BIOMASS_AT_E_MAX]
    lc_over_linf: Annotated[float, terms.LC_OVER_LINF]
    fishery_with: Callable[[float], Fishery]
    exact: bool

    def _fishery(self, lc_over_linf: float | None) -> Fishery:
        return self.fishery_with(self.lc_over_linf if lc_over_linf is None else lc_over_linf)

    def yield_at(self, e: ArrayLike, lc_over_linf: float | None = None) -> Floats:
        """Y'/R at exploitation rates `e`, with the present selection or one moved to another Lc."""
        fishery = self._fishery(lc_over_linf)
        return fishery.exact_yield(e) if self.exact else fishery.pauly_soriano_yield(e)

    def biomass_at(self, e: ArrayLike, lc_over_linf: float | None = None) -> Floats:
        """Exploitable biomass over its unfished value."""
        return self._fishery(lc_over_linf).biomass_ratio(e)

    @cached_property
    def grid(self) -> tuple[Floats, Floats]:
        """The values of E and of Lc/L∞ over which isopleths are drawn."""
        return np.linspace(0, 1, 41), np.linspace(0.05, 0.95, 31)

    @cached_property
    def yield_surface(self) -> Floats:
        """A row for each Lc/L∞ of `grid`, a column for each E."""
        return np.array([self.yield_at(self.grid[0], c) for c in self.grid[1]])

    @cached_property
    def biomass_surface(self) -> Floats:
        return np.array([self.biomass_at(self.grid[0], c) for c in self.grid[1]])

    @table("Yield and biomass against E")
    def curve(self) -> pd.DataFrame:
        e = np.arange(101) / 100
        return pd.DataFrame(
            {
                "e": e,
                "relative_yield": self.yield_at(e),
                "biomass_ratio": self.biomass_at(e),
                "total_biomass_ratio": self._fishery(None).biomass_ratio(e, exploitable=False),
            }
        )

    @table("Isopleths")
    def isopleths(self) -> pd.DataFrame:
        e, c = np.round(np.meshgrid(*self.grid), 10)
        return pd.DataFrame(
            {
                "lc_over_linf": c.ravel(),
                "e": e.ravel(),
                "relative_yield": self.yield_surface.ravel(),
                "biomass_ratio": self.biomass_surface.ravel(),
            }
        )


def relative_yield(
    *,
    m_over_k: float,
    lc_over_linf: float | None = None,
    e: float | None = None,
    selection: str = "knife_edge",
    selection_range: float = 0.1,
    ogive: pd.DataFrame | None = None,
    linf: float | None = None,
    ogive_sum: str = "exact",
) -> RelativeYieldCurve:
    """Relative yield per recruit Y'/R and biomass B/B0 against the exploitation rate E = F/Z.

    `m_over_k` is natural mortality over the growth constant, and `lc_over_linf` the length at first
    capture over L∞. Like `e`, the present exploitation rate (0 to 1), they have no unit.

    `selection` is "knife_edge" at `lc_over_linf`; "logistic" around it, with `selection_range`
    (L75 - L25 over L∞); or "table", for an `ogive` with the columns `length_lower` and
    `probability` and a `linf` in the same unit. Under an ogive E refers to fully selected fish,
    and `ogive_sum` is "exact" or "pauly_soriano". With `e`, yield and biomass there are reported.

    Beverton and Holt 1966; Pauly 1984, chapter 8; Gayanilo, Sparre and Pauly 2005 (FiSAT II guide).
    """
    if ogive is not None:
        ogive = as_frame(ogive, "ogive", "length_lower", "probability")
    m_over_k, e = terms.M_OVER_K.check(m_over_k), terms.E.check_optional(e)
    check_choice("selection", selection, "knife_edge", "logistic", "table")
    check_choice("ogive_sum", ogive_sum, "exact", "pauly_soriano")
    if (selection == "table") != (ogive is not None):
        raise InputError('An ogive table and selection="table" go together: give both or neither.')
    warnings: list[str] = []
    notes: list[str] = []
    if ogive is not None:
        c, fishery_with = _tabled_selection(
            m_over_k, ogive, terms.LINF.check(linf), warnings, notes
        )
    else:
        c = LC_OVER_LINF.check(lc_over_linf)
        spread = SELECTION_RANGE.check(selection_range) if selection == "logistic" else None
        fishery_with = _shaped_selection(m_over_k, spread)

    fishery = fishery_with(c)
    exact = ogive_sum == "exact" or selection == "knife_edge"
    curve = fishery.exact_yield if exact else fishery.pauly_soriano_yield
    slope = slope_of(curve, 0, 1)
    points = {
        "e_max": peak(curve, 0, 1),
        "e_01": tenth_of_slope(slope, 0, 1),
        "e_at_f01": e_at_f01(curve),
        "e_05": falls_to(fishery.biomass_ratio, 0.5, 0, 1),
    }
    reasons = {
        "e_max": "Yield per recruit keeps rising up to E = 1, so it has no maximum.",
        "e_01": "The slope of yield against E never falls to a tenth of its first value.",
        "e_at_f01": "The slope of yield against F never falls to a tenth of its first value.",
        "e_05": "No exploitation rate halves the biomass.",
    }
    total_halved = None
    if selection != "knife_edge":
        total_halved = falls_to(lambda x: fishery.biomass_ratio(x, exploitable=False), 0.5, 0, 1)

    e_max = points["e_max"]
    if e_max is None:
        warnings.append(
            Caution(
                "no_maximum",
                "Emax does not exist here. That is no licence to fish harder: the model ignores the "
                "loss of spawners.",
            )
        )
    elif e is not None and e > e_max:
        notes.append(f"E ({e:g}) is above Emax: less fishing would give more yield per recruit.")
    if not exact:
        notes.append(
            "The Pauly-Soriano sum is an approximation that understates yield at high E and so "
            "lowers the reference points. Biomass is from the exact integral."
        )
    if not (0.1 <= m_over_k < 10 and 0.05 <= c <= 0.95):
        warnings.append(
            Caution(
                "unusual_ratio",
                "M/K outside 0.1 to 10, or Lc/L∞ outside 0.05 to 0.95, is unusual. Check the values.",
            )
        )
    return RelativeYieldCurve(
        e_max=e_max,
        e_01=points["e_01"],
        e_at_f01=points["e_at_f01"],
        e_05=points["e_05"],
        relative_yield=value_at(curve, e),
        biomass_ratio=value_at(fishery.biomass_ratio, e),
        e_05_total_biomass=total_halved,
        max_yield=value_at(curve, e_max),
        biomass_at_e_max=value_at(fishery.biomass_ratio, e_max),
        lc_over_linf=c,
        fishery_with=fishery_with,
        exact=exact,
        warnings=tuple(warnings),
        notes=tuple(notes),
        absent={name: reasons[name] for name, value in points.items() if value is None},
    )


def e_at_f01(yield_against_e: Curve) -> float | None:
    slope = slope_of(yield_against_e, 0, 1)
    return tenth_of_slope(lambda e: (1 - e) ** 2 * slope(e), 0, 1)


def _shaped_selection(m_over_k: float, spread: float | None) -> Callable[[float], Fishery]:
    def fishery_with(c: float) -> Fishery:
        if spread is None:
            return Fishery(m_over_k, floats([c]), floats([1]))
        midpoints = _LOGISTIC_LIMITS + _LOGISTIC_LIMITS[1] / 2
        return Fishery(m_over_k, _LOGISTIC_LIMITS, expit(np.log(9) * (midpoints - c) / spread))

    return fishery_with


def _tabled_selection(
    m_over_k: float, ogive: pd.DataFrame, linf: float, warnings: list[str], notes: list[str]
) -> tuple[float, Callable[[float], Fishery]]:
    """The table's own L50/L∞, and fisheries with all its lengths scaled to another."""
    if not {"length_lower", "probability"} <= set(ogive.columns) or len(ogive) < 2:
        raise InputError("The ogive needs two or more rows of length_lower and probability.")
    ordered = ogive.sort_values("length_lower")
    lengths = floats([terms.LENGTH.check(length) for length in ordered["length_lower"]])
    probability = PROBABILITY.check_each(list(ordered["probability"]), lengths, "length")
    if (repeated := lengths[1:][np.diff(lengths) == 0]).size:
        raise InputError(f"The ogive gives length {listed(repeated)} more than once.")
    midpoints = lengths + np.r_[np.diff(lengths), lengths[-1] - lengths[-2]] / 2
    reached = lengths < linf
    if not (probability[reached] >= 0.5).any():
        raise InputError(
            f"The probability of capture never reaches 0.5 below L∞ ({linf:g}). Check that L∞ and "
            "the ogive share one unit, and that fully selected fish have probability 1."
        )
    if not reached.all():
        notes.append(f"Ogive classes at or past L∞ are not used: {listed(lengths[~reached])}.")
    if probability[reached].max() < 0.95:
        warnings.append(
            Caution(
                "selection_below_one",
                f"The ogive stops at {probability[reached].max():g}, so no fish feel the full E.",
            )
        )
    i = int(np.argmax(probability >= 0.5))
    l50 = np.interp(0.5, probability[i - 1 : i + 1], midpoints[i - 1 : i + 1]) if i else lengths[0]
    own = float(np.clip(l50 / linf, 0.001, 0.995))

    def fishery_with(c: float) -> Fishery:
        lower = lengths / linf * (c / own)
        return Fishery(m_over_k, lower[lower < 1], probability[lower < 1])

    return own, fishery_with
