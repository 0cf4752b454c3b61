import numpy as np
import pytest

from fishwidgets import datasets
from fishwidgets.core import InputError
from fishwidgets.core.advice import harvest_rule
from fishwidgets.core.doubt import codes

STOCK = {"r": 0.4, "carrying_capacity": 1000, "first_b_over_k": 0.4}
ERRORS = {"process_error": 0.1, "observation_error": 0.2, "implementation_error": 0.1}
STICK = {"rule": "hockey_stick", "harvest_rate": 0.2, "biomass_trigger": 500, "biomass_cutoff": 100}
BY_AGE = {
    "data": datasets.load("simulated_fishery_by_age"),
    "stock": "age",
    "steepness": 0.8,
    "unfished_recruits": 100,
}


@pytest.mark.parametrize(
    ("rule", "exact", "noisy", "risk"),
    [
        ({"harvest_rate": 0.2}, (96.24444, 499.8366), (93.8, 0.286), 0),
        ({"rule": "constant_catch", "quota": 90}, (90, 630.4001), (78.4, 0.123), 0.363),
        (STICK, (96.44839, 500), (92.9, 0.426), 0),
        ({"rule": "index_based", "quota": 80}, (96.47725, 481.2976), (84.9, 0.272), 0.525),
    ],
)
def test_figures_of_a_separate_calculation(rule, exact, noisy, risk):
    trial = harvest_rule(**STOCK, **rule)
    assert (trial.mean_catch, trial.final_stock) == pytest.approx(exact, rel=1e-6)
    trial = harvest_rule(**STOCK, **rule, **ERRORS)
    assert (trial.mean_catch, trial.catch_variability) == pytest.approx(noisy, rel=0.03)
    assert trial.risk == pytest.approx(risk, abs=0.05)
    assert trial.max_annual_risk <= trial.risk
    assert not trial.warnings


def test_by_age():
    trial = harvest_rule(**BY_AGE, harvest_rate=0.25)
    found = trial.unfished_stock, trial.final_stock, trial.mean_catch
    assert found == pytest.approx((617.4031, 268.2267, 78.80413), rel=1e-6)


def test_blank_settings_lead_to_msy():
    fox = harvest_rule(**STOCK, model="fox", years=200)
    assert (fox.final_stock, fox.msy) == pytest.approx((1000 / np.e, 400 / np.e))
    best = harvest_rule(**BY_AGE, years=300)
    assert best.years.catch.iloc[-1] == pytest.approx(best.msy)
    for step in (-0.02, 0.02):
        other = harvest_rule(**BY_AGE, years=300, harvest_rate=best.harvest_rate + step)
        assert other.years.catch.iloc[-1] < best.msy


def test_the_change_is_held_except_below_the_trigger():
    history = harvest_rule(**STOCK, **STICK, **ERRORS, max_change=0.1).history
    last, now = history.quota[:-1], history.quota[1:]
    within = np.abs(now - last) <= 0.1 * last + 1e-9
    free = (history.seen[1:-1] < 500) | (last == 0)
    assert within[~free].all()
    assert not within[free].all()


def test_a_game_has_the_same_luck_however_long_and_for_every_rule():
    short, long = (
        harvest_rule(**STOCK, **ERRORS, rule="manual", quota=[90] * n, seed=7) for n in (3, 20)
    )
    assert short.years.equals(long.years[:3])
    assert short.last_survey == long.years.survey[3]
    scores = long.rules.set_index("rule").score
    assert scores["constant_catch"] == pytest.approx(long.score)
    assert long.score == pytest.approx(long.years.catch.sum() + long.final_stock)


@pytest.mark.parametrize(
    ("inputs", "cause"),
    [
        (STOCK | {"harvest_rate": 1.2}, "at most 1"),
        (STOCK | STICK | {"biomass_trigger": 100}, "above the cutoff"),
        (STOCK | {"r": 2.1}, "at most 2"),
        (STOCK | {"quota": [1, 2]}, "only the rule manual"),
        (STOCK | {"rule": "manual", "quota": [1, -2]}, "in year 2"),
        (STOCK | ERRORS | {"runs": 100_000, "years": 100}, "too many"),
        (BY_AGE | {"steepness": 0.1}, "at least 0.2"),
        (BY_AGE | {"data": BY_AGE["data"].assign(maturity=0)}, "no spawners"),
        (BY_AGE | {"data": BY_AGE["data"].drop(columns="m")}, "M is required"),
    ],
)
def test_refusals(inputs, cause):
    with pytest.raises(InputError, match=cause):
        harvest_rule(**inputs)


def test_warnings():
    trial = harvest_rule(**STOCK, rule="constant_catch", quota=101, biomass_limit=450)
    assert codes(trial.warnings) == ["quota_above_msy", "starts_below_limit"]
    assert trial.quota_failure == 1
