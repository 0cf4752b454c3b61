"""The jackknife and the bootstrap: how much the estimates owe to the sample."""

import inspect
from typing import Any, get_args

import numpy as np
import pandas as pd
from scipy.special import ndtr, stdtrit

from ..errors import InputError
from ..glossary import SEED
from ..lengths import LengthFrequency, as_length_frequency
from ..regression import confidence_limits
from ..sampling import Arguments, Fish, Sampling
from .study import REPLICATES, Function, Study, replicate, spread, studied_estimates

_MOST_JACKKNIFED = 2000


def _takes_lengths(function: Function, name: str) -> bool:
    """If so, fish are drawn from the classes and samples, whatever the layout of the table."""
    parameter = inspect.signature(function).parameters.get(name)
    return parameter is not None and LengthFrequency in get_args(parameter.annotation)


def _pinned(function: Function, arguments: Arguments, sampling: Sampling) -> tuple[Any, Arguments]:
    arguments = sampling.for_replicates(arguments)
    table = arguments.get(sampling.table)
    draws_fish = isinstance(sampling, Fish) and _takes_lengths(function, sampling.table)
    if isinstance(table, pd.DataFrame) and draws_fish:
        arguments = {**arguments, sampling.table: as_length_frequency(table, sampling.table)}
    result = function(**arguments)
    chosen = {name: getattr(result, name) for name in sampling.pinned if name in arguments}
    return result, {**arguments, **chosen}


def jackknife(function: Function, arguments: Arguments, sampling: Sampling) -> Study:
    """Leave out each observation in turn (Pauly 1984, Appendix I).

    The pseudovalue of observation i is n A - (n - 1) A(without i). Their mean is the jackknife
    estimate, and their standard error is its standard error.
    """
    if reason := sampling.why_no_jackknife(arguments):
        raise InputError(f"The jackknife does not apply. {reason}")
    result, arguments = _pinned(function, arguments, sampling)
    values = studied_estimates(result, sampling.pinned)
    points, without = sampling.omissions(arguments, result)
    n = len(points)
    if n > _MOST_JACKKNIFED:
        raise InputError(f"Leaving out each of {n:,} rows would take too long. Use the bootstrap.")
    draws, warnings = replicate(function, arguments, without, n, list(values), "fits")
    pseudovalues = n * pd.Series(values) - (n - 1) * draws
    rows = []
    for name, value in values.items():
        known = pseudovalues[name].dropna()
        row: dict[str, Any] = {"estimate": name, "value": value}
        row |= dict.fromkeys(("jackknife", "se", "lower", "upper"), np.nan) | {
            "most_influential": ""
        }
        if len(known) > max(1, n / 2):
            mean, se = known.mean(), known.std() / np.sqrt(len(known))
            lower, upper = confidence_limits(mean, se, len(known) - 1)
            shifts = (draws[name] - value).abs()
            row |= {"jackknife": mean, "se": se, "lower": lower, "upper": upper}
            row["most_influential"] = points[int(np.nanargmax(shifts))] if shifts.max() > 0 else ""
        rows.append(row | {"replicates": len(known), "failed": n - len(known)})

    def by_point(table: pd.DataFrame) -> pd.DataFrame:
        return pd.concat([pd.Series(points, name="left_out"), table], axis=1)

    details = {
        "pseudovalues": ("Jackknife pseudovalues", by_point(pseudovalues)),
        "leave_one_out": ("Estimates with each point left out", by_point(draws)),
    }
    description = f"Jackknife: each of {n} observations left out in turn, with 95% limits."
    return Study("jackknife", description, pd.DataFrame(rows), draws, details, warnings)


def bootstrap(
    function: Function,
    arguments: Arguments,
    sampling: Sampling,
    replicates: int = 1000,
    seed: int = 1,
) -> Study:
    """Draw the sample again, with replacement, and refit.

    Percentile limits are too narrow for a small sample, so the percentiles are moved outwards as
    far as Student's t asks.
    """
    if reason := sampling.why_no_bootstrap(arguments):
        raise InputError(f"The bootstrap does not apply. {reason}")
    count, random = int(REPLICATES.check(replicates)), np.random.default_rng(int(SEED.check(seed)))
    result, arguments = _pinned(function, arguments, sampling)
    values = studied_estimates(result, sampling.pinned)
    n, draw = sampling.resampler(arguments, result)
    if n < 3:
        raise InputError(f"A sample of {n} is too small to draw again.")
    draws, warnings = replicate(function, arguments, lambda _: draw(random), count, list(values))
    tail = float(ndtr(np.sqrt(n / (n - 1)) * stdtrit(n - 1, 0.025)))
    description = (
        f"Bootstrap of {sampling.unit}: {count} replicates, seed {seed:g}, with 95% limits. The "
        "parameters that you entered are taken as exact."
    )
    return Study("bootstrap", description, spread(draws, values, tail), draws, warnings=warnings)
