"""ELEFAN's inputs and estimates."""

from typing import Any

from .. import glossary as terms
from ..terms import Term

RN = Term(
    "rn",
    "Rn",
    "",
    "The score of the curve, 10^(ESP/ASP)/10: at most 1. It is not an r².",
    words="Score",
)
ESP = Term(
    "esp",
    "ESP",
    "",
    "Explained sum of peaks: the points that the curve collects.",
    words="Points collected",
)
ASP = Term(
    "asp",
    "ASP",
    "",
    "Available sum of peaks: the most that any curve could collect.",
    words="Points available",
)
PHI_PRIME = Term(
    "phi_prime", "φ′", "", "Growth performance, log₁₀ K + 2 log₁₀ L∞.", words="Growth index"
)
_OF_A_YEAR: dict[str, Any] = {"at_least": 0, "at_most": 1, "span": (0, 1)}
T_ANCHOR = Term(
    "t_anchor",
    "Start in the year",
    "yr",
    "The anchor: the fraction of the year at which a cohort has length 0. Blank takes the best one.",
    **_OF_A_YEAR,
)
AMPLITUDE = Term(
    "amplitude",
    "Seasonal swing C",
    "",
    "The amplitude; at 1, growth stops once a year.",
    **_OF_A_YEAR,
)
SUMMER_POINT = Term(
    "summer_point", "Summer point", "yr", "ts: when in the year growth is fastest.", **_OF_A_YEAR
)
MAX_AGE = Term(
    "max_age",
    "Lifespan",
    "yr",
    "Years that a cohort is followed. Blank is the time to reach 95% of L∞, rounded up.",
    at_least=1,
    at_most=1000,
    whole=True,
    span=(1, 30),
)
REGROUP = Term(
    "regroup",
    "Classes merged",
    "",
    "How many classes of the table are added into one. Wider classes smooth out false peaks.",
    at_least=1,
    at_most=1000,
    whole=True,
    span=(1, 5),
)
K = terms.K.but(at_least=0.005)
LINF_MIN = terms.LINF.but(name="linf_min", label="Lowest L∞", help="Where scans and search start.")
LINF_MAX = terms.LINF.but(name="linf_max", label="Highest L∞", help="Where scans and search end.")
K_MIN = K.but(name="k_min", label="Lowest K", help=LINF_MIN.help, span=(0.02, 1))
K_MAX = K.but(name="k_max", label="Highest K", help=LINF_MAX.help, span=(0.5, 10))
RESAMPLES = Term("resamples", "Bootstrap", at_least=0, at_most=100_000, whole=True)
