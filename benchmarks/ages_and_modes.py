"""CPU time of the age-length key on 200,000 fish, and the false alarms of growth's tests."""

import time

import numpy as np

from fishwidgets.core import growth

from .calibration.ages_and_modes import keyed_fish, mixed_ages, two_sexes
from .measure import seconds

TRIALS = 200


def main():
    random = np.random.default_rng(1)
    key, _ = keyed_fish(random, fish=200_000, per_class=5000)
    taken = seconds(lambda: growth.age_length_key(**key).tables, 5, time.process_time)
    print(f"Key of 200,000 fish: {taken:.3f} s (goal 0.2)")

    def search():
        growth.length_modes(**mixed_ages(random, means=(15, 22, 29, 37), fish=1000, cv=0.1)[0])

    print(f"Search for the modes of one sample: {seconds(search, 9, time.process_time):.3f} s")
    p_values = [
        growth.growth_comparison(**two_sexes(random, fish=200, oldest=10)[0])
        .tests.set_index("hypothesis")
        .p_value
        for _ in range(TRIALS)
    ]
    print("Share of tests with P < 0.05 when both sexes grow alike, with a CV of 8%:")
    print((sum(p < 0.05 for p in p_values) / TRIALS).to_string())


if __name__ == "__main__":
    main()
