"""Tagging, removals and trawl surveys of stocks of known size."""

from functools import partial

import numpy as np
import pandas as pd

from fishwidgets.core.abundance import leslie, petersen, swept_area

from .trials import Break, Setting


def tagging(random, stock=5000, tagged=400, caught=500):
    recaptured = random.hypergeometric(tagged, stock - tagged, caught)
    return {"tagged": tagged, "caught": caught, "recaptured": recaptured}, {"n": stock}


def removals(random, stock=2000, periods=8, share=0.15, scatter=0.0, wariness=1.0):
    """Catchability varies by `scatter`, and is multiplied by `wariness` after each period."""
    left, catches = stock, []
    for period in range(periods):
        chance = share * wariness**period * random.lognormal(-(scatter**2) / 2, scatter)
        catches.append(random.binomial(left, min(chance, 1)))
        left -= catches[-1]
    return {"data": pd.DataFrame({"catch": catches})}, {"n0": stock}


def survey(random, hauls=12, patchiness=0.7, speed_factor=1.0, catch_factor=None):
    """Three strata with lognormal densities. The factors put an input in a wrong unit."""
    area, density = np.array([300, 500, 900]), np.array([4.0, 2.0, 0.8])
    knots, headrope = random.uniform(2.5, 4), 25
    kg_per_hour = 1000 * density * (knots * 1.852 * headrope / 1000 / 2) / 2
    patches = random.lognormal(-(patchiness**2) / 2, patchiness, 3 * hauls)
    data = pd.DataFrame(
        {
            "stratum": np.repeat(["a", "b", "c"], hauls),
            "area": np.repeat(area, hauls),
            "catch_rate": np.repeat(kg_per_hour, hauls) * patches,
        }
    )
    arguments = {"data": data, "speed": knots * speed_factor, "headrope": headrope}
    if catch_factor:
        arguments["annual_catch"] = 0.5 * (area @ density) * catch_factor
    return arguments, {"biomass": area @ density}


PATCHY = (
    "the mean of a few patchy hauls is right on average, but usually misses the densest patches."
)
SETTINGS = [
    Setting(petersen, "typical", "N 5000, 400 tagged, 500 caught", tagging),
    Setting(
        petersen,
        "small",
        "N 1000, 100 tagged, 100 caught",
        partial(tagging, stock=1000, tagged=100, caught=100),
        shortfall="with ten recaptures the estimate is right on average, but its median is low.",
    ),
    Setting(
        petersen,
        "hard",
        "N 160, 120 tagged, 100 caught",
        partial(tagging, stock=160, tagged=120, caught=100),
    ),
    Setting(leslie, "typical", "N₀ 2000, 8 removals of 15%", removals),
    Setting(
        leslie,
        "small",
        "N₀ 150, 4 removals of 40%",
        partial(removals, stock=150, periods=4, share=0.4),
    ),
    Setting(
        leslie,
        "hard",
        "N₀ 2000, 10 removals of 10%, q varies by 0.2",
        partial(removals, periods=10, share=0.1, scatter=0.2),
    ),
    Setting(swept_area, "typical", "36 hauls, log SD 0.7", survey),
    Setting(swept_area, "small", "9 hauls, log SD 0.7", partial(survey, hauls=3), shortfall=PATCHY),
    Setting(
        swept_area,
        "hard",
        "24 hauls, log SD 1.4",
        partial(survey, hauls=8, patchiness=1.4),
        shortfall=PATCHY,
    ),
]

BREAKS = [
    Break(
        petersen,
        "3 recaptures expected",
        partial(tagging, tagged=100, caught=150),
        ("few_recaptures",),
    ),
    Break(
        leslie,
        "catchability falls by 15% a period",
        partial(removals, share=0.25, wariness=0.85),
        ("curved_depletion", "fewer_than_removed"),
    ),
    Break(
        leslie,
        "only 15% is removed",
        partial(removals, share=0.02),
        ("little_depletion", "not_fixed"),
    ),
    Break(swept_area, "speed in km/h", partial(survey, speed_factor=1.852), ("fast_tow",)),
    Break(swept_area, "annual catch in kg", partial(survey, catch_factor=1000), ("implausible_f",)),
]
