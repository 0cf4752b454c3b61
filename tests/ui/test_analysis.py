"""An analysis is a value that needs no page."""

import importlib
import pickle

import ipywidgets
import pandas as pd
import pytest
import traitlets

import fishwidgets as fw
from fishwidgets import Analysis
from fishwidgets.app.cli import main
from fishwidgets.ui import aliases
from fishwidgets.widgets import methods


@pytest.fixture
def no_widgets(monkeypatch):
    monkeypatch.setattr(ipywidgets.Widget, "__new__", lambda *_, **__: pytest.fail("a widget"))


@pytest.mark.parametrize("name", [name for name in methods() if name != "assessment"])
def test_every_method_computes_scripts_and_pickles_with_no_widget(name, no_widgets):
    analysis = Analysis(name)
    again = pickle.loads(pickle.dumps(analysis))
    assert (again, hash(again), again.script) == (analysis, hash(analysis), analysis.script)
    assert again.result.estimates == analysis.result.estimates


def test_reports_and_the_command_line_make_no_widget(no_widgets, tmp_path):
    report = tmp_path / "report.html"
    assert main(["run", "assessment", "--set", "resamples=20", "--output", str(report)]) == 0
    assert report.read_text("utf-8").count("data:image/png") == 7


def test_replace_leaves_the_first_as_it_was():
    first = Analysis("length_catch_curve")
    second = first.replace(k=1.02)
    assert (first.k, second.result.z) == (0.51, pytest.approx(2 * first.result.z))
    assert second != first == second.replace(k=0.51)
    with pytest.raises(AttributeError, match="replace"):
        first.k = 1


def test_a_change_of_view_keeps_the_result_and_any_other_drops_the_studies():
    first = Analysis("biomass_dynamic").with_study("jackknife")
    assert first.replace(plot="fit").result is first.result
    assert list(first.replace(plot="fit").entries.uncertainty) == ["jackknife"]
    assert not first.replace(model="schaefer").entries.uncertainty


def test_a_widget_holds_its_present_analysis_and_can_start_from_one():
    widget = fw.LengthCatchCurve()
    before, widget.k = widget.analysis, 0.6
    assert (before.k, widget.analysis.k, fw.LengthCatchCurve(before).k) == (0.51, 0.6, 0.51)


def test_hooks_of_a_subclass_can_call_super_and_read_its_own_traits():
    class Titled(fw.LengthCatchCurve):
        words = traitlets.Unicode("usual")

        def draw(self, axes, fit):
            super().draw(axes, fit)
            axes[0].set_title(f"{self.words} {self.k}")

    assert Analysis(Titled).figure.axes[0].get_title("left") == "usual 0.51"
    widget = Titled()
    widget.words = "mine"
    assert widget.figure.axes[0].get_title("left") == "mine 0.51"


def test_a_unit_travels_with_its_value():
    ages = pd.DataFrame({"age": range(1, 9)})
    ages["length (mm)"] = 450 * (1 - 2.718281828 ** (-0.35 * (ages.age + 0.3)))
    growth = Analysis("growth_fit", ages)
    natural = growth.send_to("natural_mortality").replace(temperature=20)
    pauly = 10 ** (-0.0066 - 0.279 * 1.653213 + 0.6543 * -0.455932 + 0.4634 * 1.30103)
    assert (natural.result.m, natural.warnings) == (pytest.approx(pauly, rel=2e-3), [])
    curve = growth.send_to("length_catch_curve")
    in_mm = curve.replace(data=pd.DataFrame({"lower (mm)": [100, 120, 140], "n": [9, 5, 2]}))
    assert (curve.linf, in_mm.linf) == (pytest.approx(45), pytest.approx(450))


def test_a_is_converted_with_its_b():
    fish = pd.DataFrame({"length (mm)": [100, 200, 300, 400]})
    fish["weight (g)"] = 0.01 * (fish["length (mm)"] / 10) ** 3.1
    lengths = Analysis("length_frequency", pd.DataFrame({"lower (cm)": [10, 12], "n": [9, 5]}))
    assert Analysis("length_weight", fish).send_to(lengths).a == pytest.approx(0.01)


def test_released_import_paths_keep_working():
    for folder, names in aliases.MOVED.items():
        for name in names.split():
            old, new = (importlib.import_module(f"fishwidgets.{p}.{name}") for p in ("ui", folder))
            assert all(hasattr(old, member) for member in vars(new) if member[0] != "_")
    assert fw.ui.exports.record(fw.Petersen()).method == "petersen"
    assert fw.LengthCatchCurve.for_drawing(fw.LengthCatchCurve().entries).panels().columns == 2
