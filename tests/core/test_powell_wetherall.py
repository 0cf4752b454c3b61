import numpy as np
import pytest
from scipy.optimize import curve_fit

from fishwidgets import PowellWetherall
from fishwidgets.core import InputError, LengthFrequency
from fishwidgets.core.growth import powell_wetherall

GROUPER = PowellWetherall().data


@pytest.mark.parametrize("ends", [{"weighting": "none"}, {"first_length": 13}, {"last_length": 25}])
def test_the_figures_of_tropfishr_for_the_banded_grouper(ends):
    fit = powell_wetherall(GROUPER, **ends)
    assert fit.linf == pytest.approx(33.2756, abs=5e-5)
    assert fit.z_over_k == pytest.approx(4.33522, abs=5e-6)
    assert not fit.warnings


@pytest.mark.parametrize("weighting", ["none", "fish", "fish_squared"])
def test_estimates_and_errors_are_those_of_a_direct_nonlinear_fit(weighting):
    fit = powell_wetherall(GROUPER, weighting=weighting, excluded=[17], limits="regression")
    fish = np.repeat(GROUPER.mid, GROUPER.total.astype(int))
    limits = np.array([12, 14, 18, 20, 22, 24])
    above = [fish[fish > limit] - limit for limit in limits]
    values, covariance = curve_fit(
        lambda limit, linf, z_over_k: (linf - limit) / (1 + z_over_k),
        limits,
        [excess.mean() for excess in above],
        (30, 4),
        [
            len(excess) ** {"none": 0, "fish": -0.5, "fish_squared": -1}[weighting]
            for excess in above
        ],
    )
    assert [fit.linf, fit.z_over_k] == pytest.approx(values, rel=1e-6)
    assert [fit.linf_se, fit.z_over_k_se] == pytest.approx(np.diag(covariance) ** 0.5, rel=1e-4)


def test_a_steady_stock_gives_back_its_parameters():
    ages = np.random.default_rng(1).exponential(1 / 1.2, 1_000_000)
    counts, _ = np.histogram(50 * (1 - np.exp(-0.4 * ages)), np.arange(0, 50.1, 0.5))
    fit = powell_wetherall(LengthFrequency(0, 0.5, counts), first_length=10)
    assert [fit.linf, fit.z_over_k] == pytest.approx([50, 3], rel=0.02)


def test_doubtful_input_warns():
    assert "not fully selected" in powell_wetherall(GROUPER, first_length=7).warnings[0]
    assert (
        "open class 26+"
        in powell_wetherall(LengthFrequency(4, 2, GROUPER.total, (), True)).warnings[0]
    )


@pytest.mark.parametrize(
    ("data", "changes", "message"),
    [
        (GROUPER, {"first_length": 23}, "at least three points, but has 2"),
        (GROUPER, {"first_length": 21, "last_length": 13}, "lies past the last"),
        (GROUPER, {"excluded": [14]}, "no such class midpoint"),
        (
            LengthFrequency(4, 2, [900, 300, 60, 9, 1, 0, 0, 0, 0, 4]),
            {"last_length": 13},
            "not fall",
        ),
        (
            LengthFrequency(4, 2, [0, 0, 0, 5, 4, 1]),
            {"first_length": 5, "last_length": 9},
            "zero or",
        ),
        (LengthFrequency(4, 2, [90, 60, 40, 20, 10, 30], (), True), {}, "open class 14"),
    ],
)
def test_refusals(data, changes, message):
    with pytest.raises(InputError, match=message):
        powell_wetherall(data, **changes)
