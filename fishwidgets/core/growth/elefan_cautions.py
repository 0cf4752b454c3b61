"""Reasons to doubt an ELEFAN fit."""

from typing import Any

import numpy as np

from ..doubt import Caution
from ..errors import InputError
from ..lengths import LengthFrequency
from ..terms import Term
from .elefan_peaks import Peaks
from .elefan_scores import Curve
from .elefan_search import Found, SearchRange
from .elefan_terms import K_MAX, K_MIN, LINF_MAX, LINF_MIN
from .mode_progress import likeness_after_growth

_EDGE = 0.02
_NEARLY_AS_GOOD = 0.9
# With the usual spread in growth, the largest of a few thousand fish is 1.2 to 1.3 L∞.
_LOW_LINF, _IMPOSSIBLE_LINF = 0.8, 0.4
# Along the ridge, curves whose K differ twofold score alike in most data.
_RIVAL_K_RATIO = 3
_PACES = 2 ** np.arange(-2, 8.1, 0.25)
# With fewer dates, the pooled lengths are too like each sample to be taken from it.
_FEWEST_DATES_TO_FOLLOW = 4


def sampling_cautions(peaks: Peaks, search: str) -> list[str]:
    years = float(np.ptp(peaks.times))
    if not years:
        cause = "There is only one sample date, so no mode can be seen to grow"
        if search == "grid":
            raise InputError(
                f"{cause}, and a search would fit chance. Add samples from other months, or try "
                "curves by hand (search=none)."
            )
        return [
            Caution(
                "one_date",
                f"{cause}. The score means something only if the modes are a year apart.",
            )
        ]
    if years < 0.4:
        return [
            Caution(
                "short_span",
                f"The samples span only {365 * years:.0f} days, in which modes move little. K is poorly "
                "fixed; sample over most of a year.",
            )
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
    far_beyond = data.total[_LOW_LINF * data.lower > linf].sum() / data.total.sum()
    if far_beyond > 0.001 or beyond > 0.1:
        return [
            Caution(
                "linf_too_low",
                f"{comparison}: {100 * beyond:.2g}% of the fish are in classes that the curve never "
                "reaches, and that cannot count against it. Try a higher L∞.",
            )
        ]
    if linf > 3 * data.upper[largest]:
        return [
            Caution(
                "linf_too_high",
                f"L∞ (linf) is {linf:g}, over three times the largest fish "
                f"({data.class_name(largest)}). Check that it is in the unit of the data.",
            )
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


def search_doubts(found: Found, within: SearchRange) -> tuple[list[str], list[str]]:
    """Warnings and notes."""
    warnings: list[str] = []
    for end, reached in on_edges(found.curve.linf, found.curve.k, within).items():
        if reached:
            text = (
                f"The best fit lies on the edge of the search range, at {end.mention} = "
                f"{getattr(within, end.name):g}, so the range chose it, not the data. Widen the "
                "range, or fix L∞ from other knowledge."
            )
            warnings.append(Caution("search_edge", text))
    rivals = found.rn >= _NEARLY_AS_GOOD * found.rn.max()
    linf, k = found.linf[rivals], found.k[rivals]
    text = (
        f"Curves with K from {k.min():.2g} to {k.max():.2g} and L∞ from {linf.min():.3g} to "
        f"{linf.max():.3g} score within 10% of the best."
    )
    if k.max() > _RIVAL_K_RATIO * k.min():
        warnings.append(Caution("rival_curves", f"{text} These data hardly tell them apart."))
        return warnings, []
    return warnings, [text]


def progress_cautions(peaks: Peaks, curve: Curve) -> list[str]:
    """A slow curve has so many cohorts that it can score well on modes that it does not follow."""
    dates = len(np.unique(peaks.times))
    if dates < _FEWEST_DATES_TO_FOLLOW:
        return []
    likeness = likeness_after_growth(peaks, curve.linf, curve.k * _PACES)
    by_chance = 3 / np.sqrt((dates - 1) * np.count_nonzero(peaks.data.total))
    if likeness.max() < by_chance:
        code, finding = "no_modal_progress", "No mode can be followed from one sample to the next"
    elif _PACES[likeness.argmax()] > 2:
        code = "modes_outrun_curve"
        finding = "The curve follows no mode from one sample to the next: they move far faster"
    else:
        return []
    text = (
        f"{finding}. The species may be short-lived, with K beyond the range searched, or spawn "
        f"more than once a year. Do not rely on this K ({curve.k:.3g}); take growth from aged fish."
    )
    return [Caution(code, text)]
