"""Sensitivity, jackknife, bootstrap and Monte Carlo for any core function.

Each takes the function and its keyword arguments, and returns a Study.
"""

from .perturbation import CV, Range, monte_carlo, sensitivity
from .resampling import bootstrap, jackknife
from .study import Study

__all__ = ["CV", "Range", "Study", "bootstrap", "jackknife", "monte_carlo", "sensitivity"]
