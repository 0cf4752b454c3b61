"""Yield and spawning biomass per recruit from weight and selection at age."""

from dataclasses import dataclass
from typing import Annotated

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from .. import glossary as terms
from ..arrays import Floats, OneOrMany, floats, listed
from ..baranov import mean_survival
from ..doubt import Caution, implausible
from ..errors import InputError
from ..reference_points import falls_to, value_at
from ..results import table
from ..tables import as_frame, column, optional_column, yearly_ages
from ..terms import Term
from .per_recruit import PRESENT_F, M, PerRecruit, reference_points

WEIGHT = terms.WEIGHT.but(above=0, at_least=None)
TARGET_SPR = Term(
    "target_spr",
    "Spawning target SPR",
    "",
    "The share of the unfished spawning biomass per recruit that is to be left.",
    above=0,
    below=1,
    span=(0.05, 0.95),
)
SPAWNING_TIME = Term(
    "spawning_time",
    "Spawning time",
    "yr",
    "The part of each year of age, and so of its F and M, that passes before spawning.",
    at_least=0,
    at_most=1,
    span=(0, 1),
)
F_SPR = Term("f_spr", "F at spawning target", "/yr", "The F that leaves the target SPR.")
SPR = Term(
    "spr",
    "SPR",
    "",
    "Spawning biomass per recruit at the present F, over its unfished value.",
    words="Spawning left",
)
SPAWNERS = Term(
    "spawning_biomass_per_recruit",
    "SSB/R",
    "{weight}",
    "Spawning biomass per recruit at present F.",
    words="Spawners per recruit",
)
_F_STEP = 0.05
_MUCH_LEFT = 0.15


@dataclass(frozen=True, eq=False)
class Schedule:
    """One recruit's life by age. Functions of F return a row for each F, and a column per age."""

    ages: Floats
    weight: Floats
    selection: Floats
    m: Floats
    maturity: Floats | None
    plus_group: bool
    spawning_time: float

    def _z(self, f: ArrayLike) -> Floats:
        return floats(f)[..., None] * self.selection + self.m

    def numbers(self, f: ArrayLike) -> Floats:
        """At the start of each age."""
        z = self._z(f)
        numbers = np.exp(z - np.cumsum(z, axis=-1))
        if self.plus_group:
            numbers[..., -1] /= -np.expm1(-z[..., -1])
        return numbers

    def exploitable(self, f: ArrayLike) -> Floats:
        """Mean numbers times selection: the catch per unit of F."""
        return self.numbers(f) * mean_survival(self._z(f)) * self.selection

    def exploitable_biomass(self, f: ArrayLike) -> Floats:
        return self.exploitable(f) @ self.weight

    def spawning_biomass(self, f: ArrayLike) -> Floats:
        assert self.maturity is not None
        spawning = self.numbers(f) * np.exp(-self.spawning_time * self._z(f))
        return spawning @ (self.maturity * self.weight)

    def spr(self, f: ArrayLike) -> Floats:
        return self.spawning_biomass(f) / self.spawning_biomass(0)


@dataclass(frozen=True)
class AgeYieldCurve(PerRecruit):
    f_spr: Annotated[float | None, F_SPR]
    spr: Annotated[float | None, SPR]
    spawning_biomass_per_recruit: Annotated[float | None, SPAWNERS]
    schedule: Schedule

    def rows_at(self, f: ArrayLike) -> pd.DataFrame:
        """Marshall's table. As there, yield per effort is relative to its value at F = 0.05."""
        life, rates = self.schedule, floats(f)
        numbers, biomass = life.exploitable(rates).sum(axis=-1), life.exploitable_biomass(rates)
        columns = {
            "f": rates,
            "catch_per_recruit": rates * numbers,
            "yield_per_recruit": rates * biomass,
            "mean_weight": biomass / numbers,
            "relative_yield_per_effort": biomass / life.exploitable_biomass(_F_STEP),
            "biomass_ratio": self.biomass_ratio_at(rates),
        }
        if life.maturity is not None:
            columns[SPAWNERS.name] = life.spawning_biomass(rates)
            columns["spr"] = life.spr(rates)
        return pd.DataFrame(columns)

    @table("Yield against F")
    def curve(self) -> pd.DataFrame:
        steps = round(min(max(self.highest_f, 1), 10) / _F_STEP)
        return self.rows_at(np.round(_F_STEP * np.arange(1, steps + 1), 2))

    @table("Reference points")
    def points(self) -> pd.DataFrame:
        rates = {
            "F0.1": self.f_01,
            "Fmax": self.f_max,
            "F at target SPR": self.f_spr,
            "Present F": self.present_f,
        }
        found = {label: rate for label, rate in rates.items() if rate is not None}
        frame = self.rows_at(list(found.values()))
        frame.insert(0, "point", list(found))
        return frame

    @table("By age, at the present F")
    def at_age(self) -> pd.DataFrame | None:
        life, f = self.schedule, self.present_f
        if f is None:
            return None
        catch = f * life.exploitable(f)
        return pd.DataFrame(
            {
                "age": life.ages,
                "f": f * life.selection,
                "numbers": life.numbers(f),
                "catch": catch,
                "yield": catch * life.weight,
            }
        )


def age_yield(
    data: pd.DataFrame,
    *,
    m: OneOrMany | None = None,
    f: float | None = None,
    plus_group: bool = False,
    target_spr: float = 0.4,
    spawning_time: float = 0.0,
) -> AgeYieldCurve:
    """Yield per recruit of the first age against F, in the unit of the weights, with Fmax and F0.1.

    `data` has a row for each year of age, with `age`, `weight` and `selection` (0 to 1). `m` is per
    year: one value, one for each age, or else the column `m`. `f` is the present F of fully selected
    fish, per year. Survivors of the last age are lost, unless it is a `plus_group`.

    With a column `maturity` (0 to 1), spawning biomass per recruit is found too, when the share
    `spawning_time` of the year has gone; and so is the F that leaves the share `target_spr` of it.

    Thompson and Bell 1934; Marshall 1978, program YIELD.
    """
    data = as_frame(data, "data", "age", "selection")
    f, target_spr = PRESENT_F.check_optional(f), TARGET_SPR.check(target_spr)
    warnings: list[str] = []
    notes: list[str] = []
    absent: dict[str, str] = {}
    plus_group = bool(plus_group or data.attrs.get("plus_group"))
    life = _schedule(data, m, plus_group, SPAWNING_TIME.check(spawning_time), warnings, notes)
    limit = 10 * max(1.0, float(life.m.max()))
    points = reference_points(life.exploitable_biomass, f, limit, warnings, notes, absent)

    f_spr = spr = spawners = None
    if life.maturity is not None:
        f_spr = falls_to(life.spr, target_spr, 0, limit)
        spr, spawners = value_at(life.spr, f), value_at(life.spawning_biomass, f)
        if f_spr is None:
            absent["f_spr"] = (
                f"Even F = {limit:g} leaves an SPR above {target_spr:g}: enough fish spawn before "
                "the gear takes them."
            )
    return AgeYieldCurve(
        **points,
        f_spr=f_spr,
        spr=spr,
        spawning_biomass_per_recruit=spawners,
        schedule=life,
        warnings=tuple(warnings),
        notes=tuple(notes),
        absent=absent,
    )


def _schedule(
    data: pd.DataFrame,
    m: OneOrMany | None,
    plus_group: bool,
    spawning_time: float,
    warnings: list[str],
    notes: list[str],
) -> Schedule:
    ages = yearly_ages(data)
    weight = optional_column(data, WEIGHT)
    if np.isnan(weight).any():
        raise InputError(
            f"Yield needs a weight at each age, and there is none for age "
            f"{listed(ages[np.isnan(weight)])}. Fill in the column 'weight'. A VPA sends weights "
            "only if it was given them."
        )
    selection = column(data, terms.SELECTION)
    if not selection.any():
        raise InputError("Selection is 0 at every age, so no fish are caught.")
    if selection.max() < 0.95:
        warnings.append(
            Caution(
                "selection_below_one",
                f"Selection stops at {selection.max():g}, so no age feels the full F.",
            )
        )
    maturity = column(data, terms.MATURITY) if "maturity" in data else None
    if maturity is not None and not maturity.any():
        raise InputError("Maturity is 0 at every age. Correct that column, or remove it.")
    if m is None and "m" not in data:
        raise InputError("A value is required for M: give m, or a column 'm' in the table.")
    if m is not None and "m" in data:
        notes.append("The table's column of M is not used, because M is set. Clear M to use it.")
    natural = column(data, M) if m is None else M.check_each(m, ages, "age")
    life = Schedule(ages, weight, selection, natural, maturity, plus_group, spawning_time)
    if not life.exploitable_biomass(0) > 1e-30 * weight.max():
        raise InputError(
            "With this M next to no fish live to be caught. Check that it is per year."
        )
    warnings += implausible(terms.M, natural.max(), "that M is per year")
    if not plus_group and (left := np.exp(-natural.sum())) > _MUCH_LEFT:
        warnings.append(
            Caution(
                "ages_cut_short",
                f"Unfished, {left:.0%} of recruits outlive the last age and are not counted, which "
                "raises the reference points. If fish do live longer, make it a plus group.",
            )
        )
    return life
