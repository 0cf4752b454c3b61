"""The lobster model's sweep of 21 cull sizes over 20 years: python -m benchmarks.lobster"""

import sys

from benchmarks import measure
from fishwidgets import datasets
from fishwidgets.core.lobster import lobster, lobster_cull_size, population, sweep

TARGET_SECONDS = 0.25
FUNDY = {
    "area": 35,
    "old_cull_size": 81,
    "exploitation": 0.8,
    "horizon": 20,
    "grades": datasets.load("lobster_fundy_grades"),
}
ONE_RATE = {"lowest_exploitation": 0.8, "highest_exploitation": 0.8}


def cold_seconds(function, **arguments):
    def cold():
        sweep._landings.cache_clear()
        population.life_of.cache_clear()
        function(**FUNDY, **arguments)

    return measure.seconds(cold, 9)


def main():
    print("| Moult | Work | Median of 9 (s) | Times one comparison |\n|---|---|---|---|")
    slowest = 0.0
    for moult in ("proportional", "rolling_wave"):
        single = cold_seconds(lobster, moult=moult, cull_size=85)
        times = {
            "One comparison": single,
            "21 cull sizes": cold_seconds(lobster_cull_size, moult=moult, **ONE_RATE),
            "21 cull sizes at 4 rates": cold_seconds(lobster_cull_size, moult=moult),
        }
        for work, seconds in times.items():
            print(f"| {moult} | {work} | {seconds:.3f} | {seconds / single:.1f} |")
        slowest = max(slowest, *times.values())
    met = slowest < TARGET_SECONDS
    print(f"\nTarget of {TARGET_SECONDS} s: {'met' if met else 'missed'}.")
    return 0 if met else 1


if __name__ == "__main__":
    sys.exit(main())
