"""CPU time and memory of the maturity ogive and the standardised index, on large tables.

python -m benchmarks.field_sheet
"""

import time
from functools import partial

import numpy as np

from fishwidgets.core.abundance import cpue_standardisation
from fishwidgets.core.size import maturity

from .calibration.field_sheet import logbook, staged_fish
from .measure import peak_megabytes, seconds


def main():
    random = np.random.default_rng(0)
    fish = staged_fish(random, fish=200_000)[0]
    unrounded = fish["data"].assign(length=fish["data"].length + random.random(200_000) / 10)
    trips = partial(logbook, random, trips=100_000, years=20, boats=200)
    for name, work in {
        "ogive, 200,000 fish": partial(maturity, **fish),
        "the same, no two of one length": partial(maturity, **fish | {"data": unrounded}),
        "index, 100,000 trips, 200 boats": partial(cpue_standardisation, **trips()[0]),
        "the same, by Firth's likelihood": partial(cpue_standardisation, **trips(odds=5)[0]),
    }.items():
        print(f"{name}: {seconds(work, 3, time.process_time):.2f} s, {peak_megabytes(work):.0f} MB")


if __name__ == "__main__":
    main()
