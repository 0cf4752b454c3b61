import os
import shutil
import signal
import socket

import psutil
import pytest
from playwright.sync_api import expect

from tests.browser import servers
from tests.browser.servers import ROOT, is_alive, wait_until
from tests.browser.tab import Tab, run_notebook


@pytest.mark.skipif(os.name == "nt", reason="sends a POSIX signal")
def test_a_busy_port_closing_a_tab_and_ctrl_c(browser):
    with socket.create_server(("127.0.0.1", 0)) as busy:
        port = busy.getsockname()[1]
        with servers.serve("--port", str(port)) as server:
            assert f"Port {port} is busy" in server.output
            listening = psutil.Process(server.process.pid).net_connections()
            assert {c.laddr.ip for c in listening if c.status == "LISTEN"} == {"127.0.0.1"}
            (preheated,) = wait_until(server.kernels, "a kernel is preheated")
            with Tab(browser) as tab:
                tab.visit(server.url).page.close()
                wait_until(lambda: not is_alive(preheated), "the tab's kernel is freed", 20)
            with Tab(browser) as tab:
                tab.visit(server.url)
                kernels = server.kernels()
                server.process.send_signal(signal.SIGINT)
                assert server.process.wait(20) == 0
                assert kernels
                assert not any(map(is_alive, kernels))
            assert "Traceback" not in server.output


@pytest.fixture(scope="module")
def jupyter(browser, tmp_path_factory):
    folder = tmp_path_factory.mktemp("binder")
    shutil.copytree(ROOT / "dashboards", folder / "dashboards")
    with servers.jupyter(folder, prefix="/user/student/") as server:
        yield server


SPY_ON_SOCKETS = """window.sockets = [];
window.signsOfLife = 0;
window.WebSocket = class extends WebSocket {
  constructor(url, kinds) {
    super(window.isGone ? url.replace("/api/", "/gone/") : url, kinds);
    sockets.push(this);
  }
  send(data) { signsOfLife += new TextDecoder().decode(data).includes('"alive"'); super.send(data); }
};"""


def test_on_binder_a_session_is_kept_alive_and_its_work_outlives_it(browser, jupyter):
    address = jupyter.url + "voila/render/dashboards/index.ipynb"
    with Tab(browser) as tab:
        page = tab.page
        page.clock.install()
        page.add_init_script(SPY_ON_SOCKETS)
        tab.visit(address + "?method=relative_yield")
        tab.type("lc_over_linf", "0.5")
        tab.type("m_over_k", "2")
        expect(tab.estimates).to_contain_text("0.793")
        page.wait_for_function("JSON.stringify(sessionStorage).match(/m_over_k\\W+2\\.0/)")
        assert (tab.outside, tab.errors, page.evaluate("localStorage.length")) == ([], [], 0)

        for minutes, signs in (("05:00", 1), ("50:00", 2), ("10:00", 2)):
            page.clock.fast_forward(minutes)
            page.wait_for_timeout(200)
            page.wait_for_function(f"signsOfLife === {signs}")

        # A hub answers so for a server that has gone.
        page.route("**/api", lambda route: route.fulfill(status=424))
        page.evaluate("window.isGone = true, sockets[0].close(4000)")
        ended = tab.message("This session has ended")
        expect(ended).to_contain_text("open the link that first brought you here")
        expect(ended.get_by_role("button")).to_have_text(["Download my work"])

        tab.page = tab.context.new_page()
        tab.visit(address).page.get_by_role("button", name="Restore").click()
        expect(tab.estimates).to_contain_text("0.793")
        assert tab.page.evaluate("localStorage.length") == 0


def test_jupyterlab_with_default_settings_takes_a_large_file_and_refuses_a_larger(
    browser, jupyter, tmp_path
):
    (tmp_path / "large.csv").write_text(
        "length,remarks\n"
        + "".join(f"{12 + i * i % 997 % (2 + i % 15)},{'x' * 120}\n" for i in range(100_000))
    )
    (tmp_path / "huge.csv").write_text("1" * 27_000_000)
    with Tab(browser, height=1000) as tab:
        run_notebook(tab, jupyter.url + "lab/tree/dashboards/index.ipynb")
        tab.type("k", "1.02")
        expect(tab.estimates).to_contain_text("3.68")
        # What a saved notebook will show follows, unseen, and leaves the page as it is.
        still = tab.page.locator(".jp-RenderedHTML td", has_text="3.678").first
        expect(still).to_be_attached()
        expect(still).to_be_hidden()
        expect(tab.box("k")).to_be_focused()
        tab.upload(tmp_path / "huge.csv")
        expect(tab.message("the limit is 25 MB")).to_be_visible()
        tab.upload(tmp_path / "large.csv")
        expect(tab.page.get_by_text("of 100001")).to_be_visible()
        assert tab.outside == []
