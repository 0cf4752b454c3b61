"""The panels of a Thompson and Bell prediction: one for each quantity that is known."""

from collections.abc import Iterator
from itertools import cycle, product
from typing import Any

import numpy as np
from matplotlib.axes import Axes

from ...core.arrays import Floats
from ...core.yields import MixedYield
from ...core.yields.mixed_model import State
from ...ui import theme

_STYLES = list(product(("-", "--", "-."), theme.COLOURS[:-1]))
_POINTS = {
    "yields": ("f_factor_msy", "Maximum", "^"),
    "value": ("f_factor_max_value", "Maximum", "^"),
    "biomass": ("f_factor_half_biomass", "Half of B₀", "o"),
}


def quantities(model: MixedYield) -> tuple[str, ...]:
    if model.total_yield is None:
        return ("catch",)
    return ("yields", "biomass") if model.total_value is None else ("yields", "value", "biomass")


def draw_against_effort(panels: list[Axes], model: MixedYield, split: str) -> None:
    factors = model.highest_factor * np.linspace(0, 1, 49) ** 2
    state = model.scenario.along(factors)
    for axes, quantity in zip(panels, quantities(model), strict=True):
        total = getattr(state, quantity).reshape(len(factors), -1).sum(axis=1)
        axes.plot(factors, total, color=theme.INK, label="Total")
        parts = list(_parts(model, state, quantity, split))
        for (label, values), style in zip(parts if len(parts) > 1 else [], _styles(), strict=False):
            axes.plot(factors, values, label=label, **style)
        if quantity in _POINTS:
            name, label, marker = _POINTS[quantity]
            factor = getattr(model, name) or np.nan
            height = _height(model, quantity)
            style = {"color": theme.INK, "markerfacecolor": "white", "markeredgewidth": 1.5}
            axes.plot(factor, height, marker, markersize=8, label=label, **style)
        axes.axvline(
            model.scenario.factor, color=theme.INK, linestyle=":", linewidth=1.5, label="Set effort"
        )
        axes.set_xlim(0, factors[-1])
        axes.set_xlabel("Effort factor")


def draw_by_length(panels: list[Axes], model: MixedYield) -> None:
    """At the set efforts. The plus group is drawn one class wide."""
    classes, state = model.roster.classes, model.scenario.state
    for axes, quantity in zip(panels, quantities(model), strict=True):
        values = np.atleast_2d(getattr(state, quantity)).sum(axis=0)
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


def _parts(
    model: MixedYield, state: State, quantity: str, split: str
) -> Iterator[tuple[str, Floats]]:
    """Biomass belongs to no fleet, so it is split only by species."""
    values, roster = model.per_species(getattr(state, quantity)), model.roster
    if split == "species":
        by_species = values if quantity == "biomass" else values.sum(axis=1)
        yield from zip(roster.species, by_species.T, strict=True)
    elif quantity != "biomass" and split == "fleets":
        yield from zip(roster.fleets, values.sum(axis=2).T, strict=True)
    elif quantity != "biomass":
        labels = (f"{name}, {fleet}" for fleet, name in product(roster.fleets, roster.species))
        yield from zip(labels, values.reshape(len(values), -1).T, strict=True)
