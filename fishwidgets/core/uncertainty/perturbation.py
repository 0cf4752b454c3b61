"""Sensitivity and Monte Carlo: how much the estimates owe to the parameters."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from ..arrays import Floats, floats, listed
from ..errors import InputError
from ..glossary import SEED
from ..sampling import Arguments
from ..tables import wrong_table
from .study import REPLICATES, Function, Study, replicate, spread, studied_estimates

PERCENTS = (-40, -20, -10, -5, -1, 1, 5, 10, 20, 40)
HEADLINE_PERCENT = 10


def _scaled(value: Any, factor: float) -> Any:
    return tuple(floats(value) * factor) if np.ndim(value) else value * factor


def sensitivity(function: Function, arguments: Arguments, parameters: Sequence[str]) -> Study:
    """Change one parameter at a time (Pauly 1984, Appendix I). A list is scaled as a whole.

    The D-measure is the change in an estimate, as a percentage of its unchanged value.
    """
    if not parameters:
        raise InputError("Sensitivity does not apply: no numeric parameter has been entered.")
    values = studied_estimates(function(**arguments))
    trials = [(name, percent) for name in parameters for percent in PERCENTS]

    def change(i: int) -> Arguments:
        name, percent = trials[i]
        return {name: _scaled(arguments[name], 1 + percent / 100)}

    draws, warnings = replicate(function, arguments, change, len(trials), list(values), "trials")
    base = pd.Series(values, dtype=float).replace(0, np.nan)
    measures = (100 * (draws - base) / base).to_numpy().reshape(len(parameters), len(PERCENTS), -1)
    table = pd.DataFrame(
        measures.transpose(2, 0, 1).reshape(-1, len(PERCENTS)),
        columns=[f"{percent:+}%" for percent in PERCENTS],
    )
    table.insert(0, "parameter", list(parameters) * len(values))
    table.insert(0, "estimate", np.repeat(list(values), len(parameters)))

    ends = measures[:, [PERCENTS.index(-HEADLINE_PERCENT), PERCENTS.index(HEADLINE_PERCENT)]]
    size = np.nan_to_num(np.abs(ends)).max(axis=1)
    summary: dict[str, Any] = {"estimate": list(values), "value": list(values.values())}
    summary["most_sensitive_to"] = [parameters[s.argmax()] if s.any() else "" for s in size.T]
    for name, (lowered, raised) in zip(parameters, ends, strict=True):
        summary |= {f"{name} -{HEADLINE_PERCENT}%": lowered, f"{name} +{HEADLINE_PERCENT}%": raised}
    description = "Sensitivity: the percentage change in each estimate when one parameter changes."
    details = {"d_measures": ("D-measures", table)}
    return Study("sensitivity", description, pd.DataFrame(summary), draws, details, warnings)


@dataclass(frozen=True)
class Range:
    """Every value from `low` to `high` is equally likely."""

    low: float
    high: float

    def draw(self, name: str, centre: float, random: np.random.Generator, count: int) -> Floats:
        if not -1e18 < self.low < self.high < 1e18:
            raise InputError(f"The range of {name} must rise, but is {self}.")
        return random.uniform(self.low, self.high, count)

    def __str__(self) -> str:
        return f"{self.low!r} to {self.high!r}"


@dataclass(frozen=True)
class CV:
    """Lognormal, with the entered value as its mean and this coefficient of variation."""

    fraction: float

    def draw(self, name: str, centre: float, random: np.random.Generator, count: int) -> Floats:
        if not 0 < self.fraction <= 2:
            raise InputError(f"The CV of {name} is {self}, but must be above 0% and at most 200%.")
        if centre == 0:
            raise InputError(f"{name} is 0, so it has no CV. Give a range.")
        variance = np.log1p(self.fraction**2)
        return centre * random.lognormal(-variance / 2, np.sqrt(variance), count)

    def __str__(self) -> str:
        return f"{100 * self.fraction:.12g}%"


def monte_carlo(
    function: Function,
    arguments: Arguments,
    vary: Mapping[str, Range | CV],
    joint: pd.DataFrame | None = None,
    replicates: int = 1000,
    seed: int = 1,
) -> Study:
    """Draw uncertain parameters and recompute. For a list, the draw is its mean.

    Those in `vary` are drawn independently. The rows of `joint`, whose columns are parameters, are
    drawn whole, so that correlated parameters stay correlated.
    """
    if joint is not None and not isinstance(joint, pd.DataFrame):
        raise wrong_table(joint, "joint", "named after the parameters")
    count, random = int(REPLICATES.check(replicates)), np.random.default_rng(int(SEED.check(seed)))
    together = [] if joint is None else list(joint.columns)
    if not vary and not together:
        raise InputError("Give a range or a CV for at least one parameter.")
    if unset := [name for name in [*vary, *together] if arguments.get(name) is None]:
        raise InputError(f"{listed(unset)} cannot be varied: it is not a parameter with a value.")
    if twice := [name for name in vary if name in together]:
        raise InputError(f"{listed(twice)} has joint draws, so it cannot also have a range or CV.")
    values = studied_estimates(function(**arguments))
    centres = {name: float(np.mean(arguments[name])) for name in [*vary, *together]}
    drawn = {name: vary[name].draw(name, centres[name], random, count) for name in sorted(vary)}
    sources = [
        f"{name} CV {how}" if isinstance(how, CV) else f"{name} {how}" for name, how in vary.items()
    ]
    if joint is not None:
        rows = joint.dropna().to_numpy(dtype=float)
        if len(rows) < 2:
            raise InputError("The joint draws have fewer than two complete rows.")
        drawn |= dict(zip(together, rows[random.integers(len(rows), size=count)].T, strict=True))
        sources.append(f"joint draws of {listed(together)}")

    def change(i: int) -> Arguments:
        return {
            name: _scaled(arguments[name], column[i] / centres[name])
            if np.ndim(arguments[name])
            else float(column[i])
            for name, column in drawn.items()
        }

    draws, warnings = replicate(function, arguments, change, count, list(values))
    description = (
        f"Monte Carlo over {'; '.join(sources)}: {count} replicates, seed {seed:g}, with the "
        "central 95%. The data are taken as exact."
    )
    details = {"monte_carlo_inputs": ("Parameters drawn", pd.DataFrame(drawn))}
    return Study("monte_carlo", description, spread(draws, values), draws, details, warnings)
