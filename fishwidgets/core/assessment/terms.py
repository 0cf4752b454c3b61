"""The terms of the linked assessment."""

from .. import glossary
from ..terms import Term

_GIVEN = " Blank is estimated from your lengths; a value from the literature takes its place."
LINF = glossary.LINF.but(help=glossary.LINF.help + _GIVEN)
K = glossary.K.but(help=glossary.K.help + _GIVEN, at_least=0.005)
M = glossary.M.but(help=f"{glossary.M.help} Blank is predicted from growth.")
MODEL_M = M.but(help=f"{glossary.M.help} Blank follows from M/K.")
Z = glossary.Z.but(help=glossary.Z.help + _GIVEN, at_most=100)
LC = glossary.LC.but(help=glossary.LC.help + _GIVEN)
NEW_LC = glossary.LC.but(
    name="new_lc", label="First capture to try", help="A length at first capture to try."
)
EFFORT = Term(
    "effort",
    "Effort to try",
    "×",
    "An effort to try, over the present.",
    at_least=0,
    at_most=100,
    span=(0, 2),
)
M_CV = Term(
    "m_cv",
    "Doubt in M (CV)",
    "",
    "How unsure M is: its standard error over its value. Blank is 0.3, or in the length model 0.1 "
    "for an M that you give.",
    at_least=0,
    at_most=1,
    span=(0, 0.8),
)
GIVEN_CV = M_CV.but(
    name="given_cv",
    label="Doubt in given values (CV)",
    at_most=0.5,
    span=(0, 0.3),
    help="How unsure a K, Z or Lc from the literature is. For L∞, half of this is taken. "
    "Blank is 0.05 in the length model, and 0.1 in the chain.",
)
_UPDATED = "With a value here the lengths may move it; blank holds it as given."
LINF_CV = GIVEN_CV.but(
    name="linf_cv",
    label="Doubt in L∞ (CV)",
    at_most=1,
    help=f"How unsure the given L∞ is. {_UPDATED}",
)
K_CV = LINF_CV.but(
    name="k_cv", label="Doubt in K (CV)", help=f"How unsure the given K is. {_UPDATED}"
)
L50_CV = LINF_CV.but(
    name="l50_cv", label="Doubt in maturity (CV)", help="How unsure the length at maturity is."
)
M_OVER_K = glossary.M_OVER_K.but(
    label="M/K",
    words="Expected ratio",
    help="What M/K is thought to be before the lengths are seen; often near 1.5. Lengths say "
    "little about it, so the answer rests on this.",
    at_least=0.1,
    at_most=10,
    span=(0.5, 3),
)
RESAMPLES = Term(
    "resamples",
    "Replicates",
    "",
    "How often the whole chain is repeated, if it is the headline.",
    at_least=20,
    at_most=2000,
    whole=True,
    span=(20, 200),
)
SPR_TARGET = Term(
    "spr_target",
    "Target for spawning (SPR)",
    "",
    "The SPR to stay above; half of it is the limit.",
    above=0,
    below=1,
    span=(0.2, 0.6),
)

F_OVER_F01 = Term(
    "f_over_f01",
    "F/F0.1",
    "",
    "Fishing mortality over F0.1; above 1 is more than yield per recruit calls for.",
    words="Fishing over yield target",
)
CHANCE_BELOW_TARGET = Term(
    "chance_below_target",
    "Chance below target",
    "",
    "The chance that SPR is below the target: the share of the draws in which it is.",
)
SPR_LBSPR = Term(
    "spr_lbspr",
    "Cross-check of SPR",
    "",
    "A cross-check that fits the lengths directly, with the same growth and M.",
)
NEW_SPR = Term(
    "new_spr", "SPR with the rule tried", "", "The long-run SPR with the other Lc and effort."
)
NEW_YIELD = Term(
    "new_yield",
    "Yield with the rule tried",
    "×",
    "Long-run yield per recruit with the other Lc and effort, over the present.",
)
