import numpy as np
import pytest
from scipy import integrate

from benchmarks.calibration.production import flowing_stock
from fishwidgets import datasets
from fishwidgets.core import InputError
from fishwidgets.core.production import SchnuteModel, schnute
from fishwidgets.core.production.schnute_sampling import PairsOfYears
from tests.core.production_stocks import by_year
from tests.reference import check, inputs
from tests.results import warned

SNAPPER = datasets.load("red_snapper")
COD = inputs("marshall-schnut-limits")
COD_MODEL = SchnuteModel(COD["r"], COD["k"], COD["q"])


def cod_catch(error=0):
    return COD_MODEL.next_catch(COD["effort"], COD["last_effort"], COD["last_cpue"], error)


def test_red_snapper():
    fit = schnute(SNAPPER)
    shared = {"r2": fit.r2, "r": fit.r, "q": fit.q, "msy": fit.msy}
    check(
        "pauly-10.2",
        b1=fit.effort_slope,
        b2=fit.rate_slope,
        b_inf=fit.carrying_capacity,
        f_opt=fit.effort_msy,
        **shared,
    )
    check(
        "schnut-red-snapper-fit",
        cpue_coefficient=fit.rate_slope,
        k=fit.carrying_capacity,
        effort_msy=fit.effort_msy,
        **shared,
    )
    assert warned(fit, "R² is only 0.006")
    assert fit.msy_upper is None


def test_the_rest_of_schnuts_output():
    fit = schnute(SNAPPER)
    levels, ahead = fit.equilibria, fit.next_year
    check(
        "schnut-red-snapper-output",
        skip=["t"],  # It is no output, and shows in the limits.
        failure_index=fit.failure_index,
        residual_variance=fit.residual_variance,
        df=fit.regression.degrees_of_freedom,
        equilibrium_effort=levels.effort,
        equilibrium_cpue=levels.catch_rate,
        equilibrium_biomass=levels.biomass,
        equilibrium_catch=levels.catch,
        catch=ahead.catch,
        lower=ahead.lower,
        upper=ahead.upper,
    )
    assert [
        fit.next_effort,
        fit.next_catch,
        fit.next_catch_lower,
        fit.next_catch_upper,
    ] == pytest.approx(ahead.iloc[9].tolist())


def test_marshalls_sample_run():
    levels = COD_MODEL.equilibria()
    check(
        "marshall-schnut-equilibrium",
        effort=levels.effort,
        cpue=levels.catch_rate,
        biomass=levels.biomass,
        catch=levels.catch,
    )
    check("marshall-schnut-prediction", catch=cod_catch())
    relative = np.divide(COD["effort"], COD["last_effort"])
    reach = np.sqrt(np.polyval(COD["half_width_squared_coefficients"], relative))
    check("marshall-schnut-limits", lower=cod_catch(-reach), upper=cod_catch(reach))


def test_a_continuous_schaefer_stock_is_recovered_and_predicted():
    effort, biomass, catches = 200 + 150 * np.sin(np.arange(31) / 4), 600, []
    for spent in effort:

        def change(_, state, f=0.001 * spent):
            return [0.4 * state[0] * (1 - state[0] / 1000) - f * state[0], f * state[0]]

        biomass, caught = integrate.solve_ivp(change, (0, 1), [biomass, 0], rtol=1e-9).y[:, -1]
        catches.append(caught)
    fit = schnute(by_year(catch=catches, effort=effort)[:-1], next_effort=effort[-1])
    assert [fit.r, fit.carrying_capacity, fit.q, fit.msy] == pytest.approx(
        [0.4, 1000, 0.001, 100], rel=0.02
    )
    assert fit.next_catch == pytest.approx(catches[-1], rel=0.002)
    assert fit.msy_lower < fit.msy < fit.msy_upper
    assert not fit.warnings


def test_the_prediction_is_smooth_where_effort_cancels_growth():
    model = SchnuteModel(0.5, 1000, 0.25)
    assert model.next_catch(2, 2, 100) == pytest.approx(model.next_catch(2 + 1e-9, 2 - 1e-9, 100))


def test_impossible_signs_give_no_msy():
    fit = schnute(datasets.load("simulated_decline"))
    assert (fit.msy, fit.r, fit.next_catch, fit.equilibria, fit.next_year) == (None,) * 5
    assert warned(fit, "impossible signs")


def test_no_pair_spans_a_gap():
    fit = schnute(SNAPPER[SNAPPER.year != 1943])
    assert any("from 1942 to 1944" in note for note in fit.notes)
    assert fit.n_points == 12
    assert fit.estimates == pytest.approx(schnute(SNAPPER, excluded=[1943, 1944]).estimates)


def test_overlapping_pairs_widen_the_limits_to_the_scatter_of_simulated_fits():
    random = np.random.default_rng(0)
    stocks = [flowing_stock(random)[0] for _ in range(80)]
    for pairs, ratio in (("overlapping", 1), ("independent", 0.72)):
        fits = [schnute(**stock, pairs=pairs) for stock in stocks]
        scatter = np.std([fit.r for fit in fits])
        assert np.mean([fit.r_se for fit in fits]) / scatter == pytest.approx(ratio, abs=0.15)


def test_a_blank_last_year_gives_no_prediction():
    data = datasets.load("simulated_recovery")
    fit = schnute(data.assign(effort=data.effort.mask(data.year == 2024)))
    assert fit.msy and fit.next_catch is None
    assert "2024" in fit.absent["next_catch"]


def test_a_replicate_without_errors_obeys_the_fitted_equation():
    class NoErrors:
        def choice(self, pool, size):
            return np.zeros(size)

    data = datasets.load("simulated_recovery")
    fit = schnute(data)
    _, draw = PairsOfYears().resampler({"data": data}, fit)
    again = schnute(**draw(NoErrors()))
    assert [again.r, again.q, again.msy, again.r2] == pytest.approx([fit.r, fit.q, fit.msy, 1])


@pytest.mark.parametrize(
    ("data", "words"),
    [
        (SNAPPER[:4], "at least 4"),
        (SNAPPER[::2], "years jump from 1937 to 1939"),
        (SNAPPER.assign(effort=100), "cannot be told apart"),
    ],
)
def test_refusals(data, words):
    with pytest.raises(InputError, match=words):
        schnute(data)
