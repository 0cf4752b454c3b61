"""A shared workbench, tried on the loopback address only."""

import json
from pathlib import Path

import pytest
from playwright.sync_api import expect

from tests.browser import servers
from tests.browser.servers import fetch, is_alive, wait_until
from tests.browser.tab import Tab


def test_visitors_have_their_own_state_and_a_full_room_turns_the_next_away(browser):
    with (
        servers.serve("--host", "127.0.0.1", "--max-visitors", "2") as server,
        Tab(browser) as first,
        Tab(browser) as second,
    ):
        (kernel,) = wait_until(server.kernels, "a kernel is preheated")
        first.visit(server.url).type("k", "1.02")
        expect(first.estimates).to_contain_text("3.68")
        expect(second.visit(server.url).estimates).to_contain_text("1.84")
        status, text = fetch(server.url)
        assert (status, "the room is full" in text) == (503, True)
        first.page.goto("about:blank")
        wait_until(lambda: not is_alive(kernel), "the kernel is freed")
        wait_until(lambda: fetch(server.url)[0] == 200, "the place is free again")
        assert (first.outside, second.outside, second.errors) == ([], [], [])


def test_work_is_recovered_after_the_kernel_dies_or_the_server_goes(browser):
    with servers.serve() as server, Tab(browser) as tab:
        (kernel,) = wait_until(server.kernels, "a kernel is preheated")
        page = tab.visit(server.url).page
        tab.cell(2, "B").fill("7")
        tab.type("k", "1.02")
        page.wait_for_function(
            "Object.values(sessionStorage).some((work) => work.includes('1.02'))"
        )
        kernel.kill()
        expect(tab.message("Python has stopped")).to_contain_text("settings are kept")
        expect(page.get_by_text("Out of date")).to_be_visible()
        page.get_by_role("button", name="Reload").click()
        page.get_by_role("button", name="Restore").click()
        expect(tab.estimates).to_contain_text("3.68")
        expect(tab.cell(2, "B")).to_have_value("7")

        page.wait_for_function("[...fishwidgetsBackups.values()][0].latest")
        server.process.terminate()
        with page.expect_download() as download:
            page.get_by_role("button", name="Download my work").click()
        assert (
            json.loads(Path(download.value.path()).read_bytes())["analyses"][0]["parameters"]["k"]
            == 1.02
        )


@pytest.mark.parametrize("route", ["", "voila/render/index.ipynb"])
def test_a_page_goes_on_after_its_connection_returns_with_the_older_protocol(
    browser, server, route
):
    with Tab(browser) as tab:
        tab.page.add_init_script(
            """window.sockets = [];
            window.WebSocket = class extends WebSocket {
              constructor(url, kinds) { super(url, sockets.length ? [] : kinds); sockets.push(this); }
            };"""
        )
        page = tab.visit(server.url + route).page
        sizes = page.evaluate("performance.getEntriesByType('resource').map((r) => r.transferSize)")
        assert sum(sizes) < 1_430_000
        image = page.locator(".fw-plot img")
        before = image.get_attribute("src")
        page.evaluate("sockets[0].close(4000)")
        page.wait_for_function("sockets[1]?.readyState === WebSocket.OPEN")
        tab.type("k", "1.02")
        expect(tab.estimates).to_contain_text("3.68")
        expect(image).not_to_have_attribute("src", before)
        expect(page.get_by_text("Out of date")).to_be_hidden()
