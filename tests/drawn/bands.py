"""95% bands worked out with scipy's general fitter, to check those that are drawn."""

import numpy as np
from scipy import stats
from scipy.optimize import curve_fit

from tests.drawn.marks import floats, same


def drawn_band(panel, label="95% band"):
    """The x of a `marks.band`, and its lower and upper edge."""
    lower, upper = np.split(panel.take(label, panel.axes.patches).get_path().vertices, 2)
    return lower[:, 0], lower[:, 1], upper[::-1, 1]


def delta_band(curve, values, covariance, freedom):
    """A function of x, for `curve(x, *values)`."""
    values = floats(values)

    def band(x):
        steps = np.diag(1e-6 * np.maximum(np.abs(values), 1e-2))
        slopes = [(curve(x, *values + s) - curve(x, *values - s)) / (2 * s.sum()) for s in steps]
        se = np.sqrt(np.einsum("ix,ij,jx->x", slopes, covariance, slopes))
        return curve(x, *values) + stats.t.ppf([[0.025], [0.975]], freedom) * se

    return band


def fitted_band(curve, x, y, start):
    values, covariance = curve_fit(curve, floats(x), floats(y), start)
    return delta_band(curve, values, covariance, len(y) - len(start))


def line_band(x, y):
    return fitted_band(lambda x, a, b: a + b * x, x, y, [1, 1])


def has_band(panel, expected, label="95% band", within=1e-4):
    x, *edges = drawn_band(panel, label)
    same(edges, expected(x), within)


def bells_between(band_of_z):
    """The lowest and highest exp(-z²/2) of the z in a band."""

    def band(x):
        bells = np.exp(-(np.linspace(*band_of_z(x), 201) ** 2) / 2)
        return bells.min(axis=0), bells.max(axis=0)

    return band
