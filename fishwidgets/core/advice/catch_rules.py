"""The ICES rules for stocks with an index but no assessment: rfb, chr and 2 over 3."""

import math
from contextlib import suppress

import numpy as np
import pandas as pd

from .. import glossary as terms
from ..arrays import listed
from ..doubt import Caution
from ..errors import InputError
from ..limits import Fields
from ..terms import check_choice
from .catch_rule_result import (
    INDEX_TRIGGER,
    MULTIPLIER,
    PREVIOUS_ADVICE,
    REFERENCE_LENGTH,
    TARGET_RATE,
    AdvisedCatch,
)
from .indicators import Indicators, indicators_of

# The least and the most that the advice may be, as multiples of the previous advice.
STABILITY = {"rfb": (0.7, 1.2), "chr": (0.7, 1.2), "two_over_three": (0.8, 1.2)}
BUFFER, TRIGGER_OVER_LOWEST = 0.8, 1.4
# Growth constants, per year, that divide slow, medium and fast stocks.
SLOW_K, MEDIUM_K, FAST_K = 0.2, 0.32, 0.45
# A mean length further than this factor from its reference is probably in another unit.
_FARTHEST_LENGTH = 2


def catch_advice(
    data: pd.DataFrame,
    *,
    previous_advice: float | None = None,
    index: pd.DataFrame | None = None,
    rule: str = "rfb",
    k: float | None = None,
    linf: float | None = None,
    lc: float | None = None,
    reference_length: float | None = None,
    index_trigger: float | None = None,
    target_harvest_rate: float | None = None,
    multiplier: float | None = None,
    stability_clause: bool = True,
    buffer: bool = False,
) -> AdvisedCatch:
    """Next year's catch from an index of biomass, by a rule of ICES.

    `data` has the columns `year` and `index` and, as the rule needs them, `catch` and `mean_length`
    (of the fish caught above Lc). `index` is a second table of `year` and `index`, which replaces
    that column. `rule` is "rfb", "chr" or "two_over_three". `previous_advice` is required, in the
    unit of the catch.

    Four values are worked out if None: `reference_length`, from the asymptotic length `linf` and
    the length at first capture `lc`, all in the unit of `mean_length`; `index_trigger`, in the unit
    of the index; `target_harvest_rate` (catch over index, for chr); and `multiplier`, from the
    growth constant `k`, per year. `stability_clause` limits the change from the previous advice.
    `buffer` takes a further 20% off the advice of two_over_three.

    ICES 2012, CM 2012/ACOM:68; ICES 2025, doi:10.17895/ices.pub.28506179; Fischer et al. 2020, 2022.
    """
    series = indicators_of(data, index)
    check_choice("rule", rule, *STABILITY)
    previous = PREVIOUS_ADVICE.check(previous_advice)
    k = terms.K.check_optional(k)
    given = {
        "reference_length": REFERENCE_LENGTH.check_optional(reference_length),
        "index_trigger": INDEX_TRIGGER.check_optional(index_trigger),
        "target_harvest_rate": TARGET_RATE.check_optional(target_harvest_rate),
        "multiplier": MULTIPLIER.check_optional(multiplier),
    }
    found: Fields = {}
    notes: list[str] = []
    if rule == "two_over_three":
        found["index_ratio"] = _index_ratio(series)
        factors = {"Index trend": found["index_ratio"]}
    else:
        found, notes = _control_values(series, rule, given, k, linf, lc)
        last_index = series.last(series.index)[1]
        found["safeguard"] = min(1.0, last_index / found["index_trigger"])
        if rule == "rfb":
            found["index_ratio"] = _index_ratio(series)
            factors = {"Index trend": found["index_ratio"], "Fish size": found["length_ratio"]}
        else:
            # For the reader only: chr does not need the trend, so a gap does not stop it.
            with suppress(InputError):
                found["index_ratio"] = _index_ratio(series)
            factors = {"Target rate": last_index * found["target_harvest_rate"] / previous}
        factors |= {"Safeguard": found["safeguard"], "Multiplier": found["multiplier"]}

    advice = uncapped = previous * math.prod(factors.values())
    if stability_clause and found.get("safeguard", 1) < 1:
        notes.append("The index is below its trigger, so the stability clause does not apply.")
    elif stability_clause:
        least, most = STABILITY[rule]
        advice = min(max(uncapped, least * previous), most * previous)
    factors["Stability"] = advice / uncapped
    if buffer and rule == "two_over_three":
        advice, factors["Buffer"] = advice * BUFFER, BUFFER
    elif buffer:
        notes.append(f"The buffer is not used: {rule} has its multiplier instead.")
    return AdvisedCatch(
        advice=advice,
        uncapped_advice=uncapped,
        change=advice / previous - 1,
        previous_advice=previous,
        factors=factors,
        series=series,
        warnings=_doubts(series, rule, k, found.get("length_ratio")),
        notes=tuple(notes),
        **found,
    )


def _index_ratio(series: Indicators) -> float:
    earlier, recent = series.index_means()
    return recent / earlier


def _control_values(
    series: Indicators,
    rule: str,
    given: Fields,
    k: float | None,
    linf: float | None,
    lc: float | None,
) -> tuple[Fields, list[str]]:
    """Those given, the rest worked out, and the length ratio; and a note of what was worked out."""
    found, worked_out = dict(given), []
    if found["index_trigger"] is None:
        found["index_trigger"] = TRIGGER_OVER_LOWEST * float(np.nanmin(series.index))
        worked_out.append(f"the index trigger ({found['index_trigger']:.5g})")
    if rule == "rfb":
        found["target_harvest_rate"] = None
    if found["target_harvest_rate"] is None:
        series.require_lengths(rule)
        if found["reference_length"] is None:
            found["reference_length"] = _reference_length(linf, lc)
            worked_out.append(f"the reference length ({found['reference_length']:.5g})")
        found["length_ratio"] = series.last(series.mean_length)[1] / found["reference_length"]
        if rule == "chr":
            rate, years = series.target_rate(found["reference_length"])
            found["target_harvest_rate"] = rate
            worked_out.append(f"the target harvest rate ({rate:.5g}, from {listed(years)})")
    if found["multiplier"] is None:
        found["multiplier"] = 0.5 if rule == "chr" else _rfb_multiplier(k)
    note = (
        f"Worked out from these data: {listed(worked_out)}. Set such values once, and enter them in "
        "later years, or the trigger follows a falling stock down."
    )
    return found, [note] if worked_out else []


def _reference_length(linf: float | None, lc: float | None) -> float:
    """The mean length above Lc when F = M and M/K = 1.5."""
    where = ", unless the reference length is given"
    linf = terms.LINF.check(linf, where if linf is None else "")
    lc = terms.LC.check(lc, where if lc is None else "")
    if lc >= linf:
        raise InputError(f"Lc is {lc:g}, but must be below L∞, {linf:g}. Check the units of both.")
    return 0.75 * lc + 0.25 * linf


def _rfb_multiplier(k: float | None) -> float:
    if k is None:
        raise InputError("A value is required for K (k), unless the multiplier is given.")
    if k >= MEDIUM_K:
        raise InputError(
            f"K is {k:g}, but the rfb rule is meant for a K below {MEDIUM_K:g}. Use the chr rule, or "
            "enter a multiplier that has been tested for this stock."
        )
    return 0.95 if k < SLOW_K else 0.9


def _doubts(
    series: Indicators, rule: str, k: float | None, length_ratio: float | None
) -> tuple[str, ...]:
    warnings, index_year = [], series.last(series.index)[0]
    if rule == "chr" and k is not None and not MEDIUM_K <= k <= FAST_K:
        text = f"K is {k:g}, but the chr rule is meant for a K from {MEDIUM_K:g} to {FAST_K:g}."
        warnings.append(Caution("k_outside_rule", text))
    other_years = series.year[np.isfinite(series.catch) | np.isfinite(series.mean_length)]
    if (other_years > index_year).any():
        text = (
            f"The index ends in {index_year:g}, but the other data in {other_years[-1]:g}. The "
            "advice knows nothing of the stock's size since."
        )
        warnings.append(Caution("old_index", text))
    if length_ratio is None:
        return tuple(warnings)
    length_year = series.last(series.mean_length)[0]
    if rule == "rfb" and length_year < index_year:
        text = (
            f"The last mean length is of {length_year:g}, older than the last index, of "
            f"{index_year:g}. It may not show today's fishing."
        )
        warnings.append(Caution("old_length", text))
    if not 1 / _FARTHEST_LENGTH < length_ratio < _FARTHEST_LENGTH:
        text = (
            f"The last mean length is {length_ratio:.2g} times the reference length, which is hard "
            "to believe. Check that all lengths are in the same unit."
        )
        warnings.append(Caution("implausible_length_ratio", text))
    return tuple(warnings)
