"""The descending limb of a length sample, and what it says of L∞ and of the gear."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy.special import pdtrc

from ..arrays import Floats, Mask, floats, listed
from ..doubt import Caution
from ..lengths import LengthFrequency
from ..points import between
from ..raised_counts import as_sampled, raised_note, raising_factor
from ..von_bertalanffy import age_at_length
from .cautions import bent
from .decline import FOREVER, Decline, Rate, fit_decline

NEAR_LINF = 0.95
# Beyond this share of L∞, a fish's length says more about its own L∞ than about its age.
RELIABLE = 0.8
# Pauly's rules drop a few giants; when they would drop more than this, L∞ is simply too low.
MOST_FISH_PAST_LINF = 0.05
# The Poisson fit stops well short of L∞, and so bears the many giants of a lightly fished stock.
MOST_FISH_PAST_LINF_POISSON = 0.2

_FEWEST_CLASSES = 4
_LEAST_SHARE_KEPT = 0.4
_SHORTEST_LONGEST_FISH = 0.4
_DEVIATES = np.linspace(-3.5, 3.5, 57)
# Each fish's own L∞ over the mean, with a CV of 10%, and how common it is.
_OWN_LINF, _FREQUENCY = 1 + 0.1 * _DEVIATES, np.exp(-(_DEVIATES**2) / 2)


@dataclass(frozen=True, eq=False)
class Limb:
    """Lengths as relative ages. With `k` left at 1, rates are Z/K."""

    data: LengthFrequency
    linf: float
    k: float = 1.0
    surface_factor: float = 1.0

    @cached_property
    def factor(self) -> float | None:
        return raising_factor(self.data.total)

    @property
    def are_fish(self) -> bool:
        return self.factor is not None

    @cached_property
    def fish(self) -> Floats:
        return as_sampled(self.data.total, self.factor)

    @cached_property
    def ageable(self) -> Mask:
        ageable = self.data.upper < self.linf
        ageable[-1] &= not self.data.plus_group
        return ageable

    def age_at(self, length: Floats | float) -> Floats:
        below_linf = np.minimum(length, self.linf * (1 - 1e-9))
        return age_at_length(below_linf, self.linf, self.k, 0, self.surface_factor)

    @cached_property
    def start(self) -> Floats:
        return self.age_at(self.data.lower)

    @cached_property
    def duration(self) -> Floats:
        return self.age_at(self.data.upper) - self.start

    def names(self, classes: Mask) -> str:
        return listed([self.data.class_name(i) for i in np.flatnonzero(classes)])

    def past_peak(self, candidates: Mask) -> Mask:
        """The classes after the candidate that has most fish for the time spent in it."""
        candidates = candidates & self.ageable & (self.data.mid <= NEAR_LINF * self.linf)
        if not candidates.any():
            return np.ones_like(candidates)
        peak = np.flatnonzero(candidates)[
            np.argmax(self.fish[candidates] / self.duration[candidates])
        ]
        return np.arange(len(candidates)) > peak

    def fully_selected(self, candidates: Mask) -> Mask:
        """The classes past the peak, less those in which a slow ascent has not yet ended.

        A logistic ascent is nearly complete twice as far beyond half its height as it took to get
        there from a tenth.
        """
        past = self.past_peak(candidates & (self.fish > 0))
        if past.all() or not past.any():
            return past
        mid = self.data.mid
        height = self.fish[~past] / self.duration[~past]
        height /= height[-1]
        ascent = slice(int(np.argmax(height >= 0.5)) + 1)
        tenth, half = (_last_crossing(mid[ascent], height[ascent], level) for level in (0.1, 0.5))
        is_complete = mid >= half + 2 * (half - tenth)
        fish_left = np.cumsum(np.where(past, self.fish, 0.0)[::-1])[::-1]
        can_start = fish_left >= _LEAST_SHARE_KEPT * fish_left[0]
        usable = self.reliable(past & candidates) & (self.fish > 0)
        can_start &= np.cumsum(usable[::-1])[::-1] >= _FEWEST_CLASSES
        latest_start = mid[can_start][-1] if can_start.any() else 0
        return past & (is_complete | (mid >= latest_start))

    def reliable(self, classes: Mask) -> Mask:
        """Those up to 0.8 L∞, or as far towards 0.95 L∞ as it takes to have four."""
        classes = classes & self.ageable & (self.data.mid <= NEAR_LINF * self.linf)
        is_short = self.data.mid <= RELIABLE * self.linf
        return classes & (is_short | (np.cumsum(classes) <= _FEWEST_CLASSES))

    def decline(self, classes: Mask, *, to_the_end: bool = False) -> Decline | None:
        """With `to_the_end`, the lengths from the table's end up to 0.8 L∞ count as empty."""
        is_last = to_the_end and classes[-1]
        return fit_decline(
            self.start[classes],
            self.duration[classes],
            self.fish[classes],
            are_fish=self.are_fish,
            until=float(self.age_at(RELIABLE * self.linf)) if is_last else None,
        )

    @cached_property
    def last_filled(self) -> int:
        return int(np.flatnonzero(self.data.total)[-1])

    @cached_property
    def has_unmarked_plus_group(self) -> bool:
        last = self.last_filled
        if self.data.plus_group or last < 3 or self.fish[last] == 1:
            return False
        before = np.arange(len(self.fish)) < last
        decline = self.decline(self.reliable(before & self.past_peak(before)))
        # Near L∞ the decline predicts too few, as some fish have a larger L∞ of their own.
        least = self.fish[last - 1] if self.data.mid[last] > RELIABLE * self.linf else 0
        return decline is not None and decline.is_exceeded_by(
            self.fish[last], self.start[last], self.duration[last], least
        )

    @cached_property
    def closed(self) -> Mask:
        """The classes below a plus group, marked or not."""
        classes = np.arange(len(self.fish))
        if self.has_unmarked_plus_group:
            return classes < self.last_filled
        return classes < len(classes) - int(self.data.plus_group)

    @property
    def last_class_name(self) -> str:
        return f"The last class, {self.data.class_name(self.last_filled)},"

    def shape_cautions(self, decline: Decline | None) -> list[str]:
        return bent(
            decline,
            "The gear may miss large fish (a dome in the selection) or L∞ may be too high, which "
            "make Z too high; or the first classes are not fully caught, or recruitment has fallen.",
            "L∞ may be too low, or recruitment or mortality may have risen in recent years.",
        )

    def linf_cautions(self, z: float, first_length: float) -> list[str]:
        """For an L∞ that does not suit these fish. `first_length` is where full selection starts."""
        data, linf = self.data, self.linf
        if data.longest < _SHORTEST_LONGEST_FISH * linf and self.closed[-1]:
            text = (
                f"L∞ is {linf:g}, but no fish is longer than {data.longest:g}. Check that L∞ is in "
                "the unit of the data: Z rises with it."
            )
            return [Caution("linf_too_high", text)]
        past = data.lower >= linf
        selected = between(data.mid, first_length, None)
        giants = float(self.fish[past].sum())
        if not giants:
            return []
        shares = self._reaching(floats([data.lower[past][0], data.lower[selected | past][0]]), z)
        expected = self.fish[selected | past].sum() * shares[0] / max(shares[1], 1e-300)
        if self.are_fish:
            is_too_many = giants > 2 and pdtrc(giants - 1, expected) < 0.01
        else:
            is_too_many = giants > max(2 * expected, 0.01 * self.fish[selected].sum())
        if not is_too_many:
            return []
        text = (
            f"{data.total[past].sum():g} fish are longer than L∞ ({linf:g}), more than spread in "
            "growth explains. L∞ may be too low, which makes Z too low."
        )
        return [Caution("linf_too_low", text)]

    def allowing_for_spread(self, rate: Rate, lower: Floats, upper: Floats) -> Rate:
        """Allows for the error that spread in L∞ would cause in a Poisson fit to these classes.

        An `upper` limit of infinity is that of an open class.
        """
        start = self.age_at(lower)
        duration = np.where(np.isinf(upper), FOREVER, self.age_at(upper) - start)
        count = self.counts_with_spread(lower, upper, rate.z)
        refit = fit_decline(start, duration, count, are_fish=False)
        return rate if refit is None else rate.allowing_for(refit.z - rate.z)

    def counts_with_spread(self, lower: Floats, upper: Floats, z: float) -> Floats:
        return self._reaching(lower, z) - self._reaching(upper, z)

    def _reaching(self, lengths: Floats, z: float) -> Floats:
        """Relative numbers that live to these lengths, if each fish has an L∞ of its own."""
        d = self.surface_factor
        left = np.maximum(1 - (lengths[:, None] / (self.linf * _OWN_LINF)) ** d, 0)
        return floats(left ** (z / (self.k * d)) @ _FREQUENCY)

    def notes(self) -> list[str]:
        return raised_note(self.factor)


def _last_crossing(length: Floats, height: Floats, level: float) -> float:
    """Where the heights last rise through `level`; the first length if none is below it."""
    below = np.flatnonzero(height < level)
    if not below.size:
        return float(length[0])
    pair = slice(below[-1], below[-1] + 2)
    return float(np.interp(level, height[pair], length[pair]))
