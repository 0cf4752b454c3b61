import os

import pytest

from tests.browser import harness


@pytest.fixture(scope="module")
def browser():
    if harness.find_chromium() is None:
        stop = pytest.fail if os.environ.get("CI") else pytest.skip
        stop("Chromium was not found on PATH; install it, or set CHROMIUM to its path.")
    with harness.chromium() as chromium:
        yield chromium


@pytest.fixture(scope="module")
def server(browser):
    with harness.serve() as running:
        yield running


@pytest.fixture
def tab(browser):
    with harness.Tab(browser) as opened:
        yield opened
        assert (opened.outside, opened.errors) == ([], [])
