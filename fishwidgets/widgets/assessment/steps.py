"""The plot of each step. Where another method has that plot, that method draws it."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any, TypeVar, cast

import numpy as np
from matplotlib.axes import Axes

from ...analysis import Analysis
from ...analysis.entries import Entries
from ...core import glossary as terms
from ...core.assessment import StockAssessment
from ...ui import MethodWidget, Panels, marks, theme
from ..growth import Elefan
from ..mortality import LengthCatchCurve, NaturalMortality
from ..size import LengthFrequency
from ..yields import RelativeYield

STEPS = {
    "data": "Data check",
    "growth": "Growth",
    "natural": "Natural M",
    "curve": "Catch curve",
    "yield": "Yield and SPR",
    "summary": "Summary",
}
Figure = tuple[Panels, Callable[[Any], None]]
_Part = TypeVar("_Part", bound=MethodWidget)


class StepFigures:
    def __init__(self, owner: MethodWidget) -> None:
        self._owner = owner

    def of(self, step: str, result: StockAssessment) -> Figure:
        status, growth = result.status, result.growth
        if step == "data":
            return self._drawn_by(LengthFrequency, result.sample)
        if step == "growth" and growth.fit is not None:
            refits = 0 if growth.fit.joint_draws is None else 100
            return self._drawn_by(Elefan, growth.fit, search="grid", resamples=refits)
        if step == "growth":
            return Panels(), lambda axes: self._distribution(
                axes, result, "k", self._owner.label(terms.K)
            )
        if step == "natural":
            return self._natural(result)
        if step == "curve" and status.curve is not None:
            return self._curve(result)
        if step == "curve":
            return Panels(), lambda axes: self._distribution(
                axes, result, "z", self._owner.label(terms.Z)
            )
        if step == "yield":
            return Panels(columns=2), lambda axes: self._yield(axes, result)
        return Panels(rows=2, columns=2), lambda axes: self._summary(axes, result)

    def _part(self, method: type[_Part], **values: Any) -> _Part:
        """That method with this page's table and units."""
        readings = self._owner.entries.readings
        entries = replace(Entries.blank(method.inputs()).with_values(values), readings=readings)
        return cast(_Part, Analysis.of(method, entries).hooks)

    def _drawn_by(self, method: type[MethodWidget], result: Any, **values: Any) -> Figure:
        part = self._part(method, **values)
        return part.panels(), lambda axes: part.draw(axes, result)

    def _natural(self, result: StockAssessment) -> Figure:
        def draw(axes: Any) -> None:
            self._distribution(
                axes[-1] if result.natural else axes, result, "m", self._owner.label(terms.M)
            )
            if result.natural is not None:
                chosen = "then_growth" if self._owner.temperature is None else "pauly_length"
                self._part(NaturalMortality, estimator=chosen, z=result.z).draw(
                    axes[0], result.natural
                )

        return Panels(columns=2 if result.natural else 1), draw

    def _curve(self, result: StockAssessment) -> Figure:
        status = result.status
        assert status.curve is not None
        fit = replace(status.curve, ogive=status.ogive, lc=status.lc)
        return self._drawn_by(LengthCatchCurve, fit, m=status.m)

    def _yield(self, axes: list[Axes], result: StockAssessment) -> None:
        self._part(RelativeYield, plot="isopleths", e=result.e).draw(axes[0], result.per_recruit)
        efforts, spr = np.linspace(0, max(2, result.effort), 21), axes[1]
        for lc, style, label in ((result.lc, "-", "Present Lc"), (result.new_lc, "--", "Other Lc")):
            spr.plot(
                efforts, result.status.spr_with(efforts, lc), style, color=theme.BLUE, label=label
            )
        spr.plot(result.effort, result.new_spr, "D", color=theme.ORANGE, label="Other rule")
        spr.axhline(
            result.spr_target, color=theme.GREEN, linestyle="-.", linewidth=1.5, label="Target"
        )
        spr.set(xlabel="Effort over the present", ylabel="SPR", ylim=(0, 1.02))

    def _summary(self, axes: list[Axes], result: StockAssessment) -> None:
        references = (
            ("spr", "SPR", result.spr_target),
            ("f_over_m", "F/M", 1),
            ("e", "E", 0.5),
            ("f_over_f01", "F/F0.1", 1),
        )
        for panel, (name, label, reference) in zip(axes, references, strict=True):
            self._distribution(panel, result, name, label)
            panel.axvline(reference, color=theme.GREEN, linestyle="-.", label="Reference point")
            panel.set_xlim(0, 1 if name in ("spr", "e") else None)

    def _distribution(self, axes: Axes, result: StockAssessment, name: str, label: str) -> None:
        marks.histogram(axes, result.draws[name])
        axes.axvline(getattr(result, name), color=theme.RED, label="Estimate")
        axes.set(xlabel=label, ylabel="Replicates")
        marks.ticks(axes.yaxis, [], [])
