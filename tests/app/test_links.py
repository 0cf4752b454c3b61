import pytest

from fishwidgets import LengthCatchCurve, Vpa, datasets
from fishwidgets.app.links import follow
from tests.ui.stand_in import Visitor


def test_a_link_sets_values_after_its_example():
    widget = Vpa()
    example = widget.examples[-1].name
    assert follow(widget, [("m", "0.3"), ("example", example)]) == ""
    assert widget.result.estimates == Vpa(example=example, m=0.3).result.estimates


@pytest.mark.parametrize("value", ["-1", "many", "nan", "__import__('os')"])
def test_a_bad_value_is_refused_as_if_typed(value):
    widget = LengthCatchCurve()
    follow(widget, [("k", value)])
    linked, typed = Visitor(widget), Visitor(LengthCatchCurve()).set("k", value)
    assert linked.stale
    assert linked.messages("error") == typed.messages("error") != []


@pytest.mark.parametrize(
    ("name", "cause"),
    [("data", "cannot give the table"), ("example", "no example"), ("read", "no setting 'read'")],
)
def test_a_link_names_no_file(name, cause):
    widget = LengthCatchCurve()
    before = widget.analysis
    assert cause in follow(widget, [(name, str(datasets.describe("banded_grouper").path))])
    assert widget.analysis == before
