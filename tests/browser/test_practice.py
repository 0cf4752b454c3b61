from playwright.sync_api import expect

import fishwidgets


def test_a_linked_stock_is_changed_on_the_page_and_then_revealed(tab, server):
    page = tab.page
    page.goto(f"{server.url}?practice=17&sample_size=200&method=practice")
    page.locator(".fw-practice").wait_for()
    expect(page.get_by_label("Stock number")).to_have_value("17")
    page.get_by_label("Dome-shaped selection").check()
    page.get_by_role("button", name="Open this stock").click()
    expect(page.locator(".fw-source")).to_have_count(3)
    page.locator('.fw-answer[data-key="growth_fit"]').click()
    expect(page.locator(".fw-estimate").first).to_be_visible()
    expect(page.locator(".fw-true")).to_have_count(0)

    page.get_by_role("button", name="Reveal").click()
    answers = fishwidgets.practice(17, dome=True).answers
    expect(page.locator(".fw-true").first).to_have_text(f"true: {answers['linf']} cm")
    page.locator('.fw-own-pages [data-key="practice"]').click()
    expect(page.get_by_role("table", name="Answers")).to_contain_text(f"{answers['spr']:.3f}")
