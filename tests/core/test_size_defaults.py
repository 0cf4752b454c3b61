"""What the defaults do with clean, raised and broken samples."""

import numpy as np
import pytest

from benchmarks.calibration.size import covered_haul, length_samples, two_nets
from benchmarks.calibration.yields import catch
from fishwidgets import GillnetSelection, TrawlSelection
from fishwidgets.core import LengthFrequency
from fishwidgets.core.doubt import codes
from fishwidgets.core.size import gillnet_selection, length_frequency, trawl_selection
from fishwidgets.core.yields import lbspr
from tests.results import noted

COUNTED = [
    (trawl_selection, covered_haul, "selection_range"),
    (gillnet_selection, two_nets, "sd"),
    (length_frequency, length_samples, "mean_length"),
    (lbspr, catch, "spr"),
]


def drawn(simulate, seed=0, **options):
    return simulate(np.random.default_rng(seed), **options)[0]


@pytest.mark.parametrize(("function", "simulate", "name"), COUNTED[:2])
def test_clean_gear_trials_hold_the_truth_without_warnings(function, simulate, name):
    trials = [simulate(np.random.default_rng(seed)) for seed in range(40)]
    fits, truth = [function(**arguments) for arguments, _ in trials], trials[0][1][name]
    value, lower, upper = (
        np.array([getattr(fit, name + end) for fit in fits]) for end in ("", "_lower", "_upper")
    )
    assert np.median(value) == pytest.approx(truth, rel=0.03)
    assert np.mean((lower < truth) & (truth < upper)) >= 0.85
    assert sum(bool(fit.warnings) for fit in fits) <= 2


@pytest.mark.parametrize(("function", "simulate", "name"), COUNTED)
def test_raised_counts_give_the_limits_of_the_sample(function, simulate, name):
    arguments = drawn(simulate)
    data = arguments["data"]
    if isinstance(data, LengthFrequency):
        raised = data.with_counts(1000 * data.counts)
    else:
        raised = (1000 * data).assign(length_mid=data.length_mid)
    sample, whole = function(**arguments), function(**{**arguments, "data": raised})
    for end in ("", "_lower", "_upper"):
        assert getattr(whole, name + end) == pytest.approx(getattr(sample, name + end))
    assert noted(whole, "raised by 1000")


def test_curves_of_another_form_are_warned_of():
    assert codes(trawl_selection(**drawn(covered_haul, most=0.8)).warnings) == ["poor_fit"]
    assert codes(gillnet_selection(**drawn(two_nets, tangled=0.05)).warnings) == ["poor_fit"]


def test_hauls_that_differ_set_the_error_of_the_mean():
    data = drawn(length_samples, between=2)["data"]
    means = data.mid @ data.counts / 100
    assert length_frequency(data).mean_length_se == pytest.approx(means.std(ddof=1) / 12**0.5)
    book = length_frequency(data, mean_error="fish")
    assert book.mean_length_se == pytest.approx(book.sd / 1200**0.5)


@pytest.mark.parametrize(
    ("page", "simulate", "default", "book"),
    [
        (TrawlSelection, covered_haul, "robust", "logit"),
        (GillnetSelection, two_nets, "binomial", "regression"),
    ],
)
def test_chosen_points_mean_the_books_rule_but_a_click_keeps_the_method(
    page, simulate, default, book
):
    arguments = drawn(simulate)
    assert page(**arguments, excluded=[22.5]).result.method == book
    widget = page(**arguments)
    widget.update(**widget.on_pick(22.5))
    assert (widget.result.method, widget.excluded) == (default, (22.5,))
