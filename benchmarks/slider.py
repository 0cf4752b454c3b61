"""Slider to new pixels in Chromium, for each method beside plain `interact` on the same figure.

python -m benchmarks.slider [--thin] [METHOD ...]

--thin puts both behind a link of 2 Mbit/s with a round trip of 100 ms, and also times how long
after the end of a drag the last image comes.
"""

import json
import statistics
import sys
import tempfile
import time
from contextlib import ExitStack
from pathlib import Path

import nbformat

from benchmarks.slow_link import slow_link
from fishwidgets.widgets import methods
from tests.browser.servers import ROOT, Server, serve
from tests.browser.tab import Tab, chromium

MOVES = 28
OTHER_VIEWS = {"relative_yield": [{"plot": "isopleths"}, {"plot": "surface"}]}

# From the key press until the new image is decoded, which is when the browser can paint it.
ARM = """selector => {
  const before = document.querySelector(selector);
  window.timed = new Promise((resolve) => {
    let start;
    addEventListener("keydown", () => (start = performance.now()), { once: true, capture: true });
    const giveUp = setTimeout(() => (observer.disconnect(), resolve(null)), 3000);
    const observer = new MutationObserver(async (changes) => {
      const image = document.querySelector(selector);
      if (!image?.src || (image === before && !changes.some(({ target }) => target === image))) return;
      observer.disconnect();
      clearTimeout(giveUp);
      await image.decode();
      resolve(performance.now() - start);
    });
    observer.observe(document.body, { subtree: true, childList: true, attributeFilter: ["src"] });
  });
}"""


# Thirty steps in a second, as a hand gives them; then the time until the last image has come.
DRAG = """async ([slider, selector, direction]) => {
  const pause = (ms) => new Promise((resolve) => setTimeout(resolve, ms));
  let [shown, changed] = [document.querySelector(selector).src, 0];
  const observer = new MutationObserver(() => {
    const now = document.querySelector(selector)?.src;
    if (now && now !== shown) [shown, changed] = [now, performance.now()];
  });
  observer.observe(document.body, { subtree: true, childList: true, attributeFilter: ["src"] });
  const key = direction > 0 ? "ArrowRight" : "ArrowLeft";
  for (let i = 0; i < 30; i++) {
    await pause(33);
    if (slider.stepUp) slider.stepUp(direction), slider.dispatchEvent(new Event("input"));
    else slider.dispatchEvent(new KeyboardEvent("keydown", { key }));
  }
  const released = performance.now();
  while (performance.now() - Math.max(changed, released) < 1500) await pause(50);
  observer.disconnect();
  return Math.max(0, changed - released);
}"""


def move(page, slider, image, key):
    page.evaluate(ARM, image)
    slider.press(key)
    milliseconds = page.evaluate("window.timed")
    time.sleep(0.15)  # Or what one side has left to do would be charged to the other.
    return milliseconds


def compare(ours, plain, method, settings, with_drag):
    """Median milliseconds for each, with their moves taken in turn so that both meet the same load."""
    ours.open_method(method.name, method.title)
    for name, value in settings.items():
        ours.choose(name, value)
    time.sleep(0.3)
    ours.wait_for_plot()
    # The first slider that has a value; failing that the first on show, or the first of all.
    main = ".fw-controls > .fw-control-list .fw-control"
    kinds = (
        f"{main}:has([type=range]:not(.fw-unset))",
        f"{main}:has([type=range])",
        ".fw-control:has([type=range])",
    )
    sliders = next((found for found in map(ours.page.locator, kinds) if found.count()), None)
    if sliders is None:
        return None
    ours.page.locator(".fw-more").evaluate("more => more.open = true")
    slider = sliders.first.locator("input[type=range]")
    case = slider.evaluate("s => ({value: +s.value, min: +s.min, max: +s.max, step: +s.step})")
    case |= {"method": method.name, "settings": settings, "number": time.time_ns() // 10**6}
    case["slider"] = sliders.first.get_attribute("data-name")
    case["size"] = ours.page.locator(".fw-plot").evaluate("p => [p.clientWidth, p.clientHeight]")
    plain.page.locator(".widget-text input").fill(json.dumps(case))
    plain.page.keyboard.press("Enter")
    plain.page.locator(f".case-{case['number']} .jp-RenderedImage img").wait_for()
    time.sleep(0.3)
    handle = plain.page.locator(".noUi-handle")

    upwards = case["max"] - case["value"] > case["value"] - case["min"]
    keys = ["ArrowRight", "ArrowLeft"][:: 1 if upwards else -1]
    room = round(max(case["max"] - case["value"], case["value"] - case["min"]) / case["step"])
    leg = max(1, min(MOVES // 2, room // 4))
    times = [
        (
            move(ours.page, slider, ".fw-plot img", key),
            move(plain.page, handle, ".jp-RenderedImage img", key),
        )
        for key in (keys[i // leg % 2] for i in range(MOVES))
    ]
    medians = (statistics.median(t for t in series if t) for series in zip(*times, strict=True))
    sides = ((ours, slider, ".fw-plot img"), (plain, handle, ".jp-RenderedImage img"))
    drags = [
        tab.page.evaluate(DRAG, [control.element_handle(), image, 1 if upwards else -1])
        for tab, control, image in (sides if with_drag else ())
    ]
    return case["slider"], *medians, *drags


def baseline_server(folder):
    """The same server as ours, so that only the widgets differ."""
    notebook = nbformat.v4.new_notebook()
    notebook.metadata.kernelspec = {
        "name": "python3",
        "display_name": "Python",
        "language": "python",
    }
    notebook.cells = [
        nbformat.v4.new_code_cell("from benchmarks.plain_interact import chooser\nchooser()")
    ]
    nbformat.write(notebook, Path(folder, "index.ipynb"))
    script = f"from fishwidgets.app.server import serve; serve(0, False, {folder!r})"
    return Server([sys.executable, "-c", script], env={"PYTHONPATH": str(ROOT)})


def main(names, thin):
    ratios = []
    with (
        tempfile.TemporaryDirectory() as folder,
        baseline_server(folder) as baseline,
        serve() as server,
        chromium() as browser,
        Tab(browser) as ours,
        Tab(browser) as plain,
        ExitStack() as links,
    ):
        addresses = [baseline.printed_address(), server.url]
        if thin:
            addresses = [links.enter_context(slow_link(url)).url for url in addresses]
        plain.page.goto(addresses[0])
        ours.visit(addresses[1])
        time.sleep(10)  # The next kernel is being preheated.
        columns = ["Method", "Slider", "fishwidgets (ms)", "`interact` (ms)", "Times faster"]
        columns += ["After a drag (ms)", "With `interact` (ms)"] if thin else []
        print(f"| {' | '.join(columns)} |\n|---|---|{'--:|' * (len(columns) - 2)}")
        for name in names or methods():
            for settings in [{}, *OTHER_VIEWS.get(name, [])]:
                label = " ".join([f"`{name}`", *settings.values()])
                if measured := compare(ours, plain, methods()[name], settings, thin):
                    slider, fast, slow, *drags = measured
                    ratios.append(slow / fast)
                    print(
                        f"| {label} | `{slider}` | {fast:.0f} | {slow:.0f} | {slow / fast:.1f} |",
                        *(f"{drag:.0f} |" for drag in drags),
                        flush=True,
                    )
                else:
                    print(f"| {label} | none | | | |")
    print(f"\nLeast {min(ratios):.1f}, median {statistics.median(ratios):.1f}.")


if __name__ == "__main__":
    main([name for name in sys.argv[1:] if name != "--thin"], "--thin" in sys.argv)
