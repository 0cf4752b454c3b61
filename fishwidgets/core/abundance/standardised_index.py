"""A yearly index of abundance from catch rates, freed of the effects of boat, season and the like."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Annotated, NamedTuple

import numpy as np
import pandas as pd
from scipy.special import expit

from ..arrays import Floats, Mask, listed
from ..binomial import fit_binomial_factors
from ..categories import FactorDesign, as_names
from ..doubt import Caution
from ..errors import InputError
from ..limits import with_log_limits
from ..results import Result, table
from ..terms import Term, check_choice
from .trips import Trips, as_trips

CHANGE = Term(
    "last_over_first", "Last year over first", "", "The last year's index over the first's."
)
RESIDUAL_SD = Term(
    "residual_sd",
    "Scatter between trips",
    "",
    "Standard deviation of ln(catch rate) about the fit.",
)
SHARE_ZERO = Term(
    "share_zero", "Share with no catch", "", "Share of the trips that caught nothing."
)

_Z = 1.96
_FEWEST_TRIPS = 10


class _Part(NamedTuple):
    """One of the two regressions."""

    coefficients: Floats
    covariance: Floats

    def of(self, rows: Floats) -> tuple[Floats, Floats]:
        """Predictions, and their covariance."""
        return rows @ self.coefficients, rows @ self.covariance @ rows.T


@dataclass(frozen=True)
class StandardisedIndex(Result):
    """`factors` are the columns in the fit, and `candidates` all that could be."""

    suspects = "the catch and the effort"

    factors: list[str]
    candidates: list[str]
    by_year: pd.DataFrame
    by_level: pd.DataFrame
    last_over_first: Annotated[float, CHANGE]
    residual_sd: Annotated[float, RESIDUAL_SD]
    share_zero: Annotated[float, SHARE_ZERO]
    last_over_first_se: float | None = None
    last_over_first_lower: float | None = None
    last_over_first_upper: float | None = None

    @table("Index by year")
    def years(self) -> pd.DataFrame:
        return self.by_year

    @table("Effects of the factors, against their average level")
    def effects(self) -> pd.DataFrame:
        return self.by_level

    @property
    def abundance_index(self) -> pd.DataFrame:
        return self.by_year[["year", "index"]]


def cpue_standardisation(
    data: pd.DataFrame, factors: Sequence[str] | None = (), model: str = "delta_lognormal"
) -> StandardisedIndex:
    """Year effects of a regression of ln(catch/effort), after Gavaris 1980 and Lo and others 1992.

    `data` has a row for each trip: `year` (or `date`), `catch` and `effort` (each in any one unit),
    and any other columns. `factors` are the headings of those to allow for, each taken as
    categories. `model` is "delta_lognormal", which also fits the chance of a catch, or "lognormal",
    for data in which every trip has one.
    """
    check_choice("model", model, "delta_lognormal", "lognormal")
    trips = as_trips(data, as_names(factors))
    caught = trips.catch > 0
    if model == "lognormal" and not caught.all():
        raise InputError(
            f"{(~caught).sum():,} trips have a catch of zero, which has no logarithm. Dropping "
            "them would hide a decline: use the delta-lognormal model (delta_lognormal)."
        )
    _refuse_levels_with_no_catch(trips, caught)
    design = _design(trips, caught)
    size, sd = _fit_catch_rates(trips, caught, design)
    marginal = design.marginal()
    mean, covariance = size.of(marginal)
    chance, presence = np.ones(len(mean)), None
    notes: list[str] = []
    if not caught.all():
        presence, notes = _fit_presence(trips, caught)
        odds, of_odds = presence.of(marginal)
        chance = expit(odds)
        covariance = covariance + np.outer(1 - chance, 1 - chance) * of_odds
    if len(trips.terms) == 1 and trips.candidates:
        notes.append(f"No factor is allowed for. The table has {listed(trips.candidates)}.")

    cpue, log_se = chance * np.exp(mean + sd**2 / 2), np.sqrt(covariance.diagonal())
    index, year = cpue / cpue.mean(), trips.terms["year"].codes
    by_year = {
        "year": trips.years,
        "nominal": np.bincount(year, trips.catch) / np.bincount(year, trips.effort),
        "share_positive": chance,
        "cpue": cpue,
        "log_se": log_se,
        "index": index,
        "index_lower": index * np.exp(-_Z * log_se),
        "index_upper": index * np.exp(_Z * log_se),
        "trips": np.bincount(year),
    }
    change = float(index[-1] / index[0])
    variance = max(covariance[0, 0] + covariance[-1, -1] - 2 * covariance[0, -1], 0)
    freedom = caught.sum() - design.size
    return StandardisedIndex(
        factors=list(trips.terms)[1:],
        candidates=trips.candidates,
        by_year=pd.DataFrame(by_year),
        by_level=_effects(trips, design, size, presence),
        **with_log_limits("last_over_first", change, change * math.sqrt(variance), freedom),
        residual_sd=sd,
        share_zero=float((~caught).mean()),
        warnings=(*trips.warnings, *_few_trips(trips)),
        notes=tuple(notes),
    )


def _design(trips: Trips, rows: Mask | slice) -> FactorDesign:
    terms = trips.terms.values()
    return FactorDesign([term.codes[rows] for term in terms], [len(term.levels) for term in terms])


def _levels_with_under(least: int, trips: Trips, rows: Mask | slice) -> list[str]:
    """The years and levels that have too few of these rows, as "boat 7"."""
    return [
        f"{name} {levels[i]}"
        for name, (codes, levels) in trips.terms.items()
        for i in np.flatnonzero(np.bincount(codes[rows], minlength=len(levels)) < least)
    ]


def _refuse_levels_with_no_catch(trips: Trips, caught: Mask) -> None:
    if empty := _levels_with_under(1, trips, caught):
        raise InputError(
            f"There is no catch at all for {listed(empty)}, so no catch rate can be fitted there. "
            "Leave those trips out, or join the level to another."
        )


def _few_trips(trips: Trips) -> list[str]:
    few = _levels_with_under(_FEWEST_TRIPS, trips, slice(None))
    text = f"There are under {_FEWEST_TRIPS} trips for {listed(few)}, too few to fix an effect."
    return [Caution("few_trips", text)] if few else []


def _fit_catch_rates(trips: Trips, caught: Mask, design: FactorDesign) -> tuple[_Part, float]:
    logs = np.log(trips.catch[caught] / trips.effort[caught])
    cross, names = design.cross_product(np.ones(len(logs))), list(trips.terms)
    scaled = cross / np.sqrt(np.outer(cross.diagonal(), cross.diagonal()))
    for i, columns in enumerate(design.columns):
        if np.linalg.eigvalsh(scaled[: columns.stop, : columns.stop])[0] < 1e-10:
            raise InputError(
                f"The effect of {names[i]} cannot be told from that of {listed(names[:i])}: among "
                "the trips with a catch, some of their levels occur only together. Leave "
                f"{names[i]} out of the factors, or group its levels."
            )
    if len(logs) <= design.size:
        raise InputError(
            f"{len(logs)} trips with a catch are too few for {design.size} effects. The table "
            "needs a row for each trip, not for each year."
        )
    inverse = np.linalg.inv(cross)
    coefficients = inverse @ (logs @ design.matrix)
    residuals = logs - design.matrix @ coefficients
    variance = float(residuals @ residuals) / (len(logs) - design.size)
    if variance > 100:
        raise InputError("The catch rates differ by many powers of ten. Look for a wrong value.")
    return _Part(coefficients, inverse * variance), math.sqrt(variance)


def _fit_presence(trips: Trips, caught: Mask) -> tuple[_Part, list[str]]:
    outcomes = _design(trips, slice(None)), caught.astype(float), np.ones(len(caught))
    if always := _levels_with_under(1, trips, ~caught):
        cause = f"Every trip of {listed(always)} has a catch"
    else:
        try:
            return _Part(*fit_binomial_factors(*outcomes)), []
        except InputError:
            cause = "The factors tell exactly which trips have a catch"
    note = f"{cause}, so the chance of a catch is fitted by Firth's penalised likelihood."
    return _Part(*fit_binomial_factors(*outcomes, firth=True)), [note]


def _effects(
    trips: Trips, design: FactorDesign, size: _Part, presence: _Part | None
) -> pd.DataFrame:
    """`effect` multiplies the rate of a trip with a catch, and `odds_ratio` the odds of one."""
    rows: list[tuple[object, ...]] = []
    for (name, term), columns in list(zip(trips.terms.items(), design.columns, strict=True))[1:]:
        contrasts = np.zeros((len(term.levels), design.size))
        contrasts[:, columns] = np.eye(len(term.levels))[:, 1:] - 1 / len(term.levels)
        logs, covariance = size.of(contrasts)
        odds = contrasts @ presence.coefficients if presence else np.full(len(logs), np.nan)
        values = np.bincount(term.codes), np.exp(logs), covariance.diagonal() ** 0.5, np.exp(odds)
        rows += [(name, *row) for row in zip(term.levels, *values, strict=True)]
    return pd.DataFrame(
        rows, columns=["factor", "level", "trips", "effect", "log_se", "odds_ratio"]
    )
