import numpy as np
import pytest
from scipy.integrate import quad
from scipy.optimize import minimize_scalar

from fishwidgets import InputError
from fishwidgets.core.yields import relative_yield, yield_per_recruit
from tests.reference import check, inputs

NAMES = {
    "w_inf": "winf",
    "t_c": "age_at_capture",
    "t_r": "age_at_recruitment",
    "t_max": "last_age",
    "t_k": "share_age",
    "d": "surface_factor",
}


def stock(case):
    return {NAMES.get(key, key): value for key, value in inputs(case).items() if key != "f"}


def at_each_f(case, **more):
    return [yield_per_recruit(**stock(case), f=f, **more) for f in np.ravel(inputs(case)["f"])]


def integrated(
    f, *, winf, k, t0, m, age_at_capture, age_at_recruitment, last_age, b, surface_factor
):
    def caught(elapsed):
        grown = 1 - np.exp(-k * surface_factor * (age_at_capture + elapsed - t0))
        return f * np.exp(-(f + m) * elapsed) * winf * grown ** (b / surface_factor)

    years = min((last_age or np.inf) - age_at_capture, 80 / (f + m))
    alive = np.exp(-m * (age_at_capture - age_at_recruitment))
    return alive * quad(caught, 0, years, epsabs=0, epsrel=1e-11)[0]


def test_slipmouth():
    check("pauly-8.1", yield_per_recruit=[r.yield_per_recruit for r in at_each_f("pauly-8.1")])


def test_snapper_with_a_last_age():
    (result,) = at_each_f("pauly-8.2")
    check(
        "pauly-8.2",
        yield_per_recruit=result.yield_per_recruit,
        yield_per_recruit_at_tc=result.yield_per_fish_at_capture,
    )


@pytest.mark.parametrize(
    ("case", "rate"), [("pauly-8.4", 0.15), ("pauly-8.5", 3 * 0.582 * 0.47 / 3.3)]
)
def test_allometric_and_generalized_growth(case, rate):
    given, yields = inputs(case), np.array([r.yield_per_recruit for r in at_each_f(case)])
    f = np.array(given["f"])
    scale = f / rate * given["w_inf"] * np.exp((f + given["m"]) * (given["t_c"] - given["t0"]))
    check(case, yield_per_recruit=yields, beta=yields / scale)


def test_threadfin_reference_points():
    result, f = yield_per_recruit(**stock("pauly-8.6")), inputs("pauly-8.6")["f"]
    yields = result.yield_at(f)
    check(
        "pauly-8.6",
        yield_per_recruit=yields,
        secant_slope_to_001=yields[0] / f[0],
        f_01=result.f_01,
    )
    assert result.f_max == pytest.approx(2.24015, abs=5e-6)


def test_share_of_adults():
    unfished, fished = at_each_f("pauly-8.7", winf=1)
    check("pauly-8.7", share=[unfished.share_above, fished.share_above])
    check("pauly-8.7", share=[fished.unfished_share_above, fished.share_above])


@pytest.mark.parametrize("seed", range(25))
def test_random_stocks_agree_with_integration(seed):
    uniform = np.random.default_rng(seed).uniform
    k, t0 = uniform(0.08, 1.5), uniform(-1, 0.3)
    captured = t0 + uniform(0.05, 1.2) / k
    given = {
        "winf": uniform(10, 1e4),
        "k": k,
        "t0": t0,
        "m": k * uniform(0.5, 2),
        "age_at_capture": captured,
        "age_at_recruitment": uniform(t0, captured),
        "last_age": captured + uniform(1, 4) / k if seed % 2 else None,
        "b": uniform(2.5, 3.5),
        "surface_factor": uniform(0.4, 1) if seed % 3 else 1,
    }
    present = uniform(0.05, 2)
    result = yield_per_recruit(**given, f=present, weight_rate="length")
    rates = [0.01, present, 100, 5000]
    assert result.yield_at(rates) == pytest.approx(
        [integrated(f, **given) for f in rates], rel=1e-8
    )

    def slope(f):
        return (integrated(f + 1e-5, **given) - integrated(f - 1e-5, **given)) / 2e-5

    assert slope(result.f_01) == pytest.approx(slope(0) / 10, rel=1e-5)
    assert slope(100) > 0 if result.f_max is None else abs(slope(result.f_max)) < 1e-6 * slope(0)
    best = minimize_scalar(
        lambda age: -integrated(present, **given | {"age_at_capture": age}),
        bounds=(given["age_at_recruitment"], given["last_age"] or t0 + 8 / k),
        options={"xatol": 1e-7},
    )
    assert result.best_age_at_capture == pytest.approx(best.x, abs=1e-4)


def test_f01_is_the_relative_models_e_at_f01_and_not_its_e01():
    result = yield_per_recruit(winf=1, k=0.2, m=0.3, age_at_capture=-np.log(0.7) / 0.2)
    relative = relative_yield(m_over_k=1.5, lc_over_linf=0.3)
    assert result.e_at_f01 == pytest.approx(relative.e_at_f01, rel=1e-6)
    assert result.e_at_f01 < relative.e_01 - 0.05


def test_no_fmax_past_the_age_of_most_biomass():
    result = yield_per_recruit(**stock("pauly-8.6") | {"age_at_capture": 1})
    assert result.f_max is None
    assert "Fmax does not exist" in result.absent["f_max"]
    assert result.f_01 > 0


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"age_at_capture": -1}, "at least t₀"),
        ({"age_at_recruitment": 1}, "before they recruit"),
        ({"last_age": 0.26}, "below the last age"),
        ({"share_age": 0.1}, "between the age at capture"),
        ({"age_at_capture": 400}, "ages are in years"),
        ({"m": 0}, "M is 0"),
        ({"f": -1}, "at least 0"),
        ({"weight_rate": "ages"}, "must be one of"),
    ],
)
def test_refusals(change, cause):
    with pytest.raises(InputError, match=cause):
        yield_per_recruit(**stock("pauly-8.6") | change)
