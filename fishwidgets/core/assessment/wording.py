"""What the assessment says in words."""

from collections.abc import Mapping, Sequence
from typing import Any

import pandas as pd

from ..doubt import codes
from ..size import LengthSummary
from .growth_step import LINF_LEEWAY
from .status import ASSUMED_MATURITY, Given, Status

SURE = 0.9
_MOST_FAILED = 0.25
CANNOT_TELL = "These data cannot tell"
GIVEN = "given, in place of the estimate"
STEADY_STOCK = (
    "Recruitment and fishing have been steady for a lifespan.",
    "The samples stand for the catch, and the gear keeps all large fish.",
    "Growth has no seasons, and weight and eggs go with length cubed.",
)


def verdict(
    sample: LengthSummary,
    draws: pd.DataFrame,
    asked: int,
    target: float,
    cross_check: float | None,
    growth_warnings: Sequence[str] = (),
) -> str:
    """A claim is made only if nine replicates in ten support it, and nothing speaks against it."""
    spr = draws["spr"].dropna()
    if sample.rating == 0 or sample.fish < 100:
        return f"{CANNOT_TELL} the state of the stock: there are too few fish, or too few months."
    if {"no_modal_progress", "modes_outrun_curve"} & set(codes(growth_warnings)):
        return f"{CANNOT_TELL} the state of the stock: the growth curve follows no mode."
    if len(spr) < (1 - _MOST_FAILED) * asked:
        return (
            f"{CANNOT_TELL} the state of the stock: the chain failed in "
            f"{asked - len(spr)} of {asked} replicates."
        )
    below = (spr < target).mean()
    evidence = f"SPR is below the target of {target:g} in {below:.0%} of the replicates"
    question = f"{CANNOT_TELL} whether the stock is fished too hard: {evidence}"
    if 1 - SURE < below < SURE:
        return f"{question}."
    if cross_check is not None and (cross_check < target) != (below >= SURE):
        return f"{question}, but LBSPR puts it at {cross_check:.2f}."
    if below < SURE:
        return f"The stock appears to be fished lightly enough: {evidence}."
    if (spr < target / 2).mean() >= SURE:
        return (
            f"The stock appears to be fished far too hard: SPR is very likely below {target / 2:g}."
        )
    return f"The stock appears to be fished too hard: {evidence}."


def outlook(
    now: Status, effort: float, new_lc: float, new_spr: float, new_yield: float | None
) -> str:
    if new_yield is None:
        return "With no fishing mortality found, the effect of another rule cannot be worked out."
    return (
        f"With Lc {new_lc:.3g} and {effort:.0%} of the present effort, SPR would in time go from "
        f"{now.spr:.2f} to {new_spr:.2f}, and yield per recruit change by {new_yield - 1:+.0%}."
    )


def sources(entered: Mapping[str, Any], temperature: float | None) -> dict[str, str]:
    """Where the chain's values come from. In `entered`, None is a value to be estimated."""
    estimated = {
        "linf": "the pooled lengths and ELEFAN",
        "k": "ELEFAN",
        "m": "Then and others' equation" if temperature is None else "Pauly's equation",
        "z": "the length-converted catch curve",
        "lc": "the ascending limb",
    }
    found = {name: source if entered[name] is None else GIVEN for name, source in estimated.items()}
    return found | {"l50": "assumed" if entered["l50"] is None else "given"}


def assumptions(linf: float | None, given: Given, m_cv: float) -> tuple[str, ...]:
    assumed = [
        *STEADY_STOCK,
        f"M is the same at all sizes, and known to within a CV of {m_cv:g}.",
        "F0.1 and yield take selection as a knife edge at Lc.",
    ]
    if linf is None:
        assumed.append(
            f"L∞ varies among fish with a CV of 0.1, and lies within {LINF_LEEWAY:.0%} of "
            "the value that best fits the pooled lengths."
        )
    if given.m is None:
        assumed.append(f"Lengths are in {given.length_unit}.")
    if given.l50 is None:
        assumed.append(f"Half the fish are mature at {ASSUMED_MATURITY:g} L∞.")
    return tuple(assumed)
