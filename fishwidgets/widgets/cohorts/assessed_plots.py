"""The plots of a statistical catch-at-age model."""

from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd

from ...core.cohorts import AssessedStock
from ...ui import Axes, marks, mpl, theme

_MOST_ROW_LABELS = 24


def draw_series(axes: Any, result: AssessedStock, units: Mapping[str, str]) -> None:
    years = result.data.years
    spawners = "numbers" if result.data.weight is None else "no. × weight"
    labels = (
        f"Spawners\n({units.get('ssb', spawners)})",
        "Fishing F\n(/yr)",
        f"Recruits\n({units.get('recruits', 'as the catch')})",
    )
    for panel, label, (name, series) in zip(axes, labels, result.series.items(), strict=True):
        known = np.isfinite(series.lower)
        band = [marks.outline(years[known], series.lower[known], series.upper[known])]
        panel.add_collection(
            mpl.PolyCollection(band, color=theme.SKY, alpha=0.35, linewidth=0, label="95% limits"),
            autolim=False,
        )
        # Limits that say nothing must not flatten the estimate.
        panel.update_datalim([(years[0], min(series.upper[known].max(), 3 * series.value.max()))])
        panel.plot(years, series.value, color=theme.BLUE, label="Estimate")
        if result.peeled:
            peels = [each[name].value for each in result.peeled.values()]
            x = np.concatenate([np.append(years[: len(peel)], np.nan) for peel in peels])
            y = np.concatenate([np.append(peel, np.nan) for peel in peels])
            panel.plot(x, y, color=theme.RED, linewidth=1, label="Without the last years")
            ends = np.flatnonzero(np.isnan(x)) - 1
            panel.plot(x[ends], y[ends], "o", color=theme.RED, markersize=4)
        panel.set_ylim(bottom=0)
        panel.set_ylabel(label)
    axes[-1].set_xlabel("Year")
    axes[-1].xaxis.set_major_locator(mpl.MaxNLocator(8, integer=True))


def draw_residuals(axes: Axes, result: AssessedStock) -> None:
    """A row for each fleet and age. A bubble's area is the residual, in standard deviations."""
    table = result.residuals
    fleet, fleets = pd.factorize(table["fleet"])
    rows, row = np.unique(np.column_stack([fleet, table["age"]]), axis=0, return_inverse=True)
    heights = -(np.arange(len(rows)) + 0.7 * rows[:, 0])
    y, residual = heights[row.ravel()], table["standardised"].to_numpy()
    area = min(70, 1100 / len(rows), 2500 / len(result.data.years))
    for chosen, colour, label in (
        (residual > 0, theme.BLUE, "More than fitted"),
        (residual <= 0, theme.RED, "Fewer than fitted"),
    ):
        sizes = area * np.abs(residual[chosen])
        axes.scatter(table["year"][chosen], y[chosen], sizes, colour, alpha=0.7, lw=0, label=label)
    names = [f"{fleets[int(i)][:14]} {age:g}" for i, age in rows]
    every = 1 + len(rows) // _MOST_ROW_LABELS
    marks.ticks(axes.yaxis, heights[::every], names[::every])
    axes.set(xlabel="Year", ylabel="Fleet and age", ylim=(heights[-1] - 0.9, 0.9))
    axes.xaxis.set_major_locator(mpl.MaxNLocator(8, integer=True))
