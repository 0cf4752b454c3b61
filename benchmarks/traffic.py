"""Bytes and kernel CPU time of one slider move, for each method. Needs no browser.

python -m benchmarks.traffic [METHOD ...]
"""

import json
import statistics
import sys
import time

import ipywidgets

from fishwidgets.widgets import methods

MOVES = 8
# Jupyter wraps each message in this much, and adds two that say "busy" and "idle".
ENVELOPE = 500


def measure(method, sent):
    widget = method()
    page = widget.page

    def ask(**request):
        sent.clear()
        start = time.process_time()
        page.view._receive(None, {"id": "a", **request}, [])
        while job := page.job:
            job.thread.join()
        seconds = time.process_time() - start
        sizes = [len(json.dumps(message)) + sum(map(len, buffers)) for message, buffers in sent]
        return (sum(sizes) + ENVELOPE * (len(sent) + 2)) / 1000, 1000 * seconds

    ask(type="hello", width=830, height=560, ratio=1)
    sliders = [c for c in page.controls.describe(widget.result, {}) if "step" in c]
    if not sliders:
        return None
    slider = min(sliders, key=lambda c: (c["more"], not c["text"]))
    start = slider["min"] if slider["position"] is None else slider["position"]
    step = slider["step"] * (1 if slider["max"] - start > start - slider["min"] else -1)
    moves = []
    for i in range(1, MOVES + 1):
        value = round(start + i * step, 10)
        each = [float(text) * value / start for text in slider.get("each") or () if start]
        moves.append(ask(type="set", name=slider["name"], value=each or str(value)))
    widget.close()
    return [statistics.median(series) for series in zip(*moves, strict=True)]


def main(names):
    sent, rows = [], []
    ipywidgets.Widget.send = lambda _, *message: sent.append(message)
    print("| Method | kB | CPU (ms) |\n|---|--:|--:|")
    for name in names or methods():
        if row := measure(methods()[name], sent):
            rows.append(row)
            print(f"| `{name}` | {row[0]:.1f} | {row[1]:.0f} |", flush=True)
    for unit, series in zip(("kB", "ms"), zip(*rows, strict=True), strict=True):
        print(f"Median {statistics.median(series):.1f} {unit}, most {max(series):.1f}.")


if __name__ == "__main__":
    main(sys.argv[1:])
