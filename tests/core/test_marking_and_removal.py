from fractions import Fraction
from itertools import count
from math import prod

import numpy as np
import pandas as pd
import pytest
from pytest import approx
from scipy import stats

from fishwidgets import datasets
from fishwidgets.core import InputError
from fishwidgets.core.abundance import removal, schnabel
from fishwidgets.core.doubt import codes

# The marks at large are 0, 20, 42 and 72, so ΣCM = 5160, ΣCM² = 289,920 and ΣRM = 1136.
SAMPLES = pd.DataFrame(
    {"caught": [20, 30, 40, 40], "recaptured": [0, 4, 8, 10], "released": [20, 26, 38, 0]}
)


def test_the_three_marking_estimators_by_hand():
    each = schnabel(SAMPLES).estimators.set_index("estimator")
    assert list(each.n) == approx([5160 / 23, 5160 / 22, 289_920 / 1136])
    poisson = stats.chi2.ppf([0.975, 0.025], [46, 44]) / 2
    assert list(each.loc["schnabel", ["n_lower", "n_upper"]]) == approx(5160 / poisson)
    assert list(each.loc["chapman", ["n_lower", "n_upper"]]) == approx(5160 / (poisson + 1))
    variance = (16 / 30 + 64 / 40 + 100 / 40 - 1136**2 / 289_920) / (2 * 289_920)
    assert each.n_se.schumacher == approx(each.n.schumacher**2 * variance**0.5)


def test_many_recaptures_have_students_limits():
    estimate = schnabel(10 * SAMPLES, "schnabel")
    assert estimate.n_upper == approx(516_000 / (220 - stats.t.ppf(0.975, 3) * 220**0.5))


def test_the_marks_of_a_sample_left_out_still_count():
    estimate = schnabel(SAMPLES, excluded=[2])
    assert (estimate.n, estimate.fish_seen) == approx((4560 / 19, 108))


def test_marking_warnings():
    assert codes(schnabel(SAMPLES[:2]).warnings) == ["few_recaptures"]
    trap_happy = pd.DataFrame({"caught": [50, 50, 200], "recaptured": [0, 50, 50]})
    assert "fewer_than_seen" in codes(schnabel(trap_happy).warnings)
    shy = pd.DataFrame({"caught": 100, "recaptured": [0, 25, 20, 10, 5]})
    assert codes(schnabel(shy).warnings) == ["not_closed"]


@pytest.mark.parametrize(
    ("changes", "cause"),
    [
        ({"recaptured": 0}, "no recaptures"),
        ({"recaptured": [0, 31, 0, 0]}, "more than the 30 caught"),
        ({"recaptured": [0, 21, 0, 0]}, "more than the 20 marked"),
        ({"released": 21}, "released, more than the 20"),
        ({"period": [1, 2, 2, 3]}, "several rows"),
        ({"caught": [20, 30, 0, 0], "recaptured": [0, 4, 0, 0], "released": None}, "three samples"),
    ],
)
def test_marking_refusals(changes, cause):
    with pytest.raises(InputError, match=cause):
        schnabel(SAMPLES.assign(**changes), "schumacher")


def passes(*catch, **columns):
    return pd.DataFrame({"catch": catch, **columns})


def test_the_wrasses_of_pauly_1984():
    assert list(removal(datasets.load("bluehead_wrasse")).estimators.n0) == [20, 22]


def test_bisection_finds_what_counting_up_in_exact_fractions_does():
    random, half = np.random.default_rng(0), Fraction(1, 2)
    for k in random.integers(2, 6, 40).tolist():
        catch = sorted(random.integers(0, 40, k).tolist(), reverse=True)
        catch[0] += 2
        t, x = sum(catch), sum((k - i) * c for i, c in enumerate(catch, 1))
        zippin = next(
            n
            for n in count(t)
            if (n + half) * (k * n - x - t) ** k < (n - t + half) * (k * n - x) ** k
        )
        carle_strub = next(
            n
            for n in count(t)
            if prod(Fraction(k * n - x - t + 1 + i, k * n - x + 2 + i) for i in range(k))
            < Fraction(n - t + 1, n + 1)
        )
        assert list(removal(passes(*catch)).estimators.n0) == [carle_strub, zippin]


def test_two_passes_have_the_closed_form_of_seber_and_le_cren():
    estimate = removal(passes(6000, 2000), "zippin")
    se = 6000 * 2000 * 8000**0.5 / 4000**2
    assert (estimate.n0, estimate.n0_se, estimate.p) == approx((9000, se, 2 / 3), rel=1e-3)
    assert estimate.chi_square is None


@pytest.mark.parametrize("estimator", ["zippin", "carle_strub"])
def test_the_limits_of_removals_are_those_of_the_binomial_passes_likelihood(estimator):
    catch = np.array([26, 12, 7])
    stock, chance = np.arange(45, 130), np.linspace(0.002, 0.998, 499)
    present = stock[:, None, None] - (np.cumsum(catch) - catch)
    by_chance = stats.binom.pmf(catch, present, chance[:, None]).prod(axis=2)
    likelihood = by_chance.max(axis=1) if estimator == "zippin" else by_chance.mean(axis=1)
    inside = stock[-2 * np.log(likelihood / likelihood.max()) <= stats.chi2.ppf(0.95, 1)]
    estimate = removal(passes(*catch), estimator)
    assert (estimate.n0_lower, estimate.n0_upper) == (inside[0], inside[-1])
    symmetric = removal(passes(*catch), estimator, limits="symmetric")
    assert symmetric.n0_upper == approx(estimate.n0 + 1.96 * estimate.n0_se)
    assert removal(passes(100, 90, 80), "zippin").n0_upper is None


def test_the_fit_and_the_warnings_of_removals():
    estimate = removal(passes(100, 20, 60, 10))
    fitted = estimate.n0 * stats.geom.pmf([1, 2, 3, 4], estimate.p)
    assert estimate.chi_square == approx((([100, 20, 60, 10] - fitted) ** 2 / fitted).sum())
    assert codes(estimate.warnings) == ["uneven_capture"]
    assert codes(removal(passes(100, 90, 80)).warnings) == ["not_fixed", "little_depletion"]
    at_once = removal(passes(12, 0, 0))
    assert (at_once.n0, at_once.n0_se, codes(at_once.warnings)) == (12, 0, ["few_fish"])


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (passes(9), "one pass"),
        (passes(5, 9, 5), "do not fall"),
        (passes(9, 4.5), "whole number"),
        (passes(9, 4, effort=[1, 2]), "unequal"),
    ],
)
def test_removal_refusals(data, cause):
    with pytest.raises(InputError, match=cause):
        removal(data)
