"""Reasons to doubt an ELEFAN fit."""

from typing import Any

import numpy as np

from ..errors import InputError
from ..lengths import LengthFrequency
from ..terms import Term
from .elefan_peaks import Peaks
from .elefan_search import Found, SearchRange
from .elefan_terms import K_MAX, K_MIN, LINF_MAX, LINF_MIN

_EDGE = 0.02
_NEARLY_AS_GOOD = 0.9
# With the usual spread in growth, the largest of a few thousand fish is 1.2 to 1.3 L∞.
_LOW_LINF, _IMPOSSIBLE_LINF = 0.8, 0.4


def sampling_cautions(peaks: Peaks, search: str) -> list[str]:
    years = float(np.ptp(peaks.times))
    if not years:
        cause = "There is only one sample date, so no mode can be seen to grow"
        if search == "grid":
            raise InputError(
                f"{cause}, and a search would fit chance. Add samples from other months, or try "
                "curves by hand (search=none)."
            )
        return [f"{cause}. The score means something only if the modes are a year apart."]
    if years < 0.4:
        return [
            f"The samples span only {365 * years:.0f} days, in which modes move little. K is poorly "
            "fixed; sample over most of a year."
        ]
    return []


def linf_cautions(data: LengthFrequency, linf: float) -> list[str]:
    largest = np.flatnonzero(data.total)[-1]
    comparison = f"L∞ (linf) is {linf:g}, far below the largest fish ({data.class_name(largest)})"
    if linf < _IMPOSSIBLE_LINF * data.lower[largest] or linf <= data.lower[data.total > 0][0]:
        raise InputError(
            f"{comparison}. Raise it, check that it is in the unit of the data, and look for a "
            "mistyped length."
        )
    beyond = data.total[data.lower >= linf].sum() / data.total.sum()
    if linf < _LOW_LINF * data.lower[largest] or beyond > 0.1:
        return [
            f"{comparison}: {100 * beyond:.2g}% of the fish are in classes that the curve never "
            "reaches, and that cannot count against it. Try a higher L∞."
        ]
    if linf > 3 * data.upper[largest]:
        return [
            f"L∞ (linf) is {linf:g}, over three times the largest fish "
            f"({data.class_name(largest)}). Check that it is in the unit of the data."
        ]
    return []


def on_edges(linf: Any, k: Any, within: SearchRange) -> dict[Term, Any]:
    """Whether curves lie at each end of the range, but for a parameter that is held fixed."""
    edges: dict[Term, Any] = {}
    for value, low, high, names in (
        (linf, within.linf_min, within.linf_max, (LINF_MIN, LINF_MAX)),
        (np.log(k), np.log(within.k_min), np.log(within.k_max), (K_MIN, K_MAX)),
    ):
        if margin := _EDGE * (high - low):
            edges |= {names[0]: value < low + margin, names[1]: value > high - margin}
    return edges


def search_cautions(found: Found, within: SearchRange) -> list[str]:
    cautions = [
        f"The best fit lies on the edge of the search range, at {end.mention} = "
        f"{getattr(within, end.name):g}, so the range chose it, not the data. Widen the range, or "
        "fix L∞ from other knowledge."
        for end, reached in on_edges(found.curve.linf, found.curve.k, within).items()
        if reached
    ]
    rivals = found.rn >= _NEARLY_AS_GOOD * found.rn.max()
    linf, k = found.linf[rivals], found.k[rivals]
    if k.max() > 1.5 * k.min():
        cautions.append(
            f"Curves with K from {k.min():.2g} to {k.max():.2g} and L∞ from {linf.min():.3g} to "
            f"{linf.max():.3g} score within 10% of the best. These data hardly tell them apart."
        )
    return cautions
