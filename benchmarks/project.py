"""A large field sheet as a project: python -m benchmarks.project

Times are of the CPU. "Open" and "Change species" include all that "My data" shows, with its pictures.
"""

import gc
import sys
import tempfile
import time
import tracemalloc
from pathlib import Path

import numpy as np
import pandas as pd

from benchmarks.measure import seconds
from fishwidgets import Project
from fishwidgets.app.project_content import my_data
from fishwidgets.app.project_requests import open_table
from fishwidgets.files.sheet import as_sheet, from_frame

SPECIES, YEARS = 40, 5
PAGES = (
    "length_frequency",
    "length_catch_curve",
    "cumulative_catch_curve",
    "powell_wetherall",
    "lbspr",
)


def field_sheet(fish):
    random = np.random.default_rng(1)
    length = np.round(random.gamma(9, 2, fish), 1)
    days = pd.date_range("2019-01-10", periods=YEARS * 52, freq="7D").strftime("%Y-%m-%d")
    columns = {
        "date": random.choice(days, fish),
        "site": random.choice(["Bay", "Reef", "Estuary"], fish),
        "species": random.choice([f"Species {n}" for n in range(SPECIES)], fish),
        "length (cm)": length,
        "weight (g)": np.round(0.01 * length**3 * random.lognormal(0, 0.1, fish), 1),
        "sex": random.choice(["F", "M"], fish),
    }
    return pd.DataFrame(columns)


def measure(fish, folder):
    table, path, project = field_sheet(fish), Path(folder, "sheet.csv"), Project()
    table.to_csv(path, index=False)
    fits_a_file = path.stat().st_size <= 25 * 2**20

    def opening():
        open_table(project, as_sheet(path) if fits_a_file else from_frame(table, "sheet"))
        my_data(project, 1100)

    def changing():
        project.choose({"species": next(names)})
        my_data(project, 1100)

    names = iter(table.species.unique())
    works = (opening, changing, lambda: project.compare("length_weight", "species").table)
    times = [
        seconds(work, repeats, time.process_time)
        for work, repeats in zip(works, (1, 3, 1), strict=True)
    ]
    project[PAGES[0]]
    gc.collect()
    tracemalloc.start()
    for name in PAGES[1:]:
        project[name]
    gc.collect()
    each_page = tracemalloc.get_traced_memory()[0] / len(PAGES[1:]) / 1024
    tracemalloc.stop()
    source = "CSV" if fits_a_file else "DataFrame"
    print(
        f"| {fish:,} from {source} | {' | '.join(f'{t:.2f}' for t in times)} | {each_page:.0f} |",
        flush=True,
    )


def main(sizes):
    print(
        "| Fish | Open (s) | Change species (s) | Length-weight by species (s) | Each further page (kB) |"
    )
    print("|---|--:|--:|--:|--:|")
    with tempfile.TemporaryDirectory() as folder:
        # The first use of a method loads its code, which a served kernel has done beforehand.
        my_data(Project(field_sheet(2000), where={"species": "Species 1"}), 1100)
        for fish in sizes:
            measure(fish, folder)


if __name__ == "__main__":
    main([int(size) for size in sys.argv[1:]] or [200_000, 2_000_000])
