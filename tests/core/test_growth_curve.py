import numpy as np
import pytest

from fishwidgets import datasets
from fishwidgets.core import InputError
from fishwidgets.core.growth import growth_curve
from tests.reference import check, inputs

SEASONAL = {
    "linf": 40,
    "k": 0.6,
    "t0": -0.3,
    "surface_factor": 0.8,
    "amplitude": 0.9,
    "summer_point": 0.2,
}


def test_sizes_rates_and_inflexions():
    values = growth_curve(**inputs("pauly-fb9-unprinted"))
    check(
        "pauly-fb9-unprinted",
        length=values.length_at_age,
        weight=values.weight_at_age,
        length_rate=values.length_rate_at_age,
        weight_rate=values.weight_rate_at_age,
        **{name: value for name, value in values.estimates.items() if "inflexion" in name},
    )


def test_surface_factor_from_the_largest_weight():
    values = growth_curve(linf=150, k=0.5, wmax=60_000)
    check("pauly-4.3-surface-factor", surface_factor=values.surface_factor_from_wmax)


def test_grouper_ages_and_rates():
    count = datasets.load("banded_grouper").iloc[:, -1]
    read = [growth_curve(linf=30.9, k=0.51, length=length) for length in range(5, 29, 2)]
    rates = np.array([values.rate_at_length for values in read])
    ages = [values.age_at_length for values in read]
    check("pauly-5.6-points", growth_rate=rates, age=ages, y=np.log(count * rates))


def test_tuna_t0_and_age_at_capture():
    given, tuna = inputs("pauly-table-8.2-ages"), datasets.load("tuna_size_at_age")
    t0s, ages = [], []
    for winf, k, b, d in zip(*(given[name] for name in ("w_inf", "k", "b", "d")), strict=True):
        curve = {"linf": 186.5, "winf": winf, "k": k, "b": b, "surface_factor": d}
        points = (
            growth_curve(**curve, age=row.age, weight=row.weight / 1000)
            for row in tuna.itertuples()
        )
        t0s.append(np.mean([values.t0_from_weight for values in points]))
        ages.append(growth_curve(**curve, t0=t0s[-1], weight=given["w_c"]).age_at_weight)
    check("pauly-table-8.2-ages", t0=t0s, t_c=ages)


@pytest.mark.parametrize("age", [0.1, 0.65, 1.2, 3.9])
def test_seasonal_age_rate_and_t0_agree_with_the_curve(age):
    def length(t):
        elapsed = t + 0.3 + 0.9 * np.sin(2 * np.pi * (t - 0.2)) / (2 * np.pi)
        return 40 * (1 - np.exp(-0.48 * elapsed)) ** 1.25

    values = growth_curve(**SEASONAL, age=age, length=length(age))
    slope = (length(age + 1e-6) - length(age - 1e-6)) / 2e-6
    assert (values.length_at_age, values.age_at_length) == pytest.approx((length(age), age))
    assert (values.rate_at_length, values.t0_from_length) == pytest.approx((slope, -0.3))


def test_a_weight_curve_can_follow_the_length_curve():
    curve = {"linf": 40, "winf": 0.01 * 40**3.3, "k": 0.5, "b": 3.3}
    table = growth_curve(**curve, weight_rate="length").curve
    np.testing.assert_allclose(table.weight, 0.01 * table.length**3.3)
    assert "does not match the length curve" in growth_curve(**curve).warnings[0]


def test_a_second_curve_shares_what_is_not_given():
    values = growth_curve(linf=40, k=0.5, t0=-1, k_2=0.25, age=3)
    assert values.second_length_at_age == pytest.approx(40 * (1 - np.exp(-1)))
    assert (values.curve.difference < 0).all()


def test_what_does_not_exist_is_absent_with_a_reason():
    values = growth_curve(linf=40, k=0.5, t0=1, age=0.5, length=41)
    assert (values.age_at_length, values.length_at_age, values.length_inflexion) == (None,) * 3
    assert "at or above L∞" in values.absent["age_at_length"]
    assert "has not started" in values.absent["length_at_age"]
    assert len(values.warnings) == 2


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"k": -1}, "above 0"),
        ({"weight": 5}, "needs W∞"),
        ({"k_2": 0}, "Second curve's K"),
        ({"length": 0}, "above 0"),
    ],
)
def test_refusals(options, message):
    with pytest.raises(InputError, match=message):
        growth_curve(**{"linf": 40, "k": 0.5, **options})
