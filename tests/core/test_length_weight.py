import numpy as np
import pandas as pd
import pytest
from scipy import optimize, stats

from fishwidgets import datasets
from fishwidgets.core import InputError
from fishwidgets.core.size import length_weight
from tests.reference import check, inputs

BREAM = datasets.load("threadfin_bream")
PONYFISH = datasets.load("splendid_ponyfish").rename(columns={"length_mid": "length"})


def check_fit(case, fit, t):
    check(
        case,
        n=fit.n_fish,
        r2=fit.r2,
        a=fit.a,
        b=fit.b,
        t_isometry=t,
        condition_geometric=fit.condition,
        condition_arithmetic=fit.condition_arithmetic,
    )


def simulated(b, seed=0, n=60):
    random = np.random.default_rng(seed)
    length = random.uniform(8, 40, n)
    return pd.DataFrame(
        {"length": length, "weight": 0.012 * length**b * random.lognormal(0, 0.1, n)}
    )


def test_single_fish():
    fit = length_weight(BREAM)
    check_fit("pauly-2.1-unprinted", fit, fit.t_isometry)
    assert (fit.warnings, fit.t_isometry_by_fish) == ((), None)


def test_the_other_transcription_of_table_2_1():
    case, data = inputs("pauly-2.1-variant-unprinted"), BREAM.copy()
    data.loc[data.length.isin(case["replace_at_length"]), "weight"] = case["replacement_weight"]
    fit = length_weight(data)
    check_fit("pauly-2.1-variant-unprinted", fit, fit.t_isometry)


def test_class_means_are_weighted_but_tested_as_classes():
    fit = length_weight(PONYFISH)
    check_fit("pauly-2.2-unprinted", fit, fit.t_isometry_by_fish)
    x, y = np.log(PONYFISH.length), np.log(PONYFISH.weight)
    _, covariance = np.polyfit(x, y, 1, w=np.sqrt(PONYFISH["count"]), cov=True)
    assert fit.b_se == pytest.approx(covariance[0, 0] ** 0.5)


def test_table_8_1():
    fit = length_weight(pd.DataFrame(inputs("pauly-8.1-condition")))
    check("pauly-8.1-condition", a=fit.a, b=fit.b, condition_geometric=fit.condition)


def test_the_test_of_isometry_matches_scipy():
    fit = length_weight(BREAM)
    line = stats.linregress(np.log(BREAM.length), np.log(BREAM.weight / BREAM.length**3))
    assert (fit.p_isometry, fit.a_se) == pytest.approx((line.pvalue, fit.a * line.intercept_stderr))


@pytest.mark.parametrize("data", [BREAM, PONYFISH], ids=["fish", "classes"])
def test_the_nonlinear_fit_matches_scipy_in_any_unit(data):
    sigma = data["count"] ** -0.5 if "count" in data else None
    best, covariance = optimize.curve_fit(
        lambda length, a, b: a * length**b, data.length, data.weight, (0.01, 3), sigma, xtol=1e-12
    )
    fit = length_weight(data, fit="nonlinear")
    assert (fit.a, fit.b) == pytest.approx(best, rel=1e-4)
    assert (fit.a_se, fit.b_se) == pytest.approx(np.diag(covariance) ** 0.5, rel=1e-3)
    other = data.assign(length=data.length * 10, weight=data.weight / 1000)
    assert length_weight(other, fit="nonlinear").b == pytest.approx(fit.b)


def test_the_limits_cover_the_truth():
    fits = [length_weight(simulated(3.1, seed)) for seed in range(200)]
    assert 0.9 < np.mean([fit.b_lower < 3.1 < fit.b_upper for fit in fits]) < 0.99
    assert 0.9 < np.mean([fit.a_lower < 0.012 < fit.a_upper for fit in fits]) < 0.99


def test_one_fish_converts_both_ways_with_b_held_at_3():
    one = pd.DataFrame({"length": [10.0], "weight": [15.0]})
    fit = length_weight(one, fit="isometric", at_length=20, at_weight=405)
    assert (fit.condition, fit.weight_at_length, fit.length_at_weight) == pytest.approx(
        (1.5, 120, 30)
    )
    assert "20 and 30 lies outside" in fit.warnings[0]


@pytest.mark.parametrize("b", [2.3, 3.7])
def test_an_unusual_b_is_warned_of(b):
    assert "outside the usual 2.5 to 3.5" in length_weight(simulated(b)).warnings[0]


def test_a_slip_is_named_and_can_be_left_out():
    data = BREAM.assign(weight=BREAM.weight.replace(47.3, 473))
    assert any("length 15.7" in text for text in length_weight(data).warnings)
    assert length_weight(data, excluded=[15.7]).b == length_weight(BREAM.drop(7)).b


def test_a_fish_with_no_length_is_named_by_its_row():
    data = pd.DataFrame({"length": [10, np.nan, 14, 20], "weight": [11, 15, 29, 85]})
    assert "not used: data row 2." in length_weight(data).notes[0]


def test_an_empty_class_is_named():
    data = pd.concat(
        [PONYFISH, pd.DataFrame({"length": [12.75], "weight": [np.nan], "count": [0]})]
    )
    fit = length_weight(data)
    assert fit.b == length_weight(PONYFISH).b
    assert "12.75" in fit.notes[0]


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (BREAM[:2], "three or more points"),
        (BREAM.assign(length=10), "not all of one length"),
        (BREAM.assign(weight=BREAM.weight.replace(6.3, 0)), "weight is 0 at length 8.1"),
        (BREAM.assign(weight=1 / BREAM.weight), "b comes out at -3"),
        (BREAM.assign(weight=5), "b comes out at"),
    ],
)
def test_refusals(data, message):
    with pytest.raises(InputError, match=message):
        length_weight(data)
