import numpy as np
import pytest
from scipy import stats

from fishwidgets.core import InputError, LengthFrequency
from fishwidgets.core.mortality import capture_probabilities, length_catch_curve
from fishwidgets.files import LengthTable
from tests.reference import check, dataset, recomputed

GROUPER = dataset("banded_grouper", LengthTable())


def fit(data=GROUPER, **changes):
    return length_catch_curve(data, **{"linf": 30.9, "k": 0.51, "equation": "pauly", **changes})


def with_counts(**by_lower_limit):
    counts = GROUPER.total
    for name, count in by_lower_limit.items():
        counts[GROUPER.lower == int(name[1:])] = count
    return GROUPER.with_counts(counts)


def steady_stock(z, linf, k, surface_factor=1.0):
    """Fish that die within each class, from the survival curve alone."""
    limits = np.arange(10, 0.9 * linf)
    survivors = (1 - (limits / linf) ** surface_factor) ** (z / (k * surface_factor))
    return LengthFrequency(10, 1, -1e6 * np.diff(survivors))


def test_example_5_8_with_points_chosen_by_paulys_rules():
    result = fit()
    assert (result.first_length, result.last_length, result.warnings) == (13, 27, ())
    check(
        "pauly-5.8", z=result.z, age_first_two=result.relative_age[:2], y_second=result.ordinate[1]
    )
    np.testing.assert_allclose(
        result.relative_age, recomputed("pauly-5.6-points")["age"], rtol=6e-6
    )


def test_sparres_iteration():
    pauly, sparre = fit(), fit(equation="sparre")
    check(
        "pauly-5.8-iterated-unprinted",
        skip=["z_one_step"],
        r2=pauly.r2,
        intercept=pauly.intercept,
        z=pauly.z,
        z_converged=sparre.z,
        r2_converged=sparre.r2,
        intercept_converged=sparre.intercept,
    )
    assert pauly.z_sparre == pytest.approx(sparre.z)


def test_standard_error_and_limits_match_scipy():
    result = fit()
    expected = stats.linregress(result.relative_age[4:], result.ordinate[4:])
    assert result.z_se == pytest.approx(expected.stderr)
    assert (result.z_lower, result.z_upper) == pytest.approx(
        stats.t.interval(0.95, 6, result.z, expected.stderr)
    )


def test_table_5_6():
    ogive = capture_probabilities(GROUPER, linf=30.9, k=0.51, m=1.14, z=1.84, first_full_length=13)
    between = (ogive.mortality[:-1] + ogive.mortality[1:]) / 2
    check(
        "pauly-table-5.6",
        dt=-np.diff(np.log(ogive.available)) / between,
        mortality_between=between,
        mortality_in_class=ogive.mortality[:-1],
        available=ogive.available[:-1],
        probability=ogive.probability[:-1],
    )


def test_m_gives_f_e_and_the_length_at_first_capture():
    result = fit(m=1.14)
    assert (result.f, result.e) == pytest.approx((1.83896 - 1.14, 1 - 1.14 / 1.83896), rel=1e-5)
    assert result.lc == pytest.approx(9 + 2 * (0.5 - 0.4057) / (0.7778 - 0.4057), abs=0.01)
    assert fit().f is None


def test_the_ogive_can_start_from_the_fitted_count():
    result = fit(m=1.14, ogive_anchor="fitted")
    time_in_class = np.log(18.9 / 16.9) / 0.51
    assert result.ogive.available[-1] == pytest.approx(
        time_in_class * np.exp(8.40563 - 1.83896 * 1.0705), rel=1e-4
    )


@pytest.mark.parametrize("surface_factor", [1, 0.6])
@pytest.mark.parametrize(("z", "linf", "k"), [(0.4, 90, 0.12), (3.0, 25, 1.1)])
def test_recovers_z_of_a_steady_stock(z, linf, k, surface_factor):
    data = steady_stock(z, linf, k, surface_factor)
    result = fit(data, linf=linf, k=k, surface_factor=surface_factor, first_length=0)
    assert result.z_sparre == pytest.approx(z, rel=1e-9)
    assert result.z == pytest.approx(z, rel=0.01)


def test_points_are_chosen_by_midpoint_with_ends_included():
    assert list(
        fit(first_length=15, last_length=23, excluded=[19]).points.query("used").length_mid
    ) == [15, 17, 21, 23]


@pytest.mark.parametrize(
    ("changes", "cause"),
    [
        ({"linf": 25, "last_length": 27}, r"L∞ \(linf\) is 25.*24–26 and 26–28"),
        ({"linf": 20}, "Raise L∞ above 28"),
        ({"linf": 3}, "Raise L∞ above 28"),
        ({"first_length": 5, "last_length": 11}, "rises from length 5 to 11"),
        ({"data": LengthFrequency(4, 2, [1, 5, 20, 80, 300])}, "no descending limb"),
        ({"first_length": 25}, "at least three points, but has 2"),
        ({"first_length": 21, "last_length": 13}, "lies past the last"),
        ({"excluded": [14]}, "14 cannot be left out"),
        ({"k": 0}, "K is 0, but must be above 0"),
        ({"k": float("nan")}, "K must be a number"),
        ({"equation": "jones"}, "must be one of"),
    ],
)
def test_refusals(changes, cause):
    with pytest.raises(InputError, match=cause):
        fit(**changes)


@pytest.mark.parametrize(
    ("changes", "caution"),
    [
        ({"linf": 28.2, "last_length": 27}, "within 5% of L∞ are in use"),
        ({"data": with_counts(l20=0)}, "Empty classes have no logarithm and are not used: 20–22"),
        ({"excluded": [17, 19]}, "allow one outlier"),
        ({"data": LengthFrequency(4, 2, [2, 30, 20, 9, 5, 2])}, "fewer than 100"),
        ({"m": 1.7}, "F cannot be told from zero"),
    ],
)
def test_warnings(changes, caution):
    assert any(caution in warning for warning in fit(**changes).warnings)


@pytest.mark.parametrize(
    ("changes", "note"),
    [
        ({"linf": 27, "last_length": 23}, "are not used (Pauly's rule): 26–28"),
        ({"linf": 28.2}, "are not used (Pauly's rule): 26–28"),
        ({"data": LengthFrequency(4, 2, GROUPER.total, plus_group=True)}, "open class 26+"),
    ],
)
def test_classes_that_are_left_out_are_noted(changes, note):
    result = fit(**changes)
    assert note in result.notes[-1]
    assert not result.warnings


def test_m_above_z_gives_no_negative_f():
    result = fit(m=2.5)
    assert (result.f, result.e, result.lc) == (None, None, None)
    assert "F would be negative" in result.absent["f"]
