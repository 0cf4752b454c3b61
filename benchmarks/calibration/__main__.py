"""python -m benchmarks.calibration [--trials N] [METHOD ...]"""

import argparse
import math

from . import breaks, settings
from .trials import detection, scores


def print_settings(chosen, trials):
    print("| Method | Setting | Estimate | Bias | Coverage | Width | Warned | Refused |")
    print("|---|---|---|--:|--:|--:|--:|--:|")
    shortfalls = []
    for setting in chosen:
        method, first_cells = setting.function.__name__, None
        for score in scores(setting, trials):
            first_cells = (
                "|" if first_cells else f"`{method}` | {setting.name}: {setting.description}"
            )
            mark = ""
            if not score.meets_goal(setting):
                reason = f"`{method}`: {setting.shortfall or 'not explained.'}"
                if reason not in shortfalls:
                    shortfalls.append(reason)
                mark = f" ({shortfalls.index(reason) + 1})"
            width = f"{score.width:.0%}" if math.isfinite(score.width) else "open"
            coverage = f"{score.coverage:.0%}"
            if not score.coverage and not math.isfinite(score.width):
                coverage, width = "no limits", ""
            print(
                f"| {first_cells} | `{score.estimate}`{mark} | {score.bias:+.1%} | "
                f"{coverage} | {width} | {score.warned:.0%} | {score.refused:.0%} |",
                flush=True,
            )
    print()
    for number, reason in enumerate(shortfalls, 1):
        print(f"{number}. {reason}")


def print_breaks(chosen, trials):
    print("\n| Method | What is wrong | Named in a warning | Refused |\n|---|---|--:|--:|")
    for broken in chosen:
        named, refused = detection(broken, trials)
        method = broken.function.__name__
        print(f"| `{method}` | {broken.assumption} | {named:.0%} | {refused:.0%} |", flush=True)


def main():
    parser = argparse.ArgumentParser(prog="python -m benchmarks.calibration")
    parser.add_argument("methods", nargs="*", metavar="METHOD", help="default: all")
    parser.add_argument("--trials", type=int, default=200, help="data sets for each row")
    arguments = parser.parse_args()

    def is_wanted(case):
        return not arguments.methods or case.function.__name__ in arguments.methods

    print_settings(filter(is_wanted, settings()), arguments.trials)
    print_breaks(filter(is_wanted, breaks()), arguments.trials)


if __name__ == "__main__":
    main()
