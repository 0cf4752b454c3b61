"""The terms that several methods of this topic share."""

from ..terms import Term

R = Term(
    "r",
    "r",
    "/yr",
    "Intrinsic rate of increase: how fast a very small stock grows.",
    above=0,
    words="Rate of increase",
)
CARRYING_CAPACITY = Term(
    "carrying_capacity",
    "K",
    "{catch}",
    "Carrying capacity: the biomass with no fishing.",
    above=0,
    words="Unfished stock",
)
Q = Term(
    "q",
    "q",
    "",
    "Catchability: the catch rate, or index, for one unit of biomass.",
    words="Catchability",
)
INDEX = Term(
    "index", "Index", "{index}", "A catch rate or survey index that follows biomass.", at_least=0
)
BIOMASS = Term("biomass", "Biomass", "{catch}", "Weight of the stock.")
EFFORT_MSY = Term("effort_msy", "Effort at MSY", "{effort}", "The steady effort that yields MSY.")
F_MSY = Term(
    "f_msy",
    "Fmsy",
    "/yr",
    "The steady fishing mortality that yields MSY.",
    words="MSY fishing rate",
)
B_MSY = Term("b_msy", "Bmsy", "{catch}", "The biomass that yields MSY.", words="MSY stock size")
B_INF = Term(
    "b_inf", "B∞", "{catch}", "The biomass with no fishing.", above=0, words="Unfished stock"
)
RICKER_A = Term(
    "ricker_a",
    "Ricker's a",
    "",
    "Pr/Pm, or ln α with recruits in the unit of spawners: the second form of Ricker's curve.",
    above=0,
    at_most=50,
    span=(0.1, 5),
    words="Steepness,",
)
