import numpy as np
import pandas as pd
import pytest

from fishwidgets.core import CatchAtAge, Cohort, InputError
from fishwidgets.core.cohorts import vpa
from fishwidgets.files import CatchTable
from tests.reference import CASES, check, dataset, inputs, recomputed

COD = dataset("cod", CatchTable())
SARDINE = dataset("moroccan_sardine", CatchTable())
ANCHOVETA = dataset("anchoveta_cohort", CatchTable())


def marshall(case, data=COD):
    given = inputs(case)
    return vpa(
        data,
        m=given["m"],
        terminal_f=given["f_last_year"],
        oldest_f=given["f_oldest_age"],
        solver="pope" if "cohort" in case else "exact",
        fishing_complete=given["fishing_complete"],
    )


def simulate(seed, plus_group=False, zeros=()):
    random = np.random.default_rng(seed)
    ages, years = 8, 12
    m, f = random.uniform(0.05, 0.8, (ages, 1)), random.uniform(0.01, 2.5, (ages, years))
    for cell in zeros:
        f[cell] = 0
    if plus_group:
        f[-1] = f[-2]
    n = random.lognormal(12, 1, (ages, years))
    for year in range(1, years):
        survivors = n[:, year - 1] * np.exp(-f[:, year - 1] - m[:, 0])
        n[1:, year] = survivors[:-1]
        n[-1, year] += plus_group * survivors[-1]
    catch = n * f / (f + m) * (1 - np.exp(-f - m))
    return (
        CatchAtAge(range(1, ages + 1), range(2000, 2000 + years), catch, plus_group),
        m[:, 0],
        f,
        n,
    )


@pytest.mark.parametrize("program", ["cohort", "vpa"])
def test_every_printed_cell_of_marshalls_tables(program):
    result = marshall(f"marshall-{program}")
    for table, name, half_unit in (
        (result.numbers, "numbers", 0.5),
        (result.fishing_mortality, "f", 0.0005),
    ):
        printed = pd.read_csv(CASES / f"cod_{program}_{name}_printed.csv")
        assert list(table.columns) == list(printed.columns)
        np.testing.assert_allclose(table, printed, rtol=0, atol=half_unit)
    check(
        f"marshall-{program}",
        total_numbers=result.totals.numbers,
        numbers_age_3=result.n[0],
        mean_f_weighted_by_numbers=result.totals.mean_f,
        numbers_1968=result.numbers["1968"],
        f_1968=result.fishing_mortality["1968"],
        f_1976=result.fishing_mortality["1976"],
    )
    assert result.warnings == ()


@pytest.mark.parametrize("case", ["marshall-cohort-complete", "marshall-vpa-complete"])
def test_fishing_complete(case):
    result = marshall(case)
    check(
        case,
        total_numbers=result.total_numbers,
        mean_f_weighted_by_numbers=result.weighted_f,
        numbers_age_15=result.n[-1],
    )


def test_sardine_cohort_by_quarter():
    result = vpa(SARDINE, m=0.2, terminal_f=0.2)
    n = result.total_numbers
    assert list(result.annual_f.year) == [1974, 1975, 1976]
    check("pauly-table-7.5", n=n, f=result.weighted_f, annual_f_1974_to_1976=result.annual_f.f)
    check("pauly-7.1", n_terminal=n[-1], n_1977_q2=n[-2], n_1977_q1=n[-3], n_first=result.recruits)


def test_anchoveta_cohort_by_popes_method_and_its_convergence():
    result = vpa(ANCHOVETA, m=0.2, terminal_f=0.2, solver="pope")
    trials = result.convergence.groupby("terminal_f_factor").mean_f
    n, f = result.total_numbers, result.weighted_f
    check(
        "pauly-table-7.6",
        n=n,
        f_terminal_02=f,
        f_terminal_01=trials.get_group(0.5),
        f_terminal_04=trials.get_group(2),
    )
    check(
        "pauly-7.2",
        n_terminal=n[-1],
        n_1972_jan=n[-2],
        f_1971_nov=f[-3],
        n_1971_nov=n[-3],
        n_first=n[0],
    )


@pytest.mark.parametrize("plus_group", [False, True])
@pytest.mark.parametrize("seed", range(10))
def test_recovers_a_simulated_population(seed, plus_group):
    data, m, f, n = simulate(seed, plus_group, zeros=[(2, 3), (0, 0)])
    result = vpa(data, m=m, terminal_f=f[:, -1], oldest_f=f[-1])
    np.testing.assert_allclose(result.n, n, rtol=1e-8)
    np.testing.assert_allclose(result.f, f, rtol=1e-8, atol=0)
    assert any("8+ is a plus group" in note for note in result.notes) == plus_group


def test_biomass_is_numbers_times_weight():
    weights = np.linspace(0.5, 12, 13)
    given = inputs("marshall-vpa")
    result = vpa(
        COD, m=0.2, terminal_f=given["f_last_year"], oldest_f=given["f_oldest_age"], weights=weights
    )
    assert result.totals.biomass[0] == pytest.approx(
        weights @ recomputed("marshall-vpa")["numbers_1968"], rel=1e-5
    )
    assert "biomass" not in marshall("marshall-vpa").tables


def test_a_zero_terminal_catch_starts_its_cohort_one_step_earlier():
    data, m, f, n = simulate(1, zeros=[(4, 11)])
    terminal_f = np.where(f[:, -1] > 0, f[:, -1], f[3, 10])
    result = vpa(data, m=m, terminal_f=terminal_f, oldest_f=f[-1])
    np.testing.assert_allclose(result.n, n, rtol=1e-8)
    assert result.f[4, 11] == 0
    assert any("terminal catch is zero at age 5 in 2011" in warning for warning in result.warnings)


def test_a_cohort_never_caught_is_named_as_unknown():
    data, m, *_ = simulate(1, zeros=[(0, 11)])
    result = vpa(data, m=m, terminal_f=0.5, oldest_f=0.5)
    assert any("age 1 in 2011 has zero catch throughout" in warning for warning in result.warnings)


def test_one_cohort_that_ends_in_zero_or_a_plus_group():
    ended = vpa(Cohort([1, 2, 3], [50, 20, 0]), m=0.2, terminal_f=0.3)
    assert ended.total_numbers[1] == pytest.approx(20 * 0.5 / 0.3 / (1 - np.exp(-0.5)))
    assert "terminal catch is zero" in ended.warnings[0]
    pooled = vpa(Cohort([1, 2, 3], [50, 20, 9], plus_group=True), m=0.2, terminal_f=0.3)
    assert pooled.total_numbers[-1] == pytest.approx(9 * 0.5 / 0.3)


@pytest.mark.parametrize(
    ("changes", "caution"),
    [
        ({"solver": "pope", "m": 0.5}, "Pope's approximation"),
        ({"terminal_f": 0.001, "oldest_f": 0.001}, "has not converged"),
    ],
)
def test_warnings(changes, caution):
    result = vpa(COD, **{"m": 0.2, "terminal_f": 0.4, "oldest_f": 0.4, **changes})
    assert any(caution in warning for warning in result.warnings)


def test_what_is_assumed_for_the_oldest_age_is_noted():
    assert "No F at the oldest age" in vpa(COD, m=0.2, terminal_f=0.4).notes[0]
    assert "For age 15 in 1977" in vpa(COD, m=0.2, terminal_f=[0.3] * 13, oldest_f=0.6).notes[0]


@pytest.mark.parametrize(
    ("changes", "cause"),
    [
        ({"terminal_f": [0.1, 0.2]}, "has 2 values, but the data have 13 ages"),
        ({"oldest_f": [0.1] * 9 + [0]}, "for year 1977 is 0"),
        ({"m": -0.2}, "M is -0.2"),
        ({"data": CatchAtAge([1, 2], [2000, 2001], np.zeros((2, 2)))}, "Every catch is zero"),
        ({"data": SARDINE, "terminal_f": [0.1, 0.2]}, "single terminal F"),
    ],
)
def test_refusals(changes, cause):
    with pytest.raises(InputError, match=cause):
        vpa(**{"data": COD, "m": 0.2, "terminal_f": 0.4, **changes})


def test_a_matrix_must_be_whole():
    with pytest.raises(InputError, match="years jump from 2001 to 2003"):
        CatchAtAge([1, 2], [2000, 2001, 2003], np.ones((2, 3)))
    with pytest.raises(InputError, match="age 2 in 2000 is -1"):
        CatchAtAge([1, 2], [2000, 2001], [[1, 1], [-1, 1]])


def test_a_plus_group_with_no_catch_has_no_fishing_mortality():
    data, m, f, _ = simulate(0, plus_group=True)
    catch = data.catch.copy()
    catch[-1, 4] = 0
    emptied = CatchAtAge(data.ages, data.years, catch, plus_group=True)
    result = vpa(emptied, m=m, terminal_f=f[:, -1], oldest_f=f[-1])
    assert result.f[-1, 4] == 0
    assert result.f[-1, 3] == pytest.approx(f[-1, 3])
