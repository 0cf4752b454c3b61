"""What every method must do, whoever adds it."""

import io
import json

import numpy as np
import pandas as pd
import pytest
from fishwidgets.ui.inputs import Choice, Flag
from matplotlib.axes import Axes
from matplotlib.axis import Axis
from matplotlib.layout_engine import ConstrainedLayoutEngine

import fishwidgets
from fishwidgets.core.doubt import codes
from fishwidgets.core.results import Result
from fishwidgets.ui import exports, handoff, plot_view
from fishwidgets.widgets import methods
from fishwidgets.widgets.common import KINDS_OF_DATA
from tests.ui.stand_in import Visitor

METHODS = pytest.mark.parametrize("method", methods().values(), ids=methods())
EXAMPLES = pytest.mark.parametrize(
    ("method", "example"),
    [
        pytest.param(m, e.name, id=f"{m.name}-{e.name}")
        for m in methods().values()
        for e in m.examples
    ],
)
POINTED_AT = {
    name: method
    for name, method in methods().items()
    if any(map(method.overrides, ("on_click", "on_drag", "readout")))
}
BAD_CELLS = ["", "0", "-1", "1e9", "1e-9", "x", "7+", "0.5", "1", "3,5"]


def assert_sound(visitor):
    """Finite results or a message in words, and never an exception."""
    visitor.wait()
    shown = json.dumps([visitor.parts["status"], visitor.parts["controls"]], allow_nan=False)
    assert "fishwidgets failed" not in shown, (visitor.widget, visitor.messages("error"))
    assert not {"nan", "inf", "-inf"} & set(shown.replace('"', " ").replace(",", " ").split()), (
        shown
    )
    assert not visitor.stale or visitor.messages("error")
    if not visitor.stale:
        assert all(codes(visitor.widget.warnings)), visitor.widget.warnings
        with np.errstate(all="ignore"):
            tables = visitor.widget.result.tables
        for name, table in tables.items():
            assert not np.isinf(table.select_dtypes("number")).any(axis=None), (
                visitor.widget,
                name,
            )


@METHODS
def test_declarations(method):
    assert getattr(fishwidgets, method.name.title().replace("_", "")) is method
    assert method.function.__module__.startswith("fishwidgets.core.")
    assert method.sampling
    assert method.suits
    assert set(method.suits) <= set(KINDS_OF_DATA)
    assert all(vars(method.about).values())
    assert all(item.term.help and item.term.label for item in method.inputs().values())
    assert set(method.takes.values()) <= set(method.inputs())
    result = method().result
    assert isinstance(result, Result)
    assert set(method.headline) <= set(result.estimates)
    assert all(name in method.inputs() or hasattr(result, name) for name in method.gives.values())


@EXAMPLES
def test_the_example_opens_computed_with_every_tab(method, example):
    visitor = Visitor(method(example=example)).wait()
    assert not visitor.messages("error")
    assert visitor.parts["status"]["estimates"]
    assert not any(reading.assumptions for reading in visitor.widget.entries.readings.values())
    assert all(axes["x"]["label"] or axes["y"]["label"] for axes in visitor.parts["plot"]["axes"])
    for tab, _ in visitor.parts["panel"]["tabs"]:
        assert visitor.ask("look", tab=tab).parts["panel"]["tab"] == tab
        assert "empty" not in visitor.parts["panel"] or tab == "uncertainty"
    json.dumps([visitor.parts, exports.record(visitor.widget).as_json()], allow_nan=False)


@EXAMPLES
def test_the_python_tab_and_a_saved_file_reproduce_the_page(method, example, tmp_path):
    widget, namespace = method(example=example), {}
    exec(widget.script, namespace)
    widget.save(tmp_path / "saved.json")
    for result in (namespace["result"], method(tmp_path / "saved.json").result):
        assert (result.estimates, result.warnings) == (
            widget.result.estimates,
            widget.result.warnings,
        )
        for name, table in widget.result.tables.items():
            pd.testing.assert_frame_equal(result.tables[name], table, check_dtype=False)


@METHODS
def test_each_analysis_of_uncertainty_runs_or_says_why_not(method):
    widget = method()
    first = widget.uncertainty.parameters()[:1]
    runs = {
        "jackknife": (widget.sampling.why_no_jackknife(widget.arguments()), {}),
        "bootstrap": (widget.sampling.why_no_bootstrap(widget.arguments()), {"replicates": 10}),
        "monte_carlo": (not first, {"replicates": 10, "vary": dict.fromkeys(first, "1%")}),
    }
    for kind, (reason, settings) in runs.items():
        if reason:
            with pytest.raises(fishwidgets.InputError):
                widget.uncertainty.run(kind, settings)
        else:
            summary = widget.uncertainty.run(kind, settings).summary
            assert (summary.se > 0).any() or kind == "monte_carlo", kind
            assert summary.replicates.max() > summary.failed.min(), kind
    json.dumps(exports.record(widget).as_json(), allow_nan=False)


@METHODS
def test_exports_and_templates(method):
    widget = method()
    assert pd.read_excel(
        io.BytesIO(exports.export(widget, "xlsx")), engine="calamine"
    ).name.tolist() == [e.name for e in widget.result.described()]
    assert b"data:image/png" in exports.export(widget, "html")
    for name in widget.entries.tables:
        template = fishwidgets.files.sheet.from_bytes(
            exports.template(widget, name), "template.csv"
        )
        assert widget.entries.read(name, template).error is None


@pytest.mark.parametrize("method", POINTED_AT.values(), ids=POINTED_AT)
def test_pointing_and_clicking_anywhere_on_any_plot(method):
    for plot in getattr(method.inputs().get("plot"), "choices", [None]):
        visitor = Visitor(method(**({"plot": plot} if plot else {}))).wait()
        for x, y in np.random.default_rng(0).uniform(0.1, 0.9, (3, 2)):
            assert_sound(visitor.ask("hover", x=x, y=y))
            assert "nan" not in visitor.parts["readout"].split()
            assert_sound(visitor.ask("click", x=x, y=y))
            if method.overrides("on_drag"):
                assert_sound(visitor.ask("drag", gesture=str(x), start=[x, y], x=y, y=x))


@METHODS
def test_all_that_is_offered_to_another_method_arrives_or_is_refused_in_words(method):
    sender = method()
    offered = handoff.offered(sender, sender.result)
    for other in methods().values():
        if other is not method and handoff.wanted_labels(sender, offered, other):
            receiver = other()
            try:
                entries = handoff.received(sender, receiver)
            except fishwidgets.InputError as refusal:
                assert "nothing was sent" in str(refusal).lower()
            else:
                assert any(origin.source == "method" for origin in entries.origins.values())
                assert not any(reading.error for reading in entries.readings.values()), other


@METHODS
def test_no_entry_breaks_the_page(method, monkeypatch):
    """Every choice, both ends of every slider, wild typed values, then damaged tables."""
    # Ticks and layout take most of the time, and are matplotlib's affair.
    monkeypatch.setattr(ConstrainedLayoutEngine, "execute", lambda *_: None)
    monkeypatch.setattr(Axis, "draw", lambda *_: None)
    monkeypatch.setattr(Axes, "_update_title_position", lambda *_: None)
    monkeypatch.setattr(plot_view, "place_legend", lambda *_: None)
    random = np.random.default_rng(list(method.name.encode()))
    visitor = Visitor(method()).wait()
    start = visitor.widget.entries

    def sliders():
        return [control for control in visitor.parts["controls"] if "step" in control]

    def try_values(name, values):
        before = visitor.widget.entries
        for value in values:
            assert_sound(visitor.set(name, str(value)))
        visitor.widget.page.refused.clear()
        visitor.widget.enter(before)

    tried = set()

    def try_new_sliders():
        for control in sliders():
            if control["name"] not in tried:
                tried.add(control["name"])
                wild = random.choice([-1, 0, 1e-9, 1e-3, 1e3, 1e9], 2, replace=False)
                try_values(control["name"], [control["min"], control["max"], *wild])

    try_new_sliders()
    for name, item in method.inputs().items():
        for value in (
            item.choices if isinstance(item, Choice) else [True, False] * isinstance(item, Flag)
        ):
            if value != start[name]:
                assert_sound(visitor.set(name, str(value)))
                try_new_sliders()
                visitor.widget.enter(start)

    for _ in range(3):
        values = {
            c["name"]: c["min"]
            + c["step"] * round(random.random() * (c["max"] - c["min"]) / c["step"])
            for c in sliders()
        }
        for name, value in values.items():
            visitor.set(name, str(value))
        assert_sound(visitor)

    for name, reading in start.readings.items():
        height, width = len(reading.sheet.rows), reading.sheet.width
        for text in random.choice(BAD_CELLS, max(3, 8 // len(start.readings)), replace=False):
            visitor.widget.enter(start)
            row, column = int(random.integers(1, height)), int(random.integers(width))
            assert_sound(visitor.ask("cell", table=name, row=row, column=column, text=str(text)))
        rows = reading.sheet.rows
        flat = [rows[0], *([row[0], *rows[1][1:]] for row in rows[1:])]
        for table in (rows[:2], rows[:3], flat):
            visitor.widget.enter(start)
            assert_sound(
                visitor.ask("paste", "\n".join(map("\t".join, table)).encode(), table=name)
            )
