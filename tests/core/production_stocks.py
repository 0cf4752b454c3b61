"""What the tests of the production topic share."""

import numpy as np
import pandas as pd

FISHING_DOWN = np.linspace(30, 400, 15)
RECOVERY = np.concatenate([FISHING_DOWN, np.linspace(300, 80, 4), np.full(6, 90)])


def by_year(**columns):
    frame = pd.DataFrame(columns)
    return frame.assign(year=2000 + np.arange(len(frame)))


def fished(effort, r=0.4, k=1000, q=0.001, model="schaefer", first=1):
    """Catch, effort and the true biomass, with no error."""
    biomass = [first * k]
    for spent in effort[:-1]:
        b = biomass[-1]
        growth = r * b * (1 - b / k if model == "schaefer" else np.log(k / b))
        biomass.append(b + growth - q * spent * b)
    return by_year(catch=q * effort * biomass, effort=effort, biomass=biomass)
