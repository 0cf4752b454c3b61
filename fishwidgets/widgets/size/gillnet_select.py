from typing import Any

import numpy as np

from ...analysis.declarations import Changes
from ...core import glossary as terms
from ...core import size
from ...core.sampling import Fish
from ...core.size import GillnetSelectFit
from ...ui import (
    About,
    Axes,
    Choice,
    Equation,
    Example,
    MethodWidget,
    Panels,
    Picks,
    TableInput,
    marks,
    theme,
)
from .. import references
from .mesh_table import MeshTable
from .wording import amount, finished, warns_of

_ROW_HEIGHT = 0.85


class GillnetSelect(MethodWidget):
    """Selection curves from the catches of two or more meshes, fitted together."""

    name = "gillnet_select"
    title = "Gillnet selection, many meshes"
    function = size.gillnet_select
    headline = ("optimum", "sd", "selection_factor", "deviance", "degrees_of_freedom")
    sampling = Fish(points=lambda fit: fit.length_mid[fit.used])
    suits = ("survey", "lengths")
    examples = (Example("simulated_gillnets"),)
    about = About(
        equations=(
            Equation(r"p_j = \dfrac{q_j S_j(L)}{\sum_k q_k S_k(L)}", "One net's share of a class"),
            Equation(r"\ln S_j = -\dfrac{\ln^2 (L / o_j)}{2 s^2}", "The lognormal curve"),
        ),
        explanation=(
            "Net j has the fishing power q, and a selection S that peaks at the length o with the "
            "spread s. How many fish of each length met the nets is unknown, but how they were "
            "shared among the meshes depends on selection alone. The curves are fitted to those "
            "shares by multinomial likelihood, so zeros are data. The Results tab compares the "
            "four forms. If the deviance exceeds its degrees of freedom, the limits are widened to "
            "match."
        ),
        assumptions=(
            "The nets are of one size and make, and fished equally long in the same water.",
            "The length best caught is in proportion to the mesh.",
        ),
        bias=(
            "Fish tangled by teeth or spines widen the curves, and show as a corner of large "
            "residuals. The data cannot tell whether larger meshes have more power."
        ),
        alternative="A curve with two peaks (Millar and Holst 1997) allows for tangled fish.",
        citations=(references.MILLAR_HOLST_1997,),
    )

    data = TableInput(
        MeshTable(),
        "Catches by mesh",
        "Length classes with a column of numbers for each net, headed by its mesh; or rows of "
        "length, mesh and count; or a row for each fish with its length and mesh.",
    )
    form = Choice(
        "Curve",
        {
            "lognormal": "Lognormal",
            "normal_location": "Normal, one spread",
            "normal_scale": "Normal, spread by mesh",
            "gamma": "Gamma",
        },
        "The lowest deviance fits best. Lognormal and gamma curves have a longer right tail.",
    )
    power = Choice(
        "Fishing power",
        {"equal": "Equal", "mesh": "In step with mesh"},
        "How the height of a net's peak depends on its mesh. The data cannot choose.",
    )
    excluded = Picks("Midpoints of the classes that are left out of the fit.")
    excluded_meshes = Picks("Meshes of the nets that are left out of the fit.")
    excluded.term = excluded.term.but(label="Classes left out")
    excluded_meshes.term = excluded_meshes.term.but(label="Nets left out")

    def panels(self) -> Panels:
        return Panels(columns=2)

    def draw(self, axes: Any, fit: GillnetSelectFit) -> None:
        self._draw_nets(axes[0], fit)
        self._draw_residuals(axes[1], fit)
        for panel in axes:
            marks.ticks(panel.yaxis, range(len(fit.meshes)), [f"{m:g}" for m in fit.meshes])
            panel.set_xlim(fit.length_mid[0] - fit.width, fit.length_mid[-1] + fit.width)
            panel.set_xlabel(self.label(terms.LENGTH))
        axes[0].set(
            ylim=(-0.1, len(fit.meshes)), ylabel="Mesh", title="Click a net to leave it out"
        )
        axes[1].set(
            ylim=(-0.6, len(fit.meshes) - 0.4), title="Misfit: click a class to leave it out"
        )

    def _draw_nets(self, axes: Axes, fit: GillnetSelectFit) -> None:
        """Each net has a row, in which its catch and its curve are scaled to one height."""
        mid, floor = np.meshgrid(
            fit.length_mid, np.arange(len(fit.meshes), dtype=float), indexing="ij"
        )
        top = floor + _ROW_HEIGHT * fit.catch / np.maximum(fit.catch.max(axis=0), 1e-300)
        used, half = np.outer(fit.used, fit.nets_used), 0.45 * fit.width
        for cells, colour, label in (
            (used, theme.SKY, "Catch"),
            (~used & (fit.catch > 0), theme.PALE, "Left out"),
        ):
            if cells.any():
                corners = mid[cells] - half, mid[cells] + half, floor[cells], top[cells]
                marks.rectangles(axes, *corners, color=colour, label=label)
        x = np.linspace(mid[0, 0] - half, mid[-1, 0] + half, 90)
        curves = floor[0] + _ROW_HEIGHT * fit.selected(x)
        broken = np.vstack([curves, np.full(len(fit.meshes), np.nan)]).T.ravel()
        lengths = np.tile(np.append(x, np.nan), len(fit.meshes))
        axes.plot(lengths, broken, color=theme.RED, linewidth=1.5, label="Selection")
        lower, upper = (floor[0] + _ROW_HEIGHT * edge for edge in fit.band(x))
        for net in range(len(fit.meshes)):
            marks.band(axes, x, lower[:, net], upper[:, net])

    def _draw_residuals(self, axes: Axes, fit: GillnetSelectFit) -> None:
        mid, net = np.meshgrid(fit.length_mid, np.arange(len(fit.meshes)), indexing="ij")
        residuals = fit.residuals
        areas = 160 * np.abs(residuals) / max(3, np.nanmax(np.abs(residuals)))
        for cells, face, label in (
            (residuals > 0, theme.BLUE, "More than fitted"),
            (residuals <= 0, "white", "Fewer than fitted"),
        ):
            axes.scatter(mid[cells], net[cells], areas[cells], face, ec=theme.BLUE, label=label)

    def _cell_at(self, panel: int, x: float, y: float) -> tuple[float, float]:
        """The class midpoint and the mesh."""
        lengths, meshes = np.unique(self.data["length_mid"]), np.unique(self.data["mesh"])
        net = np.clip(int(y) if panel == 0 else round(y), 0, len(meshes) - 1)
        return float(lengths[np.abs(lengths - x).argmin()]), float(meshes[net])

    def on_click(self, panel: int, x: float, y: float) -> Changes:
        if not self.has_tables:
            return {}
        length, mesh = self._cell_at(panel, x, y)
        name, key = ("excluded_meshes", mesh) if panel == 0 else ("excluded", length)
        return {name: set(getattr(self, name)) ^ {key}}

    def readout(self, panel: int, x: float, y: float) -> str:
        if not self.has_tables:
            return ""
        length, mesh = self._cell_at(panel, x, y)
        cell = self.data[(self.data["length_mid"] == length) & (self.data["mesh"] == mesh)]
        return f"Length {length:g}, mesh {mesh:g}: {cell['count'].sum():g} fish"

    def conclusion(self, fit: GillnetSelectFit) -> str:
        if warns_of(fit, "not_fixed", "outside_data"):
            return "These catches cannot tell which lengths the nets catch best."
        first, last = (amount(self, fit.selection_factor * fit.meshes[i]) for i in (0, -1))
        return finished(
            f"Mesh {fit.meshes[0]:g} best catches fish of {first}, and mesh {fit.meshes[-1]:g} "
            f"fish of {last}",
            fit,
        )
