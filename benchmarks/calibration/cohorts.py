"""Wrong inputs to the two VPAs. Neither gives limits, so there are no SETTINGS."""

from functools import partial

import numpy as np

from fishwidgets.core import CatchAtAge, LengthFrequency, cohorts

from .trials import Break

SELECTION = np.array([0.05, 0.2, 0.5, 0.85, 1, 1, 1, 1, 1, 1])


def catch_at_age(random, error=0.15, variation=0.4, years=12, **entered):
    """M 0.2 and F 0.5. `error` and `variation` are the log SDs of catches and of recruits."""
    f = 0.5 * SELECTION
    z = f + 0.2
    reaching = np.exp(z - z.cumsum())
    recruits = 1e5 * random.lognormal(0, variation, years + len(f))
    cohort = np.arange(years) - np.arange(len(f))[:, None] + len(f)
    catch = recruits[cohort] * (reaching * f / z * (1 - np.exp(-z)))[:, None]
    catch *= random.lognormal(0, error, catch.shape)
    data = CatchAtAge(np.arange(1, len(f) + 1), 2010 + np.arange(years), catch)
    return {"data": data, "m": 0.2, "terminal_f": f, **entered}, {}


def catch_at_length(random, **entered):
    """4000 fish with L∞ 60, K 0.3 and Z 1.1, caught from length 20 and raised by 100."""
    lengths = 60 - 40 * np.exp(-0.3 * random.exponential(1 / 1.1, 4000))
    counts, _ = np.histogram(np.minimum(lengths, 50), np.arange(20, 53, 4))
    data = LengthFrequency(20, 4, 100 * counts)
    return {"data": data, "linf": 60, "k": 0.3, "m": 0.4, "terminal_f": 0.7, **entered}, {}


BREAKS = [
    Break(
        cohorts.vpa,
        "one terminal F, young fish partly selected",
        partial(catch_at_age, terminal_f=0.5),
        ("flat_terminal_f",),
    ),
    Break(cohorts.length_vpa, "L∞ in mm", partial(catch_at_length, linf=600), ("linf_too_high",)),
    Break(cohorts.length_vpa, "K times 10", partial(catch_at_length, k=3), ("implausible_f",)),
    Break(
        cohorts.length_vpa,
        "terminal F times 10",
        partial(catch_at_length, terminal_f=7),
        ("implausible_f",),
    ),
]
