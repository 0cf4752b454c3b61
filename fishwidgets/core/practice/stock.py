"""One practice stock: its three tables and its answers, all from one population."""

import json
from dataclasses import asdict
from functools import cached_property
from typing import Any

import pandas as pd

from ..errors import InputError
from . import answers, field_work
from .chance import rounded
from .per_recruit import PerRecruit
from .population import GRAMS_PER_TONNE, fished
from .scenario import YEARS, Scenario

_M_OVER_K = (0.3, 4)
_MOST_F_OVER_M = 10


class SimulatedStock:
    """`fish`, `catch_effort` and `catch_at_age` are the data, and `answers` the truth."""

    def __init__(self, scenario: Scenario) -> None:
        self.scenario, life = scenario, scenario.life()
        if not _M_OVER_K[0] <= life.m / life.k <= _M_OVER_K[1]:
            raise InputError(
                f"M is {life.m:g} and K is {life.k:g}, but M/K must be from {_M_OVER_K[0]:g} to "
                f"{_M_OVER_K[1]:g}. Give both, or choose another life history."
            )
        if scenario.f is not None and scenario.f > _MOST_F_OVER_M * life.m:
            raise InputError(
                f"F is {scenario.f:g}, but may be at most {_MOST_F_OVER_M} times M ({life.m:g}), "
                "or hardly a fish is left to catch."
            )
        # A dome changes what is caught, but neither the recruits nor how hard the fleet fishes.
        plain = PerRecruit(life, scenario.gear(life.linf, dome=False))
        model = PerRecruit(life, scenario.gear(life.linf, dome=True)) if scenario.dome else plain
        f = scenario.yearly_f(plain.f_msy)
        if not life.lasting_recruits(model.spr(f[0])):
            raise InputError(
                f"An F of {f[0]:g} in every year would have wiped this stock out. Give a lower F, "
                "or choose another fishing history."
            )
        recruits = scenario.rough_msy() * GRAMS_PER_TONNE / plain.lasting_yield(plain.f_msy)
        self.population = fished(model, f, scenario.year_class_strength(), rounded(recruits, 3))

    @cached_property
    def fish(self) -> pd.DataFrame:
        """The last year's sample: date, length (cm), weight (g), age (years), sex and maturity."""
        scenario = self.scenario
        return field_work.fish_sheet(
            self.population, YEARS[-1], scenario.sample_size, scenario.ageing_cv, scenario.seed
        )

    @cached_property
    def catch_effort(self) -> pd.DataFrame:
        """Year, catch (tonnes) and effort (boat days)."""
        scenario = self.scenario
        return field_work.catch_and_effort(
            self.population, YEARS, scenario.yearly_creep, scenario.seed
        )

    @cached_property
    def catch_at_age(self) -> pd.DataFrame:
        """Thousands of fish, with a row per age and a column per year."""
        scenario = self.scenario
        return field_work.catch_at_age(self.population, YEARS, scenario.ageing_cv, scenario.seed)

    @cached_property
    def answers(self) -> dict[str, Any]:
        """The true values by name. `answers["definitions"]` says what each is, with its unit."""
        return {
            **answers.true_values(self.population),
            "options": asdict(self.scenario),
            "definitions": answers.definitions(),
            **answers.true_tables(self.population, YEARS),
        }

    def data_files(self) -> dict[str, bytes]:
        """By file name. They are the same bytes on every machine."""
        tables = {
            "fish.csv": self.fish,
            "catch_effort.csv": self.catch_effort,
            "catch_at_age.csv": self.catch_at_age,
        }
        return {
            name: table.to_csv(index=False, lineterminator="\n", float_format="%.10g").encode()
            for name, table in tables.items()
        }

    def answers_file(self) -> bytes:
        return (json.dumps(self.answers, indent=1) + "\n").encode()

    def __repr__(self) -> str:
        """With none of the answers."""
        return (
            f"Practice stock {self.scenario.seed}: {self.scenario.sample_size:,} fish of "
            f"{YEARS[-1]}, and the catches of {YEARS[0]} to {YEARS[-1]}"
        )
