import ipywidgets
import pandas as pd
import pytest
import traitlets
from matplotlib.figure import Figure

from fishwidgets import InputError, LengthCatchCurve, RelativeYield, Vpa, datasets

LENGTHS = datasets.load("banded_grouper")


def test_the_example_opens_computed_and_parameters_are_traits():
    widget = LengthCatchCurve()
    assert widget.result.z == pytest.approx(1.83896, abs=5e-6)
    slider = ipywidgets.FloatSlider(0.51)
    traitlets.link((slider, "value"), (widget, "k"))
    seen = []
    widget.observe(lambda change: seen.append(widget.result.z), "k")
    slider.value = 1.02
    assert seen == [pytest.approx(2 * 1.83896, abs=1e-5)]
    widget.k = 0.6
    assert slider.value == 0.6
    assert isinstance(widget.figure, Figure)
    assert isinstance(widget.result.points, pd.DataFrame)


def test_a_path_and_a_dataframe_give_the_same(tmp_path):
    LENGTHS.to_excel(tmp_path / "lengths.xlsx", index=False)
    for source in (
        tmp_path / "lengths.xlsx",
        str(tmp_path / "lengths.xlsx"),
        LENGTHS,
        LENGTHS.set_index("length_lower"),
    ):
        widget = LengthCatchCurve(source, linf=30.9, k=0.51)
        assert widget.result.z == pytest.approx(1.87019, abs=5e-6)
        assert (widget.m, widget.result.f, widget.warnings) == (None, None, [])


def test_example_values_never_pass_for_the_users():
    with pytest.raises(InputError, match=r"required for L∞ \(linf\) and K"):
        LengthCatchCurve(LENGTHS)
    with pytest.raises(InputError, match="terminal_f"):
        Vpa(datasets.load("cod"), m=0.2)
    widget = LengthCatchCurve()
    widget.data = LENGTHS
    with pytest.raises(InputError, match="required"):
        widget.result  # noqa: B018
    widget.update(linf=30.9, k=0.51, m=None)
    assert widget.result.z == pytest.approx(1.87019, abs=5e-6)


def test_example_parameters_left_among_typed_ones_are_named():
    assert RelativeYield(m_over_k=1.5).warnings[0].startswith("Lc/L∞ is from the example")
    assert RelativeYield(m_over_k=1.5, lc_over_linf=0.3).warnings == RelativeYield().warnings == []


def test_an_impossible_value_is_kept_but_gives_no_result():
    widget = LengthCatchCurve()
    widget.linf = 15
    assert widget.linf == 15
    with pytest.raises(InputError, match="Raise L∞"):
        widget.result  # noqa: B018
    widget.linf = 30.9
    assert widget.result.n_points == 8


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ({"kk": 1}, "no parameter kk"),
        ({"k": "fast"}, "K must be a number"),
        ({"k": "1,250"}, "comma"),
        ({"k": float("inf")}, "K must be a number"),
        ({"example": "cod"}, "banded_grouper"),
        ({"data": "no such file.csv"}, "Cannot open"),
        ({"data": 5}, "path or a DataFrame"),
        ({"data": LENGTHS, "read": {"lenghts": "mid"}}, "lenghts does not apply"),
    ],
)
def test_bad_arguments_are_refused_at_once(arguments, cause):
    with pytest.raises(InputError, match=cause):
        LengthCatchCurve(**arguments)


def test_a_table_that_is_given_is_used():
    widget = RelativeYield(datasets.load("assumed_ogive"), m_over_k=1.5, linf=40)
    assert widget.result.e_max == pytest.approx(0.5807, abs=1e-6)


def test_a_parameter_that_has_no_effect_is_pointed_out():
    assert "selection_range" in RelativeYield(selection_range=0.2).warnings[0]
