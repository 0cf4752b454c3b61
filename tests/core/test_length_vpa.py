import numpy as np
import pytest
from scipy.integrate import quad

from fishwidgets.core import InputError, LengthFrequency
from fishwidgets.core.cohorts import length_vpa
from fishwidgets.files import LengthTable
from tests.reference import check, dataset, inputs

HAKE = dataset("hake", LengthTable())
STOCK = {"linf": 130, "k": 0.1, "m": 0.28, "terminal_f": 0.28}
WIDE = LengthFrequency(12, 24, inputs("pauly-table-7.3")["catch"])


def test_hake_by_the_exact_method():
    result = length_vpa(HAKE, **STOCK)
    n, f = result.classes.numbers.to_numpy(), result.classes.f.to_numpy()
    check("pauly-table-7.2-vpa", n=n, f=f)
    check(
        "pauly-7.5", n_78=n[-2], f_78=f[-2], n_72=n[-3], f_72=f[-3], n_6=result.recruits, f_6=f[0]
    )
    assert result.warnings == ()


def test_hake_by_jones_method():
    result = length_vpa(HAKE, **STOCK, solver="jones")
    table = result.classes
    check("pauly-table-7.2-jones", n=table.numbers, f=table.f)
    check("pauly-table-7.7", e=table.e, z=table.z, f=table.f)
    check("pauly-table-7.2-vpa", n=result.f_at_length.numbers, f=result.f_at_length.f)
    assert result.warnings == ()


def test_wide_classes():
    jones, exact = (length_vpa(WIDE, **STOCK, solver=solver) for solver in ("jones", "exact"))
    check("pauly-table-7.3", n_jones=jones.n, n_vpa=exact.n, f_jones=jones.f, f_vpa=exact.f)
    assert "misses the exact F by up to 26%" in jones.warnings[0]


def test_m_over_k_alone_gives_numbers_but_no_f():
    result = length_vpa(HAKE, linf=130, m_over_k=2.8, terminal_e=0.5, solver="jones", a=1, b=3)
    n = result.n
    check("pauly-7.4", n_84=n[-1], n_78=n[-2], n_72=n[-3], n_6=result.recruits)
    check("pauly-table-7.7", e=result.e, skip=("z", "f"))
    assert (result.mean_f, result.mean_biomass, result.f_at_length) == (None, None, None)
    assert "f" not in result.classes


@pytest.mark.parametrize("seed", range(8))
def test_recovers_a_simulated_cohort(seed):
    random = np.random.default_rng(seed)
    k, m, d, b = random.uniform([0.1, 0.1, 0.5, 2.6], [1, 1.5, 1, 3.3])
    lower, f = np.arange(10, 70, 5.0), random.uniform(0.05, 2, 12) * (np.arange(12) != 3)
    age = np.r_[-np.log(1 - (lower / 90) ** d) / (k * d), np.inf]
    n = 1e6 * np.exp(-np.r_[0, np.cumsum((f + m) * np.diff(age))])
    catch = -np.diff(n) * f / (f + m)

    def biomass_at(t, i):
        length = 90 * (1 - np.exp(-k * d * t)) ** (1 / d)
        return n[i] * np.exp(-(f[i] + m) * (t - age[i])) * 0.01 * length**b

    biomass = np.array([quad(biomass_at, age[i], age[i + 1], args=(i,))[0] for i in range(12)])
    stock = {"linf": 90, "k": k, "m": m, "surface_factor": d, "a": 0.01, "b": b}
    result = length_vpa(LengthFrequency(10, 5, catch), terminal_f=f[-1], **stock)
    np.testing.assert_allclose(result.f, f, rtol=1e-8)
    np.testing.assert_allclose(result.classes.mean_biomass, biomass, rtol=1e-7)
    assert (result.recruits, result.total_yield) == pytest.approx((1e6, f @ biomass))


def test_the_plus_group_can_start_below_classes_that_pass_linf():
    result = length_vpa(HAKE, **{**STOCK, "linf": 80}, plus_length=68)
    assert (result.plus_length, result.n[-1]) == (66, 2 * (181 + 96 + 16 + 46))


@pytest.mark.parametrize(
    ("changes", "caution"),
    [
        ({"linf": 86}, "starts at 98% of L∞"),
        ({"terminal_f": 0.005}, "has not converged"),
        ({"m": 1.5}, "Under one recruit in a thousand"),
    ],
)
def test_warnings(changes, caution):
    assert any(caution in text for text in length_vpa(HAKE, **STOCK | changes).warnings)


@pytest.mark.parametrize(
    ("changes", "cause"),
    [
        ({"linf": 84}, r"at or past it \(84\+\)"),
        ({"linf": 75}, r"at or past it \(78–84 and 84\+\)"),
        ({"data": LengthFrequency(10, 5, [9, 4, 0])}, "terminal catch, from length 20, is zero"),
        ({"plus_length": 8}, "one class is needed below the plus group"),
        ({"terminal_f": 0}, "must be above 0"),
        ({"m_over_k": 2}, "either k, m and terminal_f"),
        ({"k": None}, "either k, m and terminal_f"),
        ({"m": 50}, "no fish would live"),
    ],
)
def test_refusals(changes, cause):
    with pytest.raises(InputError, match=cause):
        length_vpa(**{"data": HAKE, **STOCK, **changes})
