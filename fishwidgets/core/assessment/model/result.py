"""The result of the length model."""

from dataclasses import dataclass
from functools import cached_property
from typing import Annotated, ClassVar

import numpy as np
import pandas as pd

from ... import glossary
from ...arrays import Floats, floats
from ...results import Result, table
from ...von_bertalanffy import length_at_age
from ...yields.length_based_spr import SPR
from ...yields.length_based_spr_model import F_OVER_M, SL50, SL95
from .. import terms
from .fitting import Fit
from .population import LINF, M_OVER_K, Z_OVER_K, spawning_ratio
from .posterior import Posterior, narrowing
from .priors import Knowledge, Prior, named_priors
from .recruitment import HARMONICS, season
from .samples import Samples

LEVELS = (0.5, 0.025, 0.975)
_TIMES_OF_YEAR = (np.arange(48) + 0.5) / 48
_WEAKEST_PULSE = 0.2
_OPEN_K = 0.3
_OLDEST_TRACED_TIMES_K, _MOST_TRACED_YEARS = 2.5, 12
_KNOWLEDGE = {
    "m": "natural mortality from ages or tags",
    "m_over_k": "natural mortality and K from ages or tags",
    "linf": "L∞ from aged fish",
    "l50": "the length at maturity",
    "months": "twice as many months of samples",
}


@dataclass(frozen=True)
class LengthModelFit(Result):
    """Estimates are medians of the draws, and limits their central 95%; a held value is as given.

    `side` is "below" or "above" the target if there is a verdict, and otherwise None.
    """

    suspects: ClassVar[str] = "the dates, the unit of the lengths, and any L∞, K or M that you gave"

    spr: Annotated[float, SPR]
    spr_lower: float
    spr_upper: float
    chance_below_target: Annotated[float | None, terms.CHANCE_BELOW_TARGET]
    f_over_m: Annotated[float, F_OVER_M]
    f_over_m_lower: float
    f_over_m_upper: float
    linf: Annotated[float, glossary.LINF]
    linf_lower: float
    linf_upper: float
    k: Annotated[float | None, glossary.K]
    k_lower: float | None
    k_upper: float | None
    m: Annotated[float | None, glossary.M]
    m_lower: float | None
    m_upper: float | None
    z: Annotated[float | None, glossary.Z]
    z_lower: float | None
    z_upper: float | None
    f: Annotated[float | None, glossary.F]
    f_lower: float | None
    f_upper: float | None
    m_over_k: Annotated[float, glossary.M_OVER_K]
    m_over_k_lower: float
    m_over_k_upper: float
    sl50: Annotated[float, SL50]
    sl50_lower: float
    sl50_upper: float
    sl95: Annotated[float, SL95]
    sl95_lower: float
    sl95_upper: float
    l50: float
    l95: float
    is_maturity_given: bool
    spr_target: float
    side: str | None
    verdict: str
    samples: Samples
    known: Knowledge
    fit: Fit
    posterior: Posterior

    @property
    def lc(self) -> float:
        return self.sl50

    @property
    def draws(self) -> pd.DataFrame:
        return self.posterior.draws

    @property
    def expected(self) -> Floats:
        """Sample x class, at the likeliest parameters."""
        return self.fit.peaks[0].expected

    @cached_property
    def assumed(self) -> dict[str, Prior]:
        """The priors of what is reported. With M and K both given, that of M/K follows."""
        priors = named_priors(self.samples, self.known)
        if "m" in priors and self.known.k:
            m, k = priors["m"], priors["k"]
            priors["m_over_k"] = Prior(m.median / k.median, float(np.hypot(m.sd, k.sd)))
        names = ("m_over_k", "linf", "k", "m", "lc")
        return {n: priors[n] for n in names if n in priors and getattr(self, n) is not None}

    @property
    def advice(self) -> str:
        best = self.knowledge.iloc[0]
        return f"The limits would narrow most, by {best.narrowing:.0%}, with {best.knowledge}."

    @cached_property
    def birthdays(self) -> Floats:
        """The times of year at which recruitment peaks. There are none if no season was found."""
        best = self.fit.peaks[0]
        if self.k is None or not best.population.is_seasonal:
            return floats([])
        recruits = season(best.logs[best.population.first_effect :][:HARMONICS], _TIMES_OF_YEAR)
        is_peak = (recruits > np.roll(recruits, 1)) & (recruits >= np.roll(recruits, -1))
        return _TIMES_OF_YEAR[is_peak & (recruits > _WEAKEST_PULSE * recruits.max())]

    def cohort_lengths(self, times: Floats) -> Floats:
        """Cohort x time, at the likeliest parameters; NaN before birth and once modes merge."""
        best = self.fit.peaks[0]
        oldest = min(_OLDEST_TRACED_TIMES_K / best.k, _MOST_TRACED_YEARS)
        years = np.arange(np.floor(np.nanmin(times) - oldest), np.nanmax(times))
        ages = times - (years[:, None] + self.birthdays).reshape(-1, 1)
        lengths = length_at_age(np.maximum(ages, 0), linf=float(np.exp(best.logs[LINF])), k=best.k)
        return np.where((ages >= 0) & (ages <= oldest), lengths, np.nan)

    @table("What was assumed, and what the lengths made of it")
    def priors(self) -> pd.DataFrame:
        rows = [
            (
                name,
                *(prior.median * np.exp(floats([0, -1.96, 1.96]) * prior.sd)),
                getattr(self, name),
                *self.draws[name].quantile(LEVELS[1:]),
            )
            for name, prior in self.assumed.items()
        ]
        columns = ["name", "prior", "prior_lower", "prior_upper", "result", "lower", "upper"]
        return pd.DataFrame(rows, columns=columns)

    @table("What would narrow the limits of SPR, and by what share")
    def knowledge(self) -> pd.DataFrame:
        shares = narrowing(self.fit, self.posterior)
        # Where K is open, M alone says little of M/K.
        k_is_open = self.k is None or self.draws["k"].map(np.log).std() > _OPEN_K
        del shares["m" if k_is_open else "m_over_k"]
        rows = [(name, _KNOWLEDGE[name], share) for name, share in shares.items()]
        frame = pd.DataFrame(rows, columns=["name", "knowledge", "narrowing"])
        return frame.sort_values("narrowing", ascending=False, ignore_index=True)

    @table("Each year's fishing")
    def years(self) -> pd.DataFrame | None:
        if len(self.samples.years) < 2:
            return None
        values, rows = np.exp(self.posterior.logs), []
        maturity = floats(self.draws["l50"]), floats(self.draws["l95"])
        for year, z_over_k in zip(self.samples.years, values[:, Z_OVER_K:].T, strict=True):
            f_over_m = z_over_k / values[:, M_OVER_K] - 1
            spr = spawning_ratio(values, z_over_k, *maturity, self.posterior.is_domed)
            drawn = (f_over_m * floats(self.draws["m"]), f_over_m, spr)
            rows.append((year, *np.quantile(drawn, LEVELS, axis=1).T.ravel()))
        names = [f"{n}{end}" for n in ("f", "f_over_m", "spr") for end in ("", "_lower", "_upper")]
        return pd.DataFrame(rows, columns=["year", *names])

    @table("Recruitment through the year, over its mean")
    def recruitment(self) -> pd.DataFrame | None:
        if not self.birthdays.size:
            return None
        middle, lower, upper = np.quantile(
            season(self.posterior.seasons, _TIMES_OF_YEAR), LEVELS, axis=0
        )
        columns = {"time_of_year": _TIMES_OF_YEAR, "recruitment": middle}
        return pd.DataFrame(columns | {"lower": lower, "upper": upper})

    @table("Counts and the fitted model")
    def composition(self) -> pd.DataFrame:
        samples = self.samples
        count, classes = samples.counts.shape
        columns = {
            "length_mid": np.tile(samples.mid, count),
            "count": samples.counts.ravel(),
            "fitted": self.expected.ravel(),
            "residual": self.fit.residuals.ravel(),
        }
        times = {"time": np.repeat(samples.times, classes)} if samples.is_dated else {}
        return pd.DataFrame(times | columns)
