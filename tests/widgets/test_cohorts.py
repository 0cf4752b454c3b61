import numpy as np
import pytest

from fishwidgets import Analysis, CatchEquation, LengthVpa, Projection, Vpa
from fishwidgets.ui import handoff
from tests.core.test_vpa import simulate
from tests.reference import inputs, recomputed
from tests.ui.stand_in import Visitor, sent


@pytest.mark.parametrize("weights", [None, np.linspace(0.2, 5, 8)])
@pytest.mark.parametrize("plus_group", [False, True])
def test_a_projection_carries_on_where_the_vpa_ends(weights, plus_group):
    data, m, f, n = simulate(2, plus_group)
    source = Vpa(data, m=m, terminal_f=f[:, -1], oldest_f=f[-1], weights=weights)
    widget = sent(source, Projection(recruitment_is="mean"))
    result = widget.result
    assert (widget.unconfirmed(), widget.quota, widget.biomass_limit) == ([], None, None)

    left = n[:, -1] * np.exp(-f[:, -1] - m)
    expected = np.r_[left[:-2], left[-2] + plus_group * left[-1]]
    np.testing.assert_allclose(result.numbers["2012"][1:], expected, rtol=1e-7)
    for year in ("2011", "2012"):
        np.testing.assert_allclose(result.fishing_mortality[year], f[:, -1], rtol=1e-7)
    assert result.median_recruits == pytest.approx(np.exp(np.log(n[0]).mean()))
    assert widget.sd_log_recruitment == pytest.approx(np.log(n[0]).std(ddof=1))
    assert any("in numbers of fish" in text for text in result.notes) == (weights is None)


def test_with_fishing_complete_only_the_last_years_catch_is_handed_on():
    source = Vpa(fishing_complete=True)
    first_year = sent(source, Projection()).result.fishing_mortality["1977"]
    np.testing.assert_allclose(first_year, source.result.f[:, -1], rtol=1e-7)


def test_a_stock_in_numbers_is_not_labelled_in_the_examples_tonnes():
    assert Projection().units()["biomass"] == "t"
    assert "biomass" not in Analysis("vpa").send_to("projection").hooks.units()


def test_one_cohort_offers_no_stock():
    source = Vpa(example="moroccan_sardine")
    assert not set(handoff.offered(source, source.result)) & set(Projection.takes)


def test_the_projection_says_what_its_recruitment_and_policy_are():
    widget = Projection()
    assert widget.notices(widget.result)[-1][1].startswith(
        "Policy: F in 1978–1979 and a quota in 1980–1984. Recruitment entered: a median"
    )
    widget.recruitment_is = "mean"
    assert "entered: a mean" in widget.notices(widget.result)[-1][1]
    labels = Visitor(widget).control("quota")["labels"]
    assert labels == ["1980", "1981", "1982", "1983", "1984"]


def test_a_click_shows_the_iteration_of_that_step_even_with_no_catch():
    visitor = Visitor(CatchEquation(example="anchoveta_cohort"))
    widget = visitor.widget
    empty = widget.data.times[widget.data.catch == 0][0]
    widget.update(**widget.on_click(1, empty + 0.01, 0))
    assert "nothing was caught" in widget.conclusion(widget.result)
    assert not visitor.messages("error")


def test_m_over_k_alone_needs_no_rates_with_the_users_data():
    hake = LengthVpa().data
    widget = LengthVpa(hake, linf=130, m_over_k=2.8, terminal_e=0.5, solver="jones")
    assert widget.result.recruits == pytest.approx(98919.30, abs=0.01)
    assert not Visitor(widget).messages("error")


def test_doubledays_figure_passes_through_the_recomputed_solutions():
    given, curves = inputs("doubleday-solutions"), CatchEquation().result.root_curves
    roots = curves.set_index(["m", "f"]).root_of_ratio
    for i in (1, 2, 3, 4, 8, 9):
        f = round(recomputed("doubleday-solutions")["f_exact"][i], 2)
        ratio = given["catch"][i] / given["survivors"]
        assert roots[given["m"][i], f] ** 2 == pytest.approx(ratio, rel=6e-6)
    assert roots[0, 1] ** 2 == pytest.approx(np.e - 1)


@pytest.mark.parametrize(
    ("method", "changes", "words"),
    [
        ("vpa", {}, "later years hang on the terminal F"),
        ("vpa", {"example": "moroccan_sardine"}, "cannot tell"),
        ("catch_equation", {"example": "moroccan_sardine"}, "in doubt"),
        ("length_vpa", {}, "61% of the recruits, and bears hardest on lengths 18 to 24"),
        ("length_vpa", {"linf": 400}, "in doubt"),
        ("catch_at_age", {"plus_group": False}, "in doubt"),
        ("projection", {"quota": 200_000, "runs": 100}, "the quota cannot be taken"),
        ("projection", {"sd_log_recruitment": 0}, "cannot tell the risk"),
    ],
)
def test_the_sentence_is_as_sure_as_the_result(method, changes, words):
    assert words in Analysis(method, **changes).conclusion
