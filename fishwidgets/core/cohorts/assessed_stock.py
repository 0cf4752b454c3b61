"""What a statistical catch-at-age model reports."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Annotated, ClassVar, NamedTuple

import numpy as np
import pandas as pd

from ..arrays import Floats, Mask
from ..baranov import fraction_caught
from ..results import Result, table
from ..terms import Term
from .age_observations import Observations
from .separable_model import CATCH_SERIES, SeparableFit
from .stock_summary import FBAR, by_year_class

SSB = Term(
    "ssb",
    "Final spawners",
    "{ssb}",
    "Spawning stock biomass in the last year: numbers times weight times maturity.",
)
RECRUITS = Term(
    "recruits", "Final recruits", "{recruits}", "Numbers at the first age in the last year."
)
QUANTITIES = ("ssb", "fbar", "recruits")


def _rho(name: str, label: str) -> Term:
    return Term(
        f"rho_{name}",
        f"Drift in {label} (Mohn's rho)",
        "",
        "The mean share by which fits that end earlier differ from the full fit in their last year.",
    )


class Series(NamedTuple):
    """By year, with 95% limits."""

    value: Floats
    lower: Floats
    upper: Floats


def summary_series(fit: SeparableFit, fbar_ages: Mask, spawning_time: float) -> dict[str, Series]:
    data, (n, f, n_slopes, f_slopes) = fit.model.data, fit.population

    def total(parts: Floats, slopes: Floats) -> Series:
        value = parts.sum(axis=1)
        shares = parts / np.where(value > 0, value, 1)[:, None]
        reach = np.exp(np.minimum(1.96 * fit.log_sd(np.einsum("ya,yap->yp", shares, slopes)), 50))
        return Series(value, value / reach, value * reach)

    spawners = n * np.exp(-spawning_time * (f + data.m))
    for factor in (data.weight, data.maturity):
        spawners = spawners if factor is None else spawners * factor
    recruits = total(n[:, :1], n_slopes[:, :1])
    for limits in (recruits.lower, recruits.upper):
        limits[fit.unseen[fit.model.recruits]] = np.nan
    return {
        "ssb": total(spawners, n_slopes - spawning_time * f[..., None] * f_slopes),
        "fbar": total(f * fbar_ages / fbar_ages.sum(), f_slopes),
        "recruits": recruits,
    }


@dataclass(frozen=True)
class AssessedStock(Result):
    """`series` has each of QUANTITIES. `peeled` has the same for each number of years left off."""

    suspects: ClassVar[str] = "the catches, the surveys and M"

    fit: SeparableFit
    series: Mapping[str, Series]
    peeled: Mapping[int, Mapping[str, Series]]
    flat_age: float
    fbar_first_age: float
    fbar_last_age: float
    spawning_time: float
    ssb: Annotated[float, SSB]
    ssb_lower: float
    ssb_upper: float
    fbar: Annotated[float, FBAR.but(plausible=(0, 5))]
    fbar_lower: float
    fbar_upper: float
    recruits: Annotated[float | None, RECRUITS] = None
    recruits_lower: float | None = None
    recruits_upper: float | None = None
    rho_ssb: Annotated[float | None, _rho("ssb", "spawners")] = None
    rho_fbar: Annotated[float | None, _rho("fbar", "F")] = None
    rho_recruits: Annotated[float | None, _rho("recruits", "recruits")] = None

    @property
    def data(self) -> Observations:
        return self.fit.model.data

    @property
    def stock_at_age(self) -> pd.DataFrame:
        """The start of the last year, with its fitted catch, for a projection or a yield model."""
        data, n, f = self.data, self.fit.population.n[-1], self.fit.population.f[-1]
        columns = {
            "age": data.age_names if data.plus_group else data.ages,
            "numbers": n,
            "catch": n * fraction_caught(f, data.m[-1]),
            "selection": f / f.max(),
            "m": data.m[-1],
            "weight": None if data.weight is None else data.weight[-1],
            "maturity": None if data.maturity is None else data.maturity[-1],
        }
        return pd.DataFrame({name: v for name, v in columns.items() if v is not None})

    @property
    def stock_year(self) -> int:
        return int(self.data.years[-1])

    @property
    def full_f(self) -> float:
        """The largest F of the last year: the one that `stock_at_age`'s selection is a share of."""
        return float(self.fit.population.f[-1].max())

    @property
    def _seen_recruits(self) -> Floats:
        recruits = self.series["recruits"]
        return np.where(np.isnan(recruits.lower), np.nan, recruits.value)

    @property
    def median_recruits(self) -> float:
        return float(np.exp(np.nanmean(np.log(self._seen_recruits))))

    @property
    def sd_log_recruits(self) -> float:
        return float(np.nanstd(np.log(self._seen_recruits), ddof=1))

    @property
    def spawners_recruits(self) -> pd.DataFrame | None:
        data = self.data
        return by_year_class(
            data.years, self.series["ssb"].value, self._seen_recruits, data.ages[0]
        )

    def _by_age(self, values: Floats) -> pd.DataFrame:
        frame = pd.DataFrame(values.T, columns=[f"{year:g}" for year in self.data.years])
        frame.insert(0, "age", self.data.ages)
        return frame

    @table("Spawners, mean F and recruits, with 95% limits")
    def totals(self) -> pd.DataFrame:
        columns = {"year": self.data.years}
        for name, (value, lower, upper) in self.series.items():
            columns |= {name: value, f"{name}_lower": lower, f"{name}_upper": upper}
        return pd.DataFrame(columns)

    @table("Numbers at the start of each age")
    def numbers(self) -> pd.DataFrame:
        return self._by_age(self.fit.population.n)

    @table("Fishing mortality")
    def fishing_mortality(self) -> pd.DataFrame:
        return self._by_age(self.fit.population.f)

    @table("Selection: F at each age over that of the oldest")
    def selection(self) -> pd.DataFrame:
        selection = self.fit.model.selection(self.fit.parameters)
        return pd.DataFrame({"age": self.data.ages, "selection": selection})

    @table("Catchability of each survey and age")
    def catchability(self) -> pd.DataFrame:
        model = self.fit.model
        name, age = np.divmod(model.q_keys, len(self.data.ages))
        return pd.DataFrame(
            {
                "survey": [self.data.surveys.names[i] for i in name],
                "age": self.data.ages[age],
                "q": np.exp(self.fit.parameters[model.q]),
                "count": model.q_counts,
            }
        )

    @table("Standard deviation of the log errors")
    def errors(self) -> pd.DataFrame:
        names = ["catch, first age", "catch, other ages", *self.data.surveys.names]
        counts = np.bincount(self.fit.model.series, minlength=len(names))
        frame = pd.DataFrame({"series": names, "sd": self.fit.sds, "count": counts})
        return frame[counts > 0].reset_index(drop=True)

    @table("Residuals: ln(observed/fitted), and the same in standard deviations")
    def residuals(self) -> pd.DataFrame:
        fit, model, surveys = self.fit, self.fit.model, self.data.surveys
        year, age = model.caught
        return pd.DataFrame(
            {
                "fleet": [
                    "catch" if i < CATCH_SERIES else surveys.names[i - CATCH_SERIES]
                    for i in model.series
                ],
                "year": self.data.years[np.append(year, surveys.year)],
                "age": self.data.ages[np.append(age, surveys.age)],
                "observed": np.append(self.data.catch[model.caught], surveys.index),
                "fitted": np.exp(model.observed - fit.residuals),
                "residual": fit.residuals,
                "standardised": fit.residuals / fit.sds[model.series],
            }
        )

    @table("Retrospective: fits without the last years")
    def retrospective(self) -> pd.DataFrame | None:
        if not self.peeled:
            return None
        parts = [
            pd.DataFrame(
                {"peel": peel, "year": self.data.years[: len(series["ssb"].value)]}
                | {name: each.value for name, each in series.items()}
            )
            for peel, series in {0: self.series, **self.peeled}.items()
        ]
        return pd.concat(parts, ignore_index=True)
