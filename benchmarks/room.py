"""Many visitors at once, on the loopback address: python -m benchmarks.room [VISITORS]"""

import sys
import time
from contextlib import ExitStack

from playwright.sync_api import expect

from tests.browser.servers import fetch, serve, wait_until
from tests.browser.tab import Tab, chromium

Z_OVER_K = 1.83896 / 0.51


def megabytes(server):
    """Proportional set size: libraries that the kernels share are counted once."""
    return sum(kernel.memory_full_info().pss for kernel in server.kernels()) / 2**20


def main(visitors):
    with (
        serve("--host", "127.0.0.1", "--max-visitors", str(visitors)) as server,
        chromium() as browser,
    ):
        time.sleep(10)
        before, start = megabytes(server), time.perf_counter()
        with ExitStack() as room:
            tabs = [room.enter_context(Tab(browser)) for _ in range(visitors)]
            for tab in tabs:
                tab.context.set_default_timeout(600_000)
                tab.page.evaluate("url => void setTimeout(() => location.assign(url))", server.url)
            for tab in tabs:
                tab.wait_for_plot()
            print(f"{visitors} pages had their plot after {time.perf_counter() - start:.0f} s.")
            rates = [0.3 + 0.0101 * i for i in range(visitors)]
            for tab, k in zip(tabs, rates, strict=True):
                tab.type("k", str(k))
            for tab, k in zip(tabs, rates, strict=True):
                expect(tab.estimates).to_contain_text(f"{Z_OVER_K * k:.2f}")
                assert not tab.errors + tab.outside
            print(
                f"Each showed the Z of its own K. The next visitor got status {fetch(server.url)[0]}."
            )
            full = megabytes(server)
        wait_until(lambda: len(server.kernels()) == 1, "only the preheated kernel is left")
        print(
            f"Kernel memory: {before:.0f} MB before, {full:.0f} MB full, {megabytes(server):.0f} MB after."
        )


if __name__ == "__main__":
    main(int(sys.argv[1]) if sys.argv[1:] else 30)
