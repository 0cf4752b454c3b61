from collections.abc import Callable
from typing import Any

import numpy as np

from ...analysis.declarations import Changes
from ...core import multispecies
from ...core.doubt import codes
from ...core.multispecies import Trajectories
from ...core.multispecies import dynamics as terms
from ...core.sampling import NoSampling
from ...core.terms import Term
from ...ui import About, Axes, Choice, Equation, Example, MethodWidget, Number, Panels, mpl, theme
from .. import references

_COLOURS = (theme.BLUE, theme.RED)


def _uses(term: Term) -> Callable[[Any], bool]:
    return lambda widget: term in terms.COEFFICIENTS[widget.model]


class PredatorPrey(MethodWidget):
    """A prey and its predator, or two competitors, under fishing."""

    name = "predator_prey"
    title = "Predator, prey and competitors"
    function = multispecies.predator_prey
    headline = ("n1_equilibrium", "n2_equilibrium", "yield1", "yield2", "period")
    sampling = NoSampling()
    suits = ("parameters",)
    examples = (
        Example(
            "assumed_species_pair",
            r1=1,
            r2=0.3,
            g=0.5,
            c1=0.02,
            c2=0.005,
            a1=0.005,
            a2=0.03,
            m1=1,
            m2=0.5,
            n1=60,
            n2=30,
        ),
    )
    about = About(
        equations=(
            Equation(r"dN_1/dt = (r_1 - F_1 - c_1 N_2)\,N_1", "Lotka and Volterra's prey"),
            Equation(r"dN_2/dt = (-g - F_2 + c_2 N_1)\,N_2", "Lotka and Volterra's predator"),
            Equation(r"dN_1/dt = (r_1 - F_1 - a_1 N_1 - c_1 N_2)\,N_1", "Larkin's prey"),
            Equation(r"dN_2/dt = (r_2 - F_2 - a_2 N_2 + c_2 N_1)\,N_2", "Larkin's predator"),
            Equation(r"dN_i/dt = (r_i - F_i - m_i (c_1 N_1 + c_2 N_2))\,N_i", "Competitors"),
        ),
        explanation=(
            "N is abundance, r the rate of increase and F fishing mortality; c sets how the "
            "species affect each other, and g how fast a predator declines with no prey. Lotka "
            "and Volterra's predator and prey circle their equilibrium for ever. Larkin adds "
            "crowding a within each species and other food for the predator, and the cycles die "
            "away. Of two competitors, harmed by crowding as m says, the one with the higher (r − "
            "F)/m excludes the other. In the phase plot, each dotted line is where one species "
            "neither rises nor falls. Nothing is fitted, so there is no confidence band."
        ),
        assumptions=(
            "Only these two species matter, and the environment is steady.",
            "All animals of a species are alike, and respond at once.",
            "A predator's appetite has no limit.",
        ),
        bias=(
            "These are models for thought: their constants are seldom known, and such cycles are "
            "rarely seen in tropical waters."
        ),
        alternative="A box model puts measured catches and mortalities on a food web.",
        citations=(
            f"{references.PAULY_1984} Chapter 12.",
            references.LOTKA_1925,
            references.VOLTERRA_1926,
            references.LARKIN_1966,
        ),
    )

    model = Choice(
        "Model",
        {"lotka_volterra": "Lotka-Volterra", "larkin": "Larkin", "competition": "Competition"},
        "The first two are of a prey (species 1) and its predator (species 2).",
    )
    r1 = Number(terms.R1)
    r2 = Number(terms.R2, when=_uses(terms.R2))
    g = Number(terms.G, when=_uses(terms.G))
    c1 = Number(terms.C1)
    c2 = Number(terms.C2)
    a1 = Number(terms.A1, when=_uses(terms.A1))
    a2 = Number(terms.A2, when=_uses(terms.A2))
    m1 = Number(terms.M1, when=_uses(terms.M1))
    m2 = Number(terms.M2, when=_uses(terms.M2))
    f1 = Number(terms.F1, default=0.0)
    f2 = Number(terms.F2, default=0.0)
    n1 = Number(terms.N1, more=True)
    n2 = Number(terms.N2, more=True)
    years = Number(terms.YEARS, default=40.0, more=True)

    @property
    def _species(self) -> tuple[str, str]:
        return ("Species 1", "Species 2") if self.model == "competition" else ("Prey", "Predator")

    def panels(self) -> Panels:
        return Panels(columns=2, widths=(1.4, 1))

    def draw(self, axes: Any, run: Trajectories) -> None:
        for abundance, name, colour, style in zip(
            run.abundance, self._species, _COLOURS, ("-", "--"), strict=True
        ):
            axes[0].plot(run.time, abundance, style, color=colour, label=name)
        axes[0].set(xlim=(0, run.time[-1]), xlabel="Time (yr)", ylabel="Abundance")
        axes[0].set_ylim(bottom=0)
        self._draw_phase(axes[1], run)

    def _draw_phase(self, axes: Axes, run: Trajectories) -> None:
        steady = np.array([run.n1_equilibrium, run.n2_equilibrium], dtype=float)
        axes.plot(*run.abundance, color=theme.INK, linewidth=1.5)
        axes.plot(*run.abundance[:, 0], "o", color=theme.GREEN, markersize=9, label="Start")
        axes.plot(*steady, "*", color=theme.ORANGE, ms=15, clip_on=False, label="Equilibrium")
        corner = 1.15 * np.fmax(run.abundance.max(axis=1), steady)
        ends = np.array([0, 3.0])
        for rate, (on_1, on_2), colour in zip(run.increase, run.effects, _COLOURS, strict=True):
            x = ends * corner[0] if on_2 else np.full(2, -rate / on_1)
            y = -(rate + on_1 * x) / on_2 if on_2 else ends * corner[1]
            # Added as an artist, so that it has no say in the limits.
            axes.add_artist(mpl.Line2D(x, y, linestyle=":", color=colour, linewidth=1.5))
        axes.set(xlim=(0, corner[0]), ylim=(0, corner[1]))
        axes.set(xlabel=f"{self._species[0]} N₁", ylabel=f"{self._species[1]} N₂")

    def conclusion(self, run: Trajectories) -> str:
        if run.n1_equilibrium is None:
            return "Neither species has the upper hand: where they end depends on where they start."
        if "nearly_extinct" in codes(run.warnings):
            return "One species falls so low that a real one would be gone, though the model lets it back."
        if run.period:
            return "In this model prey and predator rise and fall for ever, the predator lagging behind."
        first, second = self._species
        if run.n1_equilibrium and run.n2_equilibrium:
            return "Prey and predator settle at a stable equilibrium."
        if not (run.n1_equilibrium or run.n2_equilibrium):
            return "Both species die out."
        left, lost = (first, second) if run.n1_equilibrium else (second, first)
        return f"In the long run: {left.lower()} persists, {lost.lower()} dies out."

    def on_click(self, panel: int, x: float, y: float) -> Changes:
        """Start from a point of the phase plot."""
        return {"n1": float(f"{x:.3g}"), "n2": float(f"{y:.3g}")} if panel else {}
