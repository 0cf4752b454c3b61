"""From the fractions that a gear retains to its selection curve."""

import math

import numpy as np
from scipy.special import logit

from ..arrays import Floats, Mask
from ..binomial import binomial_line
from ..errors import InputError
from ..regression import Band, Line, fit_line

_BENT_BELOW_P = 0.02


def summed_lc(
    mid: Floats, fraction: Floats, fish: Floats | None, width: float
) -> tuple[float, float | None]:
    """Lc by Pauly's sum of the fractions, and its binomial standard error if the numbers of `fish` are known.

    Straight lines bridge missing classes, and repeated ones are averaged.
    """
    lengths, place, repeats = np.unique(mid, return_inverse=True, return_counts=True)
    edges = np.concatenate(
        [[lengths[0] - width / 2], (lengths[1:] + lengths[:-1]) / 2, [lengths[-1] + width / 2]]
    )
    stretch = (np.diff(edges) / repeats)[place]
    lc = float(edges[-1] - stretch @ fraction)
    if fish is None:
        return lc, None
    return lc, math.sqrt(stretch**2 @ (fraction * (1 - fraction) / fish))


def longest_partial_run(mid: Floats, fraction: Floats, among: Mask) -> Mask:
    """The longest run of classes with no fraction of 0 or 1.

    Dropping only the zeros and ones would keep the other classes near them, and flatten the curve.
    """
    partial = among & (fraction > 0) & (fraction < 1)
    run = np.searchsorted(np.sort(mid[among & ~partial]), mid)
    return partial & (run == np.bincount(run[partial], minlength=1).argmax())


def logit_line(mid: Floats, fraction: Floats) -> Line:
    """ln(P / (1 - P)) on length, unweighted."""
    if len(mid) < 3:
        raise InputError(
            "The logit regression cannot use retained fractions of 0 or 1, and needs three "
            f"neighbouring classes between them, but has {len(mid)}. Try the binomial likelihood "
            "or the summed fractions, or use narrower classes."
        )
    return fit_line(mid, logit(fraction))


def likeliest_line(
    x: Floats, fraction: Floats, fish: Floats | None, raised_by: float, robust: bool = True
) -> tuple[Line, bool]:
    """The same line by maximum likelihood, and whether the points bend away from it.

    Without `fish`, all classes weigh the same, and the errors come from their scatter alone.
    """
    if fish is None:
        return binomial_line(x, fraction, np.ones(len(x)), 0, robust)[0], False
    line, p_straight = binomial_line(x, fraction * fish, fish, raised_by, robust)
    return line, p_straight < _BENT_BELOW_P


def outcomes_overlap(x: Floats, fraction: Floats) -> bool:
    one, other = x[fraction > 0], x[fraction < 1]
    return bool(one.size and other.size and other.max() > one.min() and one.max() > other.min())


def bell_band(least: Floats, most: Floats) -> Band:
    """The limits of a gillnet's selection exp(-z²/2), from those of z, which is 0 at its peak."""
    nearest, furthest = np.clip(0, least, most), np.maximum(-least, most)
    return np.exp(-(furthest**2) / 2), np.exp(-(nearest**2) / 2)
