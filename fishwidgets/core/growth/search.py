"""One-dimensional searches: for the best trial asymptote, and for the best growth rate."""

import math
from dataclasses import dataclass
from functools import cached_property
from typing import Annotated

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from .. import glossary as terms
from ..arrays import Floats, floats
from ..doubt import Caution
from ..errors import InputError
from ..least_squares import Fit, fit_at
from ..reference_points import Curve, peak
from .observations import Increments, SizesAtAge
from .parameters import (
    ABSURD_ASYMPTOTE,
    FAR_ASYMPTOTE,
    VERY_FAR_ASYMPTOTE,
    Findings,
    GrowthParameters,
    cannot_fix,
    too_fast,
)

BEST_LINF = terms.LINF.but(name="best_linf", label="Best L∞", help="The L∞ that fits best.")
BEST_WINF = terms.WINF.but(name="best_winf", label="Best W∞", help="The W∞ that fits best.")

_MOST_CELLS = 500_000
_NEAREST_EXCESS = 1e-6


def in_blocks(curve: Curve, points: int) -> Curve:
    """For a curve that makes a row of `points` numbers for each trial: keeps the memory small."""
    rows = max(_MOST_CELLS // points, 1)
    return lambda x: np.concatenate([curve(x[i : i + rows]) for i in range(0, len(x), rows)])


def best_rate(
    sample: SizesAtAge | Increments, score: Curve, slowest: float, fastest: float
) -> float:
    """The rate K D with the highest score. Refuses if that is at an end of the range."""
    if slowest < fastest:
        top = peak(lambda log: score(np.exp(log)), math.log(slowest), math.log(fastest))
        if top is not None:
            return math.exp(top)
        slow, fast = score(floats([slowest, fastest]))
        if slow >= fast:
            raise InputError(cannot_fix(sample, "growth shows no sign of slowing"))
    raise InputError(
        too_fast(sample, "sizes level off at once, which leaves the curve's rise and K unknown")
    )


@dataclass(frozen=True, kw_only=True)
class TrialFit(GrowthParameters):
    """A fit at a trial asymptote. `criterion_at` judges any others."""

    best_linf: Annotated[float | None, BEST_LINF] = None
    best_winf: Annotated[float | None, BEST_WINF] = None
    criterion_at: Curve

    @property
    def best(self) -> float | None:
        return self.best_winf if self.scale.by_weight else self.best_linf

    @cached_property
    def trials(self) -> Floats:
        """Asymptotes from just above the largest fish to past the best and the one in use."""
        largest = self.sample.largest
        marked = [self.asymptote, self.best or self.asymptote]
        last = max(largest * FAR_ASYMPTOTE**self.scale.b, 1.1 * max(marked))
        first = min(1.005 * largest, *marked)
        return np.unique([*(first + (last - first) * np.linspace(0, 1, 80) ** 2), *marked])

    def criterion_frame(self, name: str) -> pd.DataFrame:
        values = self.criterion_at(self.trials)
        return pd.DataFrame({self.scale.asymptote.name: self.trials, name: values})


def choose_asymptote(
    sample: SizesAtAge | Increments, given: float | None, score: Curve
) -> tuple[float, Findings]:
    """The asymptote to use (`given`, or else the best), with fields of a TrialFit."""
    scale, largest = sample.scale, sample.largest
    name, label = scale.asymptote.name, scale.asymptote.label
    if given is not None:
        require_above_all(sample, given)

    def trial(log_excess: Floats) -> Floats:
        return largest * (1 + np.exp(log_excess)) ** scale.b

    ends = math.log(_NEAREST_EXCESS), math.log(ABSURD_ASYMPTOTE - 1)
    top = peak(lambda log_excess: score(trial(log_excess)), *ends)
    best = None if top is None else float(trial(floats(top)))
    asymptote = given or best
    absent = {}
    warnings: list[str] = []
    if best is None:
        near, far = score(trial(floats(ends)))
        way = "rises without end" if far >= near else "falls to the size of the largest fish"
        cause = f"the fit keeps improving as {label} {way}"
        absent[f"best_{name}"] = f"The data cannot fix {label}: {cause}. K rests on your value."
        warnings.append(Caution("no_best_asymptote", absent[f"best_{name}"]))
    if asymptote is None:
        raise InputError(
            f"The data cannot fix {label}: {cause}. Set {scale.asymptote.mention} yourself; "
            f"{scale.rule_of_thumb} is a first guess."
        )
    if given is None:
        notes = [f"{label} is the value that fits best, and the limits allow for its error."]
    else:
        notes = [f"The limits take your {label} as exact."]
    reach = (asymptote / largest) ** (1 / scale.b)
    if reach > FAR_ASYMPTOTE:
        text = (
            f"{label} ({asymptote:.4g}) lies far beyond the largest fish ({largest:g}), and K "
            "depends on it."
        )
        if given is not None or reach > VERY_FAR_ASYMPTOTE:
            warnings.append(Caution("far_asymptote", text))
        else:
            notes.append(text)
    fields = {name: asymptote, f"best_{name}": best, "absent": absent}
    return asymptote, Findings(fields, warnings, notes)


def with_error_of_asymptote(fit: Fit, design: Floats, by_asymptote: Floats) -> Fit:
    """A linear fit with the best asymptote as a last coefficient, so that all share its error.

    `by_asymptote` is in proportion to how each point moves with it. The fit is unchanged if it has
    no point to spare.
    """
    if fit.degrees_of_freedom < 2:
        return fit
    jacobian = np.column_stack([design, by_asymptote])
    wider = fit_at([*fit.coefficients, 0], fit.residuals, jacobian)
    return fit if wider.covariance is None else wider


def leading_se(fit: Fit, gradient: ArrayLike) -> float | None:
    """The standard error of a function of the coefficients that come before the asymptote."""
    partials = floats(gradient)
    return fit.derived_se(np.pad(partials, (0, len(fit.coefficients) - len(partials))))


def require_above_all(sample: SizesAtAge | Increments, asymptote: float) -> None:
    if asymptote <= sample.largest:
        term = sample.scale.asymptote
        raise InputError(
            f"{term.mention} is {asymptote:g}, but the data reach {sample.largest:g}, and the "
            f"curve has no place for a fish at or above {term.label}. Raise {term.label}, check "
            "that it is in the unit of the data, or leave the largest fish out."
        )


# Rate x time: below the first a curve is straight, and above the second it is flat.
STRAIGHT, FLAT = 1e-3, 8.0
