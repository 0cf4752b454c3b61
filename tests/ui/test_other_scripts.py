"""Users' text in any script, and phones."""

import io
import warnings
from xml.etree import ElementTree

import openpyxl
import pytest
from fontTools.fontBuilder import FontBuilder
from fontTools.pens.ttGlyphPen import TTGlyphPen
from matplotlib import font_manager

from fishwidgets import GrowthCurve, LengthCatchCurve, datasets
from fishwidgets.analysis import exports
from fishwidgets.plots import Panels, fonts
from fishwidgets.plots.figures import whole_figure
from fishwidgets.plots.plot_view import PlotView, Size
from tests.ui.stand_in import Visitor

NAMES = "ปลา 鯛 سمك"


@pytest.fixture
def installed_font(tmp_path, monkeypatch):
    """A font of triangles for Thai and Japanese, installed after matplotlib made its list."""
    pen = TTGlyphPen(None)
    pen.moveTo((0, 0))
    pen.lineTo((300, 700))
    pen.lineTo((600, 0))
    pen.closePath()
    glyph, builder = pen.glyph(), FontBuilder(1000)
    builder.setupGlyphOrder([".notdef", "mark"])
    builder.setupCharacterMap({ord(character): "mark" for character in "ปลา鯛"})
    builder.setupGlyf({".notdef": glyph, "mark": glyph})
    builder.setupHorizontalMetrics({".notdef": (700, 0), "mark": (700, 0)})
    builder.setupHorizontalHeader(ascent=800, descent=-200)
    builder.setupNameTable({"familyName": "Triangles", "styleName": "Regular"})
    builder.setupOS2()
    builder.setupPost()
    builder.save(tmp_path / "font.ttf")
    manager = font_manager.fontManager
    monkeypatch.setattr(manager, "ttflist", list(manager.ttflist))
    monkeypatch.setattr(font_manager, "findSystemFonts", lambda: [str(tmp_path / "font.ttf")])
    monkeypatch.setattr(fonts, "_chosen", {})
    for remembered in (fonts._installed, fonts._family_with):
        remembered.cache_clear()
    yield
    for remembered in (fonts._installed, fonts._family_with):
        remembered.cache_clear()


def test_names_are_drawn_with_a_system_font_that_has_them(installed_font):
    def draw(axes):
        axes.plot([0, 1], label=NAMES)
        axes.set_xticks([0, 1], ["a", NAMES])
        axes.set_title(NAMES)
        axes.text(0, 0, NAMES)

    with warnings.catch_warnings():
        warnings.filterwarnings("error", "Glyph")
        whole_figure(Panels(), draw, NAMES).as_bytes("png")
        view = PlotView()
        assert view.layers(Panels(), draw, Size(), 0) == view.layers(Panels(), draw, Size(), 0)


@pytest.mark.filterwarnings("ignore:Glyph")
def test_no_character_spoils_an_export():
    odd = "a\uffff\ufffe\x00\x0b\x1b\udc80--b\U0001f41f"
    table = datasets.load("banded_grouper").to_csv(index=False)
    widget = Visitor(LengthCatchCurve()).open(table, name=f"{odd}.csv").widget
    files = {kind: exports.export(widget.analysis, kind) for kind in exports.FORMATS}
    assert "a--b" in files["html"].decode()
    assert ElementTree.fromstring(files["svg"]).tag.endswith("svg")
    about = openpyxl.load_workbook(io.BytesIO(files["xlsx"]))["about"]
    assert any("a--b" in str(cell) for row in about.values for cell in row)
    assert (
        Visitor(LengthCatchCurve()).open(files["json"], "a.json").widget.result.z == widget.result.z
    )
    compile(widget.script.encode(), "script", "exec")


def test_only_a_number_that_cannot_be_negative_gets_the_keypad_with_no_minus():
    visitor = Visitor(GrowthCurve())
    assert (visitor.control("t0")["signed"], visitor.control("k")["signed"]) == (True, False)
    assert visitor.set("t0", "−0.2").widget.t0 == -0.2
