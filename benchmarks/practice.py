"""How close the methods come on practice stocks: `python -m benchmarks.practice [OPTION=VALUE ...]`.

Each method reads the written file on its defaults, and is given the true value of what it needs.
"""

import json
import sys
from collections import Counter, defaultdict

import numpy as np

from fishwidgets import Analysis, InputError
from fishwidgets.core.practice import Scenario, SimulatedStock
from fishwidgets.files.sheet import from_bytes

SEEDS = range(1, 31)
CLOSE = 0.2
# The method, its file, the true values that it is given, and the estimates to judge.
TRIALS = (
    ("length_weight", "fish.csv", (), ("a", "b")),
    ("maturity", "fish.csv", (), ("l50",)),
    ("growth_fit", "fish.csv", (), ("linf", "k")),
    ("catch_curve", "fish.csv", (), ("z",)),
    ("length_catch_curve", "fish.csv", ("linf", "k"), ("z",)),
    ("lbspr", "fish.csv", ("linf", "m_over_k", "l50", "l95"), ("spr", "f_over_m")),
    ("length_model", "fish.csv", ("l50", "l95"), ("linf", "k", "spr")),
    ("assessment", "fish.csv", ("linf", "k", "m", "l50", "l95"), ("spr", "f")),
    ("vpa", "catch_at_age.csv", ("m", "terminal_f"), ("recruits in 2015",)),
    ("biomass_dynamic", "catch_effort.csv", (), ("msy", "b_over_b_msy")),
    ("state_space_production", "catch_effort.csv", (), ("msy", "b_over_b_msy")),
)


def trials(stock):
    """Each method's name, its estimates over the truth, and the codes of its warnings."""
    answers, files = stock.answers, stock.data_files()
    year = answers["by_year"]["year"].index(2015)
    truth = answers | {
        "terminal_f": answers["by_age"]["f"],
        "recruits in 2015": answers["by_year"]["recruits"][year],
    }
    for method, file, given, judged in TRIALS:
        sheet = from_bytes(files[file], file, {"pool": "sex"} if file == "fish.csv" else {})
        analysis = Analysis(method, sheet, **{name: truth[name] for name in given})
        try:
            estimates = dict(analysis.result.estimates)
        except InputError:
            yield method, dict.fromkeys(judged, np.nan), ["refused"]
            continue
        if method == "vpa":
            estimates["recruits in 2015"] = analysis.result.n[0, year]
        ratios = {name: (estimates[name] or np.nan) / truth[name] for name in judged}
        yield method, ratios, [getattr(warning, "code", warning) for warning in analysis.warnings]


def main(options):
    errors, warned, codes = defaultdict(list), Counter(), defaultdict(Counter)
    for seed in SEEDS:
        for method, ratios, warnings in trials(SimulatedStock(Scenario(seed, **options))):
            warned[method] += bool(warnings)
            codes[method].update(warnings)
            for name, ratio in ratios.items():
                errors[method, name].append(ratio - 1)
    print(f"| Method | Given | Estimate | Median error | Range | Within {CLOSE:.0%} | Warned |")
    print("|---|---|---|--:|--:|--:|--:|")
    for method, _, given, judged in TRIALS:
        first, last = f"`{method}` | {', '.join(f'`{name}`' for name in given)}", warned[method]
        for name in judged:
            error = np.array(errors[method, name])
            low, middle, high = np.nanpercentile(error, [0, 50, 100])
            print(
                f"| {first} | `{name}` | {middle:+.0%} | {low:+.0%} to {high:+.0%} | "
                f"{(abs(error) <= CLOSE).sum()} | {last} |"
            )
            first, last = "|", ""
    print(*(f"\n{method}: {dict(count)}" for method, count in codes.items() if count))


if __name__ == "__main__":
    pairs = (argument.partition("=") for argument in sys.argv[1:])
    main(
        {
            name: value if name in ("life_history", "fishing") else json.loads(value)
            for name, _, value in pairs
        }
    )
