"""CPU time of `catch_at_age` and `harvest_rule`, with ten times the years or runs beside them.

python -m benchmarks.catch_at_age
"""

import time
from functools import partial

import numpy as np

from benchmarks.calibration.catch_at_age import surveyed_stock
from benchmarks.measure import seconds
from fishwidgets import Analysis
from fishwidgets.core.advice import harvest_rule
from fishwidgets.core.cohorts import catch_at_age


def main():
    herring = Analysis("catch_at_age").hooks.arguments()
    long, _ = surveyed_stock(np.random.default_rng(1), years=260, ages=9)
    fishery = Analysis("harvest_rule").hooks.arguments()
    cases = {
        "`catch_at_age`: the example, 26 years": partial(catch_at_age, **herring),
        "with five peels": partial(catch_at_age, **herring | {"peels": 5}),
        "260 years, simulated": partial(catch_at_age, **long),
        "`harvest_rule`: the example, 1,000 runs": partial(harvest_rule, **fishery),
        "with all four rules": lambda: harvest_rule(**fishery).rules,
        "10,000 runs": partial(harvest_rule, **fishery | {"runs": 10_000}),
    }
    print("| Work | CPU (ms) |\n|---|--:|")
    for name, work in cases.items():
        print(f"| {name} | {1000 * seconds(work, 3, time.process_time):.0f} |")


if __name__ == "__main__":
    main()
