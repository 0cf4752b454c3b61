"""Conclusions that are no calmer than their result."""

from collections.abc import Mapping

from ..core.doubt import codes
from ..core.results import Result

# Limits that lie further apart than this factor are no ground for a calm sentence.
WIDE = 3


def are_wide(lower: float | None, upper: float | None) -> bool:
    """For an estimate that has to be above zero. With neither limit, nothing is known of that."""
    if lower is None:
        return False
    return upper is None or upper > WIDE * lower


def percent(share: float) -> str:
    """Never rounded to all or to none."""
    if 0.99 < share < 1:
        return "over 99%"
    if 0 < share < 0.01:
        return "under 1%"
    return f"{share:.0%}"


def hedged(finding: str, result: Result, doubts: Mapping[str, str]) -> str:
    """A sentence from a clause. `doubts` words the codes of warnings, with the gravest first."""
    found = codes(result.warnings)
    if not found:
        return f"{finding[0].upper()}{finding[1:]}."
    worded = (doubt for code, doubt in doubts.items() if code in found)
    return f"At face value {finding}, but {next(worded, 'a warning puts that in doubt')}."
