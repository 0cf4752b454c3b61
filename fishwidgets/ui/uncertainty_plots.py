"""The plot for each analysis of uncertainty, for one estimate."""

from typing import TYPE_CHECKING, Any

import numpy as np
from matplotlib.axes import Axes

from ..core.uncertainty import Study
from ..core.uncertainty.perturbation import HEADLINE_PERCENT
from . import marks, theme
from .declarations import Panels
from .figures import NotebookFigure, whole_figure

if TYPE_CHECKING:
    from .method import MethodWidget

_MOST_NAMED_POINTS = 24


def leading_estimate(widget: "MethodWidget", study: Study) -> str:
    names = list(study.draws.columns)
    return next((name for name in widget.headline if name in names), names[0] if names else "")


def figure(
    widget: "MethodWidget", study: Study, name: str, width: float = 720, height: float = 330
) -> tuple[NotebookFigure, str]:
    """The figure, and its description."""
    term = next(item.term for item in widget.result.described() if item.name == name)
    label = widget.label(term)

    def draw(axes: Axes) -> None:
        if study.kind == "sensitivity":
            _tornado(axes, study, name, term.label, widget)
        elif study.kind == "jackknife":
            _influence(axes, study, name, label)
        else:
            _histogram(axes, study, name, label)

    return whole_figure(Panels(), draw, "", width, height), f"{study.description} Plot of {label}."


def _tornado(axes: Axes, study: Study, name: str, label: str, widget: "MethodWidget") -> None:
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
    axes.set_yticks(places, [widget.inputs()[parameter].term.label for parameter in rows.index])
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
            rotation=45 * (len(points) > 10),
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
