"""Time to the first plot and to each further method, and a kernel's memory.

python -m benchmarks.opening
"""

import os
import statistics
import subprocess
import sys
import time

from playwright.sync_api import expect

from benchmarks.slow_link import slow_link
from fishwidgets.widgets import methods
from tests.browser.servers import serve, wait_until
from tests.browser.tab import Tab, chromium

OPEN = """async ([name, title]) => {
  const start = performance.now();
  document.querySelector(`.fw-topics [data-key="${name}"]`).click();
  const image = () => document.querySelector(`.fw-plot img[alt^="${title}."]`);
  while (!image()) await new Promise((resolve) => setTimeout(resolve, 5));
  await image().decode();
  return (performance.now() - start) / 1000;
}"""
MOVE = """async (count) => {
  const slider = document.querySelector(".fw-control input[type=range]");
  const image = document.querySelector(".fw-plot img");
  for (let i = 0; i < count; i++) {
    const loaded = new Promise((resolve) => image.addEventListener("load", resolve, { once: true }));
    slider.stepUp(i % 100 < 50 ? 1 : -1);
    slider.dispatchEvent(new Event("input"));
    await loaded;
  }
}"""


def megabytes(process):
    return process.memory_info().rss / 2**20


def cpu_of_a_run(name):
    before = os.times()
    command = [sys.executable, "-m", "fishwidgets", "run", name, "--json"]
    subprocess.run(command, check=True, capture_output=True)
    return sum(os.times()[2:4]) - sum(before[2:4])


def main():
    seconds = statistics.median(cpu_of_a_run("length_catch_curve") for _ in range(5))
    print(f"`run` takes {seconds:.2f} s of CPU time.")
    with serve() as server, chromium() as browser:
        firsts = []
        for _ in range(5):
            time.sleep(12)
            with Tab(browser) as tab:
                start = time.perf_counter()
                tab.visit(server.url)
                firsts.append(time.perf_counter() - start)
        print(
            f"First plot, empty cache: median {statistics.median(firsts):.1f} s, most {max(firsts):.1f} s."
        )

        with slow_link(server.url) as link, Tab(browser) as tab:
            # Playwright turns the cache off while it watches requests.
            tab.context.unroute_all()
            for cache in ("empty", "full"):
                time.sleep(10)
                start, before = time.perf_counter(), link.carried["down"]
                tab.visit(link.url)
                seconds, carried = time.perf_counter() - start, link.carried["down"] - before
                print(f"At 2 Mbit/s, {cache} cache: {carried / 1e6:.2f} MB in {seconds:.1f} s.")

        time.sleep(12)
        (kernel,) = wait_until(server.kernels, "a kernel is preheated")
        with Tab(browser) as tab:
            tab.visit(server.url)
            time.sleep(12)
            others = [method for name, method in methods().items() if name != "length_catch_curve"]
            seconds = {m.name: tab.page.evaluate(OPEN, [m.name, m.title]) for m in others[:9]}
            print(f"Kernel with ten methods open: {megabytes(kernel):.0f} MB.")
            tab.open_method("length_catch_curve", methods()["length_catch_curve"].title)
            tab.page.evaluate(MOVE, 200)
            before = megabytes(kernel)
            tab.page.evaluate(MOVE, 2000)
            expect(tab.estimates).to_contain_text("1.84")
            print(f"Over 2,000 slider moves: {before:.0f} MB to {megabytes(kernel):.0f} MB.")
            seconds |= {m.name: tab.page.evaluate(OPEN, [m.name, m.title]) for m in others[9:]}
            print(f"Kernel with all {len(methods())} open: {megabytes(kernel):.0f} MB.")
        slowest = sorted(seconds, key=seconds.get)[::-1][:5]
        print(
            f"Opening another method: median {statistics.median(seconds.values()):.2f} s. Slowest:"
        )
        print(", ".join(f"{name} {seconds[name]:.2f} s" for name in slowest))


if __name__ == "__main__":
    main()
