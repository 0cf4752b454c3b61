"""ELEFAN's speed and memory, beside a plain implementation: `python -m benchmarks.elefan`."""

import time
import tracemalloc

import numpy as np

from fishwidgets import Elefan
from fishwidgets.core import LengthFrequency
from fishwidgets.core.growth.elefan_fit import search_range
from fishwidgets.core.growth.elefan_peaks import restructure
from fishwidgets.core.growth.elefan_search import bootstrap_curves, response_surface, search_curve
from tests.plain_elefan import PlainElefan


def timed(work, repeats=1):
    runs = []
    for _ in range(repeats):
        start = time.process_time()
        value = work()
        runs.append(time.process_time() - start)
    return min(runs), value


def megabytes(work):
    tracemalloc.start()
    work()
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return f"{peak / 1e6:.1f}"


def repeated(data, years):
    dates = [day.replace(year=day.year + i) for i in range(years) for day in data.dates]
    return LengthFrequency(data.first_lower, data.width, np.tile(data.counts, years), dates)


def main():
    goby = Elefan().data
    within, plain = search_range(goby), PlainElefan(goby)

    def surface(data=goby, side=30):
        response_surface.cache_clear()
        return response_surface(restructure(data), within, shape=(side, side), anchors=100)

    def row(*cells):
        print("|", " | ".join(cells), "|")

    fast, scan = timed(surface, 5)
    slow, scores = timed(lambda: [[plain.best_rn(linf, k) for linf in scan.linf] for k in scan.k])
    np.testing.assert_allclose(scan.rn, scores, atol=1e-12)
    row("White goby, 12 samples of 11 classes", "CPU s", "Against the first row", "Peak MB")
    row(*["---"] * 4)
    row("30 x 30 surface, 100 anchors", f"{fast:.3f}", "1", megabytes(surface))
    row("The same, one curve at a time", f"{slow:.1f}", f"{slow / fast:.0f}", "")
    for label, work in {
        "Surface, 4 times the samples": lambda: surface(repeated(goby, 4)),
        "Surface, 16 times the samples": lambda: surface(repeated(goby, 16)),
        "300 x 300 surface": lambda: surface(side=300),
        "Search": lambda: search_curve(restructure(goby), within),
        "Seasonal search": lambda: search_curve(restructure(goby), within, seasonal=True),
    }.items():
        seconds, _ = timed(work, 3)
        row(label, f"{seconds:.3f}", f"{seconds / fast:.1f}", megabytes(work))
    seconds, _ = timed(lambda: bootstrap_curves(goby, within, resamples=200))
    row("200 bootstrap refits", f"{seconds:.1f}", f"{seconds / fast:.0f}", "")


if __name__ == "__main__":
    main()
