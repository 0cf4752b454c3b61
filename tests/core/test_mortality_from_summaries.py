"""Z from mean sizes and from the oldest fish."""

import numpy as np
import pandas as pd
import pytest

from fishwidgets import datasets
from fishwidgets.core import InputError, LengthFrequency
from fishwidgets.core.mortality import (
    ebert,
    hoenig_lawing_coefficients,
    maximum_age,
    mean_size_mortality,
)
from fishwidgets.files import LengthTable
from tests.reference import check, dataset, inputs

GROUPER = dataset("banded_grouper", LengthTable())
TUNA = {"winf": 10, "k": 0.5, "t0": -0.8, "age_first_capture": 0.95, "mean_weight": 5}
GOBY = inputs("pauly-5.10")


def grouper(data=GROUPER, **changes):
    return mean_size_mortality(data, **{"linf": 30.9, "k": 0.51, **changes})


def test_example_5_2():
    result = mean_size_mortality(equation="mean_weight", **TUNA)
    check("pauly-5.2", z=result.z, residual=result.model.mean_size([4 / 0.5, 0.1 / 0.5]) - 5)


def test_example_5_3():
    check("pauly-5.3-i-unprinted", z=mean_size_mortality(**inputs("pauly-5.3-i-unprinted")).z)
    shortened = LengthFrequency(4, 2, GROUPER.total[:-1])
    check("pauly-5.3-ii-z", z_without_last=grouper(shortened).z, z_with_last=grouper().z)
    assert (grouper().l_prime, grouper().warnings) == (12, ())


def test_example_5_11():
    results = [mean_size_mortality(linf=90, l_prime=60, mean_length=mean) for mean in (69, 65)]
    check("pauly-5.11-i", z_over_k=[result.z_over_k for result in results])
    assert results[0].z is None
    powell = mean_size_mortality(GROUPER, equation="powell", k=0.51, l_prime=12)
    check("pauly-5.11-ii", c_squared=powell.c_squared, z=powell.z)


def test_a_typed_mean_takes_the_place_of_the_table():
    result = grouper(linf=28.9, k=0.46, mean_length=16.4, l_prime=12)
    assert (result.z, result.z_se) == (pytest.approx(0.46 * 12.5 / 4.4), None)


def test_equations_5_10_and_5_11_by_hand():
    mean = np.average(GROUPER.mid, weights=GROUPER.total)
    assert grouper(equation="overall_length", lc=9.5).z == pytest.approx(
        0.51 * (30.9 - mean) / (mean - 9.5)
    )
    result = mean_size_mortality(
        equation="overall_weight", winf=1000, mean_weight=216, wc=64, k=0.3
    )
    assert result.z == pytest.approx(0.3 * (10 - 6) / (6 - 4))


def test_l_prime_within_a_class_takes_a_share_of_it():
    result = grouper(LengthFrequency(10, 2, [100, 50]), l_prime=11)
    assert (result.fish_used, result.mean_length) == (100, (11.5 + 13) / 2)


@pytest.mark.parametrize("d", [1, 0.6])
def test_recovers_z_over_k_of_a_steady_stock(d):
    counts = -np.diff((1 - (np.linspace(10, 40, 301) / 40) ** d) ** (3 / d))
    result = mean_size_mortality(
        LengthFrequency(10, 0.1, counts), linf=40, l_prime=10, surface_factor=d
    )
    if d == 1:
        assert (result.z_over_k, result.z_over_k_powell) == pytest.approx((3, 3), rel=1e-3)
        np.testing.assert_allclose(result.lengths.expected, counts, rtol=1e-3)
    else:
        assert result.z_over_k_exact == pytest.approx(3, rel=1e-3)


@pytest.mark.parametrize("options", [{}, {"equation": "powell"}, {"surface_factor": 0.6}], ids=str)
def test_standard_errors_match_the_spread_of_samples(options):
    shares = -np.diff((1 - np.arange(10, 41) / 40) ** 3)
    samples = np.random.default_rng(3).multinomial(1000, shares / shares.sum(), 500)
    results = [
        grouper(LengthFrequency(10, 1, row), linf=40, l_prime=10, **options) for row in samples
    ]
    assert np.mean([r.z_se for r in results]) == pytest.approx(
        np.std([r.z for r in results]), rel=0.1
    )


@pytest.mark.parametrize(
    ("changes", "cause"),
    [
        ({"mean_length": 12, "l_prime": 12}, "is 12, at or below L′"),
        ({"mean_length": 9.84, "l_prime": 12}, "at or below L′"),
        ({"mean_length": 31, "l_prime": 12}, "at or above L∞"),
        ({"mean_length": 16}, "value is required for L′"),
        ({"l_prime": 120}, "No fish is longer"),
        ({"data": None}, "needs a table of lengths"),
        ({"equation": "powell", "l_prime": 26}, "C² between 0 and 1"),
        ({"equation": "powell", "surface_factor": 0.5}, "ordinary growth"),
        ({"equation": "mean_weight", **TUNA, "mean_weight": 1}, "the weight at first capture"),
        ({"equation": "mean_weight", **TUNA, "t0": 1}, "before t₀"),
    ],
)
def test_mean_size_refusals(changes, cause):
    with pytest.raises(InputError, match=cause):
        grouper(**changes)


@pytest.mark.parametrize(
    ("changes", "caution"),
    [
        ({"mean_length": 12.1, "l_prime": 12}, "changes Z greatly"),
        ({"mean_length": 12.1, "l_prime": 12}, "hardly any fish has one above 10"),
        ({"l_prime": 6}, "below the modal class"),
        ({"linf": 309}, "in the unit of the data"),
        ({"l_prime": 22}, "only 25 fish"),
        ({"data": LengthFrequency(4, 2, GROUPER.total, plus_group=True)}, "open class 26+"),
    ],
)
def test_mean_size_warnings(changes, caution):
    assert any(caution in warning for warning in grouper(**changes).warnings)


def test_table_5_1():
    result = maximum_age(datasets.load("new_caledonia_longevity"))
    check("pauly-table-5.1", z=result.stocks.z)
    assert result.z is None


def test_table_5_2():
    sizes = inputs("pauly-table-5.2")["sample_size"]
    c1, c2 = np.transpose([hoenig_lawing_coefficients(n) for n in sizes])
    check("pauly-table-5.2", c1=c1, c2=c2)
    tabled = [hoenig_lawing_coefficients(n, "table") for n in sizes]
    np.testing.assert_allclose(tabled, np.round([c1, c2], 3).T)


def test_example_5_1_and_table_5_3():
    result = maximum_age(age_max=7, sample_size=115)
    check("pauly-5.1", z=result.z, se=result.z_se)
    given = inputs("pauly-table-5.3")
    # For its largest sample the book uses the last row of Table 5.2.
    sizes = np.minimum(given["sample_size"], 1000)
    stocks = maximum_age(pd.DataFrame({"age_max": given["age_max"], "sample_size": sizes})).stocks
    check("pauly-table-5.3", z=stocks.z, se=stocks.z_se)
    assert maximum_age(age_max=11, sample_size=9947).z == pytest.approx(0.875, abs=5e-4)


def test_hoenig_and_lawing_is_unbiased_and_its_limits_cover():
    oldest = 2 + np.random.default_rng(4).exponential(1 / 0.7, (2000, 60)).max(axis=1)
    stocks = maximum_age(
        pd.DataFrame({"age_max": oldest, "sample_size": 60}), age_first_capture=2
    ).stocks
    assert stocks.z.mean() == pytest.approx(0.7, rel=0.02)
    assert ((stocks.z_lower < 0.7) & (stocks.z_upper > 0.7)).mean() == pytest.approx(
        0.95, abs=0.015
    )


@pytest.mark.parametrize(
    ("given", "cause"),
    [
        ({}, "Give Oldest age"),
        ({"age_max": 3, "age_first_capture": 3}, "above the age at first capture"),
        ({"age_max": 3, "sample_size": 2}, "at least 3"),
    ],
)
def test_maximum_age_refusals(given, cause):
    with pytest.raises(InputError, match=cause):
        maximum_age(**given)


def test_example_5_10():
    result = ebert(**GOBY)
    check("pauly-5.10", k=result.k, z=result.z)
    in_twelfths = ebert(**GOBY | {"t1": 1 / 12, "t2": 10 / 12})
    assert (in_twelfths.k, in_twelfths.z) == pytest.approx((0.748117, 3.19649), rel=6e-6)


@pytest.mark.parametrize(("z", "k", "d"), [(0.3, 0.2, 1), (2, 0.9, 1), (1, 0.8, 0.6)])
def test_ebert_recovers_k_and_z_of_a_steady_stock(z, k, d):
    age = np.arange(300)

    def mean(time):
        powers = 50**d - (50**d - 10**d) * np.exp(-k * d * (age + time))
        return np.average(powers, weights=np.exp(-z * age)) ** (1 / d)

    result = ebert(
        l1=mean(0.1), l2=mean(0.9), t1=0.1, t2=0.9, length_recruit=10, linf=50, surface_factor=d
    )
    assert (result.k, result.z) == (pytest.approx(k), pytest.approx(z, rel=1e-3))


@pytest.mark.parametrize(
    ("changes", "cause"),
    [
        ({"l2": 9}, "shrunk"),
        ({"linf": 16}, "above every other length"),
        ({"t2": 0.05}, "after the first"),
        ({"length_recruit": 9}, "recruits alone"),
    ],
)
def test_ebert_refusals(changes, cause):
    with pytest.raises(InputError, match=cause):
        ebert(**GOBY | changes)


def test_ebert_warns_when_z_hangs_on_a_small_gap():
    assert not ebert(**GOBY).warnings
    assert "hardly fix Z" in ebert(**GOBY | {"length_recruit": 8.35}).warnings[0]
