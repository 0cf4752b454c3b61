"""The panels of a Thompson and Bell prediction: what is caught, and what is left."""

from collections.abc import Iterator
from itertools import cycle, pairwise, product
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ...core.arrays import Floats
from ...core.yields import MixedYield
from ...ui import Axes, marks, mpl, theme

_STYLES = list(product(("-", "--", "-."), theme.COLOURS[:-1]))
_POINTS = {
    "yields": ("f_factor_msy", "Maximum", "^"),
    "value": ("f_factor_max_value", "Maximum", "^"),
    "biomass": ("f_factor_half_biomass", "Half of unfished", "o"),
}


def known_quantities(model: MixedYield, wanted: str) -> tuple[str, str]:
    """The attributes of `State` for the two panels."""
    if model.total_yield is None:
        return "catch", "mean_numbers"
    return "yields" if wanted == "value" and model.total_value is None else wanted, "biomass"


def draw_against_effort(axes: Axes, model: MixedYield, quantity: str, split: str) -> None:
    factors = model.highest_factor * np.linspace(0, 1, 49) ** 2
    values = getattr(model.scenario.along(factors), quantity)
    total = values.reshape(len(factors), -1).sum(axis=1)
    axes.set_xlim(0, factors[-1])
    axes.plot(factors, total, color=theme.INK, label="Total")
    if split == "size_groups":
        _draw_size_groups(axes, model, factors, values)
    elif len(parts := _parts(model, model.per_species(values), split)) > 1:
        for (label, part), style in zip(parts, _styles(), strict=False):
            _under_the_total(axes, factors, part, label=label, **style)
    if quantity in _POINTS:
        name, label, marker = _POINTS[quantity]
        point = [getattr(model, name) or np.nan], [_height(model, quantity)]
        style = {"color": theme.INK, "markerfacecolor": "white", "markeredgewidth": 1.5}
        _under_the_total(axes, *point, marker=marker, ls="none", markersize=8, label=label, **style)
    set_total = getattr(model.scenario.state, quantity).sum()
    style = {"color": theme.INK, "linewidth": 1.5, "markevery": [1], "label": "Set effort"}
    _under_the_total(axes, [model.scenario.factor] * 2, [0, set_total], marker="o", ls=":", **style)


def _under_the_total(axes: Axes, x: ArrayLike, y: ArrayLike, **style: Any) -> None:
    """A line that need not widen the limits, which is half the work of `Axes.plot`."""
    axes.add_artist(mpl.Line2D(x, y, **style))


def _draw_size_groups(axes: Axes, model: MixedYield, factors: Floats, values: Floats) -> None:
    """Stacked bands, as one artist: a patch for each is several milliseconds slower."""
    of_all_fleets = values.sum(axis=1) if values.ndim == 3 else values
    edges = np.cumsum([np.zeros(len(factors)), *model.per_size_group(of_all_fleets).T], axis=0)
    outlines = [marks.outline(factors, lower, upper) for lower, upper in pairwise(edges)]
    shades = [shade for _, shade in _size_shades(model)]
    axes.add_collection(
        mpl.PolyCollection(outlines, facecolors=shades, linewidths=0), autolim=False
    )


def name_size_groups(axes: Axes, model: MixedYield) -> None:
    """Their entries in the legend."""

    def add_entries() -> None:
        for label, shade in entries:
            axes.add_artist(mpl.Rectangle((0, 0), 0, 0, color=shade, linewidth=0, label=label))

    entries = tuple(_size_shades(model))
    marks.still(axes, entries, add_entries)


def _size_shades(model: MixedYield) -> Iterator[tuple[str, tuple[float, ...]]]:
    """A label and a colour for each size group: its species' colour, darker for larger fish."""
    for species, colour in zip(model.roster.species, cycle(theme.COLOURS[:-1])):
        own = [group for group in model.size_groups if group.species == species]
        name = species if len(model.roster.species) > 1 else "Length"
        for group, strength in zip(own, np.linspace(1, 0.2, len(own))[::-1], strict=True):
            end = "+" if group is own[-1] else f"–{group.upper:g}"
            shade = tuple(1 - strength * (1 - part) for part in mpl.to_rgb(colour))
            yield f"{name} {group.lower:g}{end}", shade


def draw_by_length(axes: Axes, model: MixedYield, quantity: str) -> None:
    """At the set efforts. The plus group is drawn one class wide."""
    classes = model.roster.classes
    values = np.atleast_2d(getattr(model.scenario.state, quantity)).sum(axis=0)
    for (i, name), style in zip(enumerate(model.roster.species), _styles(), strict=False):
        own = classes.species == i
        lower, upper = classes.lower[own], classes.upper[own]
        end = min(upper[-1], 2 * lower[-1] - lower[-2]) if len(lower) > 1 else upper[-1]
        edges, steps = np.repeat(np.r_[lower, end], 2), np.r_[0, np.repeat(values[own], 2), 0]
        axes.plot(edges, steps, label=name, **style)


def _height(model: MixedYield, quantity: str) -> float:
    heights = {"yields": model.msy, "value": model.max_value}
    return heights.get(quantity, (model.unfished_biomass or 0) / 2) or np.nan


def _styles() -> Iterator[dict[str, Any]]:
    return ({"color": c, "linestyle": dashes, "linewidth": 1.6} for dashes, c in cycle(_STYLES))


def _parts(model: MixedYield, values: Floats, split: str) -> list[tuple[str, Floats]]:
    """`values` is by factor, fleet and species. Fish in the sea have no fleet to be split by."""
    roster, caught = model.roster, values.ndim == 3
    if split == "species":
        labels, parts = roster.species, values.sum(axis=1) if caught else values
    elif not caught:
        return []
    elif split == "fleets":
        labels, parts = roster.fleets, values.sum(axis=2)
    else:
        labels = [f"{name}, {fleet}" for fleet, name in product(roster.fleets, roster.species)]
        parts = values.reshape(len(values), -1)
    return list(zip(labels, parts.T, strict=True))
