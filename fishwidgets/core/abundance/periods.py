"""Samples that follow one another."""

import numpy as np
import pandas as pd

from ..arrays import Floats, floats
from ..errors import InputError
from ..tables import column
from .depletion import PERIOD


def in_order(frame: pd.DataFrame) -> tuple[pd.DataFrame, Floats]:
    """The rows by their `period`, and those periods. With no such column they count from 1."""
    if "period" not in frame:
        return frame, floats(range(1, len(frame) + 1))
    period = column(frame, PERIOD)
    order = np.argsort(period)
    period = period[order]
    if (repeated := np.diff(period) == 0).any():
        raise InputError(f"Period {period[1:][repeated][0]:g} has several rows. Give one for each.")
    return frame.iloc[order], period
