"""CPU time of the length model's first fit, and of a refit when a prior moves.

python -m benchmarks.length_model_speed
"""

import time

import numpy as np

from fishwidgets.core.assessment import length_model

from .schooling_stock import varied_stock


def seconds(data, **known):
    start = time.process_time()
    length_model(data, **known)
    return time.process_time() - start


def main():
    times = []
    for number in range(16):
        random = np.random.default_rng(number)
        stock = varied_stock(number, random)
        data = stock.samples(random)
        times.append([seconds(data, m_over_k=ratio, **stock.maturity) for ratio in (1.5, 1.8)])
    for label, each in zip(("First fit", "Refit"), np.transpose(times), strict=True):
        print(f"{label}: median {np.median(each):.2f} s, longest {each.max():.2f} s")


if __name__ == "__main__":
    main()
