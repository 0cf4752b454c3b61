"""CPU time and memory of the maturity ogive and the standardised index, on large tables.

python -m benchmarks.field_sheet
"""

import tempfile
import time
from functools import partial
from pathlib import Path

import numpy as np

from fishwidgets import Analysis
from fishwidgets.core.abundance import cpue_standardisation
from fishwidgets.core.size import maturity

from .calibration.field_sheet import logbook, staged_fish
from .measure import peak_megabytes, seconds


def index_from_file(path):
    return Analysis("cpue_standardisation", path, factors=["boat", "season"]).result


def main(folder):
    random = np.random.default_rng(0)
    fish = staged_fish(random, fish=200_000)[0]
    unrounded = fish["data"].assign(length=fish["data"].length + random.random(200_000) / 10)
    trips = partial(logbook, random, trips=100_000, years=20, boats=200)
    logbook_file = Path(folder) / "trips.csv"
    trips()[0]["data"].to_csv(logbook_file, index=False)
    for name, work in {
        "ogive, 200,000 fish": partial(maturity, **fish),
        "the same, no two of one length": partial(maturity, **fish | {"data": unrounded}),
        "index, 100,000 trips, 200 boats": partial(cpue_standardisation, **trips()[0]),
        "the same, by Firth's likelihood": partial(cpue_standardisation, **trips(odds=5)[0]),
        "index, with reading its CSV file": partial(index_from_file, logbook_file),
    }.items():
        print(f"{name}: {seconds(work, 3, time.process_time):.2f} s, {peak_megabytes(work):.0f} MB")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        main(scratch)
