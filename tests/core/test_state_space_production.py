"""The albacore's figures are from a separate implementation, by L-BFGS-B, and from SPiCT 1.3.9."""

import numpy as np
import pandas as pd
import pytest
from scipy.stats import multivariate_normal

from benchmarks.calibration.state_space import steady, stock
from fishwidgets import Analysis, datasets
from fishwidgets.core import InputError
from fishwidgets.core.doubt import codes
from fishwidgets.core.production import biomass_dynamic, state_space_production
from fishwidgets.core.production.kalman import Observations, Parameters
from fishwidgets.core.production.state_space_doubts import runs_test

ALBACORE = datasets.load("south_atlantic_albacore")


def status(fit):
    return [fit.msy, fit.b_over_b_msy, fit.f_over_f_msy]


@pytest.mark.parametrize(
    ("model", "expected", "limits", "spict", "apart"),
    [
        ("schaefer", [19.423, 0.7030, 1.8528], [16.66, 22.64], [20.07, 0.694, 1.894], 0.05),
        ("fox", [21.533, 0.8806, 1.3343], [18.93, 24.49], [21.70, 0.846, 1.414], 0.1),
        ("pella_tomlinson", [21.059, 0.8295, 1.4483], [16.73, 26.51], [22.58, 0.975, 1.171], 0.25),
    ],
)
def test_albacore(model, expected, limits, spict, apart):
    fit = state_space_production(ALBACORE, model=model)
    assert status(fit) == pytest.approx(expected, rel=1e-3)
    assert [fit.msy_lower, fit.msy_upper] == pytest.approx(limits, rel=2e-3)
    assert status(fit) == pytest.approx(spict, rel=apart)
    assert not fit.warnings
    peak = {"schaefer": 1 / 4, "fox": 1 / np.e}[fit.nearest_model]
    assert fit.nearest_r * fit.carrying_capacity * peak == pytest.approx(fit.msy)


def test_albacore_in_detail():
    fit = state_space_production(ALBACORE, peels=5)
    expected = {
        "r": 0.30198,
        "carrying_capacity": 257.27,
        "first_b_over_k": 1.1782,
        "process_error": 0.02102,
        "index_error": 0.10636,
        "objective": -15.852,
        "b_over_b_msy_lower": 0.516,
        "f_over_f_msy_upper": 2.518,
        "rho_b_over_b_msy": -0.145,
        "rho_f_over_f_msy": 0.128,
    }
    assert {name: getattr(fit, name) for name in expected} == pytest.approx(expected, rel=2e-3)
    last = fit.retrospective.groupby("peel").last()
    assert last.year.tolist() == list(range(1989, 1983, -1))
    assert last.b_over_b_msy[3] == state_space_production(ALBACORE[:-3]).b_over_b_msy


def test_with_no_process_error_it_is_the_observation_error_model():
    fit = state_space_production(ALBACORE, process_error=0, first_b_over_k=1)
    assert fit.msy == pytest.approx(19.45254, rel=1e-5)
    assert not fit.notes


def test_the_filter_is_exact_for_a_random_walk():
    """With no growth and no catch, the indices are jointly normal."""
    seen = np.random.default_rng(0).normal(size=(6, 2))
    seen[1], seen[4, 0] = np.nan, np.nan
    sets = Parameters(np.log([[1e-12], [1], [2], [1], [0.3], [1], [1], [0.2], [0.5]]))
    filtered = Observations(np.zeros(6), seen).filtered(sets)
    when, which = np.nonzero(np.isfinite(seen))
    states = 0.09 * (np.minimum.outer(range(6), range(6)) + 1)
    joint = states[np.ix_(when, when)] + np.diag(np.array([0.04, 0.25])[which])
    density = multivariate_normal(cov=joint).logpdf(seen[when, which])
    assert filtered.negative_log_likelihood() == pytest.approx([-density])
    weights = states[:, when] @ np.linalg.inv(joint)
    x, variance = filtered.smoothed()
    assert x[:, 0] == pytest.approx(weights @ seen[when, which])
    assert variance[:, 0] == pytest.approx(np.diag(states - weights @ states[when]))


def test_indices_with_gaps_recover_the_truth_from_one_table_or_two(tmp_path):
    arguments, truth = stock(np.random.default_rng(1), process=0.002, errors=(0.01, 0.02))
    data = arguments["data"]
    data.loc[20:, "index_1"], data.loc[:9, "index_2"] = np.nan, np.nan
    fit = state_space_production(data.assign(index_1_cv=0.2))
    assert status(fit) == pytest.approx(list(truth.values()), rel=0.03)
    assert fit.indices.q.tolist() == pytest.approx([0.01, 0.02], rel=0.05)

    fleets = data.drop(columns="catch").set_axis(["Year", "BRA_LL", "JPN_LL"], axis=1)
    fleets.to_csv(tmp_path / "cpue.csv", index=False)
    catches = data[["year", "catch"]]
    for other in (
        state_space_production(catches, index=fleets.rename(columns=str.lower)),
        Analysis("state_space_production", catches, index=tmp_path / "cpue.csv").result,
        Analysis("state_space_production", data.rename(columns={"index_2": "CPUE (kg/h)"})).result,
    ):
        assert status(other) == pytest.approx(status(fit), rel=1e-5)


@pytest.mark.parametrize(("name", "median"), [("r", 0.6), ("carrying_capacity", 400)])
def test_a_narrow_prior_sets_its_quantity_and_is_noted(name, median):
    fit = state_space_production(ALBACORE, **{f"{name}_prior": f"{median},0.001"})
    assert getattr(fit, name) == pytest.approx(median, rel=1e-3)
    assert f"{median} (0.001)" in fit.notes[0]


def test_a_result_depends_on_neither_units_nor_the_fit_before():
    first = Analysis("state_space_production")
    assert first.replace(model="fox").result.msy != first.result.msy
    assert Analysis("state_space_production").result.estimates == first.result.estimates
    scaled = state_space_production(ALBACORE * [1, 1e6, 1e-5])
    assert status(scaled) == pytest.approx(np.multiply(status(first.result), [1e6, 1, 1]), rel=1e-4)


@pytest.mark.parametrize(
    "data",
    [
        ALBACORE.assign(catch=20.0, index=5.0),
        steady(np.random.default_rng(0))[0]["data"],
        ALBACORE.assign(index=np.random.default_rng(0).lognormal(0, 0.05, 23)),
    ],
)
def test_data_that_cannot_tell_give_no_status(data):
    fit = state_space_production(data, peels=2)
    assert status(fit) == [None, None, None]
    assert fit.absent["msy"] == fit.warnings[0]
    assert list(fit.years) == ["year", "catch"]
    assert np.isfinite(fit.residuals.fitted).all()
    assert fit.b_over_k is fit.nearest_r is None


def test_warnings():
    creeping = stock(np.random.default_rng(0), errors=(0.1, 0.1), creep=0.05)[0]
    assert "residual_runs" in codes(state_space_production(**creeping).warnings)
    high_start = ALBACORE.assign(index=ALBACORE["index"] * np.append([2, 1.3], np.ones(21)))
    assert "doubtful_start" in codes(state_space_production(high_start).warnings)
    assert "peels_failed" in codes(
        state_space_production(ALBACORE[:11], peels=2, r_prior=(0.3, 0.2)).warnings
    )
    revised = ALBACORE.assign(index=ALBACORE["index"] * np.append(np.ones(20), [1.1, 1.2, 1.2]))
    assert "retrospective_pattern" in codes(state_space_production(revised, peels=5).warnings)


def test_runs():
    """Two runs in 5 + 5 signs: the mean is 6 and the variance 20/9, so z is -2.683."""
    assert runs_test(np.repeat([1.0, np.nan, -1.0], 5)) == pytest.approx(0.00729, rel=1e-3)


@pytest.mark.parametrize(
    ("data", "options", "cause"),
    [
        (ALBACORE.drop(index=5), {}, "from 1971 to 1973"),
        (ALBACORE.replace(33.3, np.nan), {}, "blank in 1972"),
        (ALBACORE.assign(catch=0), {}, "Every catch is 0"),
        (ALBACORE.replace(38.27, 0), {}, "zero or less in 1972"),
        (ALBACORE[:9], {}, "10 years with an index, but has 9"),
        (ALBACORE.assign(index_b=pd.Series([1.0, 2])), {}, "index_b has 2"),
        (ALBACORE[["year", "catch"]], {}, "measure of abundance"),
        (ALBACORE, {"index": ALBACORE.assign(year=range(23))}, "Check the years"),
        (ALBACORE, {"r_prior": 0.3}, "two numbers"),
        (ALBACORE, {"r_prior": (0.3, 0)}, "SD of the log, is 0"),
    ],
)
def test_refusals(data, options, cause):
    with pytest.raises(InputError, match=cause):
        state_space_production(data, **options)


def test_the_narrow_optimum_of_a_depleted_stock_is_found():
    arguments, _ = stock(np.random.default_rng(0), process=0, rates=(0.1, 0.55, 0.2))
    data = arguments["data"].rename(columns={"index_1": "index"})
    fit = state_space_production(data, process_error=0, first_b_over_k=1)
    assert status(fit) == pytest.approx(status(biomass_dynamic(data, first_b_over_k=1)), rel=1e-4)
