"""The growth step: ELEFAN for whatever the literature does not give, and draws of L∞ and K."""

from functools import lru_cache
from typing import NamedTuple

import numpy as np

from ..arrays import Floats, floats
from ..doubt import Caution, code_of
from ..errors import InputError
from ..growth import ElefanFit, elefan
from ..growth.elefan_fit import RIDGE_NOTE
from ..lengths import LengthFrequency
from ..progress import part_of_progress
from ..uncertainty import CV
from .shape import linf_from_shape

# Left free, ELEFAN drifts up its ridge to a high L∞, which makes any stock look overfished. This is
# how far it may stray from the L∞ of the pooled lengths, and about how far that is from the truth.
LINF_LEEWAY = 0.1
_K_RANGE = (0.05, 4.0)
_EDGE_CODES = ("search_edge", "refits_on_edge")


class Growth(NamedTuple):
    """`fit` is None if the samples have no dates. The draws are as many as the refits that worked."""

    linf: float
    k: float
    fit: ElefanFit | None
    linf_draws: Floats
    k_draws: Floats
    warnings: tuple[str, ...]
    notes: tuple[str, ...] = ()


def spread(value: float, cv: float, random: np.random.Generator, count: int) -> Floats:
    return CV(cv).draw("a value", value, random, count) if cv else np.full(count, value)


@lru_cache(maxsize=2)
def growth_step(
    data: LengthFrequency,
    linf: float | None,
    k: float | None,
    window: int,
    regroup: int,
    given_cv: float,
    resamples: int,
    seed: int,
) -> Growth:
    """Cached, because it takes seconds and the later steps do not change it."""
    random = np.random.default_rng([seed, 1])
    if linf is not None and k is not None:
        try:
            shown = elefan(data, linf=linf, k=k, window=window, regroup=regroup)
        except InputError:
            # The curve is only drawn here; the catch curve refuses an L∞ that cannot be.
            shown = None
        draws = (
            spread(linf, given_cv / 2, random, resamples),
            spread(k, given_cv, random, resamples),
        )
        return Growth(linf, k, shown, *draws, ())
    if len(set(data.dates)) < 2:
        raise InputError(
            "Growth can be estimated only from samples of several dates, and there is one sample "
            "only, or no dates. Give L∞ (linf) and K (k) from the literature."
        )
    with part_of_progress(0, 0.05):
        centre, leeway = (linf, 0) if linf else (linf_from_shape(data), LINF_LEEWAY)
    with part_of_progress(0.05, 1):
        fit = elefan(
            data,
            search="grid",
            window=window,
            regroup=regroup,
            resamples=resamples,
            seed=seed,
            linf_min=centre * (1 - leeway),
            linf_max=centre * (1 + leeway),
            k_min=k or _K_RANGE[0],
            k_max=k or _K_RANGE[1],
        )
    refits = np.empty((0, 2)) if fit.joint_draws is None else fit.joint_draws[["linf", "k"]]
    linf_draws, k_draws = floats(refits).T
    # The lengths fix K L∞² well, so the error of a given value moves the other one to keep it.
    if linf is not None:
        shift = spread(1, given_cv / 2, random, len(linf_draws))
    else:
        shift = spread(1, 0 if k is None else given_cv, random, len(linf_draws)) ** -0.5
    # L∞ is meant to meet the ends of its range, so only K's are worth a warning.
    warnings = tuple(text for text in fit.warnings if code_of(text) not in _EDGE_CODES)
    if k is None and not 1.1 * _K_RANGE[0] < fit.k < _K_RANGE[1] / 1.1:
        warnings += (
            Caution(
                "search_edge",
                f"The best K ({fit.k:g}) lies on the edge of the search range, so the modes do not "
                "fix it. Give K from aged fish if you can.",
            ),
        )
    notes = tuple(note for note in fit.notes if code_of(note) != RIDGE_NOTE.code)
    draws = linf_draws * shift, k_draws / shift**2
    return Growth(linf or fit.linf, k or fit.k, fit, *draws, warnings, notes)
