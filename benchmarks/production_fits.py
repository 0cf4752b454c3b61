"""CPU time of the state-space and catch-only fits, of ten times the work, and of catch advice.

python -m benchmarks.production_fits
"""

import time
from functools import partial

import numpy as np

from benchmarks.calibration.state_space import stock
from benchmarks.measure import peak_megabytes, seconds
from fishwidgets import datasets
from fishwidgets.core.advice import catch_advice
from fishwidgets.core.production import catch_only, state_space_production


def main():
    albacore = datasets.load("south_atlantic_albacore")
    random = np.random.default_rng(0)
    state_space = partial(partial, state_space_production)
    from_catches = partial(
        catch_only,
        albacore,
        resilience="medium",
        first_b_over_k_range=(0.8, 1),
        last_b_over_k_range=(0.2, 0.6),
    )
    cases = {
        "`state_space_production`, the example's 23 years": state_space(albacore),
        "with five peels": state_space(albacore, peels=5),
        "230 years": state_space(**stock(random, 230)[0]),
        "40 years, two indices": state_space(**stock(random, 40, errors=(0.15, 0.3))[0]),
        "60 years, eight indices": state_space(**stock(random, 60, errors=np.full(8, 0.2))[0]),
        "`catch_only`, the example's 50,000 runs": from_catches,
        "500,000 runs": partial(from_catches, runs=500_000),
        "`catch_advice`, the example": partial(
            catch_advice,
            datasets.load("western_channel_plaice"),
            previous_advice=1742,
            k=0.1,
            linf=585,
            lc=264,
        ),
    }
    print("| Fit | CPU (ms) | Peak allocated (MB) |\n|---|--:|--:|")
    for name, work in cases.items():
        taken = seconds(work, 5, time.process_time)
        print(f"| {name} | {1000 * taken:.0f} | {peak_megabytes(work):.0f} |")


if __name__ == "__main__":
    main()
