"""Time `growth_fit` on 50,000 simulated fish. The target is under a second."""

import tempfile
from functools import partial
from pathlib import Path

import numpy as np
import pandas as pd
from scipy.optimize import curve_fit

from benchmarks.measure import seconds
from fishwidgets.core.growth import growth_fit
from fishwidgets.core.von_bertalanffy import length_at_age
from fishwidgets.files import read_table
from fishwidgets.widgets.growth.size_tables import SizeAtAgeTable

FISH = 50_000
TRUTH = (60.0, 0.3, -0.5)


def read_and_fit(path: Path) -> object:
    return growth_fit(read_table(SizeAtAgeTable(), path))


def main() -> None:
    random = np.random.default_rng(1)
    exact = random.uniform(0.5, 15, FISH)
    print(
        f"| {FISH:,} fish | Fit (s) | Over scipy started at the truth | Read CSV and fit (s) | L∞ |"
    )
    print("|---|---|---|---|---|")
    for name, age in ("Whole ages", np.round(exact)), ("Ages to 0.00001 yr", np.round(exact, 5)):
        length = np.round(length_at_age(age, *TRUTH) * random.normal(1, 0.08, FISH), 1)
        data = pd.DataFrame({"age": age, "length": length})
        fit = seconds(partial(growth_fit, data), 5)
        plain = seconds(partial(curve_fit, length_at_age, age, length, TRUTH), 5)
        with tempfile.TemporaryDirectory() as folder:
            path = Path(folder) / "fish.csv"
            data.to_csv(path, index=False)
            whole = seconds(partial(read_and_fit, path), 5)
        print(
            f"| {name} | {fit:.3f} | {fit / plain:.1f} | {whole:.3f} | {growth_fit(data).linf:.2f} |"
        )


if __name__ == "__main__":
    main()
