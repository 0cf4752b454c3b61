import numpy as np
import pytest
from scipy import stats
from scipy.optimize import curve_fit

from fishwidgets.core import InputError, baranov, reference_points, von_bertalanffy
from fishwidgets.core.least_squares import fit_linear, fit_nonlinear
from fishwidgets.core.regression import fit_line
from fishwidgets.core.terms import Term

RANDOM = np.random.default_rng(1)
X = RANDOM.uniform(0, 10, 12)
Y = 3 - 0.7 * X + RANDOM.normal(size=12)


def test_ordinary_regression_matches_scipy():
    line, expected = fit_line(X, Y), stats.linregress(X, Y)
    ours = (line.slope, line.intercept, line.slope_se, line.intercept_se, line.r2)
    assert ours == pytest.approx(
        (
            expected.slope,
            expected.intercept,
            expected.stderr,
            expected.intercept_stderr,
            expected.rvalue**2,
        )
    )


def test_weighted_regression_matches_numpy():
    weights = np.arange(1.0, 13)
    (slope, intercept), covariance = np.polyfit(X, Y, 1, w=weights**0.5, cov=True)
    line = fit_line(X, Y, weights=weights)
    assert (line.slope, line.intercept, line.covariance) == pytest.approx(
        (slope, intercept, covariance[0, 1])
    )
    assert line.derived_se(1, 4) == pytest.approx(np.sqrt([4, 1] @ covariance @ [4, 1]))


def test_the_geometric_mean_slope_is_the_ratio_of_the_spreads():
    assert fit_line(X, Y, geometric_mean=True).slope == pytest.approx(-Y.std() / X.std())


def test_a_line_needs_spread_in_x():
    with pytest.raises(InputError, match="same x"):
        fit_line([0.1, 0.1, 0.1], [1, 2, 3])


def test_the_catch_equation_is_solved_from_tiny_to_huge_f():
    f, m = np.meshgrid(np.r_[0, np.geomspace(1e-9, 60, 40)], np.geomspace(1e-4, 5, 12))
    catch = f / (f + m) * np.expm1(f + m)
    np.testing.assert_allclose(baranov.exact_f(catch, 1, m), f, rtol=1e-10)


def test_growth_curves_and_their_inverses():
    ages = np.array([0.5, 2, 9])
    lengths = 80 * (1 - np.exp(-0.3 * 0.6 * (ages + 1))) ** (1 / 0.6)
    weights = 900 * (1 - np.exp(-0.3 * 0.6 * 3 / 3.2 * (ages + 1))) ** (3.2 / 0.6)
    assert von_bertalanffy.length_at_age(ages, 80, 0.3, -1, 0.6) == pytest.approx(lengths)
    assert von_bertalanffy.age_at_length(lengths, 80, 0.3, -1, 0.6) == pytest.approx(ages)
    assert von_bertalanffy.weight_at_age(ages, 900, 0.3, -1, 0.6, 3.2) == pytest.approx(weights)
    assert von_bertalanffy.age_at_weight(weights, 900, 0.3, -1, 0.6, 3.2) == pytest.approx(ages)


def test_reference_points_of_a_parabola():
    def curve(x):
        return x * (3 - x)

    assert reference_points.peak(curve, 0, 10) == pytest.approx(1.5, rel=1e-8)
    assert reference_points.peak(curve, 0, 1) is None
    slope = reference_points.slope_of(curve, 0, 10)
    assert reference_points.tenth_of_slope(slope, 0, 10) == pytest.approx(1.35, rel=1e-8)


def test_a_linear_fit_matches_numpy():
    expected, covariance = np.polyfit(X, Y, 2, cov=True)
    fit = fit_linear([X, X**2], Y)
    np.testing.assert_allclose(fit.coefficients, expected[::-1])
    np.testing.assert_allclose(fit.covariance, covariance[::-1, ::-1])
    assert fit_linear([X, 2 * X], Y).se(1) is None


def test_a_nonlinear_fit_matches_scipy():
    expected, covariance = curve_fit(lambda x, a, b: a * np.exp(b * x), X, Y + 6, [8, -0.1])
    fit = fit_nonlinear(lambda c: Y + 6 - c[0] * np.exp(c[1] * X), [1, 0])
    np.testing.assert_allclose(fit.coefficients, expected, rtol=1e-5)
    np.testing.assert_allclose(fit.covariance, covariance, rtol=1e-4)


def test_a_refused_value_is_not_rounded_to_one_that_would_pass():
    with pytest.raises(InputError, match=r"is 9\.9999999, but must be a whole number"):
        Term("years", "Years", whole=True).check(9.9999999)
