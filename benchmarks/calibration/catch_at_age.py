"""Stocks by age with a survey, for the statistical catch-at-age model."""

from functools import partial

import numpy as np
import pandas as pd

from fishwidgets.core import cohorts

from .trials import Break, Setting


def surveyed_stock(
    random, years=25, ages=7, errors=(0.2, 0.3), reported=1.0, plus_group=True, **entered
):
    """M 0.2, F about 0.4, and a plus group. `errors` are the log SDs of catches and survey.

    In the last five years, only the share `reported` of the catch is known.
    """
    age = np.arange(1, ages + 1)
    selection = np.minimum(age / 3, 1) ** 2
    weight, maturity = 0.3 * age, np.minimum((age - 1) / 3, 1)
    n, catches, surveys = 1e5 * np.exp(-0.5 * (age - 1)), [], []
    for year in range(-10, years):
        f = 0.4 * random.lognormal(0, 0.25) * selection
        z = f + 0.2
        catch = n * f / z * (1 - np.exp(-z)) * random.lognormal(0, errors[0], ages)
        catch *= reported if year >= years - 5 else 1
        index = 0.01 * n * np.exp(-0.5 * z) * random.lognormal(0, errors[1], ages)
        if year >= 0:
            catches += zip(np.full(ages, 2000 + year), age, catch, weight, maturity, strict=True)
            surveys += zip(np.full(ages, 2000 + year), age, index, strict=True)
        truth = {"ssb": n @ (weight * maturity), "fbar": f.mean(), "recruits": n[0]}
        left = n * np.exp(-z)
        n = np.array([1e5 * random.lognormal(0, 0.5), *left[:-2], left[-2:].sum()])
    arguments = {
        "data": pd.DataFrame(catches, columns=["year", "age", "catch", "weight", "maturity"]),
        "survey": pd.DataFrame(surveys, columns=["year", "age", "index"]).assign(timing=0.5),
        "m": 0.2,
        "plus_group": plus_group,
    }
    return arguments | entered, truth


SETTINGS = [
    Setting(
        cohorts.catch_at_age, "typical", "25 years, 7 ages; errors 0.2 and 0.3", surveyed_stock
    ),
    Setting(
        cohorts.catch_at_age, "small", "10 years, 5 ages", partial(surveyed_stock, years=10, ages=5)
    ),
    Setting(
        cohorts.catch_at_age,
        "hard",
        "25 years, 7 ages; errors 0.4 and 0.6",
        partial(surveyed_stock, errors=(0.4, 0.6)),
    ),
]
BREAKS = [
    Break(
        cohorts.catch_at_age,
        "a plus group taken as one age",
        partial(surveyed_stock, plus_group=False),
        ("plus_group_likely",),
    ),
    Break(
        cohorts.catch_at_age,
        "60% of five years' catch unreported; 15 years, 3 peels",
        partial(surveyed_stock, reported=0.4, years=15, peels=3),
        ("retrospective_pattern",),
    ),
]
