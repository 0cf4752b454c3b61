"""Selection at age for a VPA that was given one terminal F for all ages.

That F makes the last year's selection flat, and the young fish too few. The earlier years show
the real selection, so the stock that is sent on comes from a run that ends in it.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from ..arrays import Floats, OneOrMany, floats
from ..catches import CatchAtAge
from ..doubt import Caution
from .terminal_values import AS_GIVEN, TERMINAL_F, Solution

_MOST_YEARS = 5
_MOST_ROUNDS = 6
# Ages with at least this share of the highest F count as fully selected.
_NEARLY_FULL = 0.8
_CLEARLY_PARTIAL = 0.6
_LEAST_SELECTION = 1e-4


class SelectedRun(NamedTuple):
    """`terminal_f` is by age, and `n` by age and year."""

    terminal_f: Floats
    n: Floats
    warnings: list[str]
    notes: list[str]


def rerun_with_selection(
    data: CatchAtAge,
    solve: Callable[[OneOrMany, OneOrMany | None], Solution],
    f: Floats,
    terminal_f: float,
    oldest_f: OneOrMany | None,
    settled_years: int,
    fishing_complete: bool,
) -> SelectedRun | None:
    """`terminal_f` is taken as that of fully selected fish. `f` is from the run with it at all ages.

    Selection is the mean F of the last settled years or, if none has settled, of the earlier half.
    """
    end = min(settled_years, len(data.years) - 1) or len(data.years) // 2
    years = slice(max(end - _MOST_YEARS, 0), end)
    oldest = len(data.ages) - (2 if data.plus_group and not fishing_complete else 1)
    if not f[:oldest, years].any():
        return None
    oldest_f = terminal_f if oldest_f is None else oldest_f
    selection = _selection(f[:, years], oldest)
    for _ in range(_MOST_ROUNDS):
        by_age = np.minimum(terminal_f * selection, TERMINAL_F.at_most or np.inf)
        run = solve(by_age, oldest_f)
        previous, selection = selection, _selection(run.f[AS_GIVEN][:, years], oldest)
        if np.allclose(selection, previous, rtol=0.01, atol=0):
            break
    by_age[oldest:] = np.ravel(oldest_f)[-1]

    names = data.year_names[years]
    span = names[0] if len(names) == 1 else f"{names[0]} to {names[-1]}"
    note = f"The stock that is sent on is worked out with the selection of {span}."
    warnings: list[str] = []
    if (lowest := selection.min()) < _CLEARLY_PARTIAL:
        text = (
            f"One terminal F makes the last year's selection flat, but in {span} age "
            f"{data.age_names[selection.argmin()]} had {lowest:.0%} of the full F. The last years' "
            "numbers of such fish are too low. Give a terminal F for each age, such as "
            f"{', '.join(f'{value:.2g}' for value in by_age)}."
        )
        warnings.append(Caution("flat_terminal_f", text))
    return SelectedRun(by_age, run.n[AS_GIVEN], warnings, [note])


def _selection(f: Floats, oldest: int) -> Floats:
    """Mean F by age, over that of the fully selected ages. From `oldest` on, F was assumed."""
    mean = f.mean(axis=1)
    # With so few ages, only the oldest may be fully selected.
    candidates = mean[:oldest] if oldest >= 4 else mean
    full = np.median(candidates[candidates >= _NEARLY_FULL * candidates.max()])
    selection = np.maximum(mean / full, _LEAST_SELECTION)
    selection[oldest:] = 1
    return floats(selection)
