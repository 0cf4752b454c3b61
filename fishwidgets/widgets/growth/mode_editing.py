"""What clicks, drags and buttons do on the page of length modes. Each gives new values for inputs."""

from collections.abc import Sequence
from itertools import pairwise
from typing import Any

import numpy as np

from ...analysis.declarations import Changes, Drag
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
_REACH_OF_A_CUT = 0.025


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


def moved_mode(page: Any, drag: Drag) -> Changes:
    """The start follows the pointer, and the curve settles at the optimum that it leads to."""
    mixture = page.result.shown.mixture
    if mixture is None:
        return {}
    distances = np.abs(mixture.means - drag.start_x)
    held = int(distances.argmin())
    if distances[held] > max(drag.reach_x, mixture.sds[held]):
        return {}
    return starting_from(page, [*np.delete(mixture.means, held), drag.x])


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


def brushed(page: Any, drag: Drag) -> Changes:
    """The points that the drag has crossed, or has come within reach of."""
    limits = page.result.shown.peeling.limits
    low, high = sorted([drag.start_x, drag.x])
    reach = min(drag.reach_x, page.result.shown.sample.width / 2)
    crossed = limits[(limits >= low - reach) & (limits <= high + reach)].tolist()
    return {"line_from": crossed[0], "line_to": crossed[-1]} if crossed else {}


def brushed_to(page: Any, length: float) -> Changes:
    """For a finger, which cannot drag: a tap anchors a run, and later ones move its nearer end.

    One far off starts anew.
    """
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


def _with_links(fit: LengthModesFit, *links: Link) -> list[Link]:
    """A mode grows into one mode only, and out of one only."""
    earlier, later = zip(*links, strict=True)
    return [*(old for old in fit.linked if old[0] not in earlier and old[1] not in later), *links]


def picked_for_link(page: Any, key: int) -> Changes:
    fit, held = page.result, held_mode(page)
    mode = all_modes(fit)[key]
    if held is None or held.sample == mode.sample:
        return {"held": None if held == mode else key}
    link = min(held, mode), max(held, mode)
    links = (
        [old for old in fit.linked if old != link] if link in fit.linked else _with_links(fit, link)
    )
    return linked_as(fit, links) | {"held": None}


def _place(fit: LengthModesFit, mode: Mode) -> tuple[float, float]:
    return fit.day(mode.sample), fit.end(mode)[1]


def _mode_at(fit: LengthModesFit, among: Sequence[Mode], day: float, length: float) -> Mode | None:
    gap = fit.day(len(fit.samples) - 1) / (len(fit.samples) - 1)
    reach = _REACH_IN_GAPS * gap, _REACH_IN_RANGES * np.ptp(fit.shown.sample.mid)
    distances = {
        mode: np.hypot(*np.subtract(_place(fit, mode), (day, length)) / reach) for mode in among
    }
    return min(
        (mode for mode in among if distances[mode] <= 1), key=distances.__getitem__, default=None
    )


def linked_along(page: Any, drag: Drag) -> Changes:
    """Links the modes at the two ends of a drag, by way of those that it passes at dates between."""
    fit = page.result
    if fit.link_count is None:
        return {}
    modes = all_modes(fit)
    start, end = (
        _mode_at(fit, modes, drag.start_x, drag.start_y),
        _mode_at(fit, modes, drag.x, drag.y),
    )
    if start is None or end is None or start.sample == end.sample:
        return {}
    first, last = sorted([start, end])
    days, lengths = zip(_place(fit, first), _place(fit, last), strict=True)
    chain = [first]
    for sample in range(first.sample + 1, last.sample):
        own, day = [mode for mode in modes if mode.sample == sample], fit.day(sample)
        if passed := _mode_at(fit, own, day, float(np.interp(day, days, lengths))):
            chain.append(passed)
    return linked_as(fit, _with_links(fit, *pairwise([*chain, last]))) | {"held": None}


def cut_at(page: Any, day: float, length: float) -> Changes:
    """Removes the link under a click. A click elsewhere only lets go of a mode that is held."""
    fit, distances = page.result, {}
    for link in fit.linked:
        days, lengths = zip(*(_place(fit, mode) for mode in link), strict=True)
        if days[0] < day < days[1]:
            distances[link] = abs(np.interp(day, days, lengths) - length)
    cut = min(distances, key=distances.__getitem__, default=None)
    if cut is None or distances[cut] > _REACH_OF_A_CUT * np.ptp(fit.shown.sample.mid):
        return {"held": None}
    return linked_as(fit, [link for link in fit.linked if link != cut]) | {"held": None}
