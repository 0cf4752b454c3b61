"""Schaefer stocks with good and bad years, for the state-space and the catch-only model."""

from functools import partial

import numpy as np
import pandas as pd

from fishwidgets.core.production import catch_only, state_space_production

from .trials import Break, Setting

R, K = 0.4, 1000


def stock(random, years=30, process=0.05, errors=(0.15,), rates=(0.03, 0.35, 0.12), creep=0.0):
    """From unfished. The harvest rate passes through `rates`, at its peak after 60% of the years."""
    t = np.arange(years)
    rate = np.interp(t, [0, 0.6 * years, years - 1], rates) * random.lognormal(0, 0.1, years)
    biomass = [K * random.lognormal(0, process)]
    for taken in rate[:-1]:
        now = biomass[-1]
        biomass.append(now * (1 + R * (1 - now / K) - taken) * random.lognormal(0, process))
    data = pd.DataFrame({"year": 1990 + t, "catch": rate * biomass})
    for j, error in enumerate(errors):
        catchability = 0.01 * (j + 1) * np.exp(j * creep * t)
        data[f"index_{j + 1}"] = catchability * biomass * random.lognormal(0, error, years)
    truth = {
        "msy": R * K / 4,
        "b_over_b_msy": biomass[-1] / (K / 2),
        "f_over_f_msy": rate[-1] / (R / 2),
    }
    return {"data": data}, truth


def steady(random):
    columns = {"catch": 80 * random.lognormal(0, 0.05, 25), "index": random.lognormal(0, 0.2, 25)}
    return {"data": pd.DataFrame({"year": 1990 + np.arange(25), **columns})}, {}


def catches(random, too_high=0.0, **stock_options):
    """The range of the last B/K is 0.4 wide, and holds the truth at a random place."""
    arguments, truth = stock(random, errors=(), **stock_options)
    low = np.clip(truth["b_over_b_msy"] / 2 - random.uniform(0, 0.4) + too_high, 0.01, 0.6)
    ranges = {"first_b_over_k_range": (0.8, 1), "last_b_over_k_range": (low, low + 0.4)}
    return {**arguments, **ranges, "resilience": "medium"}, truth


_LITTLE_CONTRAST = (
    "A short series, or a decline with no recovery, fits a larger and healthier stock about as "
    "well, and the limits are a normal approximation."
)
_RANGES = (
    "The status leans to the top of the range assumed, where more runs survive. Light fishing sets "
    "only a floor under MSY, which is warned of."
)
SETTINGS = [
    Setting(
        state_space_production,
        "typical",
        "30 years of decline and recovery; r 0.4, process error 0.05, index error 0.15",
        stock,
    ),
    Setting(
        state_space_production,
        "small",
        "15 years",
        partial(stock, years=15),
        shortfall=_LITTLE_CONTRAST,
    ),
    Setting(
        state_space_production,
        "hard",
        "25 years of decline only; process error 0.1, index error 0.3",
        partial(stock, years=25, process=0.1, errors=(0.3,), rates=(0.03, 0.22, 0.35)),
        shortfall=_LITTLE_CONTRAST,
    ),
    Setting(
        catch_only,
        "typical",
        "30 years of decline and recovery; r 0.4; a range of the last B/K that holds the truth",
        catches,
        shortfall=_RANGES,
    ),
    Setting(catch_only, "small", "12 years", partial(catches, years=12), shortfall=_RANGES),
    Setting(
        catch_only,
        "hard",
        "30 years of light fishing, up to half of Fmsy",
        partial(catches, rates=(0.02, 0.1, 0.08)),
        shortfall=_RANGES,
    ),
]
BREAKS = [
    Break(
        state_space_production,
        "one of two indices gains 4% a year in catchability",
        partial(stock, errors=(0.15, 0.15), creep=0.04),
        ("residual_runs",),
    ),
    Break(state_space_production, "a steady catch and a steady index", steady, ("no_contrast",)),
    Break(
        catch_only,
        "the range of the last B/K is 0.3 too high",
        partial(catches, too_high=0.3),
        ("wide_limits", "few_runs_kept"),
    ),
]
