"""Warnings that methods of several topics give."""

from .doubt import Caution
from .regression import Line

USUAL_B = (2.5, 3.5)


def unusual_b(b: float, advice: str = "Check it.") -> list[str]:
    low, high = USUAL_B
    if low <= b <= high:
        return []
    return [Caution("unusual_b", f"b is {b:.4g}, outside the usual {low} to {high}. {advice}")]


def not_fixed(label: str, lower_limit: float | None, data: str = "points") -> list[str]:
    """For an estimate that has to be above zero."""
    if lower_limit is None or lower_limit > 0:
        return []
    text = f"The 95% limits of {label} include zero: these {data} cannot fix {label}."
    return [Caution("not_fixed", text)]


def unsteady(line: Line) -> list[str]:
    """For a line that is straight only in a stock at equilibrium."""
    if line.r2 >= 0.8:
        return []
    text = (
        f"The points lie far from a straight line (r² = {line.r2:.2f}). Recruitment or "
        "mortality may not have been steady."
    )
    return [Caution("unsteady", text)]
