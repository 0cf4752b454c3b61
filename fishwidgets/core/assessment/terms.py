"""The terms of the linked assessment."""

from .. import glossary
from ..terms import Term

_GIVEN = " Blank is estimated from your lengths; a value from the literature takes its place."
LINF = glossary.LINF.but(help=glossary.LINF.help + _GIVEN)
K = glossary.K.but(help=glossary.K.help + _GIVEN, at_least=0.005)
M = glossary.M.but(help=f"{glossary.M.help} Blank is predicted from growth.")
Z = glossary.Z.but(help=glossary.Z.help + _GIVEN, at_most=100)
LC = glossary.LC.but(help=glossary.LC.help + _GIVEN)
NEW_LC = glossary.LC.but(name="new_lc", label="Other Lc", help="A length at first capture to try.")
EFFORT = Term(
    "effort",
    "Other effort",
    "×",
    "An effort to try, over the present.",
    at_least=0,
    at_most=100,
    span=(0, 2),
)
M_CV = Term(
    "m_cv",
    "CV of M",
    "",
    "How unsure M is: its standard error over its value.",
    at_least=0,
    at_most=1,
    span=(0, 0.8),
)
GIVEN_CV = M_CV.but(
    name="given_cv",
    label="CV of given values",
    at_most=0.5,
    span=(0, 0.3),
    help="How unsure a K, Z or Lc from the literature is. For L∞, half of this is taken.",
)
RESAMPLES = Term(
    "resamples",
    "Replicates",
    "",
    "How often the whole chain is repeated.",
    at_least=20,
    at_most=2000,
    whole=True,
    span=(20, 200),
)
SPR_TARGET = Term(
    "spr_target",
    "SPR target",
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
)
CHANCE_BELOW_TARGET = Term(
    "chance_below_target",
    "Share below target",
    "",
    "The share of the replicates with SPR below the target.",
)
SPR_LBSPR = Term(
    "spr_lbspr",
    "SPR by LBSPR",
    "",
    "A cross-check that fits the lengths directly, with the same growth and M.",
)
NEW_SPR = Term("new_spr", "SPR, other rule", "", "The long-run SPR with the other Lc and effort.")
NEW_YIELD = Term(
    "new_yield",
    "Yield, other rule",
    "×",
    "Long-run yield per recruit with the other Lc and effort, over the present.",
)
