from typing import ClassVar

from ...core import glossary as terms
from ...core import production
from ...core.production import PotentialYields, potential
from ...core.production.terms import RICKER_A
from ...core.sampling import NoSampling
from ...ui import About, Axes, Equation, Example, MethodWidget, Number, marks, theme
from .. import references
from ..hedging import percent


class PotentialYield(MethodWidget):
    """First guesses at yield from M, body weight or recruitment."""

    name = "potential_yield"
    title = "Potential yield"
    function = production.potential_yield
    headline = (*(rule.name for rule in potential.RULES), "r_from_weight", "r_from_recruitment")
    sampling = NoSampling()
    suits = ("parameters", "survey")
    examples = (
        Example("red_hind_potential", m=0.68, w_max=2324, w_maturity=243),
        Example("false_trevally_potential", w_max=193, w_maturity=57, ricker_a=2.84),
    )
    takes: ClassVar = {"m": "m", "ricker_a": "ricker_a"}
    about = About(
        equations=(
            Equation(r"P_y = 0.5\,M\,B", "Gulland's rule"),
            Equation(r"P_y = 0.2\,M\,B", "The cautious rule"),
            Equation(r"r = 9.13\,W^{-0.26}", "The rate of increase, from weight"),
            Equation(r"r\,T = a = \ln\alpha = -\ln\beta", "The rate of increase, from recruitment"),
            Equation(r"P_y = r\,B/4", "The yield from either rate"),
        ),
        explanation=(
            "Before a fishery has a history, its potential yield Py can only be guessed from the "
            "virgin biomass B and from how fast the stock turns over. M, the adult weight W in "
            "grams, and the steepness of a recruitment curve (Ricker's a or α, or Beverton and "
            "Holt's β) with the generation time T each give such a guess. Their spread shows how "
            "little is known."
        ),
        assumptions=(
            "The biomass is that of the unfished stock, and equals its carrying capacity.",
            "Yield is greatest at half of that biomass.",
            "Recruitment parameters were fitted with recruits in the unit of spawners.",
        ),
        bias=(
            "Beddington and Cooke (1983) found 0.5 M B too high by a factor of 2 to 3, and more "
            "for small fish with a high M; Pauly advises 0.2 M B. r from weight gives an order of "
            "magnitude only."
        ),
        alternative="Once there are catches and an index, use the biomass dynamic model.",
        citations=(
            f"{references.PAULY_1984} Chapters 5 and 11, program FB 29.",
            references.GULLAND_1971,
            references.BEDDINGTON_COOKE_1983,
            references.BLUEWEISS_1978,
            references.RICKER_1954,
            references.BEVERTON_HOLT_1957,
        ),
    )

    m = Number(terms.M, default=None, stock=True)
    virgin_biomass = Number(potential.VIRGIN_BIOMASS, default=1.0)
    w_max = Number(potential.W_MAX, default=None, stock=True, span=(20, 5000))
    w_maturity = Number(potential.W_MATURITY, default=None, stock=True, span=(5, 1000))
    ricker_a = Number(RICKER_A, default=None, stock=True)
    generation_time = Number(potential.GENERATION_TIME, default=None, stock=True)
    mean_weight = Number(
        potential.MEAN_WEIGHT, default=None, stock=True, span=(10, 5000), more=True
    )
    ricker_alpha = Number(potential.RICKER_ALPHA, default=None, stock=True, more=True)
    beverton_holt_beta = Number(potential.BEVERTON_HOLT_BETA, default=None, stock=True, more=True)

    def conclusion(self, yields: PotentialYields) -> str:
        shares = yields.rules["share_of_biomass"]
        guess = " to ".join(dict.fromkeys(map(percent, (shares.min(), shares.max()))))
        return (
            f"These rules guess a yearly yield of {guess} of the unfished stock; they are a last "
            "resort, and can be two to four times too high."
        )

    def draw(self, axes: Axes, yields: PotentialYields) -> None:
        rules = yields.by_rule
        places = range(len(rules))
        marks.bars(axes, places, list(rules.values()), 0.6, color=theme.BLUE)
        captions = {rule.label: rule.caption for rule in potential.RULES}
        marks.ticks(axes.xaxis, places, [captions[label] for label in rules])
        axes.set_xlim(-0.6, len(rules) - 0.4)
        axes.grid(False, axis="x")
        axes.set_xlabel("Rule")
        axes.set_ylabel("Yield per year (unit of the biomass)")
