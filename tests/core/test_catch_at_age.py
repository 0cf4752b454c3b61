import numpy as np
import pandas as pd
import pytest

from benchmarks.calibration.catch_at_age import surveyed_stock
from fishwidgets import datasets
from fishwidgets.core import InputError
from fishwidgets.core.cohorts import catch_at_age
from fishwidgets.core.doubt import codes

SMALL, TRUTH = surveyed_stock(np.random.default_rng(1), years=10, ages=5, errors=(0, 0))
CATCH, SURVEY = SMALL["data"], SMALL["survey"]
HERRING = {
    "data": datasets.load("north_sea_herring"),
    "survey": datasets.load("north_sea_herring_surveys"),
}


def test_herring_matches_a_separate_calculation():
    fit = catch_at_age(
        **HERRING, plus_group=True, fbar_first_age=2, fbar_last_age=6, spawning_time=0.67, peels=5
    )
    found = fit.totals.set_index("year").loc[[1995, 2005, 2014], ["ssb", "fbar", "recruits"]]
    expected = [
        [780_443, 0.67296, 32_654],
        [2_248_786, 0.24597, 21_789],
        [1_746_689, 0.22062, 54_092],
    ]
    np.testing.assert_allclose(found, expected, rtol=1e-4)
    assert (fit.ssb_lower, fit.ssb_upper) == pytest.approx((1.4195e6, 2.1492e6), rel=1e-4)
    assert list(fit.errors.sd) == pytest.approx([0.642, 0.385, 0.3, 0.316, 0.477], abs=6e-4)
    rhos = fit.rho_ssb, fit.rho_fbar, fit.rho_recruits
    assert rhos == pytest.approx((-0.164, 0.237, -0.184), abs=6e-4)
    assert codes(fit.warnings) == ["retrospective_pattern"]
    assert list(fit.retrospective.groupby("peel").year.max()) == list(range(2014, 2008, -1))


def test_exact_data_give_the_truth_even_with_gaps():
    gappy = CATCH.drop(index=7).assign(catch=CATCH["catch"].mask(CATCH.index == 12, 0))
    beyond = pd.concat([SURVEY, SURVEY.tail(1).assign(year=2030)])
    fit = catch_at_age(**SMALL | {"data": gappy, "survey": beyond})
    assert {name: fit.estimates[name] for name in TRUTH} == pytest.approx(TRUTH, rel=1e-4)
    assert list(fit.catchability.q) == pytest.approx([0.01] * 5, rel=1e-4)
    assert "left out: 2 of 50" in fit.notes[0]
    assert any("left out: 1 of 51" in note for note in fit.notes)
    pairs, totals = fit.spawners_recruits, fit.totals
    assert list(pairs.spawners) == list(totals.ssb[:-1])
    assert list(pairs.recruits) == list(totals.recruits[1:])


def test_short_noisy_series_converge():
    for seed in range(5):
        arguments, truth = surveyed_stock(np.random.default_rng(seed), years=10, ages=5)
        assert catch_at_age(**arguments).ssb == pytest.approx(truth["ssb"], rel=0.5)


def test_a_year_class_that_was_never_seen_is_not_estimated():
    tables = {"data": CATCH.drop(index=45), "survey": SURVEY.drop(index=45)}
    fit = catch_at_age(**SMALL | tables)
    assert (fit.recruits, codes(fit.warnings)) == (None, ["unseen_year_class"])
    assert fit.ssb == pytest.approx(TRUTH["ssb"], rel=1e-4)
    assert fit.totals.recruits.iloc[-1] == pytest.approx(fit.median_recruits)


@pytest.mark.parametrize(
    ("changes", "code"),
    [
        ({"survey": SURVEY.query("year < 2009")}, "no_recent_survey"),
        ({"survey": SURVEY.query("age > 1 or year > 2007")}, "few_survey_values"),
        ({"peels": 3}, "peel_failed"),
        (HERRING | {"plus_group": False}, "plus_group_likely"),
        (surveyed_stock(np.random.default_rng(2), 10, 5, (0.6, 1.2))[0], "wide_limits"),
    ],
)
def test_warnings(changes, code):
    assert code in codes(catch_at_age(**SMALL | changes).warnings)


@pytest.mark.parametrize(
    ("changes", "cause"),
    [
        ({"survey": None}, "use vpa"),
        ({"survey": SURVEY.assign(year=SURVEY.year - 50)}, "No survey has two values"),
        ({"survey": pd.concat([SURVEY, SURVEY[:1]])}, "age 1 in 2000 twice"),
        ({"m": None}, "M is required"),
        ({"data": pd.concat([CATCH, CATCH[:1]])}, "age 1 in 2000 twice"),
        ({"data": CATCH.assign(catch=-CATCH["catch"])}, "at least 0"),
        ({"data": CATCH.query("year != 2001")}, "first_year=2002"),
        ({"data": CATCH.query("age != 2")}, "no catch at age 2"),
        ({"data": CATCH.query("age < 4")}, "3 ages"),
        ({"first_year": 2003}, "7 years"),
        ({"flat_age": 9}, "ages 1 to 5"),
        ({"fbar_first_age": 4, "fbar_last_age": 2}, "ages 4 to 2"),
        ({"plus_group": False}, "did not converge.*holds all older fish"),
        ({"m": 3}, "did not converge"),
    ],
)
def test_refusals(changes, cause):
    with pytest.raises(InputError, match=cause):
        catch_at_age(**SMALL | changes)
