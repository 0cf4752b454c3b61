"""Pooling length samples, and raising them to the catch."""

import numpy as np

from ..arrays import Floats, listed
from ..doubt import Caution
from ..errors import InputError
from ..lengths import LengthFrequency

GRAMS = {"g": 1.0, "kg": 1e3, "t": 1e6}
# 100 W/L³ in g and cm, from well below an eel's to well above a puffer's.
USUAL_CONDITION = (0.02, 20)


def class_weights(data: LengthFrequency, a: float, b: float, rule: str = "limits") -> Floats:
    """The weight of a fish in each class.

    `rule` is "limits" (the mean of the weights at both limits, as in Pauly's FB 20), "integral"
    (the mean over the class, as in FiSAT II) or "midpoint".
    """
    if rule == "limits":
        return a * (data.lower**b + data.upper**b) / 2
    if rule == "integral":
        return a * (data.upper ** (b + 1) - data.lower ** (b + 1)) / ((b + 1) * data.width)
    return a * data.mid**b


def pooling_factors(sizes: Floats, pooling: str) -> Floats:
    """What each sample is multiplied by, so that it counts as its size, as 1, or as its root."""
    power = {"raw": 0, "percent": -1, "square_root": -0.5}[pooling]
    return np.where(sizes > 0, sizes, 1) ** power


def raising_factors(data: LengthFrequency, sampled: Floats, catches: Floats) -> Floats:
    """Each sample's catch over what was `sampled` of it, in one unit."""
    if (unsampled := (sampled == 0) & (catches > 0)).any():
        names = listed(np.array(data.sample_names)[unsampled])
        raise InputError(
            f"There is a catch for {names}, but no fish were measured. Add that catch to a "
            "neighbouring sample's, and enter 0 here."
        )
    if not catches.any():
        raise InputError("Every sample's catch is 0, so there is nothing to raise the samples to.")
    return catches / np.where(sampled > 0, sampled, 1)


def weight_cautions(length: float, a: float, b: float) -> list[str]:
    if USUAL_CONDITION[0] < 100 * a * length ** (b - 3) < USUAL_CONDITION[1]:
        return []
    return [
        Caution(
            "weight_unit",
            f"a and b give a fish of length {length:.3g} a weight of {a * length**b:.3g} g. If that "
            "is wrong, so is the raised catch: a must be for grams and the length unit of the data.",
        )
    ]
