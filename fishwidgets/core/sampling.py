"""What a method's sampling unit is, so that its data can be jackknifed and bootstrapped.

Each kind gives changed keyword arguments for the method's core function.
"""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from .arrays import Floats, are_counts, floats
from .errors import InputError
from .lengths import LengthFrequency
from .raised_counts import common_factor

Arguments = Mapping[str, Any]
Resampler = Callable[[np.random.Generator], Arguments]
_NO_TABLE = "With the present settings there is no table of observations."


@dataclass(frozen=True, kw_only=True)
class Sampling:
    """`table` is the argument that holds the data.

    `pinned` are arguments that the method can choose for itself, such as a range of points; every
    replicate takes them from the attribute of that name of the full result.
    """

    table: str = "data"
    pinned: Sequence[str] = ()

    def for_replicates(self, arguments: Arguments) -> Arguments:
        """The arguments without any extra work that no replicate needs."""
        return arguments

    def why_no_jackknife(self, arguments: Arguments) -> str:
        return _NO_TABLE if arguments.get(self.table) is None else ""

    def why_no_bootstrap(self, arguments: Arguments) -> str:
        return _NO_TABLE if arguments.get(self.table) is None else ""

    @property
    def unit(self) -> str:
        """What the bootstrap draws, for a sentence."""
        raise NotImplementedError

    def omissions(
        self, arguments: Arguments, result: Any
    ) -> tuple[list[str], Callable[[int], Arguments]]:
        """A name for each observation, and the changes that leave observation i out."""
        raise NotImplementedError

    def resampler(self, arguments: Arguments, result: Any) -> tuple[int, Resampler]:
        """The size of the sample, and a function that draws it again."""
        raise NotImplementedError


@dataclass(frozen=True)
class NoSampling(Sampling):
    """There is nothing to resample. `reason` is a sentence for the user."""

    reason: str = "This method works from parameters, and has no sample of observations."

    def why_no_jackknife(self, arguments: Arguments) -> str:
        return self.reason

    def why_no_bootstrap(self, arguments: Arguments) -> str:
        return self.reason


@dataclass(frozen=True, kw_only=True)
class Rows(Sampling):
    """The rows of a DataFrame are independent; the core function must accept repeated rows.

    `used` names the result's mask over the rows, if only some enter the fit. `label` is the column
    that names a row.
    """

    label: str
    used: str | None = None

    @property
    def unit(self) -> str:
        return "rows of the table"

    def _rows(self, arguments: Arguments, result: Any) -> tuple[pd.DataFrame, dict[str, Any]]:
        data = arguments[self.table]
        if self.used is None:
            return data, {}
        changes: dict[str, Any] = {"excluded": ()} if "excluded" in arguments else {}
        return data[np.asarray(getattr(result, self.used))], changes

    def omissions(
        self, arguments: Arguments, result: Any
    ) -> tuple[list[str], Callable[[int], Arguments]]:
        rows, changes = self._rows(arguments, result)
        label = self.label if self.label in rows else rows.columns[0]
        names = [f"{label} {v:g}" if isinstance(v, float | int) else str(v) for v in rows[label]]
        everything = np.arange(len(rows))
        return names, lambda i: {**changes, self.table: _taken(rows, everything[everything != i])}

    def resampler(self, arguments: Arguments, result: Any) -> tuple[int, Resampler]:
        rows, changes = self._rows(arguments, result)
        return len(rows), lambda random: {
            **changes,
            self.table: _taken(rows, np.sort(random.integers(len(rows), size=len(rows)))),
        }


def _taken(rows: pd.DataFrame, positions: np.ndarray) -> pd.DataFrame:
    return rows.take(positions).reset_index(drop=True)


@dataclass(frozen=True, kw_only=True)
class _WithPoints(Sampling):
    """`points(result)` gives the keys of the fitted points, which `excluded` can leave out.

    Without it there is no jackknife, and `no_jackknife` says why. `choices(result)` gives further
    arguments for every replicate, such as the estimator that the full fit chose for itself.
    """

    points: Callable[[Any], Floats] | None = None
    no_jackknife: str = "The observations cannot be left out one at a time."
    choices: Callable[[Any], Arguments] = lambda result: {}

    def why_no_jackknife(self, arguments: Arguments) -> str:
        return super().why_no_jackknife(arguments) if self.points else self.no_jackknife

    def omissions(
        self, arguments: Arguments, result: Any
    ) -> tuple[list[str], Callable[[int], Arguments]]:
        assert self.points is not None
        keys = floats(self.points(result))
        already = tuple(arguments.get("excluded", ()))
        names, choices = [f"point at {key:g}" for key in keys], self.choices(result)
        return names, lambda i: {**choices, "excluded": (*already, keys[i])}


@dataclass(frozen=True, kw_only=True)
class Fish(_WithPoints):
    """Fish are drawn again within each sample, keeping its size.

    The samples are those of a LengthFrequency, or the `columns` of counts in a DataFrame. Counts
    that are multiples of one factor are drawn as the smaller sample from which they were raised.
    """

    columns: Sequence[str] = ("count",)

    @property
    def unit(self) -> str:
        return "fish within each sample"

    def resampler(self, arguments: Arguments, result: Any) -> tuple[int, Resampler]:
        data = arguments[self.table]
        by_length = isinstance(data, LengthFrequency)
        counts = data.counts if by_length else data[list(self.columns)].to_numpy(dtype=float)
        if not are_counts(counts) or counts.sum() > 1e15:
            raise InputError(
                "The bootstrap draws fish, so it needs the numbers actually measured. These counts "
                "are not whole numbers: they may be percentages, rates, or raised to the catch."
            )
        factors = floats([common_factor(sample) for sample in counts.T])
        counts = np.round(counts / factors)
        sizes = counts.sum(axis=0).astype(np.int64)
        shares = (counts / np.maximum(sizes, 1)).T

        def draw(random: np.random.Generator) -> Arguments:
            drawn = np.round(random.multinomial(sizes, shares).T * factors)
            columns = dict(zip(self.columns, drawn.T, strict=False))
            table = data.with_counts(drawn) if by_length else data.assign(**columns)
            return {**self.choices(result), self.table: table}

        return int(sizes.sum()), draw


@dataclass(frozen=True, kw_only=True)
class Series(_WithPoints):
    """A time series: residuals are drawn again and added to the fitted values, in order.

    `observed(result)` names the DataFrame's column that is modelled, and `fitted(result)` gives its
    fitted value in each row, NaN where there is none. `coefficients` is how many were fitted; it
    scales the residuals up to the size of the errors. With `logarithmic`, errors multiply.
    """

    observed: Callable[[Any], str]
    fitted: Callable[[Any], Floats]
    coefficients: int = 2
    logarithmic: bool = True

    @property
    def unit(self) -> str:
        return "residuals of the fit, as if independent from year to year"

    def resampler(self, arguments: Arguments, result: Any) -> tuple[int, Resampler]:
        data, name = arguments[self.table], self.observed(result)
        observed, fitted = data[name].to_numpy(dtype=float), floats(self.fitted(result))
        with np.errstate(all="ignore"):
            residuals = np.log(observed / fitted) if self.logarithmic else observed - fitted
        known = np.isfinite(residuals)
        n = int(known.sum())
        if n <= self.coefficients:
            raise InputError(f"There are only {n} residuals, too few to draw from.")
        pool = (residuals[known] - residuals[known].mean()) * np.sqrt(n / (n - self.coefficients))

        def draw(random: np.random.Generator) -> Arguments:
            errors, values = random.choice(pool, n), observed.copy()
            values[known] = (
                fitted[known] * np.exp(errors) if self.logarithmic else fitted[known] + errors
            )
            return {**self.choices(result), self.table: data.assign(**{name: values})}

        return n, draw
