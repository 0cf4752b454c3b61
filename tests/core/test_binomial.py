import numpy as np
import pytest
from scipy import optimize, special, stats

from fishwidgets.core import InputError
from fishwidgets.core.binomial import fit_binomial
from fishwidgets.core.raised_counts import common_factor


def test_a_table_of_two_groups_gives_the_log_odds_ratio_and_woolfs_error():
    fit = fit_binomial([[1, 0], [1, 0], [1, 1], [1, 1], [1, 1]], [5, 5, 15, 15, 0], [20] * 4 + [0])
    assert fit.coefficients == pytest.approx([np.log(1 / 3), np.log(9)])
    assert fit.derived_se([0, 1]) == pytest.approx(np.sqrt(2 / 10 + 2 / 30))
    assert (fit.dispersion, fit.degrees_of_freedom) == (1, 2)


def test_single_fish_with_two_predictors():
    random = np.random.default_rng(0)
    design = np.column_stack([np.ones(300), random.normal(size=(300, 2))])
    mature = random.binomial(1, special.expit(design @ [0.5, 2, -1]))
    best = optimize.minimize(
        lambda c: -stats.bernoulli.logpmf(mature, special.expit(design @ c)).sum(), np.zeros(3)
    )
    fit = fit_binomial(design * [1, 1000, 1], mature, np.ones(300))
    assert fit.coefficients * [1, 1000, 1] == pytest.approx(best.x, abs=1e-4)


@pytest.mark.parametrize(
    ("x", "successes", "message"),
    [
        ([1, 2, 3, 4], [0, 0, 5, 5], "hardly overlap"),
        ([1, 2, 3, 4], [0, 2, 5, 5], "hardly overlap"),
        ([1, 2, 3, 4], [5, 5, 5, 5], "hardly overlap"),
        ([2, 2, 2, 2], [1, 2, 3, 4], "does not vary"),
        ([1, 2, 3, 4], [1, 2, 3, 6], "zero to its total"),
        ([1, 2], [1, 2], "at least 3 rows"),
    ],
)
def test_refusals(x, successes, message):
    with pytest.raises(InputError, match=message):
        fit_binomial(np.column_stack([np.ones(len(x)), x]), successes, np.full(len(x), 5))


@pytest.mark.parametrize("factor", [1, 10, 39.53, 1000])
def test_a_raising_factor_is_found_in_rounded_counts(factor):
    random = np.random.default_rng(0)
    for _ in range(50):
        counts = random.poisson(100 * np.exp(-(np.linspace(-2.5, 2.5, 25) ** 2) / 2))
        assert common_factor(np.round(factor * counts)) == pytest.approx(factor, rel=1e-3)
