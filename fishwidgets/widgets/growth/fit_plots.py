"""Plots that the fits to ages and to tags share."""

import numpy as np

from ...analysis.declarations import Changes
from ...core.arrays import Floats
from ...core.growth.observations import Increments, SizesAtAge
from ...core.growth.search import TrialFit
from ...ui import Axes, MethodWidget, Panels, action, marks, theme
from . import conclusions


class TrialSearch(MethodWidget):
    """A method whose second panel judges the trial asymptote."""

    def panels(self) -> Panels:
        return Panels(columns=2, widths=(3, 2))

    def conclusion(self, fit: TrialFit) -> str:
        is_given = getattr(self, fit.scale.asymptote.name) is not None
        return conclusions.of_trial(self, fit, is_given, getattr(fit, "t0", None))

    def draw_criterion(self, axes: Axes, fit: TrialFit, label: str) -> None:
        trials, values = fit.trials, fit.criterion_at(fit.trials)
        axes.plot(trials, values, color=theme.GREEN)
        term = fit.scale.asymptote
        if fit.best is not None:
            best = values[trials == fit.best]
            axes.plot(fit.best, best, "*", color=theme.ORANGE, markersize=17, label="Best value")
        axes.plot(
            fit.asymptote,
            values[trials == fit.asymptote],
            "D",
            color=theme.INK,
            label="Value in use",
        )
        axes.set_xlabel(self.label(term.but(label=f"Trial {term.words.lower()} {term.label}")))
        axes.set_ylabel(label)

    def on_click(self, panel: int, x: float, y: float) -> Changes:
        return {self._trial_name(): float(f"{x:.4g}")} if panel == 1 else {}

    def _trial_name(self) -> str:
        return "winf" if "winf" in self.active_inputs() else "linf"

    @action("Use the best value")
    def use_best(self) -> Changes:
        """Move the trial asymptote to where the fit is best."""
        fit, error = self.outcome()
        best = None if error else fit.best
        return {self._trial_name(): best and float(f"{best:.6g}")}


def draw_aged(axes: Axes, sample: SizesAtAge, y: Floats) -> None:
    def describe(i: int) -> str:
        others = int((sample.keys == sample.keys[i]).sum()) - 1
        company = f", with {others} more of that age" if others else ""
        return f"Age {sample.keys[i]:g}: {sample.scale.size} {sample.size[i]:g}{company}"

    marks.fitted_points(
        axes,
        sample.age,
        y,
        keys=sample.keys,
        used=sample.used,
        excluded=sample.excluded,
        describe=describe,
    )
    axes.set_xlabel("Age (yr)")


def draw_tagged(axes: Axes, sample: Increments, x: Floats, y: Floats) -> None:
    def describe(i: int) -> str:
        others = int((sample.release == sample.release[i]).sum()) - 1
        company = f", with {others} more released at that size" if others else ""
        return f"From {sample.release[i]:g} to {sample.recapture[i]:g} in {sample.days[i]:g} days{company}"

    marks.fitted_points(
        axes,
        x,
        y,
        keys=sample.release,
        used=sample.used,
        excluded=sample.excluded,
        describe=describe,
    )


def ends(values: Floats) -> Floats:
    return np.array([np.nanmin(values), np.nanmax(values)])


def across(values: Floats) -> Floats:
    """Enough places for the band of a straight line."""
    return np.linspace(np.nanmin(values), np.nanmax(values), 30)
