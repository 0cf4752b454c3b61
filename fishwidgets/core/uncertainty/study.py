"""Running a core function many times, and summing up what comes back."""

from collections import Counter
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from traceback import walk_tb
from typing import Any

import numpy as np
import pandas as pd

from ..arrays import Floats, listed
from ..doubt import Caution
from ..errors import InputError
from ..progress import part_of_progress, report_progress
from ..results import Result
from ..sampling import Arguments
from ..terms import Term

Function = Callable[..., Result]
REPLICATES = Term("replicates", "Replicates", at_least=10, at_most=100_000, whole=True)


@dataclass(frozen=True, eq=False)
class Study:
    """`summary` has a row per estimate. `details` are further tables, each with its title.

    `draws` has a column per estimate and a row per replicate, NaN where one gave no value.
    """

    kind: str
    description: str
    summary: pd.DataFrame
    draws: pd.DataFrame
    details: Mapping[str, tuple[str, pd.DataFrame]] = field(default_factory=dict)
    warnings: Sequence[str] = ()

    def __repr__(self) -> str:
        lines = [self.description, self.summary.to_string(index=False)]
        return "\n".join([*lines, *(f"Warning: {text}" for text in self.warnings)])


def studied_estimates(result: Result, leaving_out: Sequence[str] = ()) -> dict[str, float]:
    """All that have a value, but counts and the names in `leaving_out`."""
    return {
        item.name: item.value
        for item in result.described()
        if item.value is not None and not item.term.whole and item.name not in leaving_out
    }


def _origin(error: Exception) -> tuple[object, ...]:
    """The lines that led to an error. Failures of one cause share them, whatever their numbers."""
    return tuple((frame.f_code, line) for frame, line in walk_tb(error.__traceback__))


def replicate(
    function: Function,
    arguments: Arguments,
    changes: Callable[[int], Arguments],
    count: int,
    names: Sequence[str],
    what: str = "replicates",
) -> tuple[pd.DataFrame, list[str]]:
    """The named estimates under each set of changes, and warnings about those that gave none."""
    values: list[Any] = []
    causes: list[str] = []
    origins: list[tuple[object, ...]] = []
    for i in range(count):
        report_progress(i / count)
        try:
            with part_of_progress(i / count, (i + 1) / count), np.errstate(all="ignore"):
                result = function(**{**arguments, **changes(i)})
            values.append([getattr(result, name) for name in names])
        except (InputError, ArithmeticError, np.linalg.LinAlgError) as error:
            values.append([None] * len(names))
            causes.append(str(error))
            origins.append(_origin(error))
    draws = pd.DataFrame(np.array(values, dtype=float).reshape(count, -1), columns=list(names))
    effect = (
        "are left blank" if what == "trials" else "are left out, so the limits may be too narrow"
    )
    warnings: list[str] = []
    if causes:
        commonest = Counter(origins).most_common(1)[0][0]
        typical = causes[origins.index(commonest)]
        warnings.append(
            Caution(
                "replicates_failed",
                f"{len(causes)} of {count} {what} failed and {effect}. A typical cause: {typical}",
            )
        )
    lacking = draws.isna().sum() - len(causes)
    if lacking.any():
        cases = listed([f"{name} ({n})" for name, n in lacking[lacking > 0].items()])
        warnings.append(
            Caution(
                "replicates_incomplete",
                f"Some of the {count} {what} gave no value for {cases}. Those {effect}.",
            )
        )
    return draws, warnings


def spread(draws: pd.DataFrame, values: Mapping[str, float], tail: float = 0.025) -> pd.DataFrame:
    """Limits are percentiles. They are absent if under half of the replicates gave a value."""
    enough = draws.notna().mean() >= 0.5
    usable = draws.loc[:, enough].reindex(columns=draws.columns)
    columns: dict[str, Floats | list[Any]] = {
        "estimate": list(values),
        "value": list(values.values()),
        "median": usable.median().to_numpy(),
        "se": usable.std().to_numpy(),
        "lower": usable.quantile(tail).to_numpy(),
        "upper": usable.quantile(1 - tail).to_numpy(),
        "replicates": list(draws.notna().sum()),
        "failed": list(draws.isna().sum()),
    }
    return pd.DataFrame(columns)
