import numpy as np
import pandas as pd
import pytest
from pytest import approx

from fishwidgets import datasets
from fishwidgets.core import InputError, LengthFrequency
from fishwidgets.core.assessment import length_indicators
from fishwidgets.core.doubt import codes

GROUPER = datasets.load("banded_grouper")


def test_the_grouper():
    fit = length_indicators(GROUPER, linf=30.9, l50=18)
    expected = {"lc": 9, "l25": 11, "lmax5": 23.0054, "mean_length": 13.7557, "lopt": 20.6}
    expected |= {"lfm": 14.475, "lc_over_l50": 0.5, "l25_over_l50": 0.611111}
    expected |= {"lmax5_over_linf": 0.744512, "mean_over_lopt": 0.667752, "mean_over_lfm": 0.950306}
    expected |= {"p_mega": 0.0338753, "p_mature": 0.144986, "p_opt": 0.111111}
    assert (fit.estimates, fit.warnings) == (approx(expected, rel=1e-5), ())


def caught(random, z_over_k, fish):
    """Steady recruitment and an L∞ of 50, with all fish caught from 20."""
    return 50 - 30 * random.random(fish) ** (1 / z_over_k)


def test_fishing_at_m_gives_a_ratio_of_one_and_years_are_kept_apart():
    random = np.random.default_rng(0)
    counts = [
        np.bincount((2 * caught(random, z, 20_000)).astype(int), minlength=100) for z in (3, 9)
    ]
    data = LengthFrequency(0, 0.5, np.transpose(counts), ["2019-03-01", "2020-03-01"])
    fit = length_indicators(data, linf=50, l50=25)
    assert list(fit.years.year) == [2019, 2020]
    assert list(fit.years.mean_over_lfm) == approx([1, 23 / 27.5], rel=0.01)
    assert fit.mean_over_lfm == fit.years.mean_over_lfm[1]
    rows = pd.concat([GROUPER.assign(year=2019), GROUPER.assign(year=2020)])
    assert list(length_indicators(rows, linf=30.9, l50=18).years.lc) == [9, 9]


def test_clean_samples_are_seldom_warned_of():
    random = np.random.default_rng(0)
    samples = (pd.DataFrame({"length": caught(random, 3, 300)}) for _ in range(30))
    assert sum(bool(length_indicators(s, linf=50, l50=25).warnings) for s in samples) <= 6


@pytest.mark.parametrize(
    ("counts", "linf", "expected"),
    [
        ([1, 0, 40, 101, 50, 20], 30, []),
        ([3, 20, 9, 2], 30, ["few_fish"]),
        ([1, 60, 101, 50, 20], 13, ["past_linf"]),
        ([45, 9, 101, 50, 20], 30, ["second_mode"]),
    ],
)
def test_warnings(counts, linf, expected):
    fit = length_indicators(LengthFrequency(10, 1, counts), linf=linf, l50=12)
    assert codes(fit.warnings) == expected


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"l50": 40}, "below L∞"),
        ({"lc": 40}, "below L∞"),
        ({"lc": 35}, "No fish is as long"),
        ({"linf": 4, "l50": 2}, "unit of the data"),
    ],
)
def test_refusals(options, cause):
    with pytest.raises(InputError, match=cause):
        length_indicators(GROUPER, **{"linf": 40, "l50": 18} | options)
