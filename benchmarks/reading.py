"""Time and memory to read single lengths: python -m benchmarks.reading"""

import tempfile
from functools import partial
from pathlib import Path

import numpy as np
import pandas as pd

from benchmarks.measure import peak_megabytes, seconds
from fishwidgets.files import LengthTable, read_table


def write(path, rows, dated):
    random = np.random.default_rng(1)
    table = pd.DataFrame({"TL (cm)": np.round(random.gamma(9, 2, rows), 1)})
    if dated:
        table["Date"] = random.choice(pd.date_range("2019", periods=24, freq="MS"), rows)
    if path.suffix == ".csv":
        table.to_csv(path, index=False)
    else:
        table.to_excel(path, index=False)


def main():
    print("| File | Rows | Seconds | Peak of Python's memory (MB) |\n|---|--:|--:|--:|")
    cases = [("CSV", ".csv", False, rows) for rows in (125_000, 500_000, 2_000_000)]
    cases += [("CSV with dates", ".csv", True, 500_000), ("Excel", ".xlsx", False, 500_000)]
    with tempfile.TemporaryDirectory() as folder:
        for label, suffix, dated, rows in cases:
            path = Path(folder, "lengths" + suffix)
            write(path, rows, dated)
            read = partial(read_table, LengthTable(), path)
            assert read().total.sum() == rows
            taken, peak = seconds(read, 3), peak_megabytes(read)
            print(f"| {label} | {rows:,} | {taken:.2f} | {peak:.0f} |", flush=True)


if __name__ == "__main__":
    main()
