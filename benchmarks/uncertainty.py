"""How often 95% intervals hold the truth, and how fast replicates run.

python -m benchmarks.uncertainty [TRIALS]
"""

import sys
from collections import defaultdict

import numpy as np
import pandas as pd

from benchmarks.measure import seconds
from fishwidgets import CatchCurve, GrowthFit, LengthCatchCurve, LengthWeight
from fishwidgets.core.uncertainty import bootstrap, jackknife

REPLICATES = 200


def aged_fish(random):
    age = random.integers(1, 11, 50).astype(float)
    length = 60 * (1 - np.exp(-0.3 * (age + 0.5))) * (1 + 0.08 * random.normal(size=50))
    return pd.DataFrame({"age": age, "length": length})


def weighed_fish(random):
    length = random.uniform(10, 40, 40)
    return pd.DataFrame(
        {"length": length, "weight": 0.012 * length**3.05 * random.lognormal(0, 0.1, 40)}
    )


def numbers_at_age(random):
    age = np.arange(1.0, 21)
    shares = np.exp(-0.5 * age) * np.where(age == 1, 0.3, 1)
    return pd.DataFrame(
        {"age": age, "count": random.multinomial(500, shares / shares.sum()).astype(float)}
    )


CASES = (
    (GrowthFit, aged_fish, {"linf": 60, "k": 0.3}),
    (LengthWeight, weighed_fish, {"a": 0.012, "b": 3.05}),
    (CatchCurve, numbers_at_age, {"z": 0.5}),
)


def coverage(method, simulate, truth, trials):
    """A missing limit counts as a miss."""
    hits = defaultdict(int)
    for seed in range(trials):
        arguments = {"data": simulate(np.random.default_rng(seed))}
        model = method.function, arguments, method.sampling
        tables = {
            "own": method.function(**arguments).summary(),
            "jackknife": jackknife(*model).summary.set_index("estimate"),
            "bootstrap": bootstrap(*model, REPLICATES, seed).summary.set_index("estimate"),
        }
        for kind, table in tables.items():
            for name, value in truth.items():
                hits[name, kind] += bool(table.lower[name] <= value <= table.upper[name])
    for name in truth:
        shares = " | ".join(f"{hits[name, kind] / trials:.1%}" for kind in tables)
        print(f"| `{method.name}` | `{name}` | {shares} |", flush=True)


def main(trials):
    taken = seconds(lambda: LengthCatchCurve().uncertainty.bootstrap(1000), 5)
    print(f"1,000 replicates of length_catch_curve: median {taken:.2f} s.\n", flush=True)
    print("| Method | Estimate | Its own limits | Jackknife | Bootstrap |\n|---|---|--:|--:|--:|")
    for case in CASES:
        coverage(*case, trials)


if __name__ == "__main__":
    main(int(sys.argv[1]) if sys.argv[1:] else 300)
