"""Numbers and F at age from a year effect and a selection, fitted to catches and surveys.

Every quantity is carried with its slopes: the derivatives of its log by the parameters. Gauss-Newton
steps on those need some twenty passes, where the general likelihood driver would need hundreds.
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ..arrays import Floats, Mask
from ..baranov import fraction_caught
from ..errors import InputError
from ..progress import report_progress
from .age_observations import Observations, require_size

_START_F, _START_SD, _LEAST_SD = 0.3, 0.3, 0.05
_MOST_STEPS, _MOST_HALVINGS, _TOLERANCE = 150, 20, 1e-5
# An SD that the data hardly determine creeps on long after the stock has settled.
_PATIENT_STEPS, _ROUGH_TOLERANCE = 40, 1e-3
_FURTHEST_LOG_CHANGE = 25
# Series 0 is the catch of the first age, 1 all other catches, and the rest are the surveys.
CATCH_SERIES = 2


class Population(NamedTuple):
    """By year and age. The slopes have a further axis, of parameters."""

    n: Floats
    f: Floats
    n_slopes: Floats
    f_slopes: Floats


class SeparableModel:
    """The parameters are the logs of recruits, the first year's other numbers, f, s and q."""

    def __init__(self, data: Observations, flat_from: int) -> None:
        self.data, surveys = data, data.surveys
        years, ages = data.catch.shape
        require_size(years, ages)
        self.q_keys, self.q_of, self.q_counts = np.unique(
            surveys.name * ages + surveys.age, return_inverse=True, return_counts=True
        )
        if self.q_counts.max(initial=0) < 2:
            raise InputError(
                f"No survey has two values for one age within the catch's years, {data.years[0]:g} "
                f"to {data.years[-1]:g}, so none shows a trend. Without a survey, use vpa."
            )
        sizes = [years, ages - 1, years, flat_from, len(self.q_keys)]
        self.size = sum(sizes)
        self.recruits, self.first, self.f, self.s, self.q = np.split(
            np.arange(self.size), np.cumsum(sizes)[:-1]
        )
        self._f_slopes = np.zeros((years, ages, self.size))
        self._f_slopes[np.arange(years), :, self.f] = 1
        self._f_slopes[:, np.arange(flat_from), self.s] = 1
        self.caught = np.nonzero(data.catch)
        self.observed = np.log(np.append(data.catch[self.caught], surveys.index))
        self.series = np.append(np.minimum(self.caught[1], 1), CATCH_SERIES + surveys.name)

    def selection(self, parameters: Floats) -> Floats:
        return np.exp(np.pad(parameters[self.s], (0, len(self.data.ages) - len(self.s))))

    def population(self, parameters: Floats) -> Population:
        f = np.exp(parameters[self.f])[:, None] * self.selection(parameters)
        survival, z_slopes = np.exp(-f - self.data.m), f[..., None] * self._f_slopes
        n, slopes = np.empty_like(f), np.zeros(self._f_slopes.shape)
        n[:, 0], n[0, 1:] = np.exp(parameters[self.recruits]), np.exp(parameters[self.first])
        slopes[np.arange(len(n)), 0, self.recruits] = 1
        slopes[0, np.arange(1, len(self.data.ages)), self.first] = 1
        for year in range(1, len(n)):
            left, left_slopes = (
                n[year - 1] * survival[year - 1],
                slopes[year - 1] - z_slopes[year - 1],
            )
            n[year, 1:], slopes[year, 1:] = left[:-1], left_slopes[:-1]
            if self.data.plus_group:
                n[year, -1] += left[-1]
                slopes[year, -1] = left[-2:] @ left_slopes[-2:] / n[year, -1]
        return Population(n, f, slopes, self._f_slopes)

    def misfit(self, parameters: Floats) -> tuple[Floats, Floats]:
        """ln(observed/fitted), catches first, and the slopes of the fitted values."""
        stock, surveys = self.population(parameters), self.data.surveys
        at = self.caught
        f, m = stock.f[at], self.data.m[at]
        catch = np.log(stock.n[at] * fraction_caught(f, m))
        by_f = 1 + f * (1 / np.expm1(f + m) - 1 / (f + m))
        catch_slopes = stock.n_slopes[at] + by_f[:, None] * stock.f_slopes[at]

        at, q = (surveys.year, surveys.age), self.q[self.q_of]
        f, m = stock.f[at], self.data.m[at]
        index = parameters[q] + np.log(stock.n[at]) - surveys.timing * (f + m)
        index_slopes = stock.n_slopes[at] - (surveys.timing * f)[:, None] * stock.f_slopes[at]
        index_slopes[np.arange(len(q)), q] = 1
        return self.observed - np.append(catch, index), np.vstack([catch_slopes, index_slopes])

    def start(self) -> Floats:
        """Each cohort and each q at the level that fits a steady F."""
        parameters, (year, age) = np.zeros(self.size), self.caught
        parameters[self.f] = np.log(_START_F)
        cohort = np.where(year >= age, year - age, len(self.recruits) + age - year - 1)
        cohorts = len(self.recruits) + len(self.first)
        misfit = self.misfit(parameters)[0][: len(year)]
        counts = np.bincount(cohort, minlength=cohorts)
        levels = np.bincount(cohort, misfit, cohorts) / np.maximum(counts, 1)
        parameters[:cohorts] = np.where(counts > 0, levels, np.median(misfit))
        misfit = self.misfit(parameters)[0][len(year) :]
        parameters[self.q] = np.bincount(self.q_of, misfit) / self.q_counts
        return parameters


@dataclass(frozen=True)
class SeparableFit:
    """`unseen` marks the parameters of cohorts that no catch or index has met."""

    model: SeparableModel
    parameters: Floats
    covariance: Floats
    residuals: Floats
    sds: Floats
    unseen: Mask
    population: Population

    def log_sd(self, slopes: Floats) -> Floats:
        """By the delta method, for each row of slopes."""
        return np.sqrt(np.maximum(((slopes @ self.covariance) * slopes).sum(axis=1), 0))


def fit_separable(data: Observations, flat_from: int) -> SeparableFit:
    """Selection is 1 from the age at position `flat_from`. Every fit has the same start."""
    model = SeparableModel(data, flat_from)
    try:
        with np.errstate(all="ignore"):
            fit = _gauss_newton(model)
    except np.linalg.LinAlgError:
        fit = None
    if fit is None:
        raise InputError(
            "The fit did not converge: these catches and surveys do not settle the size of the "
            "stock. Check M and the plus group, lower the age from which selection is flat "
            "(flat_age), or start with the surveys (first_year)."
        )
    return fit


def _gauss_newton(model: SeparableModel) -> SeparableFit | None:
    parameters = start = model.start()
    sds = np.full(CATCH_SERIES + len(model.data.surveys.names), _START_SD)
    residuals, slopes = model.misfit(parameters)
    unseen = np.asarray(~slopes.any(axis=0))
    for count in range(_MOST_STEPS):
        report_progress(count / _MOST_STEPS)
        weights = 1 / sds[model.series]
        weighted = slopes * weights[:, None]
        covariance = np.linalg.inv(weighted.T @ weighted + np.diag(unseen + 1e-10))
        step = covariance @ (weighted.T @ (residuals * weights))
        size, new_sds = np.abs(step).max(), sds
        if not np.isfinite(size) or np.abs(parameters - start).max() > _FURTHEST_LOG_CHANGE:
            return None
        if size < 0.5:
            leverages = ((weighted @ covariance) * weighted).sum(axis=1)
            # The residuals after the step: those before it belong to the previous weights, and
            # would set the SDs swinging between two values.
            new_sds = _error_sds(model, residuals - slopes @ step, leverages, sds)
        tolerance = _TOLERANCE if count < _PATIENT_STEPS else _ROUGH_TOLERANCE
        if max(size, np.abs(new_sds / sds - 1).max()) < tolerance:
            if np.diag(covariance).max() > 1e6:
                return None
            covariance[unseen, unseen] = 0
            parameters = _with_unseen_cohorts(model, parameters, unseen)
            population = model.population(parameters)
            return SeparableFit(model, parameters, covariance, residuals, sds, unseen, population)

        step, before = step / max(size, 1), np.sum((residuals * weights) ** 2)
        for _ in range(_MOST_HALVINGS):
            residuals, slopes = model.misfit(parameters + step)
            if np.sum((residuals * weights) ** 2) <= before * (1 + 1e-12):
                break
            step /= 2
        else:
            return None
        parameters, sds = parameters + step, new_sds
    return None


def _error_sds(model: SeparableModel, residuals: Floats, leverages: Floats, old: Floats) -> Floats:
    """Dividing by the count alone would reward fitting one series exactly."""
    freedom = np.bincount(model.series, 1 - leverages, len(old))
    squares = np.bincount(model.series, residuals**2, len(old))
    return np.where(freedom > 1e-6, np.maximum(np.sqrt(squares / freedom), _LEAST_SD), old)


def _with_unseen_cohorts(model: SeparableModel, parameters: Floats, unseen: Mask) -> Floats:
    """They are given the geometric mean recruitment, less the first year's deaths to their age."""
    typical = parameters[model.recruits[~unseen[model.recruits]]].mean()
    z = np.exp(parameters[model.f[0]]) * model.selection(parameters) + model.data.m[0]
    usual = parameters.copy()
    usual[model.recruits], usual[model.first] = typical, typical - z[:-1].cumsum()
    return np.where(unseen, usual, parameters)
