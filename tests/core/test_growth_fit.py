import numpy as np
import pandas as pd
import pytest
from scipy.optimize import curve_fit

from fishwidgets import datasets
from fishwidgets.core import InputError
from fishwidgets.core.growth import growth_fit
from tests.reference import check

POLLOCK = datasets.load("pollock_growth")
TRUTH = {"linf": 60, "k": 0.3, "t0": -0.5}


def curve(age, linf, k, t0, d=1):
    return linf * (1 - np.exp(-k * d * (age - t0))) ** (1 / d)


def aged(age, length, **more):
    return pd.DataFrame({"age": age, "length": length, **more})


def test_marshalls_pollock():
    fit = growth_fit(POLLOCK)
    check("marshall-vonb-parameters", l_inf=fit.linf, k=fit.k, t0=fit.t0, r2_percent=100 * fit.r2)
    assert (fit.linf, fit.k, fit.t0) == pytest.approx(
        (15.51143483, 0.06530964117, 1.412217952), rel=1e-7
    )
    # Marshall's error is predicted minus observed.
    check(
        "marshall-vonb-tables",
        predicted=fit.points.fitted,
        error=-fit.points.residual,
        relative_error=-fit.points.relative_residual,
        ss=fit.anova.sum_of_squares,
        df=fit.anova.degrees_of_freedom,
        ms=fit.anova.mean_square,
    )
    assert "far beyond the largest fish" in fit.warnings[0]


@pytest.mark.parametrize("d", [1, 0.6])
def test_estimates_and_classical_errors_match_scipy(d):
    age = np.repeat(np.arange(1.0, 11), 3)
    length = curve(age, **TRUTH, d=d) + np.random.default_rng(1).normal(0, 0.7, len(age))
    best, covariance = curve_fit(lambda t, *p: curve(t, *p, d), age, length, list(TRUTH.values()))
    fit = growth_fit(aged(age, length), surface_factor=d, standard_errors="classical")
    assert [fit.linf, fit.k, fit.t0] == pytest.approx(best, rel=1e-4)
    assert [fit.linf_se, fit.k_se, fit.t0_se] == pytest.approx(np.diag(covariance) ** 0.5, rel=1e-3)


def awkward_sample(random):
    linf, k = random.uniform(8, 200) * random.choice([1, 10]), np.exp(random.uniform(-3.5, 0.5))
    ages = random.choice([0, 0, 1, 2]) + np.arange(random.choice([3, 4, 5, 8, 15]), dtype=float)
    age = np.resize(ages, max(len(ages), random.choice([4, 6, 10, 30, 200])))
    mean = curve(age, linf, k, random.uniform(-1.5, -0.05))
    if random.random() < 0.15:
        mean = linf * (age + 1) / 20
    return age, mean * random.lognormal(0, random.choice([0.01, 0.05, 0.15]), len(age))


def scanned_optimum(age, length):
    """The least sum of squares of a rising curve, with its K and L∞, by brute force."""
    ks = np.geomspace(1e-5, 30, 1500)
    x = np.exp(-np.outer(ks, age - age.min()))
    dx, dy = x - x.mean(axis=1, keepdims=True), length - length.mean()
    slope = np.minimum(dx @ dy / (dx**2).sum(axis=1), 0)
    rss = ((dy - slope[:, None] * dx) ** 2).sum(axis=1)
    i = rss.argmin()
    return rss[i], ks[i], length.mean() - slope[i] * x[i].mean()


def test_500_awkward_samples_reach_the_optimum_or_say_what_to_try():
    random, fitted = np.random.default_rng(500), 0
    for _ in range(500):
        age, length = awkward_sample(random)
        least, k, linf = scanned_optimum(age, length)
        try:
            fit = growth_fit(aged(age, length))
        except InputError as refusal:
            assert "cannot fix L∞" in str(refusal)
            assert "try" in str(refusal).lower()
            assert linf > 9.5 * length.max() or k > 7 or np.polyfit(age, length, 1)[0] <= 0
            continue
        fitted += 1
        assert ((length - curve(age, fit.linf, fit.k, fit.t0)) ** 2).sum() <= least * (1 + 1e-7)
        assert fit.linf_upper is not None or any("cannot fix L∞" in text for text in fit.warnings)
    assert 300 < fitted < 480


@pytest.mark.parametrize(("fish", "cv", "sd"), [(150, 0.08, 0), (60, 0, 2.5)])
def test_limits_cover_the_truth(fish, cv, sd):
    random, covered = np.random.default_rng(fish), []
    for _ in range(400):
        age = 1.0 + random.geometric(0.22, fish) % 12
        mean = curve(age, **TRUTH)
        found = growth_fit(aged(age, random.normal(mean, sd + cv * mean))).estimates
        covered.append([found[f"{p}_lower"] <= v <= found[f"{p}_upper"] for p, v in TRUTH.items()])
    assert np.mean(covered, axis=0) == pytest.approx([0.94] * 3, abs=0.04)


def test_means_with_counts_give_the_curve_of_their_fish():
    fish = datasets.load("simulated_aged_fish")
    means = fish.groupby("age", as_index=False).agg(
        length=("length", "mean"), count=("length", "size")
    )
    assert growth_fit(means).linf == pytest.approx(growth_fit(fish).linf, rel=1e-7)
    assert growth_fit(means, weighted=False).linf == growth_fit(means[["age", "length"]]).linf


def test_weights_give_the_k_of_length():
    age = np.arange(1.0, 9)
    weight = 0.01 * curve(age, **TRUTH, d=0.7) ** 3.2
    fit = growth_fit(pd.DataFrame({"age": age, "weight": weight}), b=3.2, surface_factor=0.7)
    assert (fit.winf, fit.k, fit.t0) == pytest.approx((0.01 * 60**3.2, 0.3, -0.5), rel=1e-6)
    assert fit.linf is None
    np.testing.assert_allclose(fit.points.fitted, weight, rtol=1e-6)


def test_points_are_chosen_by_age_and_gaps_are_named():
    data = pd.concat([POLLOCK, aged([np.nan], [5.0])], ignore_index=True)
    fit = growth_fit(data, first_age=3, last_age=14, excluded=[12])
    assert fit.linf == growth_fit(POLLOCK.query("3 <= age <= 14 and age != 12")).linf
    assert f"missing value are not used: data row {len(data)}." in fit.notes[0]


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (aged([1, 2, 3], [10, 17, 21]), "at least 4 points"),
        (aged([1, 1, 2, 2], [10, 11, 17, 18]), "3 different ages"),
        (aged([1, 2, 3, 4], [10, 20, 30, 40]), "no sign of slowing"),
        (aged([1, 2, 3, 4], [10, 20, 40, 80]), "no sign of slowing"),
        (aged([1, 2, 3, 4], [40, 30, 25, 22]), "do not rise with age"),
        (aged([1, 2, 3, 4], [7, 7, 7, 7]), "do not rise with age"),
        (aged([1, 2, 3, 4], [10, 31, 30, 30]), "level off at once"),
        (aged([1, 2, 3, 4], [10, 0, 25, 28]), "length is 0 at age 2"),
        (aged([1, 2, 3, 4], [10, -3, 25, 28]), "data row 2"),
    ],
)
def test_refusals(data, message):
    with pytest.raises(InputError, match=message):
        growth_fit(data)
