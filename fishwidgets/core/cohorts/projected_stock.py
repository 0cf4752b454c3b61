"""What a projection reports."""

from dataclasses import dataclass
from typing import Annotated, ClassVar

import numpy as np
import pandas as pd

from ..arrays import Floats
from ..results import Result, table
from ..terms import Term
from .forward_calculation import PERCENTILES, Runs, spread
from .starting_stock import StartingStock

FINAL_STOCK = Term(
    "final_stock",
    "Final stock",
    "{biomass}",
    "Median over the runs, in the last year (at its start, or the spawning time): biomass, or "
    "numbers if there are no weights; of mature fish if maturity is given.",
)
MEAN_CATCH = Term(
    "mean_catch",
    "Mean catch",
    "{biomass}/yr",
    "Mean over the runs and the years of the policy: weight, or numbers if there are no weights.",
)
RISK = Term(
    "risk",
    "Chance below limit",
    "",
    "Share of runs (0 to 1) in which the stock is below the limit in any year after the first.",
)
QUOTA_FAILURE = Term(
    "quota_failure",
    "Chance quota fails",
    "",
    "Share of runs (0 to 1) in which a quota could not be taken in at least one year.",
)
MEDIAN_RECRUITS = Term(
    "median_recruits", "Median recruits", "", "Median of recruitment, averaged over the years."
)
MEAN_RECRUITS = Term(
    "mean_recruits", "Mean recruits", "", "Expected recruitment, averaged over the years."
)


def _other(term: Term, label: str) -> Term:
    return term.but(
        name=f"other_{term.name}", label=label, help=f"Under the other policy. {term.help}"
    )


@dataclass(frozen=True)
class ProjectedStock(Result):
    """Tables hold means over the runs, unless they say otherwise."""

    suspects: ClassVar[str] = "the stock at age, F and the quota"

    final_stock: Annotated[float, FINAL_STOCK]
    mean_catch: Annotated[float, MEAN_CATCH]
    risk: Annotated[float | None, RISK]
    quota_failure: Annotated[float | None, QUOTA_FAILURE]
    other_final_stock: Annotated[float | None, _other(FINAL_STOCK, "Other policy's stock")]
    other_mean_catch: Annotated[float | None, _other(MEAN_CATCH, "Other policy's catch")]
    other_risk: Annotated[float | None, _other(RISK, "Other policy: chance below limit")]
    other_quota_failure: Annotated[
        float | None, _other(QUOTA_FAILURE, "Other policy: chance quota fails")
    ]
    median_recruits: Annotated[float, MEDIAN_RECRUITS]
    mean_recruits: Annotated[float, MEAN_RECRUITS]
    start: StartingStock
    calendar: Floats
    limit: float | None
    main: Runs
    other: Runs | None

    def below_limit(self, runs: Runs) -> Floats | None:
        """The share of runs in each year."""
        return None if self.limit is None else (runs.stock < self.limit).mean(axis=1)

    def _totals(self, runs: Runs) -> pd.DataFrame:
        weight, maturity, policy = self.start.weight, self.start.maturity, runs.policy
        known = ["catch"] * (len(self.calendar) - len(policy.years))
        columns = {
            "year": self.calendar,
            "set_by": [*known, *np.where(policy.by_quota, "quota", "F").tolist()],
            "numbers": runs.n.sum(axis=1),
            "numbers_sd": spread(runs.total_numbers),
            "biomass": None if weight is None else runs.n @ weight,
            "mature_numbers": None if maturity is None else runs.n @ maturity,
            "mature_biomass": None
            if maturity is None or weight is None
            else runs.n @ (maturity * weight),
            "catch": runs.catch.sum(axis=1),
            "catch_sd": spread(runs.total_catch),
            "catch_biomass": None if weight is None else runs.catch @ weight,
            "full_f": runs.full_f.mean(axis=1),
            "below_limit": self.below_limit(runs),
            "quota_failure": runs.quota_missed.mean(axis=1) if policy.by_quota.any() else None,
        }
        return pd.DataFrame({name: v for name, v in columns.items() if v is not None})

    def _by_age(self, values: Floats, *factors: Floats | None) -> pd.DataFrame | None:
        for factor in factors:
            if factor is None:
                return None
            values = values * factor
        frame = pd.DataFrame(values.T, columns=[f"{year:g}" for year in self.calendar])
        frame.insert(0, "age", self.start.ages)
        return frame

    @table("Totals by year: means over the runs")
    def totals(self) -> pd.DataFrame:
        return self._totals(self.main)

    @table("Totals by year under the other policy")
    def other_totals(self) -> pd.DataFrame | None:
        return None if self.other is None else self._totals(self.other)

    @table("Percentiles over the runs")
    def percentiles(self) -> pd.DataFrame:
        parts = [
            pd.DataFrame(
                {"policy": policy, "quantity": quantity, "year": self.calendar}
                | {f"p{share}": row for share, row in zip(PERCENTILES, fan, strict=True)}
            )
            for policy, runs in (("main", self.main), ("other", self.other))
            if runs is not None
            for quantity, fan in (
                ("stock", runs.stock_fan),
                ("catch", runs.landed_fan),
                ("full_f", runs.f_fan),
            )
        ]
        return pd.concat(parts, ignore_index=True)

    @table("Mean numbers at the start of the year")
    def numbers(self) -> pd.DataFrame | None:
        return self._by_age(self.main.n)

    @table("Standard deviation of numbers")
    def numbers_sd(self) -> pd.DataFrame | None:
        return self._by_age(self.main.n_sd)

    @table("Mean biomass at the start of the year")
    def biomass(self) -> pd.DataFrame | None:
        return self._by_age(self.main.n, self.start.weight)

    @table("Mean mature numbers")
    def mature_numbers(self) -> pd.DataFrame | None:
        return self._by_age(self.main.n, self.start.maturity)

    @table("Mean mature biomass")
    def mature_biomass(self) -> pd.DataFrame | None:
        return self._by_age(self.main.n, self.start.maturity, self.start.weight)

    @table("Mean catch in numbers")
    def catch(self) -> pd.DataFrame | None:
        return self._by_age(self.main.catch)

    @table("Mean catch in weight")
    def catch_biomass(self) -> pd.DataFrame | None:
        return self._by_age(self.main.catch, self.start.weight)

    @table("Mean fishing mortality")
    def fishing_mortality(self) -> pd.DataFrame | None:
        return self._by_age(self.main.f)

    @table("Other policy: mean numbers at the start of the year")
    def other_numbers(self) -> pd.DataFrame | None:
        return None if self.other is None else self._by_age(self.other.n)

    @table("Other policy: standard deviation of numbers")
    def other_numbers_sd(self) -> pd.DataFrame | None:
        return None if self.other is None else self._by_age(self.other.n_sd)

    @table("Other policy: mean biomass at the start of the year")
    def other_biomass(self) -> pd.DataFrame | None:
        return None if self.other is None else self._by_age(self.other.n, self.start.weight)

    @table("Other policy: mean mature numbers")
    def other_mature_numbers(self) -> pd.DataFrame | None:
        return None if self.other is None else self._by_age(self.other.n, self.start.maturity)

    @table("Other policy: mean mature biomass")
    def other_mature_biomass(self) -> pd.DataFrame | None:
        return (
            None
            if self.other is None
            else self._by_age(self.other.n, self.start.maturity, self.start.weight)
        )

    @table("Other policy: mean catch in numbers")
    def other_catch(self) -> pd.DataFrame | None:
        return None if self.other is None else self._by_age(self.other.catch)

    @table("Other policy: mean catch in weight")
    def other_catch_biomass(self) -> pd.DataFrame | None:
        return None if self.other is None else self._by_age(self.other.catch, self.start.weight)

    @table("Other policy: mean fishing mortality")
    def other_fishing_mortality(self) -> pd.DataFrame | None:
        return None if self.other is None else self._by_age(self.other.f)
