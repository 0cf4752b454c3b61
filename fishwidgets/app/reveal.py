"""Reveal: the truth of a practice stock, beside a method's estimates and over its plot."""

import json
from functools import lru_cache
from typing import Any

import numpy as np

from ..analysis import Analysis
from ..analysis.project import Project
from ..analysis.project.practice import stock_behind
from ..analysis.project.stocks import follows_project
from ..core.errors import InputError
from ..core.practice.answers import MEANINGS
from ..core.practice.truth import Truth
from ..files.display import readable
from ..files.saved import Practice
from .true_curves import OVERLAYS

_UNITS = {"length": "cm", "weight": "g", "catch": "t"}


class Revealed:
    def __init__(self, truth: Truth) -> None:
        self.truth = truth

    def text(self, name: str) -> str:
        """One of the answers, with its unit."""
        return f"{readable(self.truth.answers[name])} {MEANINGS[name][1]}".strip()

    def estimates(self, analysis: Analysis, result: Any) -> dict[str, str]:
        values, texts = self.truth.values | self._of_its_years(analysis, result), {}
        for name, term in analysis.method.estimate_terms().items():
            if name in values:
                unit = next((u for kind, u in _UNITS.items() if term.unit == f"{{{kind}}}"), "")
                texts[name] = f"{readable(values[name])} {unit}".strip()
        return texts

    def _of_its_years(self, analysis: Analysis, result: Any) -> dict[str, float]:
        """What depends on the years that the analysis covers."""
        truth, is_vpa = self.truth, analysis.method.name == "vpa"
        covered = np.isin(truth.years, result.times if is_vpa else getattr(result, "year", []))
        if not covered.any():
            return {}
        if is_vpa:
            return {
                "final_numbers": truth.numbers[covered][-1],
                "final_f": truth.mean_f[covered][-1],
                "mean_f": truth.mean_f[covered].mean(),
                "recruits": np.exp(np.log(truth.recruits[covered]).mean()),
            }
        first_biomass = truth.population.biomass[covered][0]
        return {
            "b_over_b_msy": truth.b_over_b_msy[covered][-1],
            "f_over_f_msy": truth.f_over_f_msy[covered][-1],
            "first_b_over_k": first_biomass / truth.values["carrying_capacity"],
        }

    def draw(self, axes: Any, analysis: Analysis, result: Any) -> None:
        units = analysis.hooks.units()
        in_other_units = any(
            units.get(kind, _UNITS[kind]) != _UNITS[kind] for kind in ("length", "weight")
        )
        if (overlay := OVERLAYS.get(analysis.method.name)) and not in_other_units:
            overlay(
                axes if isinstance(axes, list) else [axes], self.truth, analysis.entries, result
            )


@lru_cache(maxsize=2)
def _worked_out(options: str, checksum: int) -> Revealed:
    return Revealed(Truth(stock_behind(Practice(json.loads(options), checksum))))


def set_revealed(project: Project, wanted: bool) -> None:
    if (practice := project.stocks.practice) is None:
        raise InputError("Only a practice stock has a known truth. Open one on the page Practice.")
    if wanted:
        _worked_out(json.dumps(practice.options), practice.checksum)
    project.stocks.practice = practice._replace(revealed=wanted)


def revealed(project: Project, analysis: Analysis | None = None) -> Revealed | None:
    """None before Reveal, and for an analysis of other data than the project's."""
    practice = project.stocks.practice
    if practice is None or not practice.revealed:
        return None
    if analysis is not None and not follows_project(analysis):
        return None
    try:
        return _worked_out(json.dumps(practice.options), practice.checksum)
    except InputError:
        # It was saved as revealed. Pressing Reveal again tells why it cannot be.
        return None
