"""The age-length key, the comparison of groups, and the other curves of the growth fit."""

import numpy as np
import pandas as pd
import pytest
from pytest import approx
from scipy.optimize import curve_fit

from fishwidgets import datasets
from fishwidgets.core import InputError, LengthFrequency
from fishwidgets.core.doubt import codes
from fishwidgets.core.growth import age_length_key, growth_comparison, growth_fit

KEY, HAKE = datasets.load("simulated_key"), datasets.load("pacific_hake_by_sex")
GAPPED = pd.DataFrame(
    {"length_lower": [10, 12, 14], "count": [11, 8, 21], "age_1": [3, 0, 0], "age_2": [0, 0, 1]}
)


def test_the_key_follows_quinn_and_derisos_formulas():
    fit = age_length_key(KEY)
    aged, share = KEY.filter(like="age_"), KEY["count"] / 1500
    read = aged.sum(axis=1)
    for row, name in zip(fit.ages.itertuples(), aged, strict=True):
        q = aged[name] / read
        p = (share * q).sum()
        variance = (share**2 * q * (1 - q) / (read - 1) + share * (q - p) ** 2 / 1500).sum()
        length = (share * q * (KEY.length_lower + 1)).sum() / p
        assert (row.proportion, row.proportion_se, row.mean_length) == approx(
            (p, variance**0.5, length)
        )
    # The true mean age of the simulated fish.
    assert fit.mean_age_lower < 3.516 < fit.mean_age_upper
    assert (fit.fish, fit.warnings) == (1500, ())


def test_single_fish_give_the_same_as_their_classes():
    fish = []
    for _, row in KEY.iterrows():
        ages = np.repeat(np.arange(1, 10) + 0.4, row.iloc[2:])
        unread = [np.nan] * (row["count"] - len(ages))
        fish += [(row.length_lower + 0.5, age) for age in [*ages, *unread]]
    fit = age_length_key(pd.DataFrame(fish, columns=["length", "age"]), class_width=2)
    pd.testing.assert_frame_equal(fit.ages, age_length_key(KEY).ages)


@pytest.mark.parametrize(("gaps", "counts"), [("nearest", [17, 23]), ("drop", [11, 21])])
def test_gaps(gaps, counts):
    fit = age_length_key(GAPPED, gaps=gaps)
    assert (list(fit.ages["count"]), fit.fish, fit.fish_in_gaps) == (counts, sum(counts), 8)
    assert codes(fit.warnings) == ["gaps_in_key"]


def test_another_sample():
    fit = age_length_key(GAPPED, sample=LengthFrequency(8, 2, [1, 4.5, 0, 6, 2]))
    assert list(fit.ages["count"]) == [5.5, 8]
    assert fit.ages.count_se.isna().all()


@pytest.mark.parametrize(
    ("data", "sample", "cause"),
    [
        (GAPPED.assign(count=[11, 80, 21]), None, "no aged fish"),
        (GAPPED.assign(count=[2, 8, 21]), None, "3 aged fish, but a count of 2"),
        (GAPPED.assign(age_1=0, age_2=0), None, "No fish has an age"),
        (GAPPED, LengthFrequency(11, 2, [5, 5]), "line up"),
    ],
)
def test_refusals_of_the_key(data, sample, cause):
    with pytest.raises(InputError, match=cause):
        age_length_key(data, sample=sample)


def test_kimuras_hake():
    fit = growth_comparison(HAKE)
    expected = [[61.2333, 0.296253, -0.05726], [55.978, 0.385585, 0.17134]]
    assert fit.groups[["linf", "k", "t0"]].to_numpy() == approx(np.array(expected), rel=1e-4)
    assert list(fit.tests.chi_square) == approx([9.48654, 3.7319, 1.2291, 12.0774], rel=1e-4)
    assert (fit.p_value, fit.p_value_f) == approx((0.0071225, 0.025632), rel=1e-4)
    assert list(fit.models.aic) == approx([98.8562, 111.103, 120.733], rel=1e-5)
    assert codes(fit.warnings) == ["few_rows"]
    fixed = growth_comparison(HAKE, t0=0)
    assert list(fixed.tests.hypothesis) == ["linf", "k", "all"]
    assert fixed.chi_square == approx(10.5758, rel=1e-4)
    assert growth_comparison(HAKE, reported="male").k == approx(0.385585, rel=1e-4)


def test_three_groups_of_which_one_is_larger():
    random, age = np.random.default_rng(0), np.tile(np.arange(1.0, 11), 30)
    linf = np.repeat([50, 50, 55], 100)
    length = linf * (1 - np.exp(-0.3 * age)) + random.normal(0, 1, 300)
    data = pd.DataFrame({"age": age, "length": length, "group": np.repeat([1, 2, 3], 100)})
    tests = growth_comparison(data).tests
    assert list(tests.degrees_of_freedom) == [2, 2, 2, 6]
    assert list(tests.p_value < 0.01) == [True, False, False, True]


def test_one_group_compares_only_the_curves():
    fit = growth_comparison(HAKE[["age", "length"]])
    assert (fit.p_value, fit.tests, fit.models.delta_aic[0]) == (None, None, 0)


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (HAKE[:16], "'male' has 3 different ages"),
        (HAKE.assign(length=HAKE.length.where(HAKE.group == "female", HAKE.age)), "'male' has no"),
    ],
)
def test_a_group_is_refused_by_name(data, cause):
    with pytest.raises(InputError, match=cause):
        growth_comparison(data)


SIGMOID = ("final_length", "rate", "inflexion_age")


@pytest.mark.parametrize(
    ("options", "curve", "names"),
    [
        ({"t0": -0.5}, lambda t, a, k: a * (1 - np.exp(-k * (t + 0.5))), ("linf", "k")),
        (
            {"t0": 0, "surface_factor": 0.5},
            lambda t, a, k: a * (1 - np.exp(-k * t / 2)) ** 2,
            ("linf", "k"),
        ),
        ({"model": "gompertz"}, lambda t, a, k, i: a * np.exp(-np.exp(-k * (t - i))), SIGMOID),
        ({"model": "logistic"}, lambda t, a, k, i: a / (1 + np.exp(-k * (t - i))), SIGMOID),
    ],
)
def test_other_curves_match_a_general_fitter(options, curve, names):
    values, covariance = curve_fit(curve, HAKE.age, HAKE.length, [60, 0.4, 1][: len(names)])
    fit = growth_fit(HAKE, standard_errors="classical", **options)
    assert [fit.estimates[name] for name in names] == approx(values, rel=1e-4)
    assert [fit.estimates[f"{n}_se"] for n in names] == approx(np.diag(covariance) ** 0.5, 1e-3)
    assert list(fit.anova.degrees_of_freedom) == [len(names), 24 - len(names), 24]


@pytest.mark.parametrize(
    ("data", "options", "cause"),
    [
        (HAKE, {"t0": 2}, "below the youngest age"),
        (HAKE, {"t0": 0, "model": "gompertz"}, "has no t₀"),
        (HAKE.assign(length=np.exp(HAKE.age / 4)), {"model": "logistic"}, "cannot fix"),
    ],
)
def test_refusals_of_other_curves(data, options, cause):
    with pytest.raises(InputError, match=cause):
        growth_fit(data, **options)
