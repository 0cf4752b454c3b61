"""Yield and biomass per recruit against F, as two methods draw them."""

import numpy as np

from ...core.arrays import Floats
from ...core.yields.per_recruit import PerRecruit
from ...ui import Axes, theme

F_LABEL = "Fishing mortality F (/yr)"


def draw_curves(yields: Axes, biomass: Axes, model: PerRecruit, yield_label: str) -> Floats:
    """Returns the values of F that were drawn."""
    f = model.highest_f * np.linspace(0, 1, 81) ** 2
    yields.plot(f, model.yield_at(f), color=theme.BLUE)
    biomass.plot(f, model.biomass_ratio_at(f), color=theme.BLUE, label="Exploitable fish")
    for rate, height, label, marker, colour in (
        (model.f_max, model.max_yield, "Peak, Fmax", "^", theme.RED),
        (model.f_01, model.yield_at_f01, "Cautious, F0.1", "s", theme.PURPLE),
    ):
        point = ([rate], [height]) if rate and height and rate <= f[-1] else ([], [])
        yields.plot(*point, marker, color=colour, markersize=9, label=label)
    for panel, label in ((yields, yield_label), (biomass, "Biomass left, B/B₀")):
        if model.present_f is not None:
            panel.axvline(
                model.present_f, color=theme.INK, linestyle=":", linewidth=1.5, label="Present F"
            )
        panel.set_xlim(0, f[-1])
        panel.set_ylim(bottom=0)
        panel.set_xlabel(F_LABEL)
        panel.set_ylabel(label)
    return f


def describe(model: PerRecruit, f: float) -> str:
    f = max(f, 0)
    caught, left = model.yield_at([f])[0], model.biomass_ratio_at([f])[0]
    return f"F {f:.3g}: yield per recruit {caught:.4g}, biomass left {left:.2f}"
