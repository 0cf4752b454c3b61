import json
import re

from playwright.sync_api import expect

from fishwidgets.widgets import methods
from tests.browser.servers import ROOT

CLIPPED = """titles => [...titles.querySelectorAll("*")]
  .filter((e) => e.clientWidth && e.scrollWidth > e.clientWidth).map((e) => e.textContent)"""
UNNAMED = """page => [...page.querySelectorAll("input, select, textarea, button")]
  .filter((e) => !(e.ariaLabel || e.labels?.length || e.textContent.trim()))
  .map((e) => e.outerHTML)"""


def test_every_method_opens_in_the_workbench_and_fits_a_projector(tab, server):
    page = tab.visit(server.url).page
    for name, method in methods().items():
        tab.open_method(name, method.title)
        expect(page.locator(".fw-message.fw-error")).to_have_count(0)
        expect(page.locator(".fw-plot")).to_be_in_viewport(ratio=1)
        assert page.locator(".fw-plot img").get_attribute("alt").startswith(method.title)
        assert page.locator(".fw-controls").evaluate("e => e.scrollHeight <= e.clientHeight"), name
        assert page.locator(".fw-titles").evaluate(CLIPPED) == [], name
        assert page.locator(".fw-page").evaluate(UNNAMED) == []


def test_a_lesson_shows_all_its_pages_in_voila(tab, server):
    """tests/test_lessons.py runs every lesson, with no browser."""
    name = "advice"
    cells = json.loads((ROOT / "dashboards" / f"{name}.ipynb").read_text("utf-8"))["cells"]
    page = tab.visit(f"{server.url}voila/render/{name}.ipynb").page
    code = [line for cell in cells if cell["cell_type"] == "code" for line in cell["source"]]
    widgets = sum(bool(re.match(r"fishwidgets\.[A-Z]", line)) for line in code)
    expect(page.locator(".fw-plot img[src]")).to_have_count(widgets)
    expect(page.locator(".fw-message.fw-error")).to_have_count(0)
