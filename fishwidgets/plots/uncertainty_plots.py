"""The plot for each analysis of uncertainty, for one estimate."""

from collections.abc import Mapping
from typing import Any

import numpy as np
from matplotlib.axes import Axes

from ..core.uncertainty import Study
from ..core.uncertainty.perturbation import HEADLINE_PERCENT
from . import marks, theme
from .figures import NotebookFigure, whole_figure
from .panels import Panels

_MOST_NAMED_POINTS = 24


def figure(
    study: Study, name: str, label: str, parameters: Mapping[str, str], width: float = 720
) -> tuple[NotebookFigure, str]:
    """The figure for the estimate `name`, and its description. `parameters` has their labels."""

    def draw(axes: Axes) -> None:
        if study.kind == "sensitivity":
            _tornado(axes, study, name, label, parameters)
        elif study.kind == "jackknife":
            _influence(axes, study, name, label)
        else:
            _histogram(axes, study, name, label)

    return whole_figure(Panels(), draw, "", width, 330), f"{study.description} Plot of {label}."


def _tornado(
    axes: Axes, study: Study, name: str, label: str, parameters: Mapping[str, str]
) -> None:
    table = study.details["d_measures"][1]
    columns = [f"-{HEADLINE_PERCENT}%", f"+{HEADLINE_PERCENT}%"]
    rows = table[table.estimate == name].set_index("parameter")[columns]
    rows = rows.loc[rows.abs().max(axis=1).fillna(0).sort_values().index[-12:]]
    places = np.arange(len(rows))
    for column, shift, colour in zip(
        columns, (0.19, -0.19), (theme.BLUE, theme.ORANGE), strict=True
    ):
        axes.barh(
            places + shift,
            rows[column].fillna(0),
            0.36,
            color=colour,
            label=f"Parameter {column.replace('-', '−')}",
        )
        for place in places[rows[column].isna()]:
            axes.text(0, place + shift, " no result", va="center", fontsize=9, color=colour)
    axes.set_yticks(places, [parameters[parameter] for parameter in rows.index])
    axes.axvline(0, color=theme.INK, linewidth=1)
    axes.use_sticky_edges = False
    axes.set_xlabel(f"Change in {label} (%)")


def _influence(axes: Axes, study: Study, name: str, label: str) -> None:
    points = study.details["leave_one_out"][1]["left_out"]
    places = np.arange(1, len(points) + 1)
    axes.plot(
        places,
        study.draws[name],
        "o",
        color=theme.BLUE,
        markersize=6,
        label="With that point left out",
    )
    axes.axhline(
        study.summary.set_index("estimate").value[name], color=theme.RED, label="With all points"
    )
    if len(points) <= _MOST_NAMED_POINTS:
        axes.set_xticks(
            places,
            [point.split(" ")[-1][:10] for point in points],
            rotation=45 if len(points) > 10 else 0,
        )
    axes.set_xlabel("Point left out")
    axes.set_ylabel(label)


def _histogram(axes: Axes, study: Study, name: str, label: str) -> None:
    row: Any = study.summary.set_index("estimate").loc[name]
    marks.histogram(axes, study.draws[name])
    axes.axvline(row["value"], color=theme.RED, label="Estimate")
    for limit in row[["lower", "upper"]].dropna():
        axes.axvline(limit, color=theme.INK, linestyle=":", linewidth=1.5, label="95% limits")
    axes.set_xlabel(label)
    axes.set_ylabel("Replicates")
