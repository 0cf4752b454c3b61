"""Which classes a length-converted catch curve uses."""

import numpy as np

from ..arrays import Mask
from ..doubt import Caution
from ..errors import InputError
from ..points import between
from .length_limb import MOST_FISH_PAST_LINF, MOST_FISH_PAST_LINF_POISSON, NEAR_LINF, Limb


def paulys_classes(limb: Limb, first: float | None, last: float | None, dropped: Mask) -> Mask:
    """From one class past the highest point to short of 0.95 L∞, without the empty classes."""
    data = limb.data
    wanted = between(data.mid, first, last)
    if first is None:
        wanted &= limb.past_peak(wanted & (data.total > 0))
    wanted &= ~dropped
    _refuse_past_linf(limb, wanted, MOST_FISH_PAST_LINF if last is None else 0)
    used = wanted & limb.ageable & (data.total > 0)
    if last is None:
        used &= data.mid <= NEAR_LINF * limb.linf
    _require_three(limb, used, is_default=first is None and last is None and not dropped.any())
    return used


def poisson_classes(limb: Limb, first: float | None, last: float | None, dropped: Mask) -> Mask:
    """From full selection to 0.8 L∞, with the empty classes."""
    data = limb.data
    wanted = between(data.mid, first, last)
    if first is None:
        wanted &= limb.fully_selected(wanted & limb.closed)
    _refuse_past_linf(limb, wanted & ~dropped, MOST_FISH_PAST_LINF_POISSON if last is None else 0)
    used = limb.reliable(wanted & limb.closed) if last is None else wanted & limb.ageable
    used &= ~dropped
    is_default = first is None and last is None and not dropped.any()
    _require_three(limb, used & (data.total > 0), is_default=is_default)
    return used


def paulys_remarks(limb: Limb, used: Mask, dropped: Mask) -> tuple[list[str], list[str]]:
    """Warnings and notes about the classes that a regression leaves out."""
    data = limb.data
    in_range = between(data.mid, data.mid[used][0], data.mid[used][-1])
    warnings: list[str] = []
    if (empty := in_range & (data.total == 0)).any():
        text = (
            f"Empty classes have no logarithm and are not used: {limb.names(empty)}. That makes Z "
            "too low; the Poisson fit avoids it."
        )
        warnings.append(Caution("zero_counts", text))
    if (dropped & in_range).sum() > 1:
        text = "Pauly's rules allow one outlier to be left out; here there are more."
        warnings.append(Caution("many_left_out", text))
    near_linf = (data.mid > NEAR_LINF * limb.linf) | (data.upper >= limb.linf)
    if not (skipped := near_linf & (data.total > 0) & ~used).any():
        return warnings, []
    note = f"Classes past L∞ or within 5% of it are not used (Pauly's rule): {limb.names(skipped)}."
    return warnings, [note]


def _refuse_past_linf(limb: Limb, wanted: Mask, tolerated_share: float) -> None:
    data, count = limb.data, limb.data.total
    blocking = wanted & (data.upper >= limb.linf) & (count > 0)
    if count[blocking].sum() > tolerated_share * count[wanted].sum():
        raise InputError(
            f"L∞ (linf) is {limb.linf:g}, but classes in use reach or pass it "
            f"({limb.names(blocking)}, with {count[blocking].sum():g} fish), and such lengths have "
            f"no age. Raise L∞ above {data.upper[blocking][-1]:g}, check that it is in the unit of "
            "the data, or set the last length below those classes."
        )


def _require_three(limb: Limb, used: Mask, *, is_default: bool) -> None:
    if used.sum() >= 3:
        return
    cause = ""
    if is_default and np.count_nonzero(limb.fish[limb.ageable]) >= 4:
        cause = (
            "The curve rises almost to its last point, so it has no descending limb and Z would "
            "be negative or unfounded. "
        )
    raise InputError(
        f"{cause}The fit needs at least three points, but has {used.sum()}. Widen the range from "
        "first to last length, put points back, or use narrower classes."
    )
