"""What is left of a widget in a notebook that is saved, converted or handed in."""

import base64

import nbformat
from nbclient import NotebookClient
from nbconvert import HTMLExporter

from fishwidgets import Analysis, LengthCatchCurve

CELLS = [
    "import time, fishwidgets\nfirst = fishwidgets.LengthCatchCurve()\nfirst",
    "first.k = 1.02",
    "second = fishwidgets.LengthCatchCurve()\nsecond",
    # As a browser does it: while the kernel runs no cell to its end.
    """second.page.handle({"type": "hello", "width": 800, "height": 400, "ratio": 1})
second.page.handle({"type": "set", "name": "k", "value": "0.255"})
get_ipython().events.unregister("post_run_cell", second._still._after_cell)
second._still._timer.join()""",
    "first.analysis",
    "first.result",
]


def test_a_saved_notebook_has_each_figure_and_the_last_estimates():
    notebook = nbformat.v4.new_notebook(cells=list(map(nbformat.v4.new_code_cell, CELLS)))
    NotebookClient(notebook, kernel_name="python3", store_widget_state=False).execute()
    outputs = [[output.data for output in cell.outputs] for cell in notebook.cells]
    (live, first), _, (_, second), _, (analysis,), (result,) = outputs
    assert "application/vnd.jupyter.widget-view+json" in live
    # Z is 1.83896 with K at 0.51, and in proportion to K.
    for shown, z in ((first, "3.678"), (second, "0.9195"), (analysis, "3.678")):
        assert z in shown["text/html"]
        assert z in shown["text/plain"]
        assert base64.b64decode(shown["image/png"]).startswith(b"\x89PNG")
    assert "<td>3.6779" in result["text/html"]
    page, _ = HTMLExporter().from_notebook_node(notebook)
    assert page.count('src="data:image/png') == 3
    assert "1.839" not in page


def test_an_analysis_that_is_refused_shows_why():
    refused = Analysis("length_catch_curve", linf=20)._repr_mimebundle_()
    assert list(refused) == ["text/plain"]
    assert "Raise L∞" in refused["text/plain"]


def test_a_still_keeps_the_warnings():
    widget = LengthCatchCurve(m=3)
    assert widget.warnings
    assert all(text in widget._repr_mimebundle_()["text/plain"] for text in widget.warnings)


def test_a_fault_in_drawing_is_told_and_not_raised(monkeypatch):
    monkeypatch.setattr(LengthCatchCurve, "draw", lambda *_: 1 / 0)
    assert "ZeroDivisionError" in LengthCatchCurve()._repr_mimebundle_()["text/plain"]
