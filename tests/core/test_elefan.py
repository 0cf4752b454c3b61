import datetime

import numpy as np
import pytest

from fishwidgets import Elefan
from fishwidgets.core import Cancelled, InputError, LengthFrequency
from fishwidgets.core.growth import elefan
from fishwidgets.core.growth.elefan_fit import search_range
from fishwidgets.core.growth.elefan_peaks import restructure
from fishwidgets.core.growth.elefan_scores import Curve
from fishwidgets.core.growth.elefan_search import bootstrap_curves, response_surface
from fishwidgets.core.progress import watched_by
from tests.plain_elefan import PlainElefan
from tests.results import warned
from tests.simulated_stock import Stock

GOBY = Elefan().data
CURVE = {"linf": 26.5, "k": 0.7, "t_anchor": 0.2}


def ragged_table(random):
    """Gaps inside samples, uneven dates over several years, and sometimes a class from 0."""
    counts = random.poisson(random.gamma(0.8, 15, (random.integers(8, 25), random.integers(2, 7))))
    days = random.integers(0, 1500, counts.shape[1]).tolist()
    dates = [datetime.date(2019, 1, 1) + datetime.timedelta(day) for day in days]
    return LengthFrequency(random.choice([0, 3.5]), 1.5, counts, dates)


@pytest.mark.parametrize(
    ("curve", "scores"),
    [
        ((26.5, 0.7, 0.2, 0, 0), (0.3809763, 0.2874037)),
        ((26.5, 1.0, 0.25, 0, 0), (0.1758595, 0.1762228)),
        ((30, 0.5, 0.9, 0, 0), (0.2918555, 0.3738033)),
        ((28, 0.8, 0.2, 0.5, 0.3), (0.2240242, 0.2509775)),
    ],
)
def test_the_scores_of_tropfishr_for_the_white_goby(curve, scores):
    for window, asp, rn in zip((3, 5), (9.657901, 12.241162), scores, strict=True):
        fit = elefan(GOBY, window=window, **dict(zip(Curve._fields, curve, strict=False)))
        assert fit.asp == pytest.approx(asp, abs=5e-7)
        assert fit.rn == pytest.approx(rn, abs=5e-8)
        assert PlainElefan(GOBY, window).rn(*curve) == pytest.approx(rn, abs=5e-8)


@pytest.mark.parametrize("seed", range(25))
def test_any_curve_and_its_best_anchor_score_as_the_plain_implementation_does(seed):
    random = np.random.default_rng(seed)
    data, window = ragged_table(random), int(random.choice([3, 5, 7]))
    plain = PlainElefan(data, window)
    curve = {
        "linf": data.upper[-1] * random.uniform(0.6, 1.5),
        "k": np.exp(random.uniform(-2.3, 1)),
        "amplitude": random.choice([0, 1, random.random()]),
        "summer_point": random.random(),
        "max_age": random.choice([None, 2, 9]),
    }
    for anchor in random.random(4):
        fit = elefan(data, window=window, t_anchor=anchor, **curve)
        assert fit.rn == pytest.approx(plain.rn(t_anchor=anchor, **curve), abs=1e-12)
    best = elefan(data, window=window, **curve)
    assert best.rn == pytest.approx(plain.rn(t_anchor=best.t_anchor, **curve), abs=1e-12)
    assert best.rn >= plain.best_rn(anchors=211, **curve) - 1e-12


def test_a_surface_with_100_anchors_is_that_of_the_plain_implementation():
    scan = response_surface(restructure(GOBY), search_range(GOBY), shape=(6, 4), anchors=100)
    plain = PlainElefan(GOBY)
    expected = [[plain.best_rn(linf, k) for linf in scan.linf] for k in scan.k]
    np.testing.assert_allclose(scan.rn, expected, atol=1e-12)


@pytest.mark.parametrize("window", [3, 5])
def test_the_search_scores_at_least_as_high_as_a_dense_grid(window):
    fit = elefan(GOBY, search="grid", window=window)
    dense = response_surface(fit.peaks, fit.within, shape=(100, 100), anchors=100)
    assert fit.rn >= dense.rn.max() - 1e-12
    assert fit.rn == pytest.approx(PlainElefan(GOBY, window).rn(*fit.curve))


def test_the_seasonal_search_beats_a_grid_over_all_five_parameters():
    fit = elefan(GOBY, search="grid", seasonal=True)
    grids = [
        response_surface(fit.peaks, fit.within, amplitude=c, summer_point=ts).rn.max()
        for c in (0.3, 0.6, 0.9)
        for ts in np.arange(8) / 8
    ]
    assert fit.rn >= max(*grids, elefan(GOBY, search="grid").rn)
    assert fit.rn == pytest.approx(PlainElefan(GOBY).rn(*fit.curve))


def test_the_search_finds_the_growth_of_a_stock_with_clear_cohorts():
    stock = Stock(cv=0.02, spawning_sd=0.02, f=0.2, m=0.5, sl50=4, sl95=6)
    fit = elefan(stock.samples(fish_per_month=1500, width=1), search="grid", window=7)
    assert fit.linf == pytest.approx(stock.linf, rel=0.05)
    assert fit.k == pytest.approx(stock.k, rel=0.1)
    assert fit.t_anchor == pytest.approx(stock.t_anchor, abs=0.05)


def test_the_search_finds_seasonal_growth():
    stock = Stock(cv=0.02, spawning_sd=0.02, sl50=4, sl95=6, amplitude=0.8, summer_point=0.55)
    data = stock.samples(fish_per_month=1500, width=1.5)
    fit = elefan(data, search="grid", seasonal=True)
    assert fit.amplitude == pytest.approx(0.8, abs=0.2)
    assert fit.summer_point == pytest.approx(0.55, abs=0.08)


def test_the_bootstrap_gives_joint_draws_along_the_ridge():
    fit = elefan(GOBY, search="grid", resamples=20)
    draws = fit.joint_draws
    assert len(draws) == 20
    assert draws.linf.corr(np.log(draws.k)) < -0.5
    np.testing.assert_allclose(10**draws.phi_prime, draws.k * draws.linf**2)
    assert [fit.k_lower, fit.k_upper] == pytest.approx(np.percentile(draws.k, [2.5, 97.5]))
    assert warned(fit, "of the refits lie on the edge")
    assert bootstrap_curves(GOBY, fit.within, resamples=2).equals(draws[:2])
    assert not bootstrap_curves(GOBY, fit.within, resamples=2, seed=2).equals(draws[:2])


def test_long_work_reports_progress_and_can_be_cancelled():
    seen = []

    def watcher(fraction):
        seen.append(fraction)
        if fraction > 0.4:
            raise Cancelled

    with watched_by(watcher), pytest.raises(Cancelled):
        elefan(GOBY, search="grid", resamples=3)
    assert 0.4 < seen[-1] < 0.5


@pytest.mark.parametrize("amplitude", [0, 0.6, 1])
def test_a_curve_can_be_sent_through_a_point(amplitude):
    curve = Curve(30, 0.6, 0, amplitude, 0.3).through(1959.1, 17)
    assert np.nanmin(np.abs(curve.length(1959.1, np.arange(1950, 1960)) - 17)) < 1e-6


def test_empty_samples_and_an_open_class_are_skipped_with_a_note():
    counts = np.pad(GOBY.counts, (0, 1))
    counts[-1, :3] = 9
    fit = elefan(LengthFrequency(4, 2, counts, [*GOBY.dates, "1959-08-15"], True), **CURVE)
    assert fit.rn == pytest.approx(0.2874037)
    assert "Empty samples are skipped: 1959-08-15" in fit.notes[1]
    assert "open class 26+" in fit.notes[0]


def test_regrouping_adds_classes():
    halves = LengthFrequency(4, 1, GOBY.counts.repeat(2, axis=0) / 2, GOBY.dates)
    assert elefan(halves, regroup=2, **CURVE).rn == pytest.approx(0.2874037)


def test_doubtful_input_warns():
    one, two = (LengthFrequency(4, 2, GOBY.counts[:, 1:n], GOBY.dates[1:n]) for n in (2, 3))
    assert warned(elefan(one, **CURVE), "only one sample")
    assert warned(elefan(two, **CURVE), "span only 30 days")
    assert warned(elefan(GOBY, linf=17, k=1), "far below the largest fish (24–26)")
    assert warned(elefan(GOBY, linf=265, k=1), "unit of the data")
    assert warned(elefan(GOBY, search="grid", k_min=2.9, k_max=2.95), "edge of the search range")
    assert not elefan(GOBY, **CURVE).warnings


def test_equal_ends_hold_a_parameter_fixed():
    fit = elefan(GOBY, search="grid", linf_min=30, linf_max=30)
    assert fit.linf == 30
    assert not warned(fit, "edge")


@pytest.mark.parametrize(
    ("data", "changes", "message"),
    [
        (LengthFrequency(4, 2, GOBY.total, ["1959-01-15"]), {"search": "grid"}, "only one sample"),
        (LengthFrequency(4, 2, GOBY.counts), {}, "needs a date"),
        (GOBY, {"regroup": 3}, "only 4 length classes, fewer than the window of 5"),
        (LengthFrequency(4, 2, np.eye(6), GOBY.dates[:6]), {}, "no peaks"),
        (GOBY, {"window": 4}, "must be odd"),
        (GOBY, {"linf": 2.65}, "far below the largest fish"),
        (GOBY, {"linf": None}, "value is required for L∞"),
        (GOBY, {"amplitude": 1.2}, "at most 1"),
        (GOBY, {"k_min": 4}, "above Highest K"),
        (GOBY, {"resamples": 50}, "set search to grid"),
        (GOBY.with_counts(GOBY.counts / 7), {"search": "grid", "resamples": 20}, "whole numbers"),
    ],
)
def test_refusals(data, changes, message):
    with pytest.raises(InputError, match=message):
        elefan(data, **CURVE | changes)
