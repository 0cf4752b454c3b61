import os

import pytest

from tests.browser import servers
from tests.browser.tab import Tab, chromium, find_chromium


@pytest.fixture(scope="module")
def browser():
    if find_chromium() is None:
        stop = pytest.fail if os.environ.get("CI") else pytest.skip
        stop("Chromium was not found on PATH; install it, or set CHROMIUM to its path.")
    with chromium() as launched:
        yield launched


@pytest.fixture(scope="module")
def server(browser):
    with servers.serve() as running:
        yield running


@pytest.fixture
def tab(browser):
    with Tab(browser) as opened:
        yield opened
        assert (opened.outside, opened.errors) == ([], [])
