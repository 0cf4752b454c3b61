import datetime
from dataclasses import replace

import numpy as np
import pytest
from scipy.stats import poisson

from benchmarks.schooling_stock import SchoolingStock
from fishwidgets.core import InputError, LengthFrequency, practice
from fishwidgets.core.assessment import assessment, length_model
from fishwidgets.core.assessment.model import fitting
from fishwidgets.core.assessment.model.scatter import expected_root
from fishwidgets.core.doubt import codes
from fishwidgets.core.yields import spawning_potential

STOCK = SchoolingStock()
GROWTH = {"linf": 50, "k": 0.5, "m": 0.75}


def sampled(stock=STOCK, **sampling):
    return stock.samples(np.random.default_rng(1), **sampling)


DATA = sampled()
UNDATED = LengthFrequency(DATA.first_lower, DATA.width, DATA.total)


def fitted(data=DATA, **known):
    return length_model(data, **STOCK.maturity | known)


def test_lengths_alone_give_the_simulated_stock():
    found = fitted().estimates
    for name, truth in (GROWTH | {"z": 1.5, "spr": STOCK.spr()}).items():
        assert found[f"{name}_lower"] < truth < found[f"{name}_upper"], name
    assert (found["linf"], found["k"]) == pytest.approx((50, 0.5), rel=0.2)
    assert (found["sl50"], found["sl95"]) == pytest.approx((15, 19), rel=0.1)
    assert fitted().birthdays == pytest.approx([0.3], abs=0.1)
    assert not fitted().warnings


@pytest.mark.parametrize(("f_over_m", "side"), [(0.1, "above"), (2.5, "below")])
def test_with_growth_and_m_the_verdict_is_right(f_over_m, side):
    stock = replace(STOCK, f_over_m=f_over_m)
    result = fitted(sampled(stock, schools=30), **GROWTH)
    assert (result.side, result.linf, result.k, result.m) == (side, 50, 0.5, 0.75)
    assert result.spr_lower < stock.spr() < result.spr_upper


def test_spr_is_that_of_lbspr_for_the_same_parameters():
    for draw in fitted().draws[~fitted().posterior.is_domed].head(5).itertuples():
        life = {name: getattr(draw, name) for name in ("m_over_k", "l50", "l95", "f_over_m")}
        # The growth that is reported has more spread than that behind the draw's SPR.
        linf, _, cv = np.exp(fitted().posterior.logs[draw.Index, :3])
        expected = spawning_potential(linf=linf, cv_linf=cv, sl50=draw.lc, sl95=draw.sl95, **life)
        assert draw.spr == pytest.approx(expected, abs=0.01)


@pytest.mark.parametrize("mean", [0.05, 0.3, 1, 2, 5, 40])
def test_residuals_of_poisson_counts_have_a_mean_of_zero(mean):
    exact = poisson(mean).expect(lambda n: np.sqrt(n) + np.sqrt(n + 1))
    assert expected_root(np.array(mean)) == pytest.approx(exact, abs=0.005)


def test_m_over_k_follows_its_prior_whatever_was_fitted_before():
    low, high = fitted(m_over_k=1), fitted(m_over_k=2)
    assert (low.m_over_k, high.m_over_k) == pytest.approx((1, 2), rel=0.15)
    assert low.spr < high.spr
    fitting.search.cache_clear()
    fitting.fit.cache_clear()
    assert fitted(m_over_k=2).estimates == high.estimates


def test_the_knowledge_that_is_asked_for_narrows_the_limits():
    before, after = fitted(), fitted(m=0.75)
    assert before.knowledge.name[0] == "m"
    narrowed = 1 - after.draws.spr.std() / before.draws.spr.std()
    assert narrowed == pytest.approx(before.knowledge.narrowing[0], abs=0.15)


def test_a_given_value_is_held_unless_it_has_a_cv():
    assert fitted(linf=60).linf == 60
    assert abs(fitted(linf=60, linf_cv=0.2).linf - 50) < 6


def test_one_undated_sample_gives_spr_but_not_k():
    result = fitted(UNDATED, linf=50)
    assert result.spr_lower < STOCK.spr() < result.spr_upper
    assert (result.k, result.m, result.z, result.recruitment) == (None, None, None, None)
    assert "K is not estimated" in result.absent["k"]


def test_each_year_has_its_own_f():
    light, heavy = (sampled(replace(STOCK, f_over_m=f), schools=30) for f in (0.3, 2))
    counts = np.zeros((50, 24))
    for year, data in enumerate((light, heavy)):
        counts[(data.lower / 2).astype(int), 12 * year : 12 * year + 12] = data.counts
    dates = [datetime.date(2020 + month // 12, month % 12 + 1, 15) for month in range(24)]
    result = fitted(LengthFrequency(0, 2, counts, dates), **GROWTH)
    assert result.years.year.tolist() == [2020, 2021]
    assert result.years.f_over_m.tolist() == pytest.approx([0.3, 2], abs=0.5)
    assert result.spr == pytest.approx(result.years.spr[1])


@pytest.mark.parametrize(
    ("code", "changes", "sampling", "known"),
    [
        ("dome_selection", {"dome": 0.2, "f_over_m": 0.2}, {"schools": 30}, GROWTH),
        ("no_modal_progress", {"pulse_sd": 1, "strength_sd": 0}, {}, {}),
        ("growth_outruns_samples", {"k": 4}, {"months": range(0, 14, 3), "schools": 30}, {}),
        ("given_conflicts", {}, {}, {"linf": 35}),
        ("matures_near_linf", {}, {}, {"l50": 290, "l95": 330}),
        ("few_fish", {}, {"fish": 7}, GROWTH),
    ],
)
def test_no_verdict_where_the_model_does_not_fit(code, changes, sampling, known):
    result = fitted(sampled(replace(STOCK, **changes), **sampling), **known)
    assert code in codes(result.warnings)
    assert (result.side, result.chance_below_target) == (None, None)
    assert "cannot tell" in result.verdict


def test_a_dome_that_the_lengths_favour_widens_the_limits_to_hold_the_truth():
    stock = replace(STOCK, dome=0.2, f_over_m=0.2)
    result = fitted(sampled(stock, schools=30), **GROWTH)
    assert result.spr < 0.4 < stock.spr() < result.spr_upper
    assert "misses large fish" in result.notes[0]


def test_very_many_fish_of_a_steady_stock_with_a_sharp_season_give_its_mortality():
    life = practice.LifeHistory(linf=50, k=0.35, m=0.52, l50=28, l95=32)
    stock = practice.fished(practice.PerRecruit(life, practice.Gear(16, 20)), 1.0)
    fish = practice.caught_fish(stock, np.random.default_rng(0), 100_000)
    counts = np.histogram2d(fish.length, fish.month, [range(0, 70, 2), range(13)])[0]
    dates = [datetime.date(2024, month, 15) for month in range(1, 13)]
    result = fitted(LengthFrequency(0, 2, counts, dates), linf=50, k=0.35, m=0.52)
    assert result.z == pytest.approx(1.52, rel=0.05)


def test_the_derivatives_of_the_expected_counts():
    peak = fitted().fit.peaks[0]
    model, usual = peak.population, np.ones_like(peak.expected)
    slopes = model.slopes(peak.logs, usual)[1]
    for place, nudge in list(enumerate(1e-5 * np.eye(model.size)))[model.first_effect :]:
        change = model.expected(peak.logs + nudge, usual) - model.expected(peak.logs - nudge, usual)
        assert slopes[..., place] == pytest.approx(change / 2e-5, abs=1e-4)


def test_raised_counts_and_a_stray_fish_change_nothing():
    assert fitted(DATA.with_counts(37 * DATA.counts)).estimates == fitted().estimates
    counts = np.pad(DATA.counts, ((0, 100), (0, 0)))
    counts[-1, 0] = 1
    result = fitted(LengthFrequency(DATA.first_lower, DATA.width, counts, DATA.dates))
    assert (codes(result.warnings), result.spr) == (["stray_lengths"], fitted().spr)


@pytest.mark.parametrize(
    ("changes", "cause"),
    [
        ({"data": UNDATED}, "Give L∞"),
        ({"linf": 500}, "same unit"),
        ({"linf": 50, "l50": 55, "l95": 60}, "must be below L∞"),
        ({"l50": None}, "needs Maturity L50"),
        ({"l95": 20}, "must be above"),
        ({"k": 0.01, "m": 5}, "per year"),
        ({"data": LengthFrequency(4, 2, [50, 90, 30]), "linf": 12}, "narrower classes"),
        ({"data": LengthFrequency(4, 2, [1, 3, 5, 2, 1]), "linf": 15}, "12 fish"),
    ],
)
def test_refusals(changes, cause):
    with pytest.raises(InputError, match=cause):
        fitted(**changes)


def test_the_assessment_takes_its_headline_from_the_model():
    model, result = fitted(), assessment(DATA, **STOCK.maturity)
    for name in ("spr", "spr_lower", "spr_upper", "chance_below_target", "linf", "k", "verdict"):
        assert getattr(result, name) == getattr(model, name)
    assert result.growth.fit.joint_draws is None
    assert f"chain gives an SPR of {result.status.spr:.2f}" in result.comparison
    assert assessment(DATA, **STOCK.maturity, new_lc=result.lc).new_spr == pytest.approx(model.spr)


def test_given_values_stand_in_and_a_disagreement_is_explained():
    result = assessment(DATA, **STOCK.maturity, **GROWTH, z=1.5, lc=15)
    assert (result.f, result.f_over_m, result.e, result.lc) == pytest.approx((0.75, 1, 0.5, 15))
    assert result.spr == pytest.approx(STOCK.spr(), abs=0.03)
    other = assessment(DATA, **STOCK.maturity, linf=50, k=0.5, m_over_k=2.5, m_cv=0.05)
    assert "because its M/K" in other.comparison
