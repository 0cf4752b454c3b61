"""Whether the range of `harvest_rule` holds one more future, simulated apart from it."""

from functools import partial

import numpy as np

from fishwidgets.core import advice

from .trials import Break, Setting


def future(random, r=0.4, rate=0.2, errors=(0.1, 0.2, 0.1), runs=1000, **entered):
    """A Schaefer stock with K 1000, from 400, under a constant rate for 30 years."""
    biomass = 400
    for _ in range(30):
        process, seen, taken = random.lognormal(-np.square(errors) / 2, errors)
        catch = min(rate * biomass * seen * taken, 0.9 * biomass)
        biomass = (biomass + r * biomass * (1 - biomass / 1000) - catch) * process
    names = ("process_error", "observation_error", "implementation_error")
    arguments = {"r": r, "carrying_capacity": 1000, "first_b_over_k": 0.4, "harvest_rate": rate}
    arguments |= dict(zip(names, errors, strict=True), runs=runs, seed=random.integers(10**6))
    return arguments | entered, {"final_stock": biomass}


SETTINGS = [
    Setting(advice.harvest_rule, "typical", "r 0.4, rate 0.2; 1000 runs", future),
    Setting(advice.harvest_rule, "small", "The same; 100 runs", partial(future, runs=100)),
    Setting(
        advice.harvest_rule,
        "hard",
        "r 0.8, rate 0.4, errors 0.15, 0.3 and 0.2",
        partial(future, r=0.8, rate=0.4, errors=(0.15, 0.3, 0.2)),
    ),
]
BREAKS = [
    Break(
        advice.harvest_rule,
        "a constant catch above MSY",
        partial(future, rule="constant_catch", quota=120),
        ("quota_above_msy",),
    )
]
