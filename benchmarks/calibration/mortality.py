"""Stocks of known mortality, sampled by age, by length, by tags and by effort."""

from functools import partial

import numpy as np
import pandas as pd

from fishwidgets.core import mortality
from fishwidgets.core.practice import Gear, LifeHistory

from ..steady_stock import SMOOTH, a_years_lengths, population
from .trials import Break, Setting


def ages(random, z, fish, year_class_sd=0.0, shape=np.ones_like, plus_group=None):
    """Fully selected from age 3. The table ends at the oldest fish."""
    age = np.arange(1, 120)
    share = np.exp(-z * age + year_class_sd * random.normal(size=len(age))) * shape(age)
    share[:2] *= (0.05, 0.35)
    count = random.multinomial(fish, share / share.sum())
    if plus_group:
        count = np.append(count[: plus_group - 1], count[plus_group - 1 :].sum())
    count = np.trim_zeros(count, "b")
    return {"data": pd.DataFrame({"age": age[: len(count)], "count": count})}, {"z": z}


def lengths(
    random,
    z,
    linf,
    k,
    l50,
    fish,
    width,
    spread=0.07,
    given_linf=None,
    dome=None,
    strength=(1,),
    plus_group=np.inf,
):
    """A year's catch, in which half of Z is F. `l50` is the length at half selection."""
    life = LifeHistory(
        linf=linf, k=k, m=z / 2, l50=0.6 * linf, l95=0.7 * linf, linf_cv=spread, hatching_sd=SMOOTH
    )
    stock = population(life, Gear(l50, 1.15 * l50, dome), z / 2, strength)
    data = a_years_lengths(stock, random, fish, width, plus_group)
    return {"data": data, "linf": given_linf or linf, "k": k}, {"z": z}


def survey(random, z, stations, error, given_linf=14):
    age = np.linspace(0.5, 2.3, stations)
    length = 14 * (1 - np.exp(-age))
    data = pd.DataFrame(
        {
            "depth": 20 * age,
            "cpue": length**3 * np.exp(-z * age + error * random.normal(size=stations)),
            "mean_length": length * (1 + 0.01 * random.normal(size=stations)),
        }
    )
    return {"data": data, "linf": given_linf, "k": 1}, {"z": z}


def oldest(random, z, fish):
    age_max = 1 + random.exponential(1 / z, fish).max()
    return {"age_max": age_max, "sample_size": fish, "age_first_capture": 1}, {"z": z}


def efforts(random, m, years, highest, error):
    """Effort rises from 1 to `highest`, where F is 0.8."""
    effort, q = np.linspace(1, highest, years), 0.8 / highest
    z = (m + q * effort) * np.exp(error * random.normal(size=years))
    return {"data": pd.DataFrame({"effort": effort, "z": z})}, {"m": m, "q": q}


def tags(random, f, m, released, quarters, unmixed=1):
    """`unmixed` multiplies F in the first quarter."""
    alive, returns = released, []
    for fishing in [unmixed * f, *np.full(quarters - 1, f)]:
        deaths = random.binomial(alive, 1 - np.exp(-(fishing + m) / 4))
        returns.append(random.binomial(deaths, fishing / (fishing + m)))
        alive -= deaths
    data = pd.DataFrame({"period": range(quarters), "count": returns})
    truth = {"z": f + m, "f": f, "m": m}
    return {"data": data, "released": released, "periods_per_year": 4}, truth


_AGES = (
    ("typical", "Z 0.6, 400 fish", partial(ages, z=0.6, fish=400)),
    ("small", "Z 0.5, 100 fish", partial(ages, z=0.5, fish=100)),
    (
        "hard",
        "Z 0.2, 600 fish, year classes ±40%",
        partial(ages, z=0.2, fish=600, year_class_sd=0.4),
    ),
)
_typical_lengths = partial(lengths, z=1.25, linf=50, k=0.5, l50=15, fish=1000, width=2)
_LENGTHS = (
    ("typical", "Z/K 2.5, 1000 fish", _typical_lengths),
    (
        "small",
        "Z/K 3, 150 fish",
        partial(lengths, z=0.6, linf=80, k=0.2, l50=28, fish=150, width=3),
    ),
    ("hard", "Z/K 5, 2000 fish", partial(_typical_lengths, z=2.5, fish=2000, width=1)),
)
_SURVEYS = (
    ("typical", "Z 1.8, 10 depths, error 0.2", partial(survey, z=1.8, stations=10, error=0.2)),
    ("small", "Z 1.8, 6 depths, error 0.2", partial(survey, z=1.8, stations=6, error=0.2)),
    ("hard", "Z 1.2, 12 depths, error 0.4", partial(survey, z=1.2, stations=12, error=0.4)),
)
_OLDEST = (
    ("typical", "Z 0.5, 200 fish", partial(oldest, z=0.5, fish=200)),
    ("small", "Z 0.5, 20 fish", partial(oldest, z=0.5, fish=20)),
    ("hard", "Z 0.08, 2000 fish", partial(oldest, z=0.08, fish=2000)),
)
_typical_efforts = partial(efforts, m=0.5, years=15, highest=5, error=0.1)
_EFFORTS = (
    ("typical", "M 0.5, 15 years", _typical_efforts),
    ("small", "M 0.5, 6 years", partial(_typical_efforts, years=6)),
    ("hard", "M 0.2, 15 years, effort trebles", partial(_typical_efforts, m=0.2, highest=3)),
)
_typical_tags = partial(tags, f=0.6, m=0.6, released=1000, quarters=8)
_TAGS = (
    ("typical", "F 0.6, M 0.6, 1000 tags", _typical_tags),
    ("small", "F 0.6, M 0.6, 150 tags", partial(_typical_tags, released=150)),
    ("hard", "F 0.2, M 2, 600 tags", partial(_typical_tags, f=0.2, m=2, released=600, quarters=12)),
)
_BY_LENGTH = (
    mortality.length_catch_curve,
    mortality.cumulative_catch_curve,
    mortality.mean_size_mortality,
)
_SHORTFALLS = {
    mortality.catch_curve: "starting past the largest count favours a weak run of year classes.",
    mortality.pseudo_catch_curve: "starting past the highest of noisy points flattens the line.",
    mortality.effort_mortality: "the limits of a small M include zero, and a warning says so.",
}

SETTINGS = [
    Setting(function, *row, shortfall=_SHORTFALLS.get(function, ""))
    for function, rows in (
        (mortality.catch_curve, _AGES),
        *((function, _LENGTHS) for function in _BY_LENGTH),
        (mortality.pseudo_catch_curve, _SURVEYS),
        (mortality.maximum_age, _OLDEST),
        (mortality.effort_mortality, _EFFORTS),
        (mortality.tag_returns, _TAGS),
    )
    for row in rows
]

_BENT, _PLUS = ("steepens", "flattens"), ("unmarked_plus_group",)
_aged = partial(ages, z=0.4, fish=1000)
_AGE_BREAKS = (
    (
        "Dome: half selected at age 9",
        partial(_aged, shape=lambda age: 1 / (1 + np.exp(age - 9.0))),
        _BENT,
    ),
    (
        "Recruitment up 40% a year in the last 4 year classes used",
        partial(_aged, shape=lambda age: 1.4 ** np.clip(8 - age, 0, 5)),
        _BENT,
    ),
    (
        "Recruitment always up 10% a year (one sample cannot show it)",
        partial(_aged, shape=lambda age: 1.1**-age),
        _BENT,
    ),
    ("Unmarked plus group at age 10", partial(_aged, plus_group=10), _PLUS),
)
_LENGTH_BREAKS = (
    ("Dome: half selected at 0.65 L∞", partial(_typical_lengths, dome=(32.5, 41.3)), _BENT),
    (
        "Recruitment trebled in the last two years",
        partial(_typical_lengths, strength=(3, 3)),
        _BENT,
    ),
    ("L∞ 20% too low", partial(_typical_lengths, given_linf=40), ("linf_too_low",)),
    ("L∞ in mm, lengths in cm", partial(_typical_lengths, given_linf=500), ("linf_too_high",)),
)
_length_plus_group = (
    "Unmarked plus group at 0.7 L∞",
    partial(_typical_lengths, plus_group=35),
    _PLUS,
)

BREAKS = [
    *(Break(mortality.catch_curve, *row) for row in _AGE_BREAKS),
    *(Break(function, *row) for function in _BY_LENGTH for row in _LENGTH_BREAKS),
    Break(mortality.length_catch_curve, *_length_plus_group),
    Break(mortality.mean_size_mortality, *_length_plus_group),
    Break(
        mortality.pseudo_catch_curve,
        "L∞ in mm, lengths in cm",
        partial(survey, z=1.8, stations=10, error=0.2, given_linf=140),
        ("linf_too_high",),
    ),
    Break(
        mortality.effort_mortality,
        "No contrast: effort rises by 30%",
        partial(_typical_efforts, highest=1.3),
        ("no_contrast",),
    ),
    Break(
        mortality.tag_returns,
        "F doubled until the fish mix",
        partial(_typical_tags, unmixed=2),
        _BENT,
    ),
]
