"""Running one method on many simulated data sets, and summing up how it did."""

import zlib
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from fishwidgets.core import InputError
from fishwidgets.core.doubt import codes


@dataclass(frozen=True)
class Setting:
    """Data that meet the method's assumptions.

    `function` is the core function. `simulate(random)` returns its keyword arguments, and the true
    value of each estimate to judge. `name` is "typical", "small" or "hard"; `description` gives the
    truth and the sample size. `shortfall` explains a row that misses the goal. A `slow` one is
    left out of the tests.
    """

    function: Callable
    name: str
    description: str
    simulate: Callable
    most_bias: float = 0.05
    shortfall: str = ""
    slow: bool = False


@dataclass(frozen=True)
class Break:
    """Data that break one `assumption`, and the `codes` of the warnings that name it."""

    function: Callable
    assumption: str
    simulate: Callable
    codes: tuple[str, ...]


@dataclass(frozen=True)
class Score:
    """Shares of 1. `bias` is the median error and `width` the median width, over the truth.

    A data set that gives no estimate is refused; an estimate with no limits is not covered.
    """

    estimate: str
    bias: float
    coverage: float
    width: float
    warned: float
    refused: float

    def meets_goal(self, setting):
        return abs(self.bias) <= setting.most_bias and self.coverage >= 0.85 and self.warned <= 0.2


def _results(case, label, trials):
    """The result, or None for a refusal, and the truth. Each case has random numbers of its own."""
    stream = zlib.crc32(f"{case.function.__name__} {label}".encode())
    for trial in range(trials):
        arguments, truth = case.simulate(np.random.default_rng([stream, trial]))
        try:
            with np.errstate(all="ignore"):
                yield case.function(**arguments), truth
        except InputError:
            yield None, truth


def scores(setting, trials):
    outcomes = list(_results(setting, setting.name, trials))
    return [_score(name, outcomes) for name in outcomes[0][1]]


def _score(name, outcomes):
    errors, widths, covered, warned = [], [], [], []
    for result, truths in outcomes:
        if result is None or result.estimates[name] is None:
            continue
        truth = truths[name]
        lower, upper = (result.estimates.get(f"{name}_{end}") for end in ("lower", "upper"))
        has_limits = lower is not None or upper is not None
        lower = -np.inf if lower is None else lower
        upper = np.inf if upper is None else upper
        errors.append(result.estimates[name] / truth - 1)
        widths.append((upper - lower) / abs(truth))
        covered.append(has_limits and lower <= truth <= upper)
        warned.append(bool(result.warnings))
    if not errors:
        return Score(name, np.nan, np.nan, np.nan, np.nan, 1.0)
    refused = 1 - len(errors) / len(outcomes)
    return Score(
        name, np.median(errors), np.mean(covered), np.median(widths), np.mean(warned), refused
    )


def detection(broken, trials):
    """The shares of data sets that got the right warning, and that were refused."""
    results = [result for result, _ in _results(broken, broken.assumption, trials)]
    answered = [result for result in results if result is not None]
    named = sum(not set(broken.codes).isdisjoint(codes(result.warnings)) for result in answered)
    return named / trials, 1 - len(answered) / trials
