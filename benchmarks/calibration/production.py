"""Stocks of known production, recruitment and rate of increase."""

from functools import partial

import numpy as np
import pandas as pd

from fishwidgets.core.production import (
    biomass_dynamic,
    csirke_caddy,
    logistic_growth,
    schnute,
    stock_recruitment,
    surplus_yield,
)

from .trials import Break, Setting

K = 1000
# Fishing as multiples of Fmsy, at even steps through the years.
DOWN_AND_UP = (0.2, 1.2, 1.8, 0.5, 0.5)
DEPLETED = (1.5, 2, 0.7, 0.7)
ONE_WAY = (0.2, 2)
LEVEL = (0.9, 1.1)
TWO_CYCLES = (0.3, 1.7, 1.7, 0.3, 0.3, 1.7, 1.7, 0.3, 0.3)


def by_year(**columns):
    frame = pd.DataFrame(columns)
    return frame.assign(year=1980 + np.arange(len(frame)))


def through(turns, years):
    return np.interp(np.linspace(0, 1, years), np.linspace(0, 1, len(turns)), turns)


def stepped_stock(random, r=0.4, years=30, first=1.0, turns=DOWN_AND_UP, error=0.15, jump=1.0):
    """`jump` multiplies the index in the second half of the years."""
    f, biomass = through(turns, years) * r / 2, [first * K]
    for rate in f[:-1]:
        biomass.append(biomass[-1] * (1 + r * (1 - biomass[-1] / K) - rate))
    index = 0.002 * np.array(biomass) * random.lognormal(0, error, years)
    index[years // 2 :] *= jump
    truth = {"msy": r * K / 4, "b_over_b_msy": 2 * biomass[-1] / K}
    return {"data": by_year(catch=f * biomass, index=index)}, truth


def mean_biomass(random, r, f, process_error=0.0):
    """Each year's mean, for a stock that starts unfished and grows in 50 steps a year."""
    biomass, means = K, []
    for rate in f - random.normal(0, process_error, len(f)):
        total = 0
        for _ in range(50):
            after = biomass * np.exp((r * (1 - biomass / K) - rate) / 50)
            total, biomass = total + (biomass + after) / 2, after
        means.append(total / 50)
    return np.array(means)


def flowing_stock(random, r=0.6, years=30, turns=TWO_CYCLES, process_error=0.05, error=0.0):
    f = through(turns, years) * r / 2
    catch = f * mean_biomass(random, r, f, process_error) * random.lognormal(0, error, years)
    truth = {"msy": r * K / 4, "effort_msy": 1000 * r / 2}
    return {"data": by_year(catch=catch, effort=1000 * f)}, truth


def steady_stock(random, years=15, fishing=(0.2, 1.5), error=0.1, r=0.8):
    """Each year is at equilibrium with its own effort."""
    f = random.permutation(np.linspace(*fishing, years)) * r / 2
    catch = f * K * (1 - f / r) * random.lognormal(0, error, years)
    truth = {"msy": r * K / 4, "effort_msy": 1000 * r / 2}
    return {"data": by_year(catch=catch, effort=1000 * f)}, truth


def with_mortality(random, stock=steady_stock, m=0.6, **options):
    arguments, truth = stock(random, **options)
    data = arguments["data"]
    data = data.assign(z=m + data.effort / 1000).drop(columns="effort")
    return {"data": data}, {"msy": truth["msy"], "z_msy": m + truth["effort_msy"] / 1000}


def recruitment(random, years=30, error=0.5, stock=(50, 1000), trend=0.0, model="beverton_holt"):
    spawners = random.uniform(*stock, years)
    if model == "ricker":
        truth, recruits = {"alpha": 4, "beta": 0.002}, 4 * spawners * np.exp(-0.002 * spawners)
    else:
        truth, recruits = {"alpha": 0.001, "beta": 0.2}, spawners / (0.001 * spawners + 0.2)
    recruits *= random.lognormal(np.linspace(0, trend, years), error)
    return {"data": by_year(spawners=spawners, recruits=recruits), "model": model}, truth


def invasion(random, years=12, r=0.6, error=0.1, before=0.5, b_inf=100):
    """`before` is the share of the years that come before the inflexion."""
    time = np.arange(years) - before * (years - 1)
    index = 100 / (1 + np.exp(-r * time)) * random.lognormal(0, error, years)
    return {"data": by_year(index=index), "b_inf": b_inf}, {"r": r}


def setting(function, name, description, simulate, shortfall="", **options):
    most_bias = 0.1 if function is biomass_dynamic else 0.05
    return Setting(function, name, description, partial(simulate, **options), most_bias, shortfall)


def broken(function, assumption, simulate, codes, **options):
    return Break(function, assumption, partial(simulate, **options), codes)


FISHED_DOWN = {"r": 0.4, "years": 15, "turns": ONE_WAY, "process_error": 0, "error": 0.1}
NOT_STEADY = "the stock is not at equilibrium, and a warning says so. Use `biomass_dynamic`."
SETTINGS = [
    setting(biomass_dynamic, "typical", "r 0.4, 30 years from K, error 0.15", stepped_stock),
    setting(
        biomass_dynamic,
        "small",
        "r 0.6, 15 years from 0.8 K",
        stepped_stock,
        r=0.6,
        years=15,
        first=0.8,
    ),
    setting(
        biomass_dynamic,
        "hard",
        "r 0.4, 25 years from 0.5 K",
        stepped_stock,
        years=25,
        first=0.5,
        turns=DEPLETED,
        shortfall="such a series often cannot fix the first B/K, and a warning says so.",
    ),
    setting(stock_recruitment, "typical", "Beverton-Holt, 30 years, error 0.5", recruitment),
    setting(
        stock_recruitment,
        "small",
        "Beverton-Holt, 12 years, error 0.4",
        recruitment,
        years=12,
        error=0.4,
        shortfall="12 years often cannot show that recruitment has a ceiling, which is warned of.",
    ),
    setting(
        stock_recruitment,
        "hard",
        "Ricker, 25 years, error 0.8",
        recruitment,
        years=25,
        error=0.8,
        model="ricker",
    ),
    setting(surplus_yield, "typical", "at equilibrium, 15 years, error 0.1", steady_stock),
    setting(
        surplus_yield,
        "small",
        "at equilibrium, 7 years, error 0.15",
        steady_stock,
        years=7,
        error=0.15,
    ),
    setting(
        surplus_yield,
        "hard",
        "r 0.4, fished down for 15 years",
        flowing_stock,
        **FISHED_DOWN,
        shortfall=NOT_STEADY,
    ),
    setting(schnute, "typical", "r 0.6, 30 years, growth error 0.05", flowing_stock),
    setting(schnute, "small", "r 0.6, 12 years", flowing_stock, years=12),
    setting(
        schnute,
        "hard",
        "r 0.2, 30 years",
        flowing_stock,
        r=0.2,
        shortfall="one series in ten gives no limits, which counts as a miss. Use `biomass_dynamic`.",
    ),
    setting(csirke_caddy, "typical", "at equilibrium, 15 years, error 0.1", with_mortality),
    setting(csirke_caddy, "small", "at equilibrium, 7 years, error 0.1", with_mortality, years=7),
    setting(
        csirke_caddy,
        "hard",
        "r 0.4, fished down for 15 years",
        with_mortality,
        stock=flowing_stock,
        **FISHED_DOWN,
        shortfall=NOT_STEADY,
    ),
    setting(logistic_growth, "typical", "r 0.6, 12 years, error 0.1", invasion),
    setting(
        logistic_growth, "small", "r 1, 6 years, error 0.15", invasion, years=6, r=1, error=0.15
    ),
    setting(
        logistic_growth,
        "hard",
        "r 1, 15 years, most near B∞, error 0.2",
        invasion,
        years=15,
        r=1,
        error=0.2,
        before=0.25,
    ),
]

RIDGE = ("ridge", "one_way_trip", "any_size", "r_at_edge")
UNSTEADY = ("fished_down", "not_at_equilibrium")
BREAKS = [
    broken(biomass_dynamic, "a one-way trip", stepped_stock, RIDGE, years=15, turns=ONE_WAY),
    broken(
        biomass_dynamic,
        "no contrast in effort",
        stepped_stock,
        (*RIDGE, "start_not_fixed"),
        years=15,
        first=0.5,
        turns=LEVEL,
    ),
    broken(
        biomass_dynamic,
        "q doubles as the stock recovers",
        stepped_stock,
        ("streaks",),
        years=20,
        jump=2,
    ),
    broken(
        biomass_dynamic,
        "q doubles as the stock falls",
        stepped_stock,
        ("streaks",),
        turns=(0.2, 1, 1.5, 2, 0.5),
        jump=2,
    ),
    broken(
        stock_recruitment,
        "recruitment falls by 75% over the years",
        recruitment,
        ("recruitment_trend",),
        trend=-1.4,
    ),
    broken(
        stock_recruitment,
        "no contrast in spawners",
        recruitment,
        ("no_contrast",),
        stock=(500, 700),
    ),
    broken(surplus_yield, "a one-way trip", flowing_stock, UNSTEADY, **FISHED_DOWN),
    broken(surplus_yield, "a stock that lags behind effort", flowing_stock, UNSTEADY, error=0.1),
    broken(surplus_yield, "no contrast in effort", steady_stock, ("no_contrast",), fishing=LEVEL),
    broken(schnute, "no contrast in effort", flowing_stock, ("no_contrast",), turns=LEVEL),
    broken(
        schnute,
        "a one-way trip",
        flowing_stock,
        ("not_fixed", "no_meaning", "poor_fit"),
        turns=ONE_WAY,
    ),
    broken(
        schnute,
        "catch rates with error 0.2",
        flowing_stock,
        ("noisy_catch_rates", "poor_fit"),
        error=0.2,
    ),
    broken(
        csirke_caddy,
        "a stock that lags behind Z",
        with_mortality,
        UNSTEADY,
        stock=flowing_stock,
        error=0.1,
    ),
    broken(
        csirke_caddy, "no contrast in Z", with_mortality, ("not_fixed", "no_meaning"), fishing=LEVEL
    ),
    broken(logistic_growth, "B∞ 30% too low", invasion, ("ceiling_too_low",), b_inf=70),
    broken(logistic_growth, "B∞ 50% too high", invasion, ("ceiling_too_high",), b_inf=150),
]
