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


def test_voila_under_a_prefix_as_on_binder(tab, jupyter):
    tab.visit(jupyter.url + "voila/render/dashboards/index.ipynb?method=relative_yield")
    tab.type("lc_over_linf", "0.5")
    tab.type("m_over_k", "2")
    expect(tab.estimates).to_contain_text("0.793")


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
        tab.upload(tmp_path / "huge.csv")
        expect(tab.message("the limit is 25 MB")).to_be_visible()
        tab.upload(tmp_path / "large.csv")
        expect(tab.page.get_by_text("of 100001")).to_be_visible()
        assert tab.outside == []
