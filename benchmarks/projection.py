"""Time and memory of a projection of 20 years and 12 ages, with a quota in every year.

python -m benchmarks.projection
"""

import statistics
from functools import partial

from benchmarks.measure import peak_megabytes, seconds
from fishwidgets import Projection, Vpa, datasets
from fishwidgets.core.cohorts import projection
from tests.ui.stand_in import Visitor

SETTINGS = {
    "m": 0.2,
    "f": None,
    "quota_years": "",
    "recruitment": 50000,
    "sd_log_recruitment": 1.5,
    "years": 20,
    "first_catch_known": False,
}


def whole_projection(quota):
    stock = datasets.load("haddock_projection")
    result = projection(stock, **SETTINGS, quota=quota, runs=10_000)
    return result, result.tables


def main():
    print("| Quota | Runs where it fails | 10,000 runs, all tables (s) | Peak allocated (MB) |")
    print("|--:|--:|--:|--:|")
    for quota in (25_000, 60_000):
        work = partial(whole_projection, quota)
        taken, peak, (result, _) = seconds(work, 5), peak_megabytes(work), work()
        print(f"| {quota:,} | {result.quota_failure:.0%} | {taken:.2f} | {peak:.0f} |")

    ours, plain = Visitor(Projection(**SETTINGS, runs=1000)), Visitor(Vpa())
    steps = [
        (
            seconds(partial(ours.set, "quota", str(25_000 + 500 * i))),
            seconds(partial(plain.set, "m", str(0.2 + 0.002 * i))),
        )
        for i in range(1, 21)
    ]
    step, baseline = (statistics.median(series) for series in zip(*steps, strict=True))
    print("\n| Slider step to new image | ms | Times `vpa` |\n|---|--:|--:|")
    print(f"| 1,000 runs | {1000 * step:.0f} | {step / baseline:.1f} |")


if __name__ == "__main__":
    main()
