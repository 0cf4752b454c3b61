"""The plot of each step. Where another method has that plot, that method draws it."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any, TypeVar, cast

import numpy as np

from ...analysis import Analysis
from ...analysis.entries import Entries
from ...core import glossary as terms
from ...core.assessment import StockAssessment
from ...core.terms import Term
from ...ui import Axes, MethodWidget, Panels, marks, theme
from ..growth import Elefan
from ..mortality import LengthCatchCurve, NaturalMortality
from ..size import LengthFrequency
from ..yields import RelativeYield
from .length_model import LengthModel

STEPS = {
    "data": "Data check",
    "growth": "Growth",
    "natural": "Natural deaths",
    "curve": "Catch curve",
    "model": "Length model",
    "yield": "Yield",
    "summary": "Summary",
}
CHAIN_STEPS = ("growth", "natural", "curve")
Figure = tuple[Panels, Callable[[Any], None]]
_Part = TypeVar("_Part", bound=MethodWidget)


class StepFigures:
    def __init__(self, owner: MethodWidget) -> None:
        self._owner = owner

    def of(self, step: str, result: StockAssessment) -> Figure:
        status, growth = result.status, result.growth
        if step == "data":
            return self._drawn_by(LengthFrequency, result.sample)
        if step == "model" and result.model is not None:
            return self._drawn_by(LengthModel, result.model)
        if step == "yield":
            return Panels(columns=2), lambda axes: self._yield(axes, result)
        if step not in CHAIN_STEPS or status is None or growth is None:
            return Panels(rows=2, columns=2), lambda axes: self._summary(axes, result)
        if step == "growth" and growth.fit is not None:
            refits = 0 if growth.fit.joint_draws is None else 100
            return self._drawn_by(Elefan, growth.fit, search="grid", resamples=refits)
        if step == "growth":
            return Panels(), lambda axes: self._of_chain(axes, result, terms.K)
        if step == "natural":
            return self._natural(result)
        if status.curve is not None:
            fit = replace(status.curve, ogive=status.ogive, lc=status.lc)
            return self._drawn_by(LengthCatchCurve, fit, m=status.m)
        return Panels(), lambda axes: self._of_chain(axes, result, terms.Z)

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
            self._of_chain(axes[-1] if result.natural else axes, result, terms.M)
            if result.natural is not None and result.status is not None:
                chosen = "then_growth" if self._owner.temperature is None else "pauly_length"
                self._part(NaturalMortality, estimator=chosen, z=result.status.z).draw(
                    axes[0], result.natural
                )

        return Panels(columns=2 if result.natural else 1), draw

    def _yield(self, axes: list[Axes], result: StockAssessment) -> None:
        self._part(RelativeYield, plot="isopleths", e=result.e).draw(axes[0], result.per_recruit)
        efforts, spr = np.linspace(0, max(2, result.effort), 21), axes[1]
        for lc, style, label in (
            (result.lc, "-", "Present first capture"),
            (result.new_lc, "--", "First capture tried"),
        ):
            spr.plot(
                efforts, result.stock.spr_with(efforts, lc), style, color=theme.BLUE, label=label
            )
        spr.plot(result.effort, result.new_spr, "D", color=theme.ORANGE, label="Rule tried")
        spr.axhline(
            result.spr_target, color=theme.GREEN, linestyle="-.", linewidth=1.5, label="Target"
        )
        spr.set(xlabel="Effort over the present", ylabel="Spawning left SPR", ylim=(0, 1.02))

    def _summary(self, axes: list[Axes], result: StockAssessment) -> None:
        references = (
            ("spr", "Spawning left SPR", result.spr_target),
            ("f_over_m", "Fishing pressure F/M", 1),
            ("e", "Exploitation rate E", 0.5),
            ("f_over_f01", "Fishing over yield target F/F0.1", 1),
        )
        for panel, (name, label, reference) in zip(axes, references, strict=True):
            self._distribution(panel, result, name, label, getattr(result, name))
            panel.axvline(reference, color=theme.GREEN, linestyle="-.", label="Reference point")
            panel.set_xlim(0, 1 if name in ("spr", "e") else None)

    def _of_chain(self, axes: Axes, result: StockAssessment, term: Term) -> None:
        value = getattr(result.status, term.name)
        self._distribution(axes, result, term.name, self._owner.label(term), value)

    def _distribution(
        self, axes: Axes, result: StockAssessment, name: str, label: str, estimate: float | None
    ) -> None:
        marks.histogram(axes, result.draws[name])
        if estimate is not None:
            axes.axvline(estimate, color=theme.RED, label="Estimate")
        axes.set(xlabel=label, ylabel="Replicates" if result.basis == "chain" else "Draws")
        marks.ticks(axes.yaxis, [], [])
