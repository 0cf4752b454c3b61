"""How fast the modes of dated samples move, whatever the number of cohorts in a year."""

import numpy as np

from ..arrays import Floats
from .elefan_peaks import Peaks


def likeness_after_growth(peaks: Peaks, linf: float, ks: Floats) -> Floats:
    """For each K, the correlation of each sample, grown to the next date, with the next sample.

    A sample is taken as its departure from the pooled lengths, which removes the shape that
    selection and mortality give to all of them.
    """
    data = peaks.data
    filled = data.total > 0
    times, date = np.unique(peaks.times, return_inverse=True)
    counts = np.array([data.counts[filled][:, date == i].sum(axis=1) for i in range(len(times))])
    roots = np.sqrt(counts / counts.sum(axis=1, keepdims=True))
    departures, mid = roots - roots.mean(axis=0), data.mid[filled]

    still_to_grow = np.maximum(linf - mid, 0)
    product, squares = np.zeros(len(ks)), np.zeros(len(ks))
    for years, earlier, later in zip(np.diff(times), departures, departures[1:], strict=False):
        grown = mid - still_to_grow * np.expm1(-ks[:, None] * years)
        met = np.interp(grown, mid, later, right=0)
        product += met @ earlier
        squares += (met**2).sum(axis=1)
    scale = np.sqrt(squares * (departures[:-1] ** 2).sum())
    return np.divide(product, scale, out=np.zeros(len(ks)), where=scale > 0)
