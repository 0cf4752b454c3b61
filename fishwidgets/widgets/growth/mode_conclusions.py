"""What each step of the page of length modes has found, in a sentence."""

from typing import Any

from ...core.arrays import floats
from ...core.glossary import DAYS_PER_YEAR
from ...core.growth.modes import LengthModesFit
from ...files.display import readable
from ..size.wording import amount, finished
from . import mode_editing as editing
from .mode_plots import date_name

_MOST_NAMED = 6


def of_modes(page: Any, fit: LengthModesFit) -> str:
    name, faults = date_name(fit.shown.date, "This sample"), fit.shown.faults
    means = editing.fitted_means(fit)
    if not means:
        return f"{name} has too few classes with fish to show modes."
    if "modes_overlap" in faults or "no_errors" in faults:
        return f"{name} cannot tell {len(means)} size groups apart: other modes would fit as well."
    if len(means) == 1:
        found = f"{name} shows one size group, near {amount(page, means[0])}"
    elif len(means) <= _MOST_NAMED:
        found = (
            f"{name} shows size groups near {readable(means[:-1])} and {amount(page, means[-1])}"
        )
    else:
        found = f"{name} shows {len(means)} size groups"
    if faults:
        return f"{found}, but see the warning."
    if fit.shown.rivals and not fit.shown.peeling.groups:
        return f"{found}, but another number of groups fits as well."
    return f"{found}; each may be one age."


def of_line(page: Any, fit: LengthModesFit) -> str:
    _, line, reason = editing.chosen_line(page)
    start = f"{date_name(fit.shown.date, 'This sample')}, group {len(fit.shown.peeling.groups) + 1}"
    if line is None:
        return f"{start}: {reason[0].lower()}{reason[1:]}"
    found = (
        f"{start}: about {line.fish * fit.shown.factor:.0f} fish near {amount(page, line.mean)}, "
        f"with an SD of {readable(line.sd, 2)}"
    )
    if line.r2 < 0.8:
        return f"{found}, but the points are far from straight (r² {line.r2:.2f})."
    return f"{found}. Subtract it to go on."


def of_links(page: Any, fit: LengthModesFit) -> str:
    if fit.link_count is None:
        return "Modes can be linked only between samples of two dates or more."
    if editing.held_mode(page):
        return "Click a mode of another date to link it, or to unlink it."
    if not fit.linked:
        return "No modes are linked, so these samples say nothing of growth yet."
    first, second, days = floats(fit.increments).sum(axis=0)
    if second <= first:
        return "On the whole the linked modes do not grow, so these links are not to be trusted."
    monthly = amount(page, (second - first) / days * DAYS_PER_YEAR / 12)
    return finished(
        f"If each link joins one cohort, the fish grow {monthly} a month on average", fit
    )
