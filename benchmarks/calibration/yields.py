"""A year's catch from a steady stock, for length-based SPR."""

from functools import partial

from fishwidgets.core import yields
from fishwidgets.core.practice import Gear, LifeHistory

from ..steady_stock import SMOOTH, a_years_lengths, population
from .trials import Break, Setting

LINF, K, WIDTH = 100, 0.2, 4


def catch(random, fish=1000, m_over_k=1.5, f_over_m=1, sl50=45, dome=None, linf=LINF, pulse=1):
    """`linf` is the one entered. `pulse` multiplies the year class of age 4, which is near 59 long."""
    life = LifeHistory(
        linf=LINF, k=K, m=m_over_k * K, l50=60, l95=66, linf_cv=0.1, hatching_sd=SMOOTH
    )
    f = f_over_m * life.m
    stock = population(life, Gear(sl50, 1.25 * sl50, dome), f, (pulse, 1, 1, 1, 1))
    data = a_years_lengths(stock, random, fish, WIDTH)
    arguments = {"data": data, "linf": linf, "m_over_k": m_over_k, "l50": 60, "l95": 66}
    return arguments, {"spr": stock.per_recruit.spr(f), "f_over_m": f_over_m}


SETTINGS = [
    Setting(yields.lbspr, "typical", "M/K 1.5, F/M 1, 1000 fish", catch),
    Setting(yields.lbspr, "small", "150 fish", partial(catch, fish=150)),
    Setting(
        yields.lbspr, "hard", "M/K 0.6, F/M 2", partial(catch, m_over_k=0.6, f_over_m=2, sl50=55)
    ),
]

BREAKS = [
    Break(
        yields.lbspr, "L∞ 20% too low", partial(catch, linf=80), ("linf_too_low", "no_fishing_seen")
    ),
    Break(
        yields.lbspr,
        "dome in selection",
        partial(catch, dome=(75, 90)),
        ("poor_fit", "extreme_f_over_m"),
    ),
    Break(yields.lbspr, "a year class 3 times as strong", partial(catch, pulse=3), ("poor_fit",)),
]
