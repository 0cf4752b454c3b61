import numpy as np
import pandas as pd
import pytest
from pytest import approx
from scipy.optimize import minimize
from scipy.special import xlogy

from fishwidgets import datasets
from fishwidgets.core import InputError
from fishwidgets.core.doubt import codes
from fishwidgets.core.size import gillnet_select

NETS = datasets.load("simulated_gillnets")
L, R = NETS[["length_mid"]].to_numpy(), np.array([5, 6, 7, 8, 9.5]) / 5
CURVES = {
    "normal_location": (-((L - 20 * R) ** 2) / 18, 3),
    "normal_scale": (-((L - 20 * R) ** 2) / (18 * R**2), 3),
    "lognormal": (-(np.log(L / 20 / R) ** 2) / 0.02, 20 * np.exp(0.015) * np.expm1(0.01) ** 0.5),
    "gamma": (48 * (np.log(L / 20 / R) + 1 - L / 20 / R), 20 * 7 / 48),
}


@pytest.mark.parametrize("power", ["equal", "mesh"])
@pytest.mark.parametrize("form", CURVES)
def test_expected_catches_give_back_their_curve(form, power):
    logs, sd = CURVES[form]
    data = NETS.astype(float)
    data.iloc[:, 1:] = 5000 / L * np.exp(logs) * (R if power == "mesh" else 1)
    fit = gillnet_select(data, form, power)
    assert (fit.optimum, fit.sd, fit.selection_factor) == approx((20, sd, 4), rel=1e-5)
    assert fit.forms.set_index("form").deviance.idxmin() == form
    assert fit.selection.mesh_6.to_numpy() == approx(np.exp(logs[:, 1]), abs=1e-4)


def test_against_a_direct_search_and_its_curvature():
    catch = NETS.iloc[:, 1:].to_numpy()

    def deviance(optimum, s):
        selection = np.exp(-(np.log(L / optimum / R) ** 2) / (2 * s**2))
        fitted = catch.sum(1, keepdims=True) * selection / selection.sum(1, keepdims=True)
        return 2 * (xlogy(catch, catch) - xlogy(catch, fitted)).sum()

    best = minimize(lambda x: deviance(*x), [19, 0.1], method="Nelder-Mead", tol=1e-9)
    fit = gillnet_select(NETS)
    assert (fit.optimum, fit.deviance) == approx((best.x[0], best.fun), rel=1e-6)
    assert fit.degrees_of_freedom == 4 * catch.any(axis=1).sum() - 2 > fit.deviance
    away = minimize(
        lambda s: deviance(fit.optimum + fit.optimum_se, *s), [0.12], method="Nelder-Mead"
    )
    assert away.fun - best.fun == approx(1, rel=0.02)

    raised = gillnet_select(NETS * [1, *[10] * 5])
    scatter = 10 * fit.deviance / fit.degrees_of_freedom
    assert raised.optimum_se == approx(fit.optimum_se * (scatter / 10) ** 0.5, rel=1e-3)
    assert codes(raised.warnings) == ["poor_fit"]


def test_long_rows_and_nets_left_out():
    rows = NETS.melt("length_mid", var_name="mesh", value_name="count")
    rows["mesh"] = rows.mesh.str.removeprefix("mesh_").astype(float)
    expected = gillnet_select(NETS.drop(columns="mesh_7")).estimates
    assert gillnet_select(rows, excluded_meshes=[7]).estimates == approx(expected)


@pytest.mark.parametrize(
    ("nets", "cause"),
    [
        ({"mesh_5": [1, 5, 3, 1]}, "only one mesh"),
        ({"mesh_5": [4, 5, 0, 0], "mesh_9": [0, 0, 4, 2]}, "share no length class"),
        ({"mesh_5": [1, 3, 6, 9], "mesh_6": [9, 6, 3, 1]}, "no peak"),
    ],
)
def test_refusals(nets, cause):
    with pytest.raises(InputError, match=cause):
        gillnet_select(pd.DataFrame({"length_mid": [10, 12, 14, 16], **nets}))
