"""Standard errors, against calculations that do not share their formulas."""

import numpy as np
import pandas as pd
import pytest

from fishwidgets.core.growth.least_squares_errors import fit_covariance
from fishwidgets.core.mortality import catch_curve, effort_mortality, tag_returns


def test_the_robust_error_of_a_group_mean_is_its_own_usual_error():
    groups = [np.array([1.0, 2, 6]), np.array([10.0, 30, 20, 40])]
    residuals = np.concatenate([group - group.mean() for group in groups])
    membership = np.repeat(np.eye(2), [3, 4], axis=0)
    covariance, freedom = fit_covariance(None, residuals, membership, "robust")
    assert np.diag(covariance) == pytest.approx([7 / 3, 500 / 3 / 4])
    assert freedom == pytest.approx([2, 3])


def test_chapman_robson_in_half_years_doubles_z_and_its_error():
    counts = [400, 200, 100, 50, 25, 12, 6, 3, 2, 1]
    yearly, half_yearly = (
        catch_curve(
            pd.DataFrame({"age": step * np.arange(1, 11), "count": counts}),
            first_age=step,
            estimator="chapman_robson",
        )
        for step in (1, 0.5)
    )
    assert (half_yearly.z, half_yearly.z_se) == pytest.approx((2 * yearly.z, 2 * yearly.z_se))


def test_the_errors_of_f_and_m_from_tags_follow_by_numerical_derivatives():
    period, count = np.arange(5), np.array([90, 61, 30, 22, 9])
    line, covariance = np.polyfit(period, np.log(count), 1, cov=True)

    def f_and_m(slope, intercept):
        f = np.exp(intercept) * -slope / (1000 * (1 - np.exp(slope)))
        return np.array([f, -slope - f])

    slopes = np.array([f_and_m(*line + h) - f_and_m(*line - h) for h in 1e-6 * np.eye(2)]) / 2e-6
    fit = tag_returns(pd.DataFrame({"period": period, "count": count}), released=1000)
    expected = np.sqrt(np.diag(slopes.T @ covariance @ slopes))
    assert (fit.f_per_period_se, fit.m_per_period_se) == pytest.approx(expected)


def test_with_known_m_and_steady_effort_the_error_of_q_is_that_of_a_mean():
    data = pd.DataFrame({"year": [2000, 2001, 2002], "effort": 10, "z": [0.8, 1.0, 1.2]})
    fit = effort_mortality(data, known_m=0.5)
    assert (fit.q, fit.q_se) == pytest.approx((0.05, 0.02 / np.sqrt(3)))
