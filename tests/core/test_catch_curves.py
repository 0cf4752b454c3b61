"""The catch curve by age, the cumulative plots and the pseudo-catch curve."""

import numpy as np
import pandas as pd
import pytest
from scipy import optimize, stats

from fishwidgets import datasets
from fishwidgets.core import InputError, LengthFrequency
from fishwidgets.core.mortality import (
    catch_curve,
    cumulative_catch_curve,
    length_catch_curve,
    pseudo_catch_curve,
)
from fishwidgets.core.regression import fit_line
from fishwidgets.core.von_bertalanffy import time_to_grow
from fishwidgets.files import LengthTable
from tests.reference import check, dataset, recomputed
from tests.results import warned

GROUPER = dataset("banded_grouper", LengthTable())
SURVEY = datasets.load("simulated_depth_survey")


def aged(*counts, step=1, plus_group=False):
    frame = pd.DataFrame({"age": step * np.arange(len(counts)), "count": counts})
    frame.attrs["plus_group"] = plus_group
    return frame


def test_the_regression_matches_scipy_over_the_ages_chosen():
    data = datasets.load("cod_1970_by_age")
    fit = catch_curve(data, first_age=5, last_age=13, excluded=[9])
    rows = data.query("5 <= age <= 13 and age != 9")
    expected = stats.linregress(rows["age"], np.log(rows["count"]))
    assert (fit.z, fit.z_se, fit.r2) == pytest.approx(
        (-expected.slope, expected.stderr, expected.rvalue**2)
    )
    assert list(fit.points.query("used").age) == list(rows["age"])


def test_the_regression_runs_from_past_the_peak_to_the_sparse_tail():
    fit = catch_curve(aged(10, 200, 100, 50, 25, 12, 4, 6, 1), estimator="regression")
    assert (fit.first_age, fit.last_age, fit.warnings) == (2, 5, ())


@pytest.mark.parametrize("step", [1, 0.25])
def test_chapman_robson_by_hand(step):
    data = aged(60, 25, 10, 4, 1, step=step)
    fit = catch_curve(data, first_age=0, estimator="chapman_robson")
    assert fit.z == pytest.approx(-np.log(61 / (100 + 61 - 1)) / step)


def test_chapman_robson_with_a_plus_group_maximises_the_likelihood():
    counts = np.array([90, 70, 40, 30, 75])

    def deviance(z):
        return -counts @ np.log(-np.diff(np.r_[np.exp(-z * np.arange(5)), 0]))

    fit = catch_curve(aged(*counts, plus_group=True), first_age=0)
    best = optimize.minimize_scalar(deviance, bounds=(0.1, 1), options={"xatol": 1e-9}).x
    assert fit.z_chapman_robson == pytest.approx(best)
    assert fit.last_age == 3
    assert "plus group 4+" in fit.notes[-1]


@pytest.mark.parametrize(
    ("z", "fish", "recruitment_sd"), [(0.5, 500, 0), (0.3, 200, 0), (0.8, 2000, 0), (0.4, 800, 0.3)]
)
def test_the_limits_cover_the_true_z(z, fish, recruitment_sd):
    random, ages, covered = np.random.default_rng(1), np.arange(40), []
    for _ in range(500):
        share = np.exp(-z * ages + recruitment_sd * random.normal(size=40))
        fit = catch_curve(aged(*random.multinomial(fish, share / share.sum())), first_age=0)
        covered.append(
            [
                fit.z_lower < z < fit.z_upper,
                fit.z_chapman_robson_lower < z < fit.z_chapman_robson_upper,
            ]
        )
    assert np.mean(covered, axis=0) == pytest.approx([0.94, 0.94], abs=0.04)


def test_rates_give_a_regression_but_no_chapman_robson():
    rates = aged(*(7.3 * np.exp(-0.6 * np.arange(8))))
    fit = catch_curve(rates)
    assert (fit.z, fit.z_chapman_robson) == (pytest.approx(0.6), None)
    with pytest.raises(InputError, match="needs counts of fish"):
        catch_curve(rates, estimator="chapman_robson")


def test_chapman_robson_is_not_shown_calmly_when_old_fish_are_cut_off():
    data = aged(*np.round(1000 * np.exp(-0.2 * np.arange(30))))
    assert catch_curve(data, last_age=6).z_chapman_robson is None
    assert warned(catch_curve(data, last_age=6, estimator="chapman_robson"), "too high")


@pytest.mark.parametrize("last_age", [None, 6])
@pytest.mark.parametrize("zero_at", [2, 5])
def test_a_zero_catch_is_named(zero_at, last_age):
    counts = [640, 320, 160, 80, 40, 20, 10]
    counts[zero_at] = 0
    fit = catch_curve(aged(*counts), last_age=last_age, estimator="regression")
    assert fit.z == pytest.approx(np.log(2))
    assert warned(fit, f"zero catch has no logarithm, and is not used: age {zero_at}")


@pytest.mark.parametrize(
    ("data", "options", "cause"),
    [
        (aged(1, 5, 20, 80), {}, "no descending limb"),
        (aged(1, 5, 20, 80), {"first_age": 0}, "do not fall from age 0 to 3"),
        (aged(0, 0, 0), {}, "Every count is zero"),
        (aged(90, 40, 0, 0, 3), {}, "zero catch do not count"),
        (aged(90, -4, 2), {}, "must be at least 0"),
        (aged(90, 40, 20, 9)[::-1], {}, "rising order"),
        (aged(90, 40, 20, 9, 5), {"excluded": [2], "estimator": "chapman_robson"}, "from 1 to 3"),
    ],
)
def test_catch_curve_refusals(data, options, cause):
    with pytest.raises(InputError, match=cause):
        catch_curve(data, **options)


def test_examples_5_6_and_5_7_which_are_other_forms_of_the_length_converted_curve():
    fit = length_catch_curve(GROUPER, linf=30.9, k=0.51, equation="pauly")
    age, used = fit.relative_age, fit.used
    rate = 2e-4 / time_to_grow(GROUPER.mid - 1e-4, GROUPER.mid + 1e-4, 30.9, 0.51)
    y = np.log(GROUPER.total * rate)
    check("pauly-5.6-points", growth_rate=rate, y=y, age=age)
    for form, ages, ys in (("exact", age, y), ("rounded", age.round(2), y.round(3))):
        line = fit_line(ages[used], ys[used])
        check(f"pauly-5.6-{form}", r2=line.r2, intercept=line.intercept, z=-line.slope)
        assert fit.z == pytest.approx(-line.slope, rel=0.01)
        plain = catch_curve(pd.DataFrame({"age": ages, "count": GROUPER.total}), last_age=5)
        check(
            f"pauly-5.7-{form}",
            r2=plain.r2,
            intercept=plain.intercept,
            slope=-plain.z,
            z=plain.z + 0.51,
        )


def test_the_first_step_of_sparres_iteration():
    fit = length_catch_curve(GROUPER, linf=30.9, k=0.51, equation="pauly")
    y = np.log(GROUPER.total / -np.expm1(-fit.z * fit.time_in_class))
    line = fit_line(time_to_grow(0, GROUPER.lower, 30.9, 0.51)[fit.used], y[fit.used])
    expected = recomputed("pauly-5.8-iterated-unprinted")["z_one_step"]
    assert -line.slope == pytest.approx(expected, rel=6e-6)


def test_examples_5_4_and_5_5():
    jones = cumulative_catch_curve(GROUPER, linf=30.9, k=0.51, equation="jones")
    check(
        "pauly-5.4",
        x=jones.abscissa[:-4:-1],
        y=jones.ordinate[:-4:-1],
        r2=jones.r2,
        intercept=jones.intercept,
        z_over_k=jones.z_over_k,
        z=jones.z,
    )
    sparre = cumulative_catch_curve(GROUPER, linf=30.9, k=0.51, equation="sparre")
    check(
        "pauly-5.5", x=sparre.abscissa[:-4:-1], r2=sparre.r2, intercept=sparre.intercept, z=sparre.z
    )
    without_k = cumulative_catch_curve(GROUPER, linf=30.9, equation="sparre")
    assert (without_k.z, -without_k.slope) == (None, pytest.approx(3.84577, rel=1e-5))


def steady_shares(z_over_k, surface_factor=1.0):
    return -np.diff(
        (1 - (np.arange(10, 41, 2) / 40) ** surface_factor) ** (z_over_k / surface_factor)
    )


@pytest.mark.parametrize("surface_factor", [1, 0.6])
@pytest.mark.parametrize("equation", ["poisson", "jones"])
def test_the_cumulative_plot_is_exact_for_a_steady_stock(surface_factor, equation):
    data = LengthFrequency(10, 2, steady_shares(3, surface_factor))
    fit = cumulative_catch_curve(
        data, linf=40, k=0.4, surface_factor=surface_factor, equation=equation
    )
    assert (fit.z, fit.slope) == pytest.approx((1.2, 3 / surface_factor))


def test_the_cumulative_limits_allow_for_the_shared_fish():
    random, shares = np.random.default_rng(2), steady_shares(3)
    samples = random.multinomial(1000, shares / shares.sum(), 600)
    fits = [
        cumulative_catch_curve(LengthFrequency(10, 2, row), linf=40, equation="jones")
        for row in samples
    ]
    assert 0.9 < np.mean([fit.z_over_k_lower < 3 < fit.z_over_k_upper for fit in fits]) < 0.98


def test_cumulative_refusals_and_warnings():
    with pytest.raises(InputError, match="107 fish are longer"):
        cumulative_catch_curve(GROUPER, linf=18)
    with pytest.raises(InputError, match="at least three points"):
        cumulative_catch_curve(GROUPER, linf=30.9, first_length=23)
    assert warned(cumulative_catch_curve(GROUPER, linf=309), "unit of the data")
    assert warned(cumulative_catch_curve(GROUPER, linf=30.9, first_length=5), "below the modal")
    assert warned(cumulative_catch_curve(GROUPER, linf=27, last_length=27), "within 5%")


@pytest.mark.parametrize(
    "columns", [["mean_length"], ["mean_weight"], ["mean_length", "mean_weight"]]
)
def test_the_pseudo_catch_curve_recovers_z(columns):
    age = np.linspace(0.5, 2.5, 8)
    length = 14 * (1 - np.exp(-0.9 * age))
    weight = 0.02 * length**2.8
    data = pd.DataFrame(
        {
            "depth": 10 * age,
            "cpue": weight * np.exp(-1.8 * age),
            "mean_length": length,
            "mean_weight": weight,
        }
    )
    fit = pseudo_catch_curve(
        data[["depth", "cpue", *columns]], linf=14, winf=0.02 * 14**2.8, b=2.8, k=0.9
    )
    assert (fit.z, fit.n_points) == (pytest.approx(1.8), 7)


def test_a_line_on_depth_fills_missing_sizes():
    gappy = SURVEY.assign(mean_length=SURVEY.mean_length.where(SURVEY.depth != 30))
    assert "not used: 30" in pseudo_catch_curve(gappy, linf=14, k=1).notes[0]
    fit = pseudo_catch_curve(gappy, linf=14, k=1, sizes="line")
    assert fit.size[5] == pytest.approx(5.5 + 0.13 * 30, abs=0.1)
    assert fit.z_lower < 1.8 < fit.z_upper


@pytest.mark.parametrize(
    ("data", "options", "cause"),
    [
        (SURVEY, {"linf": 11}, "reaches it at depth 45 and 50"),
        (SURVEY[["depth", "cpue"]], {}, "mean_length or mean_weight"),
        (SURVEY, {"first_depth": 5, "last_depth": 15}, "do not fall from depth 5 to 15"),
    ],
)
def test_pseudo_catch_curve_refusals(data, options, cause):
    with pytest.raises(InputError, match=cause):
        pseudo_catch_curve(data, **{"linf": 14, "k": 1, **options})


def test_pseudo_catch_curve_warnings():
    assert warned(pseudo_catch_curve(SURVEY, linf=12.2, k=1), "depth 50 are within 5%")
    assert warned(pseudo_catch_curve(SURVEY, linf=14, k=1, b=4), "outside the usual")
