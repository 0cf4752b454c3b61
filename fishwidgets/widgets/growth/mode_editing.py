"""What clicks and buttons do on the page of length modes. Each gives new values for inputs."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from ...analysis.declarations import Changes
from ...core.errors import InputError
from ...core.growth.bhattacharya import Group, Run
from ...core.growth.mixture import parameter_count
from ...core.growth.mode_choices import read_lengths, write_lengths, write_links
from ...core.growth.mode_links import Link, Mode
from ...core.growth.modes import LengthModesFit
from .mode_plots import all_modes

NO_BRUSH = {"line_from": None, "line_to": None}
# How near the pointer must pass to catch a mode: in gaps between dates, and in ranges of length.
_REACH_IN_GAPS, _REACH_IN_RANGES = 0.35, 0.08


def for_shown(page: Any, **lengths: Sequence[float]) -> dict[str, Any]:
    """The texts `starts` and `peeled`, with the part of the sample on show replaced."""
    fit = page.result
    names = [each.name for each in fit.samples]
    return {
        text: write_lengths(
            read_lengths(page.entries[text], text, names) | {fit.shown.name: tuple(new)}
        )
        for text, new in lengths.items()
    }


def fitted_means(fit: LengthModesFit) -> list[float]:
    return fit.shown.mixture.means.tolist() if fit.shown.mixture else []


def starting_from(page: Any, means: Sequence[float]) -> Changes:
    sample = page.result.shown.sample
    if not means:
        raise InputError("A sample needs at least one mode. Add another before removing this one.")
    if parameter_count(len(means), page.spread) >= sample.occupied:
        raise InputError(
            f"Only {sample.occupied} classes of this sample have fish, too few to fit "
            f"{len(means)} modes. Remove a mode, or use narrower classes."
        )
    lowest, highest = sample.mid[0] - sample.width / 2, sample.mid[-1] + sample.width / 2
    inside = np.clip(means, max(lowest, sample.width / 10), highest)
    return for_shown(page, starts=sorted(float(f"{mean:.4g}") for mean in inside), peeled=())


def dragged_to(page: Any, length: float) -> Changes:
    """The start follows the pointer, and the curve settles at the optimum that it leads to."""
    shown = page.result.shown
    is_started = shown.starts and not shown.peeling.groups
    means = list(shown.starts) if is_started else fitted_means(page.result)
    if means:
        means.pop(int(np.abs(np.subtract(means, length)).argmin()))
    return starting_from(page, [*means, length])


def chosen_line(page: Any) -> tuple[Run | None, Group | None, str]:
    """The points chosen, or else suggested; their group; and why there is none."""
    peeling = page.result.shown.peeling
    ends = [end for end in (page.line_from, page.line_to) if end is not None]
    if not ends:
        line = page.result.shown.suggested_line
        return (
            line and (line.first, line.last),
            line,
            "No further line is clear. Refine what you have, or drag over points.",
        )
    run = min(ends), max(ends)
    if run[0] == run[1]:
        return run, None, "Drag on, or click the last point of the line."
    try:
        return run, peeling.group(*run), ""
    except InputError as error:
        return run, None, str(error)


def brushed_to(page: Any, length: float) -> Changes:
    """The first touch anchors a run, and later ones move its nearer end. One far off starts anew."""
    limits, width = page.result.shown.peeling.limits, page.result.shown.sample.width
    if not len(limits):
        return {}
    point = float(limits[np.abs(limits - length).argmin()])
    ends = sorted(end for end in (page.line_from, page.line_to) if end is not None)
    if len(ends) < 2:
        return {"line_from": point, "line_to": point}
    kept = max(ends, key=lambda end: abs(end - point))
    far = max(3 * width, 0.12 * np.ptp(limits))
    if chosen_line(page)[1] and not ends[0] - far <= point <= ends[1] + far:
        kept = point
    return {"line_from": min(kept, point), "line_to": max(kept, point)}


def peeled_as(page: Any, groups: Sequence[Group]) -> Changes:
    ends = [end for group in groups for end in (group.first, group.last)]
    return for_shown(page, peeled=ends) | NO_BRUSH


def held_mode(page: Any) -> Mode | None:
    modes = all_modes(page.result)
    return modes[page.held] if page.held is not None and page.held < len(modes) else None


def linked_as(fit: LengthModesFit, links: Sequence[Link]) -> dict[str, Any]:
    return {"links": write_links([(fit.end(a), fit.end(b)) for a, b in sorted(links)])}


def _with_link(fit: LengthModesFit, link: Link) -> list[Link]:
    """A mode grows into one mode only, and out of one only."""
    return [*(old for old in fit.linked if old[0] != link[0] and old[1] != link[1]), link]


def picked_for_link(page: Any, key: int) -> Changes:
    fit, held = page.result, held_mode(page)
    mode = all_modes(fit)[key]
    if held is None or held.sample == mode.sample:
        return {"held": None if held == mode else key}
    link = min(held, mode), max(held, mode)
    links = (
        [old for old in fit.linked if old != link] if link in fit.linked else _with_link(fit, link)
    )
    return linked_as(fit, links) | {"held": None}


def traced_through(page: Any, day: float, length: float) -> Changes:
    """A drag links each mode that it passes to the one that it passed at the date before."""
    fit, held = page.result, held_mode(page)
    modes, mid = all_modes(fit), fit.shown.sample.mid
    gap = fit.day(len(fit.samples) - 1) / (len(fit.samples) - 1)
    across = np.array([fit.day(mode.sample) - day for mode in modes]) / (_REACH_IN_GAPS * gap)
    up = np.array([fit.end(mode)[1] - length for mode in modes]) / (_REACH_IN_RANGES * np.ptp(mid))
    key = int(np.hypot(across, up).argmin())
    if np.hypot(across[key], up[key]) > 1 or modes[key] == held:
        return {}
    later = [mode.sample for mode in modes if held and mode.sample > held.sample]
    if held is None or modes[key].sample not in later[:1]:
        return {"held": key}
    return linked_as(fit, _with_link(fit, (held, modes[key]))) | {"held": key}
