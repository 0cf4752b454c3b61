import numpy as np
import pytest

from fishwidgets.core import CatchAtAge, Cohort, InputError
from fishwidgets.core.cohorts import catch_equation
from fishwidgets.core.cohorts.doubleday import iterate
from fishwidgets.files import CatchTable
from tests.reference import check, dataset, inputs, recomputed

GRID = [(f, m) for m in np.geomspace(0.01, 1, 21) for f in np.geomspace(0.001, 1, 61)]


def ratio(f, m):
    return f / (f + m) * np.expm1(f + m)


def one_step(catch, m):
    """A cohort that has 1000 survivors after `catch`: the last catch is F/Z of them."""
    return catch_equation(Cohort([1, 2], [catch, 500]), m=m, terminal_f=m, fishing_complete=True)


def test_exact_and_iterated_solutions():
    given = inputs("doubleday-solutions")
    rows = [one_step(*pair).cohort.iloc[0] for pair in zip(given["catch"], given["m"], strict=True)]
    check(
        "doubleday-solutions",
        f_exact=[row.f for row in rows],
        numbers_exact=[row.numbers for row in rows],
        f_iterated=[row.f_iterated for row in rows],
        iterations=[row.iterations for row in rows],
    )


def test_six_iterations_are_enough_in_the_usual_range():
    searches = [iterate(ratio(f, m), m) for f, m in GRID]
    assert all(search.converged for search in searches)
    check("doubleday-iterations", max_iterations_needed=max(len(s.estimates) for s in searches))


def test_accuracy_of_the_hp65_rule():
    f, m = np.transpose(GRID)
    found = np.array(
        [iterate(ratio(f, m), m, (f / 10, f * 10), "root").estimates[-1] for f, m in GRID]
    )
    numbers_over_true = ratio(f, m) / ratio(found, m) * np.exp(found - f)
    check(
        "doubleday-hp65-accuracy",
        max_relative_error_f=np.abs(found / f - 1).max(),
        max_relative_error_numbers=np.abs(numbers_over_true - 1).max(),
    )


def test_the_exact_root_holds_where_the_iteration_fails():
    true_f = inputs("doubleday-limits")["true_f"]
    results = [one_step(1000 * ratio(f, 0.2), 0.2) for f in true_f]
    check(
        "doubleday-limits",
        catch_over_survivors=[result.ratio[0] for result in results],
        converged=[result.searches[0].converged for result in results],
        iterations=[result.cohort.iterations[0] for result in results],
    )
    assert [result.cohort.f[0] for result in results] == pytest.approx(true_f)
    warned = [any("does not converge" in text for text in result.warnings) for result in results]
    assert warned == [not ok for ok in recomputed("doubleday-limits")["converged"]]


def test_sardine_cohort():
    result = catch_equation(dataset("moroccan_sardine", CatchTable()), m=0.2, terminal_f=0.2)
    cohort = result.cohort
    check("pauly-table-7.5", n=cohort.numbers, f=cohort.f, skip=("annual_f_1974_to_1976",))
    np.testing.assert_allclose(cohort.f_iterated[:-1], cohort.f[:-1], atol=1e-4)
    assert len(result.iterations) == cohort.iterations.sum()


@pytest.mark.parametrize("seed", range(5))
def test_recovers_a_simulated_cohort_with_no_catch_and_with_very_high_f(seed):
    random = np.random.default_rng(seed)
    f, m = random.uniform(0.01, 2, 8), random.uniform(0.05, 1, 8)
    f[[2, 5]] = 0, 18
    n = 1e15 * np.exp(-np.r_[0, np.cumsum(f + m)])
    result = catch_equation(Cohort(range(8), -np.diff(n) * f / (f + m)), m=m, terminal_f=f[-1])
    np.testing.assert_allclose(result.cohort[["f", "numbers"]].T, [f, n[:-1]], rtol=1e-8)


@pytest.mark.parametrize(
    ("changes", "cause"),
    [
        ({"data": Cohort([1, 2], [5, 0])}, "terminal catch, at 2, is zero"),
        ({"data": CatchAtAge([1, 2], [2000, 2001], np.ones((2, 2)))}, "follows one cohort"),
        ({"m": [0.1, 0.2, 0.3]}, "has 3 values, but the data have 2 ages"),
        ({"first_guess": 1.3}, "Both guesses"),
        ({"terminal_f": 0}, "must be above 0"),
    ],
)
def test_refusals(changes, cause):
    with pytest.raises(InputError, match=cause):
        catch_equation(**{"data": Cohort([1, 2], [5, 3]), "m": 0.2, "terminal_f": 0.3, **changes})
