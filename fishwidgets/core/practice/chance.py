"""Random numbers that are the same on every machine, and the rounding that keeps them so."""

import zlib

import numpy as np

Random = np.random.RandomState | np.random.Generator


def stream(seed: int, purpose: str) -> np.random.RandomState:
    """Each purpose has its own, so that an option changes only what it is about.

    numpy promises that RandomState never changes its numbers; Generator may.
    """
    high, low = divmod(seed, 2**32)
    return np.random.RandomState([low, high, zlib.crc32(purpose.encode())])


def rounded(value: float, digits: int = 4) -> float:
    """To significant digits. Processors differ in the last digits of exp and log."""
    # Twice, or those digits would decide a value that lies halfway, as 0.12345 does.
    steady = float(f"{value:.10g}")
    return float(f"{steady:.{digits}g}")
