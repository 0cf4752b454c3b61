"""From an assessment by age, through a stock-recruitment curve, to a projection."""

import numpy as np
import pandas as pd
import pytest

from fishwidgets import Analysis, InputError, datasets
from fishwidgets.analysis import handoff
from fishwidgets.core.cohorts import projection


def test_a_projection_starts_where_the_assessment_ends():
    fit = Analysis("catch_at_age")
    curve = fit.send_to("stock_recruitment").replace(model="ricker")
    assert list(curve.data.spawners) == pytest.approx(list(fit.result.totals.ssb))
    ahead = fit.send_to("projection").replace(quota=None, sd_log_recruitment=0)
    ahead = ahead.with_entries(handoff.received(curve, ahead)).replace(sd_log_recruitment=0)
    spawners, recruits = ahead.result.main.stock[:, 0], ahead.result.main.n[:, 0]
    assert spawners[0] == pytest.approx(fit.result.ssb)
    expected = curve.result.alpha * spawners * np.exp(-curve.result.beta * spawners)
    assert recruits[1:] == pytest.approx(expected[1:])
    assert fit.send_to("age_yield").result.f_01 > 0


@pytest.mark.parametrize("first_age", [0, 1, 3])
def test_a_curve_leads_to_its_steady_state(first_age):
    table = pd.DataFrame({"age": first_age + np.arange(3), "numbers": [90, 50, 20], "selection": 1})
    table["maturity"] = [0, 1, 1]
    curve = {"recruit_curve": "beverton_holt", "recruit_alpha": 0.01, "recruit_beta": 0.2}
    ahead = projection(table, m=0.2, f=0.3, years=150, **curve)
    per_recruit = np.exp(-0.5) + np.exp(-1)
    assert ahead.final_stock == pytest.approx((per_recruit - 0.2) / 0.01)
    spawners = ahead.main.stock[5 - first_age, 0]
    assert ahead.main.n[5, 0] == pytest.approx(1 / (0.01 + 0.2 / spawners))
    with pytest.raises(InputError, match="recruit_beta"):
        projection(table, m=0.2, f=0.3, **curve | {"recruit_beta": None})


def test_vpa_gives_spawners_and_fbar_from_one_long_table():
    herring = datasets.load("north_sea_herring")
    tables = dict.fromkeys(("m_table", "weight_table", "maturity_table"), herring)
    ages = {"fbar_first_age": 2, "fbar_last_age": 6}
    stock = Analysis("vpa", herring, terminal_f=0.2, **ages, **tables).result
    last = herring.query("year == 2014")
    assert stock.ssb == pytest.approx(stock.n[:, -1] @ (last.weight * last.maturity))
    assert list(stock.totals.fbar) == pytest.approx(stock.f[2:7].mean(axis=0))
    assert stock.spawners_recruits.recruits[0] == stock.n[0, 0]
