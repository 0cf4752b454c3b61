"""Drawing a result among those that other terminal F would give."""

import numpy as np

from ...core.arrays import Floats
from ...ui import Axes, mpl, theme


def draw_trials(axes: Axes, times: Floats, given: Floats, trials: Floats) -> None:
    # One line with gaps draws much faster than a line for each trial.
    gaps = np.full((len(trials), 1), np.nan)
    all_times = np.tile(np.r_[times, np.nan], len(trials))
    axes.plot(
        all_times,
        np.hstack([trials, gaps]).ravel(),
        color=theme.SKY,
        linewidth=1.2,
        label="Terminal F × 0.5 to 2",
    )
    axes.plot(times, given, "o-", color=theme.BLUE, markersize=5, label="Your terminal F")
    axes.set_ylim(bottom=0)
    axes.xaxis.set_major_locator(mpl.MaxNLocator(5, integer=True))
