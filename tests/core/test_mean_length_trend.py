import pickle

import numpy as np
import pandas as pd
import pytest
from pytest import approx

from fishwidgets import datasets
from fishwidgets.core import InputError
from fishwidgets.core.doubt import codes
from fishwidgets.core.mortality import mean_length_trend

MEANS = datasets.load("simulated_mean_lengths")
GROWTH = {"linf": 80, "k": 0.2, "l_prime": 30}


def followed_by_age(years, rates, changes):
    ages, rows = np.arange(0.005, 80, 0.01), []
    for year in years:
        z = np.array(rates)[np.searchsorted(changes, year - ages)]
        numbers = np.exp(-0.01 * (np.cumsum(z) - z / 2))
        rows.append((year, np.average(80 - 50 * np.exp(-0.2 * ages), weights=numbers)))
    return pd.DataFrame(rows, columns=["year", "mean_length"])


@pytest.mark.parametrize(
    ("rates", "changes"), [([0.8, 0.3], [2011.4]), ([0.2, 0.9, 0.5, 1.2], [2005.5, 2013, 2022.7])]
)
def test_exact_means_with_missing_years_give_back_their_history(rates, changes):
    data = followed_by_age(np.delete(np.arange(2000, 2030), [3, 17]), rates, changes)
    periods = mean_length_trend(data, **GROWTH, changes=len(changes)).periods
    assert list(periods.z) == approx(rates, rel=1e-3)
    assert list(periods.from_year[1:]) == approx(changes, abs=0.01)


def test_no_change_is_beverton_and_holts_estimate():
    fit, n = mean_length_trend(MEANS, **GROWTH, changes=0), len(MEANS)
    mean = np.average(MEANS.mean_length, weights=MEANS["count"])
    variance = (MEANS["count"] * (MEANS.mean_length - mean) ** 2).mean()
    assert fit.z == approx(0.2 * (80 - mean) / (mean - 30))
    assert fit.z_se == approx(
        10 / (mean - 30) ** 2 * (variance / MEANS["count"].sum()) ** 0.5, 1e-3
    )
    assert fit.aic == approx(n * np.log(variance) + n + 4)
    assert pickle.loads(pickle.dumps(fit)).models.aic.idxmin() in (1, 2)


def test_a_held_year_is_kept_and_warned_of_if_it_is_late():
    fit = mean_length_trend(MEANS, **GROWTH, changes=2, change_year=2022.5)
    assert (fit.change_year, fit.previous_change) == (2022.5, approx(2012, abs=1))
    assert codes(fit.warnings) == ["short_period", "simpler_model"]


def test_the_means_are_taken_from_fish_or_classes_above_l_prime():
    fish = pd.DataFrame({"length": [21, 31, 39, 45] * 3, "year": np.repeat([2001, 2002, 2003], 4)})
    classes = pd.DataFrame({"length_lower": fish.length // 10 * 10, "count": 1, "year": fish.year})
    assert mean_length_trend(fish, 80, 0.2, 28, 0).z == approx(
        0.2 * (80 - 115 / 3) / (115 / 3 - 28)
    )
    assert mean_length_trend(classes, 80, 0.2, 28, 0).z == approx(1.0)


@pytest.mark.parametrize(
    ("changes", "cause"),
    [
        ({"l_prime": 45}, "must lie between"),
        ({"linf": 50}, "must lie between"),
        ({"data": MEANS[:4]}, "more years"),
        ({"change_year": 1990}, "at least 2000"),
        ({"changes": 2, "change_year": 2005, "previous_change": 2010}, "out of order"),
    ],
)
def test_refusals(changes, cause):
    with pytest.raises(InputError, match=cause):
        mean_length_trend(**{"data": MEANS, **GROWTH, **changes})
