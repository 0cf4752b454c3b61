import pytest
from playwright.sync_api import expect

from fishwidgets.widgets import methods, topics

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


@pytest.mark.parametrize("topic", topics(), ids=lambda topic: topic.name)
def test_every_notebook_is_a_voila_app(tab, server, topic):
    tab.visit(f"{server.url}voila/render/{topic.name}.ipynb")
    expect(tab.page.locator(".fw-page").nth(len(topic.methods) - 1)).to_be_attached()
    expect(tab.page.locator(".fw-plot:not(:has(img[src]))")).to_have_count(0)
    expect(tab.page.get_by_role("heading", name="Things to try").first).to_be_visible()
