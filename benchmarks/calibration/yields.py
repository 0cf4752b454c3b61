"""Catches of single fish from a steady stock, for length-based SPR."""

from functools import cache, partial

import numpy as np
from scipy.stats import norm

from fishwidgets.core import LengthFrequency, yields

from .trials import Break, Setting

LINF, WIDTH = 100, 4


def _logistic(length, half, most):
    return 1 / (1 + 19 ** ((half - length) / (most - half)))


@cache
def _steady_stock(m_over_k, f_over_m, sl50, dome):
    """The catch's share in each class, and SPR, by following fish of 200 L∞ through their ages."""
    own_linf = LINF * (1 + 0.1 * norm.ppf((np.arange(200) + 0.5) / 200))[:, None]
    step = 0.004 / m_over_k
    age = np.arange(step / 2, 10 / m_over_k, step)
    length = own_linf * (1 - np.exp(-age))
    selection = _logistic(length, sl50, 1.25 * sl50)
    if dome:
        selection = selection * _logistic(length, 75, 60)
    fishing = f_over_m * m_over_k * selection * step
    unfished = np.exp(-m_over_k * age)
    alive = unfished * np.exp(fishing / 2 - fishing.cumsum(axis=1))
    eggs = _logistic(length * LINF / own_linf, 60, 66) * length**3
    catch, _ = np.histogram(length, np.arange(0, 141, WIDTH), weights=alive * selection)
    return catch / catch.sum(), (alive * eggs).sum() / (unfished * eggs).sum()


def catch(random, fish=1000, m_over_k=1.5, f_over_m=1, sl50=45, dome=False, linf=LINF, pulse=1):
    """`linf` is the one entered. `pulse` multiplies the fish from 52 to 60, as a year class would."""
    shares, spr = _steady_stock(m_over_k, f_over_m, sl50, dome)
    lower = WIDTH * np.arange(len(shares))
    shares = shares * np.where((lower >= 52) & (lower < 60), pulse, 1)
    data = LengthFrequency(0, WIDTH, random.multinomial(fish, shares / shares.sum()))
    arguments = {"data": data, "linf": linf, "m_over_k": m_over_k, "l50": 60, "l95": 66}
    return arguments, {"spr": spr, "f_over_m": f_over_m}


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
        partial(catch, dome=True),
        ("poor_fit", "extreme_f_over_m"),
    ),
    Break(yields.lbspr, "a year class 3 times as strong", partial(catch, pulse=3), ("poor_fit",)),
]
