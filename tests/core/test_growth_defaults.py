"""Defaults, limits and warnings of the growth methods, on data of known truth."""

from pathlib import Path

import numpy as np
import pytest

from benchmarks.calibration import growth as simulated
from fishwidgets import PowellWetherall
from fishwidgets.core import InputError, growth
from fishwidgets.core.assessment import assessment
from fishwidgets.core.doubt import codes
from fishwidgets.core.uncertainty import bootstrap
from fishwidgets.widgets.growth import Elefan

CASES = Path(__file__).parents[1] / "cases" / "defaults"
WETHERALL = PowellWetherall(CASES / "wetherall.csv").data
SHORT_LIVED = Elefan(CASES / "short_lived.csv", linf=5, k=10).data
TAG_METHODS = pytest.mark.parametrize("method", [growth.fabens, growth.gulland_holt, growth.munro])


def data_of(simulate, seed=0, **stock):
    return simulate(np.random.default_rng(seed), **stock)[0]["data"]


def test_powell_wetherall_limits_hold_the_truth_of_a_poor_sample():
    fit = growth.powell_wetherall(WETHERALL)
    assert fit.linf_lower < 50 < fit.linf_upper
    assert fit.z_over_k_lower < 5 < fit.z_over_k_upper
    assert not fit.warnings
    assert "makes L∞ too high" in fit.notes[1]


def test_powell_wetherall_standard_errors_match_the_scatter_of_fresh_samples():
    samples = [data_of(simulated.steady_lengths, seed, z_over_k=2, fish=500) for seed in range(60)]
    fits = [growth.powell_wetherall(sample) for sample in samples]
    scatter = np.std([fit.linf for fit in fits])
    assert np.median([fit.linf_se for fit in fits]) == pytest.approx(scatter, rel=0.3)


@pytest.mark.parametrize("factor", [1000, 37.3, 0.05])
def test_raised_counts_give_powell_wetherall_the_limits_of_the_sample(factor):
    raised = growth.powell_wetherall(WETHERALL.with_counts(WETHERALL.counts * factor))
    assert raised.estimates == pytest.approx(growth.powell_wetherall(WETHERALL).estimates)


def test_uneven_counts_widen_the_limits_of_powell_wetherall():
    uneven = np.round(WETHERALL.total * np.resize([1.5, 0.5], len(WETHERALL.total)))
    even, wider = (
        growth.powell_wetherall(data, first_length=18.5, weighting="fish_squared")
        for data in (WETHERALL, WETHERALL.with_counts(uneven))
    )
    assert wider.linf_se > 2 * even.linf_se


def test_the_bootstrap_of_raised_counts_is_that_of_the_sample():
    sample, raised = (
        bootstrap(growth.powell_wetherall, {"data": data}, PowellWetherall.sampling, 10).draws
        for data in (WETHERALL, WETHERALL.with_counts(WETHERALL.counts * 100))
    )
    assert raised["linf"].to_numpy() == pytest.approx(sample["linf"].to_numpy())


@TAG_METHODS
@pytest.mark.parametrize(("units_a_year", "code"), [(1, "implausible_k"), (12, "time_unit")])
def test_times_that_are_not_days_bring_a_warning_about_their_unit(method, units_a_year, code):
    tags = data_of(simulated.tagged_fish, linf=70, k=0.2, fish=40, units_a_year=units_a_year)
    (warning,) = method(tags).warnings
    assert warning.code == code
    assert "taken as days" in warning


def test_a_k_too_fast_to_fit_is_refused_with_the_unit_of_time():
    with pytest.raises(InputError, match="taken as days"):
        growth.fabens(data_of(simulated.tagged_fish, linf=70, k=0.8, fish=40, units_a_year=1))


@pytest.mark.parametrize(
    "method", [growth.growth_fit, growth.ford_walford, growth.von_bertalanffy_plot]
)
@pytest.mark.parametrize("units_a_year", [12, 365, 0.01])
def test_ages_that_are_not_years_bring_a_warning_about_their_unit(method, units_a_year):
    stock = {"linf": 50, "k": 0.3, "oldest": 10, "fish": 200, "units_a_year": units_a_year}
    warnings = method(data_of(simulated.mean_lengths, **stock)).warnings
    assert any("taken as years" in text or "must be in years" in text for text in warnings)


@pytest.mark.parametrize(
    ("method", "simulate", "stocks"),
    [
        (growth.von_bertalanffy_plot, simulated.mean_lengths, simulated.AGED),
        (growth.seasonal_growth, simulated.seasonal_lengths, simulated.SEASONAL),
        (growth.munro, simulated.tagged_fish, simulated.TAGGED),
    ],
)
def test_limits_allow_for_the_error_of_the_best_asymptote(method, simulate, stocks):
    fits = [method(data_of(simulate, seed, **stocks["typical"][1])) for seed in range(60)]
    scatter = np.std([fit.k for fit in fits])
    assert np.median([fit.k_se for fit in fits]) == pytest.approx(scatter, rel=0.3)


def test_elefan_warns_of_a_species_that_lives_a_few_months():
    warning = growth.elefan(SHORT_LIVED, search="grid").warnings[0]
    assert warning.code == "modes_outrun_curve"
    assert "short-lived" in warning


@pytest.mark.parametrize(("peaks", "is_followed"), [(1, True), (12, False)])
def test_elefan_warns_only_if_no_mode_can_be_followed(peaks, is_followed):
    data = data_of(simulated.monthly_lengths, **simulated.MONTHLY["small"][1], peaks=peaks)
    said = set(codes(growth.elefan(data, search="grid").warnings))
    assert said.isdisjoint({"no_modal_progress", "modes_outrun_curve"}) == is_followed


def test_the_assessment_of_a_short_lived_species_makes_no_claim():
    result = assessment(SHORT_LIVED, basis="chain", temperature=27, resamples=20)
    assert "short-lived" in result.warnings_by_step["growth"][0]
    assert "cannot tell" in result.verdict
    assert all(codes(result.warnings))
    assert "No length at maturity" in result.notes[-1]
