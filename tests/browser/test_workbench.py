import json
import re

import numpy as np
from playwright.sync_api import expect
from scipy.optimize import curve_fit

from fishwidgets import datasets
from tests.browser.servers import wait_until
from tests.browser.tab import Tab
from tests.field_sheet import field_sheet

CATCH_CURVE = ("length_catch_curve", "Length-converted catch curve")


def z_of_grouper(linf, left_out=()):
    """Equation 5.25, worked here from the table."""
    table = datasets.load("banded_grouper").query(
        "length_lower >= 12 and length_lower not in @left_out"
    )
    lower, count = table.length_lower, table["count"]
    duration = np.log((linf - lower) / (linf - lower - 2)) / 0.51
    return (
        f"{-np.polyfit(-np.log(1 - (lower + 1) / linf) / 0.51, np.log(count / duration), 1)[0]:.2f}"
    )


def test_slider_typed_value_picking_an_error_and_recovery(tab, server):
    page = tab.visit(server.url).page
    expect(tab.estimates).to_contain_text("1.84")
    for part in (".fw-controls", ".fw-estimates", ".fw-plot"):
        expect(page.locator(part)).to_be_in_viewport(ratio=1)

    picture = tab.picture
    tab.drag("linf", 0.8)
    expect(tab.estimates).to_contain_text(z_of_grouper(float(tab.box("linf").input_value())))
    assert tab.picture != picture

    tab.type("linf", "61.234")
    expect(tab.estimates).to_contain_text(z_of_grouper(61.234))
    expect(tab.box("linf")).to_have_value("61.234")
    assert float(tab.control("linf").locator("[type=range]").get_attribute("max")) >= 61.234

    tab.type("linf", "20")
    expect(tab.message("Raise L∞ above 28")).to_be_visible()
    expect(page.get_by_text("Out of date")).to_be_visible()
    tab.type("linf", "30.9")
    expect(tab.estimates).to_contain_text("1.84")
    expect(page.locator(".fw-message")).to_contain_text(["Pauly's regression"])
    expect(page.locator(".fw-message")).to_have_count(1)

    tab.wait_for_plot()
    page.locator(".fw-plot").press("ArrowLeft")
    expect(page.locator(".fw-readout")).to_contain_text("Length 26–28: 4 fish")
    ring = page.locator(".fw-ring").bounding_box()
    page.mouse.click(ring["x"] + 11, ring["y"] + 11)
    expect(tab.box("excluded")).to_have_value("27")
    expect(tab.estimates).to_contain_text(z_of_grouper(30.9, [26]))

    tab.open_method("vpa", "Virtual population analysis")
    tab.open_method(*CATCH_CURVE)
    expect(tab.box("excluded")).to_have_value("27")
    tab.pick_from("Send to", "Relative yield")
    expect(tab.control("e")).to_contain_text("from Length-converted catch curve")


def test_editing_pasting_opening_and_saving(tab, server, tmp_path):
    page = tab.visit(server.url).page
    tab.cell(6, "A").click()
    page.keyboard.press("End")
    page.keyboard.press("ArrowRight")
    page.keyboard.type("many")
    page.keyboard.press("ArrowDown")
    expect(tab.cell(7, "B")).to_be_focused()
    expect(tab.message("Row 6 (length_lower 12), column B (count)")).to_be_visible()
    page.get_by_role("button", name="Undo").click()
    expect(tab.cell(6, "B")).to_have_value("143")
    page.get_by_role("button", name="Add column").click()
    expect(tab.cell(1, "C")).to_be_focused()
    page.get_by_role("button", name="Remove column C").click()
    expect(tab.cell(1, "C")).to_have_count(0)
    tab.pick_from("Examples", "Banded grouper")

    counts = np.round(9000 * np.exp(-0.35 * np.abs(np.arange(20) - 3))).astype(int)
    tab.paste(tab.cell(2, "A"), "".join(f"{5 + i}\t{count}\r\n" for i, count in enumerate(counts)))
    expect(tab.cell(21, "B")).to_have_value(str(counts[-1]))
    expect(tab.control("linf")).to_contain_text("from the example")

    datasets.load("banded_grouper").rename(columns={"length_lower": "TL (cm)"}).to_excel(
        tmp_path / "mine.xlsx", index=False
    )
    tab.upload(tmp_path / "mine.xlsx")
    expect(tab.estimates).to_contain_text("1.87")
    tab.message("lower class limits").get_by_label("Lengths are").select_option("mid")
    expect(tab.message("lower class limits")).to_have_count(0)
    shifted = tab.estimates.inner_text()
    (tmp_path / "work.json").write_bytes(tab.download("Analysis, to reopen"))
    assert json.loads((tmp_path / "work.json").read_bytes())["version"] == 2
    assert tab.download("Figure (.png)").startswith(b"\x89PNG")

    tab.visit(server.url).upload(tmp_path / "work.json")
    expect(tab.estimates).to_have_text(shifted, use_inner_text=True)


def test_lists_by_age_the_hover_read_out_and_turning_the_surface(tab, server):
    page = tab.visit(server.url + "?method=vpa").page
    expect(tab.estimates).to_contain_text("111\u202f460")
    tab.control("terminal_f").get_by_role("button", name="by age").click()
    expect(page.get_by_label("Terminal F for age 4", exact=True)).to_have_value("0.13")
    tab.drag("terminal_f", 0.9)
    expect(page.get_by_label("Terminal F for age 4", exact=True)).not_to_have_value("0.13")
    expect(tab.estimates).not_to_contain_text("111\u202f460")

    tab.open_method("relative_yield", "Relative yield per recruit")
    tab.choose("plot", "isopleths")
    expect(page.locator(".fw-plot img")).to_have_attribute("alt", re.compile("Lc/L∞ against"))
    page.locator(".fw-plot").hover()
    expect(page.locator(".fw-readout")).to_contain_text("B/B₀")
    tab.choose("plot", "surface")
    expect(tab.box("azimuth")).to_have_value("-125")
    page.mouse.move(0, 0)
    page.locator(".fw-plot").hover()
    expect(page.locator(".fw-readout")).to_be_visible()
    picture = tab.picture
    page.mouse.down()
    page.mouse.move(1200, 300, steps=4)
    page.mouse.up()
    expect(tab.box("azimuth")).not_to_have_value("-125")
    wait_until(lambda: tab.picture != picture, "the surface has turned")


def test_uncertainty_shows_progress_can_be_cancelled_and_leaves_the_page_alive(tab, server):
    page = tab.visit(server.url).page
    tab.show_tab("Uncertainty")
    page.get_by_label("Analysis").select_option("bootstrap")
    page.get_by_label("Replicates").fill("100000")
    page.get_by_role("button", name="Run").click()
    progress = page.locator(".fw-tabs .fw-progress")
    expect(progress).to_contain_text("Bootstrap")
    tab.show_tab("About")
    tab.show_tab("Uncertainty")
    progress.get_by_role("button", name="Cancel").click()
    expect(progress).to_be_hidden()
    page.get_by_label("Replicates").fill("50")
    page.get_by_role("button", name="Run").click()
    expect(page.get_by_text("50 replicates, seed 1")).to_be_visible()
    tab.type("k", "0.6")
    expect(page.locator(".fw-study")).to_have_count(0)


def test_dragging_a_growth_curve_and_sending_results_on(tab, server):
    page = tab.visit(server.url + "?method=elefan").page
    plot = page.locator(".fw-plot").bounding_box()
    page.mouse.move(plot["x"] + 300, plot["y"] + 250)
    page.mouse.down()
    page.mouse.move(plot["x"] + 420, plot["y"] + 250, steps=4)
    expect(tab.box("t_anchor")).not_to_have_value("0.2")
    page.mouse.up()

    tab.open_method("length_vpa", "Length-structured VPA")
    tab.pick_from("Send to", "Thompson and Bell")
    expect(page.locator(".fw-titles")).to_contain_text("Table from Length-structured VPA")
    expect(tab.estimates).to_contain_text("59\u202f908")
    tab.open_method("vpa", "Virtual population analysis")
    tab.pick_from("Send to", "Catch projection")
    expect(page.locator(".fw-titles")).to_contain_text("Table from Virtual population analysis")
    expect(page.locator(".fw-stale, .fw-error")).to_have_count(0)


def test_a_phone_needs_no_sideways_scrolling(browser, server):
    with Tab(browser, 390, 800, device_scale_factor=2) as phone:
        phone.visit(server.url)
        assert phone.page.locator("#rendered_cells").evaluate("e => e.scrollWidth <= e.clientWidth")
        assert phone.page.locator(".fw-plot").bounding_box()["width"] > 320


def test_a_field_sheet_of_two_species_is_dropped_and_one_is_fitted(tab, server):
    sheet = field_sheet()
    mullet = sheet[sheet.Species == "Mullet"].dropna()
    page = tab.visit(server.url).page

    def drop_and_choose(*method):
        tab.open_method(*method)
        tab.drop("landings.csv", sheet.to_csv(index=False, na_rep="NA"))
        tab.message("Mullet and Bream").get_by_role("button", name="Species").click()
        page.get_by_role("button", name="Mullet (300 rows)").click()
        expect(tab.message("has 2 sexes")).to_be_visible()

    drop_and_choose("growth_fit", "Growth curve fit")
    (linf, k, _), _ = curve_fit(
        lambda age, linf, k, t0: linf * (1 - np.exp(-k * (age - t0))),
        mullet.Age,
        mullet["TL (cm)"],
        (40, 0.5, 0),
    )
    expect(tab.estimates).to_contain_text(f"{linf:.1f} cm")
    expect(tab.estimates).to_contain_text(f"{k:.3f}")

    drop_and_choose("length_weight", "Length-weight relation")
    weighed = sheet[sheet.Species == "Mullet"]
    b = np.polyfit(np.log(weighed["TL (cm)"]), np.log(weighed["Weight (g)"]), 1)[0]
    expect(tab.estimates).to_contain_text(f"{b:.2f}")
    tab.message("has 2 sexes").get_by_role("button", name="Sex").click()
    page.get_by_role("button", name="Pool all").click()
    expect(tab.message("has 2 sexes")).to_have_count(0)


LOSE_NEXT_PATCH = """window.WebSocket = class extends WebSocket {
  set onmessage(listener) {
    super.onmessage = (event) => {
      const text = typeof event.data === "string" ? event.data : new TextDecoder().decode(event.data);
      const isLost = window.losing && text.includes("estimates");
      if (isLost) window.losing = false;
      else listener(event);
    };
  }
};"""
CORNER = """async (image) => {
  await image.decode();
  const pen = new OffscreenCanvas(1, 1).getContext("2d");
  pen.drawImage(image, 0, 0);
  return [...pen.getImageData(0, 0, 1, 1).data];
}"""


def test_a_link_with_settings_loads_lightly_and_survives_a_lost_message(tab, server):
    tab.page.add_init_script(LOSE_NEXT_PATCH)
    page = tab.visit(server.url + "?method=length_catch_curve&k=1.02&kk=1&utm_source=x").page
    expect(tab.estimates).to_contain_text("3.68")
    expect(page.locator(".fw-notice")).to_have_text(re.compile("has no setting 'kk'.$"))
    sizes = page.evaluate("performance.getEntriesByType('resource').map((r) => r.transferSize)")
    assert 0 < sum(sizes) < 20_000

    page.evaluate("window.losing = true")
    tab.type("k", "0.255")
    expect(tab.estimates).to_contain_text("0.919")
    assert not page.evaluate("window.losing")

    # The data lie on a clear ground, but whoever copies the image gets the axes too.
    image = page.locator(".fw-plot img")
    assert image.evaluate(CORNER) == [0, 0, 0, 0]
    for _ in range(50):  # The axes may still be loading, or a later image may replace this one.
        image.dispatch_event("contextmenu")
        if (corner := image.evaluate(CORNER))[3]:
            break
        page.wait_for_timeout(100)
    assert corner == [255, 255, 255, 255]

    tab.open_method("vpa", "Virtual population analysis")
    assert page.url.endswith("?method=vpa&utm_source=x")


def test_the_first_lesson_is_typeset_offline_and_answers_a_move(server, tab):
    page = tab.visit(server.url).page
    page.goto(page.get_by_role("link", name="First lesson").evaluate("link => link.href"))
    growth = page.locator(".fw-page").first
    expect(growth.locator(".fw-plot img[src]").first).to_be_visible(timeout=60_000)
    expect(page.locator(".jp-RenderedMarkdown :is(mjx-container, .MathJax)").first).to_be_visible()

    explanation = page.locator(".jp-RenderedMarkdown details").first
    expect(explanation.locator("p")).to_be_hidden()
    explanation.locator("summary").click()
    limits = re.search(r"limits run from (\S+ to \S+) cm", explanation.inner_text())[1]
    growth.get_by_role("textbox", name="Last age").fill("2")
    page.keyboard.press("Enter")
    expect(growth).to_contain_text(limits)

    expect(growth.get_by_role("tabpanel")).to_be_hidden()
    growth.get_by_role("tab", name="Data").click()
    expect(growth.get_by_role("tabpanel")).to_be_visible()
