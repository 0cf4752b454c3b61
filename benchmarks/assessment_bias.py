"""Bias and verdicts of the linked assessment on stocks simulated fish by fish.

python -m benchmarks.assessment_bias [RUNS]
"""

import re
import sys
from collections import Counter

import numpy as np

from fishwidgets.core.assessment import assessment
from tests.simulated_stock import Stock

F_OVER_M = (0.2, 1, 2.5)
VERDICTS = {
    "lightly enough": "lightly enough",
    "cannot tell": "cannot tell",
    "too hard": "be fished (far )?too hard",
}


def truth(stock):
    return {
        "linf": stock.linf,
        "k": stock.k,
        "m": stock.m,
        "z": stock.m + stock.f,
        "lc": stock.sl50,
        "f_over_m": stock.f / stock.m,
        "e": stock.f / (stock.f + stock.m),
        "spr": stock.spr(),
    }


def main(runs):
    stocks = [Stock(f=0.75 * ratio) for ratio in F_OVER_M]
    results = [
        [
            assessment(stock.samples(seed), l50=stock.l50, l95=stock.l95, resamples=30)
            for seed in range(runs)
        ]
        for stock in stocks
    ]
    truths = [truth(stock) for stock in stocks]
    print(
        "| True value → median estimate (bias) | "
        + " | ".join(f"F/M {r}" for r in F_OVER_M)
        + " |\n|---|---|---|---|"
    )
    for name in truths[0]:
        medians = [np.median([getattr(result, name) for result in each]) for each in results]
        cells = [
            f"{t[name]:.3g} → {m:.3g} ({m / t[name] - 1:+.0%})"
            for t, m in zip(truths, medians, strict=True)
        ]
        print(f"| `{name}` | {' | '.join(cells)} |")
    ends = [np.quantile([result.f_over_m for result in each], [0, 1]) for each in results]
    print(
        f"| Lowest and highest `f_over_m` | {' | '.join(f'{a:.2f} to {b:.2f}' for a, b in ends)} |"
    )
    covered = [
        sum((r.spr_lower or 0) <= t["spr"] <= (r.spr_upper or 0) for r in each)
        for t, each in zip(truths, results, strict=True)
    ]
    print(f"| Runs whose limits hold the true SPR | {' | '.join(map(str, covered))} |")
    said = [
        Counter(words for r in each for words in VERDICTS if re.search(VERDICTS[words], r.verdict))
        for each in results
    ]
    for words in VERDICTS:
        print(f'| Runs that say "{words}" | {" | ".join(str(count[words]) for count in said)} |')


if __name__ == "__main__":
    main(int(sys.argv[1]) if sys.argv[1:] else 10)
