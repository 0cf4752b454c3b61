"""The one likelihood driver: the most likely parameters, with their errors and limits."""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
import scipy
from numpy.typing import ArrayLike
from scipy.special import stdtrit

from .arrays import Floats, Mask, floats
from .errors import InputError
from .limits import Fields, with_limits, with_log_limits

Loss = Callable[[Floats], float]
Gradient = Callable[[Floats], Floats]
# The index of a parameter, or a function of them all.
Quantity = int | Callable[[Floats], float]

_IMPOSSIBLE = 1e30
_DOUBLINGS = 12


@dataclass(frozen=True, eq=False)
class Likelihood:
    """A negative log-likelihood. `scale` is a sizeable change in each parameter."""

    loss: Loss
    gradient: Gradient | None
    lower: Floats
    upper: Floats
    scale: Floats

    def __call__(self, parameters: Floats) -> float:
        with np.errstate(all="ignore"):
            value = float(self.loss(parameters))
        return value if math.isfinite(value) else _IMPOSSIBLE

    def minimise(self, start: Floats) -> "LikelihoodFit":
        def slopes(scaled: Floats) -> Floats:
            assert self.gradient
            with np.errstate(all="ignore"):
                found = self.gradient(scaled * self.scale) * self.scale
            return np.where(np.isfinite(found), found, 0.0)

        start = np.clip(start, self.lower, self.upper)
        if (self.lower == self.upper).all():
            return LikelihoodFit(start, self(start), True, self)
        found = scipy.optimize.minimize(
            lambda scaled: self(scaled * self.scale),
            start / self.scale,
            jac=slopes if self.gradient else "3-point",
            method="L-BFGS-B",
            bounds=list(zip(self.lower / self.scale, self.upper / self.scale, strict=True)),
            options={"ftol": 1e-13, "gtol": 1e-7, "maxiter": 1000, "maxls": 40, "maxcor": 20},
        )
        parameters = np.clip(found.x * self.scale, self.lower, self.upper)
        # Rounding often ends the line search at the optimum, which counts as a failure.
        fit = LikelihoodFit(parameters, self(parameters), True, self)
        if found.success:
            return fit
        steepest = np.abs(found.get("jac", start * np.inf)[~fit.at_bound]).max(initial=0)
        return replace(fit, converged=bool(steepest < 1e-4 * max(1, abs(fit.loss))))


@dataclass(frozen=True, eq=False)
class LikelihoodFit:
    """`loss` is the negative log-likelihood at `parameters`. Errors are worked out when asked for."""

    parameters: Floats
    loss: float
    converged: bool
    likelihood: Likelihood
    dispersion: float = 1.0
    degrees_of_freedom: float = math.inf

    def widened(self, dispersion: float, degrees_of_freedom: float = math.inf) -> "LikelihoodFit":
        """With every variance times `dispersion`, and limits from Student's t."""
        return replace(self, dispersion=dispersion, degrees_of_freedom=degrees_of_freedom)

    @property
    def at_bound(self) -> Mask:
        return self._room <= 1e-7 * self.likelihood.scale

    @property
    def _room(self) -> Floats:
        model = self.likelihood
        return np.minimum(self.parameters - model.lower, model.upper - self.parameters)

    def _nudges(self, size: float) -> Floats:
        """A row for each parameter that is not at a bound: a small step in it alone."""
        return np.diag(np.minimum(size * self.likelihood.scale, self._room / 2))[~self.at_bound]

    @cached_property
    def covariance(self) -> Floats | None:
        """The inverse of the curvature, or None if the data cannot tell the parameters apart.

        A parameter at a bound is taken as known: its row and column are zero.
        """
        free, curvature = ~self.at_bound, self._curvature()
        if not (free.any() and np.isfinite(curvature).all() and (curvature.diagonal() > 0).all()):
            return None
        sizes = np.sqrt(np.outer(curvature.diagonal(), curvature.diagonal()))
        if np.linalg.eigvalsh(curvature / sizes)[0] < 1e-7:
            return None
        covariance = np.zeros((len(free), len(free)))
        covariance[np.ix_(free, free)] = np.linalg.inv(curvature / sizes) / sizes
        return covariance * self.dispersion

    def _curvature(self) -> Floats:
        model, x = self.likelihood, self.parameters
        nudges = self._nudges(1e-5 if model.gradient else 2e-4)
        steps = nudges.sum(axis=1)
        curvature = np.zeros((len(steps), len(steps)))
        for i, a in enumerate(nudges):
            if model.gradient:
                change = model.gradient(x + a) - model.gradient(x - a)
                curvature[i] = change[~self.at_bound] / (2 * steps[i])
                continue
            for j, b in enumerate(nudges[: i + 1]):
                twist = model(x + a + b) - model(x + a - b) - model(x - a + b) + model(x - a - b)
                curvature[i, j] = curvature[j, i] = twist / (4 * steps[i] * steps[j])
        return (curvature + curvature.T) / 2

    def value(self, of: Quantity) -> float:
        return float(of(self.parameters) if callable(of) else self.parameters[of])

    def se(self, of: Quantity) -> float | None:
        """Standard error, by the delta method. A parameter at a bound has none."""
        if self.covariance is None:
            return None
        if not callable(of):
            return None if self.at_bound[of] else math.sqrt(self.covariance[of, of])
        x, slopes = self.parameters, np.zeros(len(self.parameters))
        slopes[~self.at_bound] = [
            (of(x + a) - of(x - a)) / (2 * a.sum()) for a in self._nudges(1e-6)
        ]
        return math.sqrt(max(float(slopes @ self.covariance @ slopes), 0.0))

    def fields(self, name: str, of: Quantity, *, log: bool = False) -> Fields:
        """`name` with its `_se`, `_lower` and `_upper`; with `log`, symmetric in the logarithm."""
        limits = with_log_limits if log else with_limits
        return limits(name, self.value(of), self.se(of), self.degrees_of_freedom)

    def profile(self, index: int, value: float) -> "LikelihoodFit":
        """The best fit with one parameter held at `value`."""
        lower, upper = self.likelihood.lower.copy(), self.likelihood.upper.copy()
        lower[index] = upper[index] = value
        start = self.parameters
        if self.covariance is not None and not self.at_bound[index]:
            along = self.covariance[index] / self.covariance[index, index]
            start = start + along * (value - start[index])
        held = replace(self.likelihood, lower=lower, upper=upper)
        starts = (np.clip(each, lower, upper) for each in (start, self.parameters))
        return held.minimise(min(starts, key=held))

    def profile_limits(self, index: int) -> tuple[float | None, float | None]:
        """95% likelihood-ratio limits of a parameter; None where the data allow its bound."""
        reach = float(stdtrit(self.degrees_of_freedom, 0.975))
        best = self.value(index)
        first_step = reach * (self.se(index) or 0.1 * self.likelihood.scale[index])

        def beyond(value: float) -> float:
            rise = 0.0 if value == best else max(self.profile(index, value).loss - self.loss, 0.0)
            return math.sqrt(2 * rise / self.dispersion) - reach

        def limit(step: float) -> float | None:
            bounds = self.likelihood.lower[index], self.likelihood.upper[index]
            inside = best
            for doubling in range(_DOUBLINGS):
                trial = float(np.clip(best + step * 2**doubling, *bounds))
                if trial == inside:
                    break
                if beyond(trial) > 0:
                    return float(
                        scipy.optimize.brentq(beyond, inside, trial, xtol=1e-5 * abs(step))
                    )
                inside = trial
            return None

        return limit(-first_step), limit(first_step)


def fit_likelihood(
    loss: Loss,
    start: ArrayLike,
    *,
    gradient: Gradient | None = None,
    bounds: tuple[ArrayLike, ArrayLike] = (-np.inf, np.inf),
    scale: ArrayLike | None = None,
) -> LikelihoodFit:
    """Minimise the negative log-likelihood `loss(parameters)`.

    `start` is one set of parameters, or a row for each of several, of which the best fit is kept.
    `gradient` gives the partial derivatives of `loss`; without it they are found numerically.
    `bounds` are the lowest and highest values, and equal ones hold a parameter fixed. They should
    keep the loss finite. `scale` is a sizeable change in each parameter: by default its size in the
    first start, or 1 if that is zero. Give it for one that may start near zero, such as a logarithm.
    """
    starts = np.atleast_2d(floats(start))
    if scale is None:
        scale = np.where(starts[0] == 0, 1.0, np.abs(starts[0]))
    lower, upper, sizes = (np.full(starts.shape[1], floats(each)) for each in (*bounds, scale))
    model = Likelihood(loss, gradient, lower, upper, sizes)
    usable = [each for each in np.clip(starts, lower, upper) if model(each) < _IMPOSSIBLE]
    if not usable:
        raise InputError(
            "The fit cannot start from these data. Look for a zero or an extreme value."
        )
    return min(map(model.minimise, usable), key=lambda fit: fit.loss)
