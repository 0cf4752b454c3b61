from collections.abc import Mapping
from typing import Any, ClassVar

import numpy as np

from ...analysis.declarations import Changes
from ...core import glossary as terms
from ...core import mortality
from ...core.mortality import NaturalMortalityEstimate, empirical
from ...core.mortality.empirical import ESTIMATORS
from ...core.mortality.longevity import AGE_MAX
from ...core.sampling import NoSampling
from ...core.terms import Term
from ...ui import About, Axes, Choice, Equation, Example, Flag, MethodWidget, Number, marks, theme
from .. import references
from ..hedging import hedged
from .conclusions import DOUBTS, dying


def _optional(term: Term, *, more: bool = False) -> Number:
    return Number(term, default=None, stock=True, more=more)


class NaturalMortality(MethodWidget):
    """Natural mortality from growth, temperature and longevity."""

    name = "natural_mortality"
    title = "Natural mortality"
    function = mortality.natural_mortality
    headline = ("m", "m_over_k", "f", "e")
    sampling = NoSampling()
    in_a_project: ClassVar = {"estimator": "then_growth"}
    suits = ("parameters",)
    examples = (
        Example("banded_grouper_growth", linf=30.9, k=0.51, temperature=28),
        Example(
            "assumed_life_history",
            linf=30.9,
            k=0.51,
            temperature=28,
            z=1.84,
            winf=500,
            age_max=6,
            age_maturity=1.5,
            weight=80,
        ),
    )
    gives: ClassVar = {name: name for name in ("m", "m_over_k", "f", "e")}
    takes: ClassVar = {name: name for name in ("linf", "k", "z", "surface_factor", "age_maturity")}
    about = About(
        equations=(
            Equation(r"M = 0.9849\,L_\infty^{-0.279}\,K^{0.6543}\,T^{0.463}", "Pauly, from length"),
            Equation(
                r"M = 0.6156\,W_\infty^{-0.0824}\,K^{0.6757}\,T^{0.4687}", "Pauly, from weight"
            ),
            Equation(r"M = 4.118\,K^{0.73}\,L_\infty^{-0.33}", "Then and others, from growth"),
            Equation(r"M = 4.899\,t_\mathrm{max}^{-0.916}", "Then and others, from longevity"),
            Equation(r"\ln M = 1.46 - 1.01\,\ln t_\mathrm{max}", "Hoenig"),
            Equation(r"M = 1.521\,t_m^{-0.72} - 0.155", "Rikhter and Efanov"),
            Equation(r"M = 3\,W^{-0.288}", "Lorenzen"),
        ),
        explanation=(
            "Small, fast-growing, short-lived fish in warm water die fastest. Each estimator is a "
            "regression across many stocks, and each input that you add brings in more of them. T "
            "is the temperature, tmax the oldest age, tm the age at maturity and W a fish's "
            "weight. Pauly prints his equations as logarithms to base 10, with the constants "
            "−0.0066 and −0.2107. With Z, F = Z − M and E = F/Z."
        ),
        assumptions=(
            "L∞ is total length, weights are in grams, and K is that of the ordinary growth curve.",
            "The stock is typical of fishes with its life history.",
            "The oldest age comes from a stock that was hardly fished.",
        ),
        bias=(
            "All of these have a large error for any one stock, and agreement between them does "
            "not remove it. Pauly's M is too high for schooling fish and too low for polar ones."
        ),
        alternative="Tag returns, or Z against effort, measure M in the stock itself.",
        citations=(
            f"{references.PAULY_1984} Chapter 5, program FB 15.",
            references.PAULY_1980,
            references.THEN_2015,
            references.HOENIG_1983,
            references.RIKHTER_EFANOV_1976,
            references.LORENZEN_1996,
        ),
    )

    linf = _optional(terms.LINF.but(help="Asymptotic total length.", span=(5, 150)))
    length_unit = Choice(
        "Length unit", {"cm": "cm", "mm": "mm"}, "The unit of L∞. The equations work in cm."
    )
    k = _optional(terms.K)
    temperature = _optional(empirical.TEMPERATURE)
    z = _optional(terms.Z)
    age_max = _optional(AGE_MAX)
    estimator = Choice(
        "Using",
        {name: estimator.label for name, estimator in ESTIMATORS.items()},
        "The estimator that gives M, F and E. Some need inputs under More settings.",
    )
    winf = _optional(empirical.WINF, more=True)
    age_maturity = _optional(empirical.AGE_MATURITY, more=True)
    weight = _optional(empirical.WEIGHT, more=True)
    schooling = Flag("Schooling fish", "Multiplies Pauly's estimates by 0.8.", more=True)
    coefficients = Choice(
        "Temperature exponents",
        {"book": "Pauly's book", "alternative": "Other programs"},
        "For Pauly's length and weight equations: the book's 0.463 and 0.4687, or the 0.4634 and "
        "0.4627 that are also in common use.",
        more=True,
    )
    surface_factor = Number(
        terms.SURFACE_FACTOR, default=1.0, more=True, when=lambda widget: widget.surface_factor != 1
    )

    def units(self) -> dict[str, str]:
        return super().units() | {"length": self.length_unit}

    def on_receive(self, values: Mapping[str, Any]) -> Changes:
        """A length that arrives is converted to cm, and taken as cm if it has no unit."""
        unit = {"length_unit": "cm"} if "linf" in values else {}
        return {**super().on_receive(values), **unit}

    def conclusion(self, result: NaturalMortalityEstimate) -> str:
        finding = f"fishes like this lose {dying(result.m)} a year to natural causes"
        if not result.warnings:
            finding += "; that is an average, and your stock may be far from it"
        return hedged(finding, result, DOUBTS)

    def draw(self, axes: Axes, result: NaturalMortalityEstimate) -> None:
        names, values = list(result.by_estimator), list(result.by_estimator.values())
        places = np.arange(len(names))
        marks.bars(axes, places, values, 0.6, color=theme.SKY)
        marks.bars(
            axes, [names.index(self.estimator)], [result.m], 0.6, color=theme.BLUE, label="Chosen"
        )
        if self.z is not None:
            axes.plot(
                [-0.5, len(names) - 0.5], [self.z, self.z], color=theme.RED, label=terms.Z.caption
            )
        labels = [ESTIMATORS[name].label.replace(" ", "\n") for name in names]
        marks.ticks(axes.xaxis, places, labels)
        axes.set_xlim(-0.7, len(names) - 0.3)
        axes.set_ylim(bottom=0)
        axes.set_ylabel(self.label(terms.M))
