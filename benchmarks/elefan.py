"""ELEFAN's speed and memory, beside a plain implementation: `python -m benchmarks.elefan`."""

import time
from functools import partial

import numpy as np

from benchmarks.measure import peak_megabytes, seconds
from fishwidgets import Elefan
from fishwidgets.core import LengthFrequency
from fishwidgets.core.growth.elefan_fit import search_range
from fishwidgets.core.growth.elefan_peaks import restructure
from fishwidgets.core.growth.elefan_search import bootstrap_curves, response_surface, search_curve
from tests.plain_elefan import PlainElefan

cpu_seconds = partial(seconds, clock=time.process_time)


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

    scan, scores = surface(), []
    fast = cpu_seconds(surface, 5)
    slow = cpu_seconds(
        lambda: scores.extend([plain.best_rn(linf, k) for linf in scan.linf] for k in scan.k)
    )
    np.testing.assert_allclose(scan.rn, scores, atol=1e-12)
    row("White goby, 12 samples of 11 classes", "CPU s", "Against the first row", "Peak MB")
    row(*["---"] * 4)
    row("30 x 30 surface, 100 anchors", f"{fast:.3f}", "1", f"{peak_megabytes(surface):.1f}")
    row("The same, one curve at a time", f"{slow:.1f}", f"{slow / fast:.0f}", "")
    for label, work in {
        "Surface, 4 times the samples": lambda: surface(repeated(goby, 4)),
        "Surface, 16 times the samples": lambda: surface(repeated(goby, 16)),
        "300 x 300 surface": lambda: surface(side=300),
        "Search": lambda: search_curve(restructure(goby), within),
        "Seasonal search": lambda: search_curve(restructure(goby), within, seasonal=True),
    }.items():
        taken = cpu_seconds(work, 3)
        row(label, f"{taken:.3f}", f"{taken / fast:.1f}", f"{peak_megabytes(work):.1f}")
    taken = cpu_seconds(lambda: bootstrap_curves(goby, within, resamples=200))
    row("200 bootstrap refits", f"{taken:.1f}", f"{taken / fast:.0f}", "")


if __name__ == "__main__":
    main()
