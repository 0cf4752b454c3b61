import numpy as np
import pytest
from pytest import approx
from scipy import stats

from fishwidgets.core.errors import InputError
from fishwidgets.core.likelihood import fit_likelihood

SAMPLE = np.random.default_rng(1).normal(500, 30, 40)
N, MEAN, SD = len(SAMPLE), SAMPLE.mean(), SAMPLE.std()
POSITIVE = ([-np.inf, 1e-3], np.inf)


def loss(x):
    return N * np.log(x[1]) + ((SAMPLE - x[0]) ** 2).sum() / (2 * x[1] ** 2)


def gradient(x):
    off = SAMPLE - x[0]
    return np.array([-off.sum() / x[1] ** 2, N / x[1] - off @ off / x[1] ** 3])


@pytest.mark.parametrize("slopes", [None, gradient])
def test_a_normal_sample_gives_the_textbook_errors_and_limits(slopes):
    fit = fit_likelihood(loss, [400, 10], gradient=slopes, bounds=POSITIVE)
    assert fit.converged
    assert fit.parameters == approx([MEAN, SD], rel=1e-6)
    assert [fit.se(0), fit.se(1)] == approx([SD / N**0.5, SD / (2 * N) ** 0.5], rel=1e-4)
    variance = fit.fields("v", lambda x: x[1] ** 2)
    assert variance["v_upper"] == approx(SD**2 * (1 + 1.959964 * (2 / N) ** 0.5), rel=1e-4)
    reach = SD * np.expm1(stats.chi2.ppf(0.95, 1) / N) ** 0.5
    assert fit.profile_limits(0) == approx((MEAN - reach, MEAN + reach), rel=1e-6)
    widened = fit.widened(N / (N - 1), N - 1).fields("mean", 0)
    assert widened["mean_lower"] == approx(stats.t.ppf(0.025, N - 1, MEAN, stats.sem(SAMPLE)))


def test_a_parameter_at_its_bound_has_no_error_and_one_limit():
    fit = fit_likelihood(lambda x: 3 * x[0], [1], bounds=(0, np.inf))
    assert fit.at_bound[0] and fit.se(0) is None
    assert fit.profile_limits(0) == (None, approx(3.841459 / 6, rel=1e-4))


def test_parameters_that_cannot_be_told_apart_have_no_errors():
    assert fit_likelihood(lambda x: (x.sum() - 3) ** 2, [1, 1]).covariance is None


def test_the_best_of_several_starts_is_kept():
    fit = fit_likelihood(lambda x: (x[0] ** 2 - 1) ** 2 + 0.1 * x[0], [[0.9], [-0.9]])
    assert fit.value(0) == approx(np.roots([4, 0, -4, 0.1]).min())


def test_an_impossible_start_is_refused():
    with pytest.raises(InputError, match="cannot start"):
        fit_likelihood(loss, [400, -1])
