"""Total mortality, and its changes, from a series of mean lengths."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Annotated

import numpy as np
import pandas as pd

from .. import glossary as terms
from ..arrays import Floats, Mask, floats, listed
from ..doubt import Caution
from ..errors import InputError
from ..lengths import LengthFrequency
from ..likelihood import LikelihoodFit
from ..limits import as_fields, with_log_limits
from ..points import left_out
from ..regression import confidence_limits
from ..results import Result, table
from ..terms import Term
from .stepped_mortality import SteppedModel, shortfall
from .yearly_means import YearlyMeans, yearly_means

MOST_CHANGES = 3
CHANGES = Term(
    "changes",
    "Changes in mortality",
    "",
    "How many times total mortality has stepped up or down.",
    at_least=0,
    at_most=MOST_CHANGES,
    whole=True,
    span=(0, MOST_CHANGES),
)
LATEST_Z = terms.Z.but(help="Total mortality since the latest change.")
FIRST_Z = terms.Z.but(
    name="z_first", label="Earliest mortality Z", help="Total mortality before any change."
)
CHANGE_YEAR = Term("change_year", "Latest change", "", "The year in which Z last changed.")
PREVIOUS_CHANGE = Term(
    "previous_change", "Previous change", "", "The year of the last change but one."
)
EARLIEST_CHANGE = Term(
    "earliest_change", "Earliest change", "", "The year of the first of three changes."
)
AIC = Term(
    "aic", "AIC", "", "Akaike's criterion: lower is better, by 2 or more.", words="Model score"
)

_SHORTEST_PERIOD = 3


@dataclass(frozen=True)
class MeanLengthTrendFit(Result):
    """`rates` has the Z of each period, and `change_years` the years between them."""

    suspects = "L∞, K and L′"

    means: YearlyMeans
    used: Mask
    linf: float
    model: SteppedModel
    rates: Floats
    rates_se: Floats
    change_years: Floats
    z: Annotated[float, LATEST_Z]
    z_se: float | None
    z_lower: float | None
    z_upper: float | None
    z_first: Annotated[float, FIRST_Z]
    change_year: Annotated[float | None, CHANGE_YEAR]
    previous_change: float | None
    earliest_change: float | None
    aic: Annotated[float, AIC]
    # Of ln Z and the years of change, scaled so that one standard error reaches the 95% limit.
    band_covariance: Floats | None

    def curve(self, years: Floats) -> tuple[Floats, Floats]:
        """The fitted mean length, and the half-width of its 95% band (NaN if there is none)."""
        best, periods = np.append(np.log(self.rates), self.change_years), len(self.rates)
        sets = best + 1e-6 * np.eye(len(best) + 1, len(best), -1)
        short = shortfall(years, np.exp(sets[:, :periods]), sets[:, periods:], self.model.k)
        lengths = self.linf - self.model.span * short
        if self.band_covariance is None:
            return lengths[0], np.full(len(years), np.nan)
        slopes = (lengths[1:] - lengths[0]) / 1e-6
        return lengths[0], np.sqrt(np.maximum((self.band_covariance @ slopes * slopes).sum(0), 0))

    @property
    def equilibrium_z(self) -> Floats:
        """Beverton and Holt's Z for each year's mean; NaN where that has none."""
        mean, l_prime = self.means.mean_length, self.means.l_prime
        possible = np.where((mean > l_prime) & (mean < self.linf), mean, np.nan)
        return self.model.k * (self.linf - possible) / (possible - l_prime)

    @table("Periods")
    def periods(self) -> pd.DataFrame:
        starts = np.append(self.model.years[0], self.change_years)
        return pd.DataFrame({"from_year": starts, "z": self.rates, "z_se": self.rates_se})

    @table("Number of changes")
    def models(self) -> pd.DataFrame:
        model = self.model
        possible = [n for n in range(MOST_CHANGES + 1) if _parameters(n) < len(model.years)]
        own = len(self.change_years)
        aic = [self.aic if n == own else model.aic(model.best(n)) for n in possible]
        return pd.DataFrame({"changes": possible, "aic": aic})

    @table("Years")
    def years(self) -> pd.DataFrame:
        year, mean, fish, _, _ = self.means
        return pd.DataFrame(
            {
                "year": year,
                "mean_length": mean,
                "count": fish,
                "fitted": self.curve(year)[0],
                "equilibrium_z": self.equilibrium_z,
                "used": self.used,
            }
        )


def mean_length_trend(
    data: pd.DataFrame | LengthFrequency,
    linf: float,
    k: float,
    l_prime: float,
    changes: int = 1,
    change_year: float | None = None,
    previous_change: float | None = None,
    earliest_change: float | None = None,
    excluded: Sequence[float] = (),
) -> MeanLengthTrendFit:
    """Z in each of several periods, without assuming equilibrium (Gedamke and Hoenig 2006).

    `data` has `year`, the `mean_length` of the fish above L′ and optionally their `count`; or it
    has lengths with a `date` or `year`, as single fish or classes. `linf` and `l_prime`, the length
    of full selection, are in the unit of the data, and `k` is per year. `changes` is the number of
    steps in Z, from 0 to 3. `change_year` holds the latest step at a year, `previous_change` the
    one before it, and `earliest_change` the first of three. `excluded` are years to leave out.
    """
    linf, k = terms.LINF.check(linf), terms.K.check(k)
    changes, l_prime = int(CHANGES.check(changes)), terms.L_PRIME.check(l_prime)
    if l_prime >= linf:
        raise InputError(f"L′ (l_prime) is {l_prime:g}, but must be below L∞, {linf:g}.")
    means = yearly_means(data, l_prime)
    used = ~left_out(means.year, excluded, "year")
    _check_means(means, used, linf, changes)
    span, years = linf - means.l_prime, means.year[used]
    model = SteppedModel(years, (linf - means.mean_length[used]) / span, means.fish[used], k, span)
    held = _held_years([change_year, previous_change, earliest_change], changes, years)
    is_held = any(year is not None for year in held)
    fit = model.holding(held) if is_held else model.best(changes)

    rates, steps = np.exp(fit.parameters[: changes + 1]), np.sort(fit.parameters[changes + 1 :])
    errors = rates * floats([fit.se(i) or math.nan for i in range(changes + 1)])
    z, freedom = float(rates[-1]), len(years) - len(fit.parameters)
    fields, band = as_fields("z", z), None
    if fit.covariance is not None and math.isfinite(errors[-1]):
        # The limits allow for the degrees of freedom that the likelihood's σ does not.
        widening = math.sqrt(len(years) / freedom)
        fields |= with_log_limits("z", z, errors[-1] * widening, freedom)
        fields["z_se"] = float(errors[-1])
        band = fit.covariance * (widening * confidence_limits(0, 1, freedom)[1]) ** 2
    latest_first = [*steps[::-1].tolist(), None, None, None]
    notes = ["The limits take a year that is held as known."] if is_held else []
    return MeanLengthTrendFit(
        means=means,
        used=used,
        linf=linf,
        model=model,
        rates=rates,
        rates_se=errors,
        change_years=steps,
        **fields,
        z_first=float(rates[0]),
        change_year=latest_first[0],
        previous_change=latest_first[1],
        earliest_change=latest_first[2],
        aic=model.aic(fit),
        band_covariance=band,
        warnings=tuple(_cautions(model, fit, steps, has_limits=fields["z_lower"] is not None)),
        notes=(*means.notes, *notes),
    )


def _parameters(changes: int) -> int:
    return 2 * changes + 2


def _check_means(means: YearlyMeans, used: Mask, linf: float, changes: int) -> None:
    outside = used & ((means.mean_length <= means.l_prime) | (means.mean_length >= linf))
    if outside.any():
        raise InputError(
            f"The mean length of {means.year[outside][0]:g} is {means.mean_length[outside][0]:.4g},"
            f" but must lie between L′ ({means.l_prime:g}) and L∞ ({linf:g}). It is the mean of "
            "the fish above L′ only. Check both, or leave that year out."
        )
    if used.sum() <= _parameters(changes):
        raise InputError(
            f"With {changes} changes in Z the fit has {_parameters(changes)} parameters, and needs "
            f"more years than that, but there are {used.sum()}. Use fewer changes, or for a single "
            "sample mean_size_mortality."
        )


def _held_years(
    latest_first: list[float | None], changes: int, years: Floats
) -> list[float | None]:
    if any(year is not None for year in latest_first[changes:]):
        raise InputError(f"A year is held for a change in Z beyond the {changes} asked for.")
    within = CHANGE_YEAR.but(label="The year of a change", at_least=years[0], below=years[-1])
    held = [within.check_optional(year) for year in latest_first[:changes]][::-1]
    given = [year for year in held if year is not None]
    if (np.diff(given) <= 0).any():
        raise InputError(f"The changes are held at {listed(given)}, which is out of order.")
    return held


def _cautions(
    model: SteppedModel, fit: LikelihoodFit, steps: Floats, has_limits: bool
) -> list[str]:
    cautions: list[str] = []
    limits = floats([model.years[0], *steps, model.years[-1]])
    if len(steps) and (short := np.diff(limits) < _SHORTEST_PERIOD).any():
        text = (
            f"The period from {listed(limits[:-1][short].round(1))} has under {_SHORTEST_PERIOD} "
            "years of data, too few to fix its Z."
        )
        cautions.append(Caution("short_period", text))
    if (bound := fit.at_bound[: len(steps) + 1]).any():
        text = (
            f"Z ran to its bound in the period from {listed(limits[:-1][bound].round(1))}, and is "
            "no estimate. Try fewer changes, and check L∞ and L′."
        )
        cautions.append(Caution("z_at_bound", text))
    elif not has_limits:
        cautions.append(Caution("not_fixed", "These means cannot fix the latest Z."))
    simpler = [n for n in range(len(steps)) if model.aic(model.best(n)) < model.aic(fit) + 2]
    if simpler:
        name = ("no change", "one change", "two changes")[simpler[0]]
        text = f"A model with {name} in Z does as well: its AIC is lower, or within 2."
        cautions.append(Caution("simpler_model", text))
    return cautions
