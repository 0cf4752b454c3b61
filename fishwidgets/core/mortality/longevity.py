"""Total mortality from the age of the oldest fish."""

import math
from dataclasses import dataclass
from functools import lru_cache
from typing import Annotated, Any, ClassVar

import numpy as np
import pandas as pd
import scipy
from numpy.typing import ArrayLike

from .. import glossary as terms
from ..arrays import Floats, floats
from ..doubt import implausible
from ..errors import InputError
from ..results import Result, table
from ..tables import column, optional_column, with_columns
from ..terms import Term, check_choice
from .mean_size import AGE_FIRST_CAPTURE

AGE_MAX = Term(
    "age_max", "Oldest age", "yr", "Age of the oldest fish.", above=0, at_most=500, span=(1, 40)
)
SAMPLE_SIZE = Term(
    "sample_size",
    "Sample size",
    "",
    "The number of fish among which the oldest was sought, even if only the largest were aged.",
    at_least=3,
    at_most=1e9,
    whole=True,
    span=(5, 1000),
)
Z_HOENIG = Term(
    "z_hoenig", "Mortality Z, Hoenig", "/yr", "From Hoenig's regression across species."
)
C1 = Term("c1", "c₁", "", "Hoenig and Lawing's coefficient for Z.", words="Sample-size factor")
C2 = Term(
    "c2",
    "c₂",
    "",
    "Hoenig and Lawing's coefficient for the standard error.",
    words="Variance factor",
)
Z_LOWEST = Term(
    "z_lowest", "Lowest mortality Z", "/yr", "The lowest Z among the stocks of the table."
)
Z_HIGHEST = Term(
    "z_highest", "Highest mortality Z", "/yr", "The highest Z among the stocks of the table."
)

# The sample sizes of Pauly's Table 5.2.
_TABULATED = np.r_[5:80:5, 80:120:10, 120:200:20, 200:500:50, 500:1001:100]


@dataclass(frozen=True)
class MaximumAgeEstimate(Result):
    """With a table of several stocks, their estimates are in `stocks` alone."""

    suspects: ClassVar[str] = "that the ages are in years, and the age at first capture"

    rows: list[dict[str, Any]]
    z: Annotated[float | None, terms.Z] = None
    z_se: float | None = None
    z_lower: float | None = None
    z_upper: float | None = None
    z_hoenig: Annotated[float | None, Z_HOENIG] = None
    c1: Annotated[float | None, C1] = None
    c2: Annotated[float | None, C2] = None
    z_lowest: Annotated[float | None, Z_LOWEST] = None
    z_highest: Annotated[float | None, Z_HIGHEST] = None

    @table("Z of each stock")
    def stocks(self) -> pd.DataFrame:
        return pd.DataFrame(self.rows)


def hoenig_z(age_max: ArrayLike) -> Floats:
    """Z per year from the oldest age, `age_max` (years), by Hoenig's regression across species."""
    return np.exp(1.44 - 0.984 * np.log(floats(age_max)))


def hoenig_lawing_coefficients(
    sample_size: int, coefficients: str = "exact"
) -> tuple[float, float]:
    """c1 and c2 for the oldest of `sample_size` fish.

    `coefficients` are "exact", or interpolated in the "table" of Pauly 1984 (Table 5.2) where it
    reaches, from 5 to 1000 fish.
    """
    if coefficients == "exact" or not _TABULATED[0] <= sample_size <= _TABULATED[-1]:
        return _exact_coefficients(sample_size)
    above = max(int(np.searchsorted(_TABULATED, sample_size)), 1)
    sizes = _TABULATED[above - 1 : above + 1]
    c1, c2 = np.round([_exact_coefficients(int(size)) for size in sizes], 3).T
    return float(np.interp(sample_size, sizes, c1)), float(np.interp(sample_size, sizes, c2))


@lru_cache(maxsize=1024)
def _exact_coefficients(n: int) -> tuple[float, float]:
    """Mean and squared CV of 1/X, where X is the largest of n unit exponential lifetimes."""

    def weighted_density(x: float, power: int) -> float:
        return n * math.exp(-x + (n - 1) * math.log(-math.expm1(-x))) / x**power

    mode = math.log(n)
    first, second = (
        scipy.integrate.quad(
            weighted_density, max(mode - 5, 0), mode + 40, (power,), points=[mode]
        )[0]
        for power in (1, 2)
    )
    return first, second / first**2 - 1


def maximum_age(
    data: pd.DataFrame | None = None,
    *,
    age_max: float | None = None,
    sample_size: int | None = None,
    age_first_capture: float = 0.0,
    coefficients: str = "table",
) -> MaximumAgeEstimate:
    """Total mortality Z (per year) from the oldest age, `age_max` (years).

    With `sample_size`, the number of fish among which the oldest was sought, `z` is Hoenig and
    Lawing's, counted from `age_first_capture` (years), with its standard error and exact 95%
    limits. Without it, `z` is Hoenig's. `coefficients` are those of Pauly's "table", or "exact".

    `data` has a row for each of several stocks instead: `age_max`, and perhaps `species` and
    `sample_size`. The table `stocks` has those columns, with z and z_hoenig and, given a sample
    size, z_se, z_lower, z_upper, c1 and c2.

    Pauly 1984, ICLARM Studies and Reviews 8, chapter 5.
    """
    if data is not None:
        data = with_columns(data, "data", "age_max")
    check_choice("coefficients", coefficients, "table", "exact")
    start = AGE_FIRST_CAPTURE.check(age_first_capture)
    if data is None:
        if age_max is None:
            raise InputError(f"Give {AGE_MAX.mention}, or a table of stocks.")
        ages, sizes = [AGE_MAX.check(age_max)], [SAMPLE_SIZE.check_optional(sample_size)]
    else:
        ages = column(data, AGE_MAX).tolist()
        sizes = [n if n > 0 else None for n in optional_column(data, SAMPLE_SIZE)]
    estimates = [_estimate(age, n, start, coefficients) for age, n in zip(ages, sizes, strict=True)]
    names = data["species"] if data is not None and "species" in data else [None] * len(ages)
    rows = [
        {key: value for key, value in given.items() if value is not None} | estimate
        for name, age, n, estimate in zip(names, ages, sizes, estimates, strict=True)
        for given in [{"species": name, "age_max": age, "sample_size": n}]
    ]

    rates = [estimate["z"] for estimate in estimates]
    suspects = MaximumAgeEstimate.suspects
    warnings = implausible(terms.Z, max(rates), suspects) or implausible(
        terms.Z, min(rates), suspects
    )
    notes = []
    if None in sizes:
        notes.append(
            "Without a sample size, Z is Hoenig's average for species of that longevity. It is "
            "very rough, and may be too low."
        )
    if len(rows) == 1:
        return MaximumAgeEstimate(
            rows, **estimates[0], warnings=tuple(warnings), notes=tuple(notes)
        )
    return MaximumAgeEstimate(
        rows,
        z_lowest=min(rates),
        z_highest=max(rates),
        warnings=tuple(warnings),
        notes=tuple(notes),
    )


def _estimate(age_max: float, n: float | None, start: float, coefficients: str) -> dict[str, Any]:
    if age_max <= start:
        raise InputError(
            f"{AGE_MAX.mention} is {age_max:g}, but must be above the age at first capture "
            f"({start:g})."
        )
    z_hoenig = float(hoenig_z(age_max))
    if n is None:
        return {"z": z_hoenig, "z_hoenig": z_hoenig}
    c1, c2 = hoenig_lawing_coefficients(int(n), coefficients)
    z = 1 / (c1 * (age_max - start))
    # Z (age_max - start) is the largest of n unit exponential lifetimes, whose quantiles are known.
    lower, upper = (
        -math.log(-math.expm1(math.log(p) / n)) / (age_max - start) for p in (0.025, 0.975)
    )
    return {
        "z": z,
        "z_se": z * math.sqrt(c2),
        "z_lower": lower,
        "z_upper": upper,
        "z_hoenig": z_hoenig,
        "c1": c1,
        "c2": c2,
    }
