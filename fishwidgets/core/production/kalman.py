"""The extended Kalman filter and smoother of a production model, on x = ln(B/K).

Every function takes many sets of parameters at once, so that one pass through the years gives a
whole Hessian or starting grid.
"""

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ..arrays import Floats

# B/K is held at this when the catch would take more than there is.
FLOOR = 0.001
# Rows of an array of parameters, all logarithms. Each index's q K follows, then each one's error.
R, MSY, SHAPE, FIRST, PROCESS, PER_INDEX = range(6)


class Parameters:
    """`logs` has a row for each parameter and a column for each set."""

    def __init__(self, logs: Floats) -> None:
        self.logs = logs
        self.r, self.msy, self.shape, self.first, self.process_error = np.exp(logs[:PER_INDEX])
        self.log_scales, log_errors = np.split(logs[PER_INDEX:], 2)
        self.index_errors = np.exp(log_errors)
        # Fox's model is the limit at shape 1, which expm1 and log1p reach without loss.
        self.bend = np.where(self.shape == 1, 1e-12, self.shape - 1)
        self.best_share = np.exp(-np.log1p(self.bend) / self.bend)
        self.f_msy = self.r / self.shape
        self.b_msy = self.msy / self.f_msy
        self.capacity = self.b_msy / self.best_share

    def step(self, x: Floats, catch: float) -> tuple[Floats, Floats]:
        """Next year's x before any error, and its derivative by this year's."""
        share, power_less_one = np.exp(x), np.expm1(self.bend * x)
        grown = share * (1 - self.r * power_less_one / self.bend)
        left = grown - catch / self.capacity
        slope = (grown - share * self.r * (1 + power_less_one)) / left
        return np.log(np.fmax(left, FLOOR)), np.where(left > FLOOR, slope, 0.0)


class Filtered(NamedTuple):
    """Lists by year: x and its variance before and after that year's indices are seen.

    `surprises` has the error of each prediction and its variance, by year and then by index.
    """

    predicted: list[tuple[Floats, Floats]]
    updated: list[tuple[Floats, Floats]]
    slopes: list[Floats]
    surprises: list[tuple[Floats, Floats]]

    def standardised(self) -> Floats:
        errors, variances = np.moveaxis(np.array(self.surprises), 1, 0)
        return errors / np.sqrt(variances)

    def negative_log_likelihood(self) -> Floats:
        errors, variances = np.moveaxis(np.array(self.surprises), 1, 0)
        return (np.log(2 * math.pi * variances) + errors**2 / variances).sum(axis=0) / 2

    def smoothed(self) -> tuple[Floats, Floats]:
        """Each year's x and its variance given all years (Rauch, Tung and Striebel)."""
        states = [self.updated[-1]]
        for t in reversed(range(len(self.updated) - 1)):
            (x, variance), (expected, spread) = self.updated[t], self.predicted[t + 1]
            later, later_variance = states[-1]
            gain = variance * self.slopes[t] / np.where(spread > 0, spread, 1.0)
            states.append(
                (x + gain * (later - expected), variance + gain**2 * (later_variance - spread))
            )
        x, variance = np.moveaxis(np.array(states[::-1]), 1, 0)
        return x, np.maximum(variance, 0)


@dataclass(frozen=True, eq=False)
class Observations:
    """`log_indices` has a row for each year of `catch`, with NaN in the gaps."""

    catch: Floats
    log_indices: Floats

    def filtered(self, sets: Parameters) -> Filtered:
        process_variance, index_variances = sets.process_error**2, sets.index_errors**2
        x, variance = sets.logs[FIRST], process_variance
        record = Filtered([], [], [], [])
        for catch, seen in zip(self.catch.tolist(), self.log_indices.tolist(), strict=True):
            record.predicted.append((x, variance))
            for j, log_index in enumerate(seen):
                if not math.isnan(log_index):
                    error, spread = (
                        log_index - sets.log_scales[j] - x,
                        variance + index_variances[j],
                    )
                    record.surprises.append((error, spread))
                    gain = variance / spread
                    x, variance = x + gain * error, gain * index_variances[j]
            record.updated.append((x, variance))
            x, slope = sets.step(x, catch)
            record.slopes.append(slope)
            variance = slope * slope * variance + process_variance
        return record

    def unobserved_path(self, sets: Parameters) -> Floats:
        """Each year's x if there were no process error."""
        path = [sets.logs[FIRST]]
        for catch in self.catch[:-1].tolist():
            path.append(sets.step(path[-1], catch)[0])
        return np.array(path)
