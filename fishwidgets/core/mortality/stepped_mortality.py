"""Mean length while Z changes in steps, and the search for those steps.

A set of parameters is ln Z of each period, and then the years of change.
"""

import math
from dataclasses import dataclass, field
from itertools import combinations

import numpy as np

from ..arrays import Floats, floats
from ..likelihood import Likelihood, LikelihoodFit

LOWEST_Z, HIGHEST_Z = 0.001, 20.0
# By the number of changes: how many years are tried for each.
_GRID = (1, 24, 14, 9)
# And how many of those starts are followed to the end.
_KEPT = (1, 3, 16, 16)
_STEP = 1e-6
# A start has settled when a step changes its sum of squares by less than this share.
_SETTLED = 1e-10


def shortfall(years: Floats, z: Floats, changes: Floats, k: float) -> Floats:
    """(L∞ − mean length)/(L∞ − L′) in each year, for each row of `z` and of `changes`."""
    rates = z[..., None] + np.array([k, 0.0])[:, None, None, None]
    # The equilibrium of the first period, carried forward through each of the others.
    amount = np.zeros(len(years)) + 1 / rates[:, :, 0]
    lasted = np.maximum(years - changes[..., None], 0)
    lasted[:, :-1] -= lasted[:, 1:]
    for period in range(changes.shape[1]):
        rate = rates[:, :, period + 1]
        amount = 1 / rate + (amount - 1 / rate) * np.exp(-rate * lasted[:, period])
    return floats(amount[0] / amount[1])


@dataclass(frozen=True, eq=False)
class SteppedModel:
    """`observed` is the shortfall of each year's mean, and `span` is L∞ − L′."""

    years: Floats
    observed: Floats
    fish: Floats
    k: float
    span: float
    _free_fits: dict[int, LikelihoodFit] = field(default_factory=dict)

    def __getstate__(self) -> dict[str, object]:
        """A fit holds functions, which cannot be pickled."""
        return {**vars(self), "_free_fits": {}}

    def aic(self, fit: LikelihoodFit) -> float:
        return 2 * fit.loss + 2 * (len(fit.parameters) + 1)

    def best(self, changes: int) -> LikelihoodFit:
        if changes not in self._free_fits:
            self._free_fits[changes] = self.holding([None] * changes)
        return self._free_fits[changes]

    def holding(self, held: list[float | None]) -> LikelihoodFit:
        """The best fit with a change for each entry, from first to last; None leaves it free."""
        given = floats([math.nan if year is None else year for year in held])
        earliest = np.fmax.accumulate(np.append(self.years[0], given))[1:]
        latest = np.fmin.accumulate(np.append(given, self.years[-1])[::-1])[:0:-1]
        lower = np.append(np.full(len(held) + 1, math.log(LOWEST_Z)), earliest)
        upper = np.append(np.full(len(held) + 1, math.log(HIGHEST_Z)), latest)
        starts = np.clip(self._starts(len(held)), lower, upper)
        # With no change the start, Beverton and Holt's Z of the mean, is already the best.
        if held:
            for steps, kept in ((6, _KEPT[len(held)]), (20, 1)):
                starts = self._improved(starts, lower, upper, steps)[:kept]
        start = np.append(starts[0, : len(held) + 1], np.sort(starts[0, len(held) + 1 :]))
        likelihood = Likelihood(self._loss, self._gradient, lower, upper, np.ones(len(start)))
        fit = LikelihoodFit(start, self._loss(start), True, likelihood)
        is_level = (np.abs(self._gradient(start)[lower < upper]) < 1e-3).all()
        return fit if is_level else likelihood.minimise(start)

    def _residuals(self, sets: Floats) -> Floats:
        periods = (sets.shape[1] + 1) // 2
        fitted = shortfall(
            self.years, np.exp(sets[:, :periods]), np.sort(sets[:, periods:]), self.k
        )
        return (fitted - self.observed) * np.sqrt(self.fish) * self.span

    def _losses(self, sets: Floats) -> Floats:
        # The floor keeps a perfect fit finite.
        variance = (self._residuals(sets) ** 2).mean(axis=1) + 1e-14 * self.span**2
        return floats(len(self.years) * (np.log(variance) + 1) / 2)

    def _loss(self, parameters: Floats) -> float:
        return float(self._losses(parameters[None])[0])

    def _gradient(self, parameters: Floats) -> Floats:
        nudges = 1e-5 * np.eye(len(parameters))
        above, below = self._losses(parameters + np.vstack([nudges, -nudges])).reshape(2, -1)
        return floats((above - below) / 2e-5)

    def _starts(self, changes: int) -> Floats:
        """Years on a grid with the equilibrium Z of each period, and the simpler fit split in two."""
        grid = np.linspace(self.years[0], self.years[-1], _GRID[changes] + 2)[1:-1]
        years = floats(list(combinations(grid, changes)))
        period = (self.years[:, None] > years[:, None, :]).sum(axis=2)
        weights = (period[:, None, :] == np.arange(changes + 1)[:, None]) * self.fish + 1e-9
        mean = weights @ self.observed / weights.sum(axis=2)
        starts = [np.column_stack([np.log(self.k * mean / (1 - mean)), years])]
        if changes > 1:
            simpler = self.best(changes - 1).parameters
            log_z, known = simpler[:changes], np.sort(simpler[changes:])
            for year in np.linspace(self.years[0], self.years[-1], 26)[1:-1]:
                at = int(np.searchsorted(known, year))
                split = np.append(np.insert(log_z, at, log_z[at]), np.insert(known, at, year))
                starts.append(split[None])
        return np.vstack(starts)

    def _improved(self, sets: Floats, lower: Floats, upper: Floats, steps: int) -> Floats:
        """Levenberg-Marquardt steps from all starts at once. The best comes first."""
        count, size = sets.shape
        nudges = _STEP * np.eye(size + 1, size, -1)

        def with_nudges(sets: Floats) -> Floats:
            """The residuals of each set, and then those with each parameter nudged."""
            nudged = (sets[:, None] + nudges).reshape(-1, size)
            return self._residuals(nudged).reshape(count, size + 1, -1)

        damping, found = np.full(count, 0.03), with_nudges(sets)
        squares = (found[:, 0] ** 2).sum(axis=1)
        for _ in range(steps):
            slopes = (found[:, 1:] - found[:, :1]) / _STEP
            pull = -(slopes @ found[:, 0, :, None])[..., 0]
            stuck = ((sets <= lower) & (pull <= 0)) | ((sets >= upper) & (pull >= 0))
            slopes[stuck], pull[stuck] = 0, 0
            normal = slopes @ slopes.transpose(0, 2, 1)
            diagonal = np.einsum("sii->si", normal)
            diagonal += damping[:, None] * diagonal + 1e-9 * diagonal.max(axis=1)[:, None] + 1e-30
            step = np.linalg.solve(normal, pull[..., None])[..., 0]
            trial = (sets + step.clip(-3, 3)).clip(lower, upper)
            after = with_nudges(trial)
            gain = squares - (after[:, 0] ** 2).sum(axis=1)
            better = gain > 0
            sets = np.where(better[:, None], trial, sets)
            found[better] = after[better]
            squares = (found[:, 0] ** 2).sum(axis=1)
            damping *= np.where(better, 0.2, 8)
            if (np.abs(gain) <= _SETTLED * squares).all():
                break
        return sets[np.argsort(squares)]
