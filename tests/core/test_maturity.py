import numpy as np
import pandas as pd
import pytest
from pytest import approx
from scipy.optimize import minimize

from benchmarks.calibration.field_sheet import staged_fish
from fishwidgets import datasets
from fishwidgets.core import InputError
from fishwidgets.core.doubt import codes
from fishwidgets.core.size import maturity

FISH, STAGES = datasets.load("simulated_staged_fish"), ["III", "IV", "V"]


def test_against_a_direct_search_and_the_definition_of_fiellers_limits():
    x, y = FISH.length.to_numpy(), FISH.stage.isin(STAGES).to_numpy()
    a, b = minimize(
        lambda c: (np.logaddexp(0, c[0] + c[1] * x) - y * (c[0] + c[1] * x)).sum(),
        [-5, 0.2],
        method="Nelder-Mead",
        tol=1e-10,
    ).x
    p, design = 1 / (1 + np.exp(-a - b * x)), np.column_stack([x**0, x])
    covariance = np.linalg.inv(design.T * p * (1 - p) @ design)

    def se(length):
        return np.sqrt([1, length] @ covariance @ [1, length])

    fit = maturity(FISH, mature_stages=STAGES)
    assert (fit.l50, fit.l95, fit.slope) == approx((-a / b, (np.log(19) - a) / b, b), rel=1e-6)
    assert fit.l50_se == approx(se(-a / b) / b, rel=1e-5)
    for limit, z in ((fit.l50_lower, -1.96), (fit.l50_upper, 1.96)):
        assert (a + b * limit) / se(limit) == approx(z, rel=1e-4)
    assert not fit.warnings


def test_a_large_sample_recovers_the_truth():
    arguments, truth = staged_fish(np.random.default_rng(0), fish=50_000)
    fit = maturity(**arguments)
    assert {"l50": fit.l50, "l95": fit.l95} == approx(truth, rel=0.01)


def test_classes_and_single_fish_agree():
    fish = pd.DataFrame({"length": FISH.length // 2 * 2, "mature": FISH.stage.isin(STAGES)})
    classes = fish.groupby("length").mature.agg(count="size", mature="sum").reset_index()
    expected = maturity(fish.assign(length=fish.length + 1)).estimates
    assert maturity(classes.rename(columns={"length": "length_lower"})).estimates == approx(
        expected
    )


def test_stages_may_be_numbers_and_blanks_are_warned_of():
    numbered = FISH.stage.map({"I": 1, "II": 2, "III": 3, "IV": 4, "V": 5}).mask(FISH.index < 3)
    fit = maturity(FISH.assign(stage=numbered, sex=["m", "f"] * 100), "age", [3, "4", 5.0])
    assert fit.estimates == approx(maturity(FISH[3:], "age", "iii, iv, v").estimates)
    assert fit.l50 is None and codes(fit.warnings) == ["blank_stages", "pooled_sex"]


def test_spent_fish_taken_as_immature_and_small_samples_are_warned_of():
    assert "large_immature_stage" in codes(maturity(FISH, mature_stages=STAGES[:2]).warnings)
    few = maturity(pd.DataFrame({"length": [1, 2, 3, 4, 5], "stage": [0, 1, 0, 1, 1]}))
    assert codes(few.warnings) == ["few_mature", "few_immature", "outside_data", "not_fixed"]


@pytest.mark.parametrize(
    ("columns", "cause"),
    [
        ({"stage": [1, 2, 1, 2]}, "scales differ"),
        ({"stage": "yes"}, "All 4 fish are mature"),
        ({"stage": [0, 0, 1, 1]}, "between the lengths 20 and 30"),
        ({"stage": [1, 0, 1, 0]}, "does not rise"),
        ({"count": 5, "mature": [0, 2, 6, 5]}, "more than the 5"),
    ],
)
def test_refusals(columns, cause):
    with pytest.raises(InputError, match=cause):
        maturity(pd.DataFrame({"length": [10, 20, 30, 40], **columns}))
