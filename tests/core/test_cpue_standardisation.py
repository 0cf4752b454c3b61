import numpy as np
import pandas as pd
import pytest
from pytest import approx
from scipy.optimize import minimize
from scipy.special import expit

from fishwidgets import datasets
from fishwidgets.core import InputError
from fishwidgets.core.abundance import cpue_standardisation
from fishwidgets.core.doubt import codes

TRIPS, FACTORS = datasets.load("simulated_trips"), ["boat", "season"]


def test_against_lm_glm_and_emmeans_in_r():
    fit = cpue_standardisation(TRIPS, FACTORS)
    expected = [1.39481, 1.26402, 0.932853, 0.822660, 0.966482, 0.619173]
    assert list(fit.years["index"]) == approx(expected, rel=1e-5)
    first = fit.years.loc[0, ["nominal", "cpue", "share_positive", "log_se"]]
    assert list(first) == approx([3.25231, 3.81918, 0.773252, 0.113748], rel=1e-5)
    assert not fit.warnings


def test_dates_and_the_names_of_levels_do_not_matter():
    renamed = TRIPS.assign(date=TRIPS.year.astype(str) + "-03-01", boat=TRIPS.boat.str[::-1])
    found = cpue_standardisation(renamed.drop(columns="year"), "Season, boat")
    assert found.estimates == approx(cpue_standardisation(TRIPS, FACTORS).estimates)


def test_with_no_zeros_or_factors_the_index_is_the_geometric_mean():
    trips = TRIPS[TRIPS.catch > 0]
    means = np.exp(np.log(trips.catch / trips.effort).groupby(trips.year).mean())
    index = cpue_standardisation(trips, model="lognormal").years["index"]
    assert list(index) == approx(list(means / means.mean()))


def test_a_year_with_no_zeros_gets_firths_estimate():
    trips = TRIPS[(TRIPS.year < 2021) & ((TRIPS.year > 2018) | (TRIPS.catch > 0))]
    x = np.column_stack([pd.get_dummies(trips.year), (trips.season == "wet") - 0.5])

    def penalised(c):
        p = expit(x @ c)
        penalty = np.linalg.slogdet(x.T * p * (1 - p) @ x)[1] / 2
        return -np.log(np.where(trips.catch > 0, p, 1 - p)).sum() - penalty

    fit = cpue_standardisation(trips, ["season"])
    expected = expit(minimize(penalised, np.ones(4)).x[:3])
    assert list(fit.years.share_positive) == approx(expected, rel=1e-4)
    assert "Firth" in fit.notes[0]


def test_rare_and_blank_levels_are_warned_of():
    trips = TRIPS.assign(boat=["raft"] * 3 + [None] + list(TRIPS.boat[4:]))
    assert codes(cpue_standardisation(trips, FACTORS).warnings) == ["blank_factor", "few_trips"]


@pytest.mark.parametrize(
    ("changes", "options", "cause"),
    [
        ({}, {"model": "lognormal"}, "catch of zero"),
        ({}, {"factors": ["port"]}, "can: boat and season"),
        ({"boat": TRIPS.year // 2}, {"factors": FACTORS}, "boat cannot be told from that of year"),
        ({"catch": TRIPS.catch * (TRIPS.year != 2020)}, {}, "no catch at all for year 2020"),
        ({"effort": 0}, {}, "above 0"),
        ({"year": 2020}, {}, "two years"),
    ],
)
def test_refusals(changes, options, cause):
    with pytest.raises(InputError, match=cause):
        cpue_standardisation(TRIPS.assign(**changes), **options)
