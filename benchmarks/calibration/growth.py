"""Growth from aged fish, tagged fish and length samples."""

import datetime
from functools import partial

import numpy as np
import pandas as pd

from fishwidgets.core import LengthFrequency, growth
from fishwidgets.core.practice import Gear, LifeHistory

from ..steady_stock import SMOOTH, a_years_lengths, population
from .trials import Break, Setting


def aged_fish(random, *, linf, k, oldest, fish, cv=0.08, means=False, units_a_year=1):
    """As many fish at each whole age, singly or as mean lengths. t₀ is -0.3."""
    age = 1.0 + np.arange(fish) % oldest
    length = linf * (1 - np.exp(-k * (age + 0.3))) * random.normal(1, cv, fish)
    data = pd.DataFrame({"age": age * units_a_year, "length": length})
    if means:
        data = data.groupby("age")["length"].agg(length="mean", count="size").reset_index()
    return {"data": data}, {"linf": linf, "k": k}


def mean_lengths(random, **stock):
    return aged_fish(random, means=True, **stock)


def seasonal_lengths(random, *, linf, k, years, points, cv):
    """Mean lengths at evenly spaced ages, with an amplitude of 0.6."""
    age = np.linspace(0.3, years, points)
    clock = age + 0.6 * np.sin(2 * np.pi * (age - 0.2)) / (2 * np.pi)
    length = linf * (1 - np.exp(-k * (clock + 0.1))) * random.normal(1, cv, points)
    return {"data": pd.DataFrame({"age": age, "length": length})}, {"k": k, "amplitude": 0.6}


def tagged_fish(random, *, linf, k, fish, largest=0.75, years=(0.3, 1.5), units_a_year=365):
    """Released from 0.25 L∞ up to `largest`, and measured at recapture to within 1% of L∞."""
    release = linf * random.uniform(0.25, largest, fish)
    at_liberty = random.uniform(*years, fish)
    recapture = linf - (linf - release) * np.exp(-k * at_liberty)
    columns = {
        "length_release": release,
        "length_recapture": recapture + random.normal(0, 0.01 * linf, fish),
        "days": at_liberty * units_a_year,
    }
    return {"data": pd.DataFrame(columns)}, {"linf": linf, "k": k}


def _caught(random, length, linf):
    """Half are selected at 0.3 L∞, and nearly all at 0.35 L∞."""
    return random.random(len(length)) < 1 / (1 + np.exp(-(length / linf - 0.3) / 0.015))


def _counts(length, linf, classes):
    """In classes of which `classes` make up L∞."""
    return np.bincount((length / linf * classes).astype(int), minlength=2 * classes)


def steady_lengths(random, *, z_over_k, fish, spread=0.0, strong_class=1, dome=None):
    """L∞ is 50, K is 0.5, and half of Z is F. The year class of age 2 is `strong_class` times the rest."""
    m = 0.5 * z_over_k / 2
    life = LifeHistory(linf=50, k=0.5, m=m, l50=30, l95=35, linf_cv=spread, hatching_sd=SMOOTH)
    stock = population(life, Gear(15, 17.2, dome), m, (strong_class, 1, 1))
    return {"data": a_years_lengths(stock, random, fish, 1)}, {"linf": 50, "z_over_k": z_over_k}


def monthly_lengths(random, *, linf, k, z, fish, months=12, step=1, peaks=1, spawning_sd=0.06):
    """Samples of a stock with `peaks` spawning seasons a year, and a CV of 7% in L∞."""
    dates = [datetime.date(2022, month, 15) for month in range(1, months + 1, step)]
    samples = []
    for date in dates:
        now, tried = date.timetuple().tm_yday / 365, 40 * fish
        season = random.integers(-1, np.ceil(peaks * 7 / z) + 1, tried) / peaks
        age = (now - 0.3) % (1 / peaks) + season + random.normal(0, spawning_sd, tried)
        age = age[age > 0]
        length = random.normal(linf, 0.07 * linf, len(age)) * (1 - np.exp(-k * age))
        caught = _caught(random, length, linf)
        alive = np.exp(-z * age[caught])
        samples.append(
            _counts(random.choice(length[caught], fish, p=alive / alive.sum()), linf, 25)
        )
    counts = np.array(samples).T
    data = LengthFrequency(0, linf / 25, counts[: counts.any(axis=1).nonzero()[0][-1] + 1], dates)
    return {"data": data, "search": "grid"}, {"linf": linf, "k": k}


def _k_only(simulate, random):
    arguments, truth = simulate(random)
    return arguments, {"k": truth["k"]}


AGED = {
    "typical": ("K 0.3, 200 fish to age 10", {"linf": 50, "k": 0.3, "oldest": 10, "fish": 200}),
    "small": ("K 0.5, 30 fish to age 6", {"linf": 30, "k": 0.5, "oldest": 6, "fish": 30}),
    "hard": ("K 0.1, 200 fish to age 10", {"linf": 120, "k": 0.1, "oldest": 10, "fish": 200}),
}
SEASONAL = {
    "typical": ("K 0.6, 30 means", {"linf": 30, "k": 0.6, "years": 3, "points": 30, "cv": 0.02}),
    "small": ("K 0.6, 12 means", {"linf": 30, "k": 0.6, "years": 2.5, "points": 12, "cv": 0.02}),
    "hard": ("K 0.2, 30 means", {"linf": 80, "k": 0.2, "years": 4, "points": 30, "cv": 0.02}),
}
TAGGED = {
    "typical": ("K 0.3, 60 tags", {"linf": 70, "k": 0.3, "fish": 60}),
    "small": ("K 0.3, 12 tags", {"linf": 70, "k": 0.3, "fish": 12}),
    "hard": ("K 0.1, 60 tags, to 0.6 L∞", {"linf": 120, "k": 0.1, "fish": 60, "largest": 0.6}),
}
STEADY = {
    "typical": ("Z/K 3, 2000 fish", {"z_over_k": 3, "fish": 2000}),
    "small": ("Z/K 3, 200 fish", {"z_over_k": 3, "fish": 200}),
    "hard": ("Z/K 5, 2000 fish, L∞ varies", {"z_over_k": 5, "fish": 2000, "spread": 0.07}),
}
MONTHLY = {
    "typical": ("K 0.5, 12 × 200 fish", {"linf": 50, "k": 0.5, "z": 1.5, "fish": 200}),
    "small": ("K 0.5, 6 × 80 fish", {"linf": 50, "k": 0.5, "z": 1.5, "fish": 80, "step": 2}),
    "hard": ("K 0.2, 6 × 400 fish", {"linf": 80, "k": 0.2, "z": 0.6, "fish": 400, "step": 2}),
}
SHORT_LIVED = {"linf": 5, "k": 10, "z": 16, "fish": 250, "peaks": 2}

SHORTFALLS = {
    growth.ford_walford: "it has one point for each age, too few to fix L∞. Use `growth_fit`.",
    growth.von_bertalanffy_plot: "the best r² favours too high an L∞. Use `growth_fit`.",
    growth.seasonal_growth: "the best R² favours too high an L∞. Set L∞ from older fish.",
    growth.gulland_holt: "with no large fish, L∞ is a long extrapolation. Use `fabens`.",
    growth.munro: "the lowest CV favours too high an L∞. Use `fabens`.",
    growth.elefan: (
        "it gives limits only with `resamples`, which is too slow to run here. Spread in growth "
        "leads the search to a high L∞ and a low K. Fix L∞, or use `growth_fit`."
    ),
}


def _settings(function, simulate, stocks, k_only=False, most_bias=0.05):
    rows = []
    for name, (description, stock) in stocks.items():
        one_stock = partial(simulate, **stock)
        if k_only:
            one_stock = partial(_k_only, one_stock)
        shortfall = SHORTFALLS.get(function, "")
        slow = function is growth.elefan
        rows.append(Setting(function, name, description, one_stock, most_bias, shortfall, slow))
    return rows


SETTINGS = [
    *_settings(growth.growth_fit, aged_fish, AGED),
    *_settings(growth.ford_walford, aged_fish, AGED),
    *_settings(growth.von_bertalanffy_plot, mean_lengths, AGED, k_only=True),
    *_settings(growth.seasonal_growth, seasonal_lengths, SEASONAL),
    *_settings(growth.fabens, tagged_fish, TAGGED),
    *_settings(growth.gulland_holt, tagged_fish, TAGGED),
    *_settings(growth.munro, tagged_fish, TAGGED, k_only=True),
    *_settings(growth.powell_wetherall, steady_lengths, STEADY, most_bias=0.1),
    *_settings(growth.elefan, monthly_lengths, MONTHLY),
]


def _break(function, assumption, simulate, stock, *codes, **changes):
    return Break(function, assumption, partial(simulate, **stock | changes), codes)


_AGES, _TAGS, _LENGTHS, _MONTHS = (
    stocks["typical"][1] for stocks in (AGED, TAGGED, STEADY, MONTHLY)
)
_UNFIXED = ("not_fixed", "poorly_fixed", "far_asymptote")
_NO_MODE = ("no_modal_progress", "modes_outrun_curve")
BREAKS = [
    _break(growth.growth_fit, "ages in months", aged_fish, _AGES, "age_unit", units_a_year=12),
    _break(growth.growth_fit, "no old fish", aged_fish, _AGES, *_UNFIXED, k=0.1, oldest=4),
    *(
        _break(
            method,
            f"times in {unit}",
            tagged_fish,
            _TAGS,
            "time_unit",
            "implausible_k",
            k=0.2,
            units_a_year=count,
        )
        for method in (growth.fabens, growth.gulland_holt, growth.munro)
        for unit, count in (("years", 1), ("months", 12))
    ),
    _break(
        growth.gulland_holt, "long at liberty", tagged_fish, _TAGS, "long_at_liberty", years=(2, 5)
    ),
    _break(
        growth.powell_wetherall,
        "one year class 5 times the rest",
        steady_lengths,
        _LENGTHS,
        "unsteady",
        "not_fixed",
        strong_class=5,
    ),
    _break(
        growth.powell_wetherall,
        "dome in the selection",
        steady_lengths,
        _LENGTHS,
        "unsteady",
        dome=(30, 39),
    ),
    _break(growth.elefan, "short-lived, K 10", monthly_lengths, SHORT_LIVED, *_NO_MODE, months=8),
    _break(
        growth.elefan, "spawning all year", monthly_lengths, _MONTHS, *_NO_MODE, step=2, peaks=12
    ),
]
