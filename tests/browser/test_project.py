"""The walk of docs/getting-started.md. With PICTURES set to a folder, it writes that page's pictures."""

import os
from pathlib import Path

from playwright.sync_api import expect

from tests.field_sheet import TRUTH, field_sheet

STEPS = {
    "growth_fit": "Growth curve fit",
    "length_catch_curve": "Length-converted catch curve",
    "assessment": "Length-based assessment",
}


def picture(page, name):
    if folder := os.environ.get("PICTURES"):
        page.wait_for_timeout(1500)
        page.screenshot(path=Path(folder, f"{name}.png"))


def downloaded(page, button):
    with page.expect_download() as download:
        page.get_by_role("button", name=button).click()
    return Path(download.value.path()).read_bytes()


def test_from_a_field_sheet_to_a_report_and_back(tab, server, tmp_path):
    sheet = field_sheet(1200).reset_index(drop=True)
    sheet.loc[sheet.Species.eq("Mullet").idxmax(), "Weight (g)"] *= 10
    sheet.to_csv(tmp_path / "landings.csv", index=False)
    page = tab.visit(server.url).page
    my_data = page.locator('.fw-own-pages [data-key="data"]')

    def open_file(name):
        with page.expect_file_chooser() as chooser:
            page.get_by_role("button", name="Open my data").click()
        chooser.value.set_files(tmp_path / name)

    def estimates_of(method):
        if not page.locator(".fw-questions").count():
            my_data.click()
        page.locator(f'.fw-answer[data-key="{method}"]').click()
        expect(page.locator(".fw-titles h2")).to_have_text(STEPS[method])
        expect(page.locator(".fw-estimate").first).to_be_visible()
        expect(page.locator(".fw-stale")).to_have_count(0)
        return tab.estimates.inner_text()

    def choose(species):
        my_data.click()
        page.locator(".fw-bar").get_by_role("button", name="Species").click()
        page.locator(".fw-bar").get_by_role("button", name=f"{species} (").click()
        expect(page.locator(".fw-facts")).to_contain_text(f"Only rows with {species}")

    open_file("landings.csv")
    expect(page.locator(".fw-suspects")).to_be_visible()
    picture(page, "my-data")
    page.get_by_role("button", name="Leave out row").click()
    expect(page.locator(".fw-suspects")).to_have_count(0)

    shown = {}
    for species in ("Mullet", "Bream"):
        choose(species)
        for method in STEPS:
            shown[species, method] = estimates_of(method)
            if method != "assessment":
                page.get_by_role("button", name="Put on the card").click()
                expect(page.get_by_role("button", name="✓ On the card")).to_be_visible()
            if (species, method) == ("Mullet", "growth_fit"):
                picture(page, "growth")
        page.locator('.fw-own-pages [data-key="card"]').click()
        linf = float(page.get_by_label("Value of L∞").input_value())
        assert abs(linf / TRUTH[species][0] - 1) < 0.05
    picture(page, "stock-card")

    report = downloaded(page, "Stock report").decode()
    for chapter in report.split('class="chapter"')[1:3]:
        assert all(f"<h3>{title}</h3>" in chapter for title in STEPS.values())
        assert "SPR" in chapter
    assert all(f"<h2>{species}</h2>" in report for species in TRUTH)
    (tmp_path / "project.json").write_bytes(downloaded(page, "Save project"))

    tab.visit(server.url)
    open_file("project.json")
    expect(page.locator(".fw-bar")).to_contain_text("Bream")
    for species in ("Bream", "Mullet"):
        choose(species)
        assert [estimates_of(method) for method in STEPS] == [shown[species, m] for m in STEPS]
