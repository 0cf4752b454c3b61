"""The length model from lengths and maturity, and the assessment with growth and M given too."""

from dataclasses import replace
from functools import cache, partial

from fishwidgets.core.assessment import assessment, length_model

from ..schooling_stock import SchoolingStock
from .trials import Break, Setting

_SHORTFALL = "lengths fix SPR and K only loosely; read the limits, not the single figure."
_USUAL = SchoolingStock()
_HARD = SchoolingStock(linf=20, k=1.2, m_over_k=1.8, f_over_m=1.5, pulses=(0.3, 0.8))
_true_spr = cache(SchoolingStock.spr)


def lengths_alone(stock, random, **sampling):
    arguments = {"data": stock.samples(random, **sampling), **stock.maturity}
    return arguments, {"spr": _true_spr(stock), "linf": stock.linf, "k": stock.k}


def growth_given(stock, random, **sampling):
    arguments, truth = lengths_alone(stock, random, **sampling)
    return arguments | {"linf": stock.linf, "k": stock.k, "m": stock.m}, {"spr": truth["spr"]}


SETTINGS = [
    Setting(
        function,
        name,
        description + given,
        partial(simulate, stock, fish=fish),
        shortfall=_SHORTFALL,
        slow=True,
    )
    for function, simulate, given in (
        (length_model, lengths_alone, ""),
        (assessment, growth_given, ", growth and M given"),
    )
    for name, description, stock, fish in (
        ("typical", "F/M 1, 12 × 250 fish", _USUAL, 250),
        ("small", "F/M 1, 12 × 25 fish", _USUAL, 25),
        ("hard", "K 1.2, M/K 1.8, F/M 1.5, two pulses", _HARD, 250),
    )
]

BREAKS = [
    Break(
        length_model,
        "The gear misses large fish; growth and M given",
        partial(growth_given, replace(_USUAL, dome=0.2, f_over_m=0.5)),
        ("dome_selection",),
    ),
    Break(
        length_model,
        "Spawning is even through the year",
        partial(lengths_alone, replace(_USUAL, pulse_sd=1, strength_sd=0.2)),
        ("no_modal_progress",),
    ),
    Break(
        length_model,
        "K 6, with samples two months apart",
        partial(lengths_alone, replace(_USUAL, k=6), months=range(0, 14, 2)),
        ("growth_outruns_samples", "no_modal_progress"),
    ),
]
