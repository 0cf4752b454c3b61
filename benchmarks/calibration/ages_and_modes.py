"""Age-length keys, growth of groups, and the modes of length samples."""

from functools import partial

import numpy as np
import pandas as pd

from fishwidgets.core import LengthFrequency, growth

from .trials import Break, Setting


def _length(random, age, cv, linf=50, k=0.3):
    return linf * (1 - np.exp(-k * (age + 0.3))) * random.normal(1, cv, len(age))


def keyed_fish(random, *, fish, per_class, cv=0.08, aged_below=np.inf):
    """Ages 1 to 10 with a Z of 0.4. So many fish are aged in each class of 3 cm."""
    ages = np.arange(1.0, 11)
    shares = np.exp(-0.4 * ages) / np.exp(-0.4 * ages).sum()
    age = random.choice(ages, fish, p=shares)
    data = pd.DataFrame({"length": _length(random, age, cv), "age": age})
    is_read = (data.groupby(data.length // 3).cumcount() < per_class) & (data.length < aged_below)
    data["age"] = data.age.where(is_read)
    return {"data": data, "class_width": 3}, {"mean_age": shares @ ages}


def two_sexes(random, *, fish, oldest, cv=0.08, oldest_male=None):
    """Both grow alike, and have as many fish at each age."""
    male = np.arange(fish) >= fish / 2
    age = 1.0 + np.arange(fish) % np.where(male, oldest_male or oldest, oldest)
    columns = {"age": age, "length": _length(random, age, cv), "sex": np.where(male, "M", "F")}
    return {"data": pd.DataFrame(columns)}, {"linf": 50, "k": 0.3}


def mixed_ages(random, *, means, fish, cv, **options):
    """Each group has 60% of the fish of the one before. Classes are 1 cm wide."""
    shares = 0.6 ** np.arange(len(means))
    lengths = random.choice(means, fish, p=shares / shares.sum()) * random.normal(1, cv, fish)
    counts = np.bincount(lengths.astype(int))
    return {"data": LengthFrequency(0, 1, counts), **options}, {"first_mean": means[0]}


def _three(function, simulate, **cases):
    return [
        Setting(function, name, description, partial(simulate, **values))
        for name, (description, values) in cases.items()
    ]


SETTINGS = [
    *_three(
        growth.age_length_key,
        keyed_fish,
        typical=("1,500 fish, 10 aged in each class", {"fish": 1500, "per_class": 10}),
        small=("200 fish, 4 aged in each class", {"fish": 200, "per_class": 4}),
        hard=(
            "1,500 fish, 3 aged in each class, CV 15%",
            {"fish": 1500, "per_class": 3, "cv": 0.15},
        ),
    ),
    *_three(
        growth.growth_comparison,
        two_sexes,
        typical=("200 fish of two sexes, ages 1 to 10", {"fish": 200, "oldest": 10}),
        small=("40 fish of two sexes, ages 1 to 10", {"fish": 40, "oldest": 10}),
        hard=("200 fish, ages 1 to 6, CV 12%", {"fish": 200, "oldest": 6, "cv": 0.12}),
    ),
    *_three(
        growth.length_modes,
        mixed_ages,
        typical=(
            "600 fish at 12, 21 and 28 cm, CV 8%",
            {"means": (12, 21, 28), "fish": 600, "cv": 0.08},
        ),
        small=("120 fish at 12 and 21 cm, CV 8%", {"means": (12, 21), "fish": 120, "cv": 0.08}),
        hard=(
            "1,000 fish at 15, 22, 29 and 37 cm, CV 10%",
            {"means": (15, 22, 29, 37), "fish": 1000, "cv": 0.1},
        ),
    ),
]

BREAKS = [
    Break(
        growth.age_length_key,
        "No fish above 39 cm was aged",
        partial(keyed_fish, fish=1500, per_class=10, aged_below=39),
        ("gaps_in_key",),
    ),
    Break(
        growth.growth_comparison,
        "Males reach age 5, and females 12",
        partial(two_sexes, fish=200, oldest=12, oldest_male=5),
        ("unlike_ages",),
    ),
    Break(
        growth.length_modes,
        "Two modes are asked for, 1.3 sd apart",
        partial(mixed_ages, means=(20, 22.8), fish=600, cv=0.1, modes=2),
        ("modes_overlap", "small_mode", "no_errors"),
    ),
]
