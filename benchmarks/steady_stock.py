"""Length samples from the simulator of practice stocks, under a steady F."""

from functools import cache

import numpy as np

from fishwidgets.core import LengthFrequency
from fishwidgets.core.practice import PerRecruit, caught_fish, fished

# The simulator catches fish in the middle of each month. This spread of birthdays fills the gaps.
SMOOTH = 1 / 12


@cache
def population(life, gear, f, strength=(1,)):
    """`strength` multiplies the year classes of the last years, ending with the youngest."""
    return fished(PerRecruit(life, gear), np.full(len(strength), f), strength)


def in_classes(samples, width, dates=()):
    """Each sample is an array of lengths. The classes run from the shortest fish to the longest."""
    classes = [(lengths // width).astype(int) for lengths in samples]
    first, last = min(map(min, classes)), max(map(max, classes))
    counts = np.array([np.bincount(each - first, minlength=last - first + 1) for each in classes])
    return LengthFrequency(first * width, width, counts.T, dates)


def a_years_lengths(stock, random, fish, width, plus_group=np.inf):
    return in_classes([np.minimum(caught_fish(stock, random, fish).length, plus_group)], width)
