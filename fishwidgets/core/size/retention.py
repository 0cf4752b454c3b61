"""Three ways from the fractions that a cod end retains to its length at first capture."""

import math

import numpy as np
from scipy.optimize import minimize
from scipy.special import expit, logit

from ..arrays import Floats, Mask
from ..errors import InputError
from ..regression import Line, fit_line


def summed_lc(
    mid: Floats, fraction: Floats, fish: Floats | None, width: float
) -> tuple[float, float | None]:
    """Lc by Pauly's eq. 3.1, and its binomial standard error if the numbers of `fish` are known.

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


def binomial_line(mid: Floats, fraction: Floats, fish: Floats | None) -> Line:
    """The same line by maximum likelihood; without `fish`, all classes weigh the same.

    The errors grow with Pearson's dispersion. With `fish` they are never below the binomial ones.
    """
    kept, escaped = mid[fraction > 0], mid[fraction < 1]
    if escaped.max() <= kept.min() or kept.max() <= escaped.min():
        raise InputError(
            "The lengths of retained and escaped fish do not overlap, so the steepness of the "
            "curve is unknown. Use the summed fractions, or narrower classes."
        )
    trials = np.ones(len(mid)) if fish is None else fish
    share, centre, scale = trials / trials.sum(), mid.mean(), mid.std()
    design = np.column_stack([np.ones(len(mid)), (mid - centre) / scale])

    def loss(c: Floats) -> tuple[float, Floats]:
        odds = design @ c
        value = float(share @ (np.logaddexp(0, odds) - fraction * odds))
        return value, (share * (expit(odds) - fraction)) @ design

    def information(c: Floats) -> Floats:
        return (design.T * share * expit(design @ c) * expit(-design @ c)) @ design

    found = minimize(
        loss, [0, 0], jac=True, hess=information, method="trust-exact", options={"gtol": 1e-10}
    )
    if np.abs(found.jac).max() > 1e-6 or np.linalg.cond(information(found.x)) > 1e12:
        raise InputError("The binomial fit does not settle. Look for a wrong count or fraction.")
    fitted = expit(design @ found.x)
    misfit = (fraction - fitted) ** 2
    pearson = float(trials @ (misfit / np.maximum(fitted * (1 - fitted), 1e-12))) / (len(mid) - 2)
    dispersion = pearson if fish is None else max(pearson, 1)
    to_lengths = np.array([[1, -centre / scale], [0, 1 / scale]])
    intercept, slope = to_lengths @ found.x
    covariance = to_lengths @ np.linalg.inv(information(found.x)) @ to_lengths.T
    covariance *= dispersion / trials.sum()
    return Line(
        intercept=float(intercept),
        slope=float(slope),
        intercept_se=math.sqrt(covariance[0, 0]),
        slope_se=math.sqrt(covariance[1, 1]),
        covariance=float(covariance[0, 1]),
        residual_sd=math.sqrt(dispersion),
        r2=1 - float(share @ misfit / (share @ (fraction - share @ fraction) ** 2)),
        n=len(mid),
    )
