"""The errors of a growth curve that was fitted by nonlinear least squares."""

import numpy as np

from ..arrays import Floats
from ..errors import InputError
from ..least_squares import fit_at
from ..terms import Term, check_choice
from .observations import Increments, SizesAtAge
from .parameters import cannot_fix

RESIDUAL_SD = Term("residual_sd", "Scatter about the fit", "", "Residual SD, on the scale fitted.")
RSS = Term("rss", "Sum of squares", "", "Residual sum of squares, on the scale fitted.")
ROBUST_FROM = 20


def fit_covariance(
    sample: SizesAtAge | Increments, residuals: Floats, jacobian: Floats, kind: str
) -> tuple[Floats, Floats]:
    """The covariance of the parameters, and the degrees of freedom of each."""
    check_choice("standard_errors", kind, "auto", "classical", "robust")
    n, count = jacobian.shape
    fit = fit_at(np.zeros(count), residuals, jacobian)
    if fit.covariance is None:
        raise InputError(cannot_fix(sample, "many different curves fit them equally well"))
    if kind == "robust" or (kind == "auto" and n >= ROBUST_FROM):
        return _sandwich(residuals, jacobian)
    return fit.covariance, np.full(count, float(fit.degrees_of_freedom))


def _sandwich(residuals: Floats, jacobian: Floats) -> tuple[Floats, Floats]:
    """Each point's own residual stands for its variance (HC2), with Satterthwaite's freedom."""
    basis, triangle = np.linalg.qr(jacobian)
    influence = np.linalg.solve(triangle, basis.T)
    leverage = (basis**2).sum(axis=1)
    # The curve passes through a point with full leverage, whose residual then says nothing.
    free = leverage < 0.999
    slack = np.where(free, 1 - leverage, 1.0)
    pooled = residuals @ residuals / (len(residuals) - len(triangle))
    covariance = (influence * np.where(free, residuals**2 / slack, pooled)) @ influence.T
    free_leverage, free_basis = np.where(free, leverage, 0.0), np.where(free, basis.T, 0.0)
    freedom = [
        (row**2).sum() ** 2
        / (pull**2 @ (1 - 2 * free_leverage) + (((free_basis * pull) @ basis) ** 2).sum())
        for row, pull in zip(influence, influence**2 / slack, strict=True)
    ]
    return covariance, np.clip(freedom, 1, len(residuals) - len(triangle))
