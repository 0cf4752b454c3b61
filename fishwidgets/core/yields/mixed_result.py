"""The estimates and tables of a Thompson and Bell prediction."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import Annotated, Any, ClassVar, NamedTuple

import numpy as np
import pandas as pd

from ..arrays import Floats
from ..results import Result, table
from ..terms import Term
from .fleets import Roster
from .mixed_model import Scenario, State

YIELD = Term(
    "total_yield", "Yield", "{yield}", "Yield per year at the set efforts: numbers × weight."
)
VALUE = Term("total_value", "Value", "", "Yield × price at the set efforts.")
BIOMASS = Term("biomass", "Biomass", "{yield}", "Mean biomass of all classes at the set efforts.")
CATCH = Term("total_catch", "Fish caught", "", "Fish caught per year, in the unit of the recruits.")
BIOMASS_RATIO = Term(
    "biomass_ratio",
    "B/B₀",
    "",
    "Biomass at the set efforts over that unfished.",
    words="Biomass left",
)
MSY = Term(
    "msy",
    "MSY",
    "{yield}",
    "The highest total yield as the varied fleets change together.",
    words="Top yield",
)
MAX_VALUE = Term("max_value", "Maximum value", "", "The highest total value on that curve.")
FACTOR_MSY = Term("f_factor_msy", "Effort at MSY", "×", "The effort factor that gives the MSY.")
FACTOR_VALUE = Term(
    "f_factor_max_value", "Effort at top value", "×", "The effort factor that gives the most value."
)
FACTOR_HALF = Term(
    "f_factor_half_biomass",
    "Effort at half biomass",
    "×",
    "The effort factor that halves total biomass.",
)
UNFISHED = Term(
    "unfished_biomass",
    "B₀",
    "{yield}",
    "Total biomass if no fleet fished.",
    words="Unfished biomass",
)
_MOST_GROUPS_OF_A_SPECIES, _GROUPS_IN_ALL = 6, 8


class SizeGroup(NamedTuple):
    """Neighbouring length classes of one species, from the class at position `first`."""

    species: str
    lower: float
    upper: float
    first: int


@dataclass(frozen=True, kw_only=True)
class MixedYield(Result):
    suspects: ClassVar[str] = "F by length, and each species' growth and M"

    total_yield: Annotated[float | None, YIELD] = None
    total_value: Annotated[float | None, VALUE] = None
    biomass: Annotated[float | None, BIOMASS] = None
    biomass_ratio: Annotated[float | None, BIOMASS_RATIO] = None
    total_catch: Annotated[float, CATCH]
    msy: Annotated[float | None, MSY] = None
    f_factor_msy: Annotated[float | None, FACTOR_MSY] = None
    max_value: Annotated[float | None, MAX_VALUE] = None
    f_factor_max_value: Annotated[float | None, FACTOR_VALUE] = None
    f_factor_half_biomass: Annotated[float | None, FACTOR_HALF] = None
    unfished_biomass: Annotated[float | None, UNFISHED] = None
    roster: Roster
    scenario: Scenario

    @property
    def highest_factor(self) -> float:
        points = (self.f_factor_msy, self.f_factor_max_value, self.f_factor_half_biomass)
        return float(np.ceil(max(4, self.scenario.factor, *filter(None, points))))

    def per_species(self, values: Floats) -> Floats:
        """Sum the last axis, the length classes, within each species."""
        starts = np.flatnonzero(np.diff(self.roster.classes.species, prepend=-1))
        return np.add.reduceat(values, starts, axis=-1)

    @cached_property
    def size_groups(self) -> list[SizeGroup]:
        """Each species' classes in a few groups with about as many classes each, smallest first."""
        classes, names = self.roster.classes, self.roster.species
        count = min(max(_GROUPS_IN_ALL // len(names), 2), _MOST_GROUPS_OF_A_SPECIES)
        return [
            SizeGroup(name, classes.lower[part[0]], classes.upper[part[-1]], part[0])
            for i, name in enumerate(names)
            for part in np.array_split(np.flatnonzero(classes.species == i), count)
            if part.size
        ]

    def per_size_group(self, values: Floats) -> Floats:
        """Sum the last axis, the length classes, within each of `size_groups`."""
        return np.add.reduceat(values, [group.first for group in self.size_groups], axis=-1)

    def _frame(
        self,
        keys: dict[str, Any],
        state: State,
        summed: Callable[[Floats], Floats],
        biomass: Floats | None = None,
    ) -> pd.DataFrame:
        """Catch, yield and value, as far as they are known, with one row for each of `keys`."""
        columns = {"catch": summed(state.catch)}
        if self.total_yield is not None:
            columns["yield"] = summed(state.yields)
            columns |= {} if self.total_value is None else {"value": summed(state.value)}
            columns |= {} if biomass is None else {"biomass": biomass}
        return pd.DataFrame(keys | {name: values.ravel() for name, values in columns.items()})

    @table("By species")
    def by_species(self) -> pd.DataFrame:
        state = self.scenario.state
        frame = self._frame(
            {"species": self.roster.species},
            state,
            lambda values: self.per_species(values.sum(axis=0)),
            self.per_species(state.biomass),
        )
        if "biomass" in frame:
            unfished = self.per_species(self.scenario.unfished.biomass)
            frame["biomass_ratio"] = frame["biomass"] / unfished
        return frame

    @table("By fleet")
    def by_fleet(self) -> pd.DataFrame:
        keys = {"fleet": self.roster.fleets, "effort": self.scenario.effort}
        return self._frame(keys, self.scenario.state, lambda values: values.sum(axis=1))

    @table("By fleet and species")
    def by_fleet_and_species(self) -> pd.DataFrame:
        keys = _crossed(fleet=self.roster.fleets, species=self.roster.species)
        return self._frame(keys, self.scenario.state, self.per_species)

    @table("By length")
    def by_length(self) -> pd.DataFrame:
        state, classes = self.scenario.state, self.roster.classes
        keys: dict[str, Any] = {
            "species": np.array(self.roster.species)[classes.species],
            "length_lower": classes.lower,
            "f": state.f.sum(axis=0),
            "numbers": state.numbers,
            "mean_numbers": state.mean_numbers,
        }
        frame = self._frame(keys, state, lambda values: values.sum(axis=0), state.biomass)
        if "biomass" in frame:
            frame["mean_weight"] = frame["biomass"] / frame["mean_numbers"]
        return frame

    @table("By fleet and length")
    def by_fleet_and_length(self) -> pd.DataFrame:
        state, classes, fleets = self.scenario.state, self.roster.classes, self.roster.fleets
        keys = _crossed(fleet=fleets, species=self.by_length["species"].tolist())
        keys |= {"length_lower": np.tile(classes.lower, len(fleets)), "f": state.f.ravel()}
        return self._frame(keys, state, lambda values: values)

    @cached_property
    def _tabled(self) -> tuple[Floats, State]:
        factors = np.round(np.linspace(0, self.highest_factor, 81), 10)
        return factors, self.scenario.along(factors)

    @table("Totals against effort")
    def curve(self) -> pd.DataFrame:
        factors, state = self._tabled
        return self._frame(
            {"f_factor": factors},
            state,
            lambda values: values.sum(axis=(1, 2)),
            state.biomass.sum(axis=1),
        )

    @table("Species against effort")
    def species_curves(self) -> pd.DataFrame:
        factors, state = self._tabled
        return self._frame(
            _crossed(f_factor=factors.tolist(), species=self.roster.species),
            state,
            lambda values: self.per_species(values.sum(axis=1)),
            self.per_species(state.biomass),
        )

    @table("Size groups against effort")
    def size_curves(self) -> pd.DataFrame:
        (factors, state), groups = self._tabled, self.size_groups
        keys = _crossed(f_factor=factors.tolist(), species=[group.species for group in groups])
        keys["length_lower"] = np.tile([group.lower for group in groups], len(factors))
        keys["length_upper"] = np.tile([group.upper for group in groups], len(factors))
        return self._frame(
            keys,
            state,
            lambda values: self.per_size_group(values.sum(axis=1)),
            self.per_size_group(state.biomass),
        )

    @table("Fleets against effort")
    def fleet_curves(self) -> pd.DataFrame:
        (factors, state), roster = self._tabled, self.roster
        keys = _crossed(f_factor=factors.tolist(), fleet=roster.fleets, species=roster.species)
        return self._frame(keys, state, self.per_species)


def _crossed(**levels: list[str] | list[float]) -> dict[str, Any]:
    grids = np.meshgrid(*map(np.array, levels.values()), indexing="ij")
    return {name: grid.ravel() for name, grid in zip(levels, grids, strict=True)}
