"""The true values of a practice stock, and what each means."""

from typing import Any

import numpy as np

from ..arrays import Floats
from .chance import rounded
from .field_work import tabled_ages
from .population import Population

# Each answer's label, unit and definition.
MEANINGS = {
    "linf": ("L∞", "cm", "Mean asymptotic length of the recruits."),
    "k": ("K", "/yr", "Von Bertalanffy growth constant."),
    "t0": ("t₀", "yr", "Age at length zero. Ages count from 1 January."),
    "a": ("a", "g, cm", "Factor of W = a L^b."),
    "b": ("b", "", "Exponent of W = a L^b."),
    "m": ("M", "/yr", "Natural mortality, at all ages."),
    "f": ("F", "/yr", "Fishing mortality of fully selected fish in the last year."),
    "l50": ("Length at 50% maturity", "cm", "The same for both sexes."),
    "spr": ("SPR", "", "Spawning biomass per recruit at this F, over that with no fishing."),
    "msy": ("MSY", "t/yr", "The largest lasting yield with this gear, allowing for recruitment."),
    "z": ("Z", "/yr", "F + M."),
    "e": ("E", "", "F / Z."),
    "f_over_m": ("F/M", "", "F / M."),
    "m_over_k": ("M/K", "", "M / K."),
    "winf": ("W∞", "g", "a L∞^b."),
    "l95": ("Length at 95% maturity", "cm", "The same for both sexes."),
    "lc": ("Lc", "cm", "Length at which the gear keeps half of the fish."),
    "sl95": ("Length at 95% selection", "cm", "Length at which the gear keeps 95% of the fish."),
    "f_msy": ("Fmsy", "/yr", "The F that gives MSY."),
    "b_msy": ("Bmsy", "t", "The year's mean biomass open to the gear, when it gives MSY."),
    "f_over_f_msy": ("F/Fmsy", "", "In the last year."),
    "b_over_b_msy": ("B/Bmsy", "", "In the last year."),
    "steepness": ("Steepness", "", "Share of the unfished recruits from a fifth of the spawners."),
}
_OF_TABLES = {
    "by_year": "For each year: f (/yr), catch (t), biomass (t, the year's mean open to the gear), "
    "spawners (t, on 1 January) and recruits (thousands, at the first age of by_age).",
    "by_age": "For each age of catch_at_age.csv, in the last year: f (/yr), and on 1 January "
    "numbers (thousands), weight (kg, of one fish) and maturity (share of that weight).",
}


def true_values(population: Population) -> dict[str, float]:
    model = population.per_recruit
    life, f = model.life, float(population.f[-1])
    msy = population.lasting_yield(model.f_msy)
    values = {name: getattr(life, name) for name in MEANINGS if hasattr(life, name)} | {
        "f": f,
        "spr": model.spr(f),
        "msy": msy,
        "z": f + life.m,
        "e": f / (f + life.m),
        "f_over_m": f / life.m,
        "m_over_k": life.m / life.k,
        "winf": float(life.weight(life.linf)),
        "lc": model.gear.sl50,
        "sl95": model.gear.sl95,
        "f_msy": model.f_msy,
        "b_msy": msy / model.f_msy,
        "f_over_f_msy": f / model.f_msy,
        "b_over_b_msy": population.biomass[-1] * model.f_msy / msy,
    }
    return {name: rounded(values[name]) for name in MEANINGS}


def true_tables(population: Population, years: range) -> dict[str, dict[str, list[Any]]]:
    model, ages = population.per_recruit, tabled_ages(population)
    by_year = {
        "f": population.f,
        "catch": population.catch,
        "biomass": population.biomass,
        "spawners": population.spawners,
        "recruits": population.numbers[ages[0]] / 1000,
    }
    alive, numbers = model.steady_numbers(float(population.f[-1])), population.numbers[:, -1]

    def total(per_fish: Floats | float) -> Floats:
        """Over the fish of each age of the table."""
        amount = numbers * (alive * per_fish).sum(axis=0) / alive.sum(axis=0)
        return np.append(amount[ages[0] : ages[-1]], amount[ages[-1] :].sum())

    by_age = {
        "f": (total(population.f_at_age[:, -1]) / total(1)).round(4),
        "numbers": total(1) / 1000,
        "weight": total(model.birthday_weight) / total(1) / 1000,
        "maturity": (total(model.spawning_weight) / total(model.birthday_weight)).round(4),
    }
    return {
        "by_year": {"year": list(years)} | {n: list(map(rounded, v)) for n, v in by_year.items()},
        "by_age": {"age": list(ages)} | {n: list(map(rounded, v)) for n, v in by_age.items()},
    }


def definitions() -> dict[str, str]:
    described = {
        name: f"{label} ({unit}). {meaning}" if unit else f"{label}. {meaning}"
        for name, (label, unit, meaning) in MEANINGS.items()
    }
    return described | _OF_TABLES
