"""One year in the life of a moulting stock.

Numbers have the axes (rule, class, age, size), so that many rules are followed at once.
"""

from dataclasses import dataclass
from functools import lru_cache
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy.special import expit

from ..arrays import Floats, floats
from ..baranov import fraction_caught
from ..errors import InputError
from .biology import Biology

CLASSES = ("male", "immature", "mature", "berried")
MALE, IMMATURE, MATURE, BERRIED = range(4)
_SEXES = ("male", "female", "female", "female")
_GROWS_AS = ("male", "immature", "mature", "mature")
_NEXT_CLASS = [MALE, IMMATURE, BERRIED, MATURE]
_EXTRA_SIZES = 200
_MAY_BE_LANDED = floats([1, 1, 1, 0])[:, None]


class Stock(NamedTuple):
    """`due` are those of `numbers` that will moult at the end of the year, if they live."""

    numbers: Floats
    due: Floats


@dataclass(frozen=True)
class Life:
    """What happens at each size. Arrays by class are (class, 1, size); `weight` is in kg.

    `moults_to` is a position in `sizes`, or one past the end for an animal that is dropped.
    """

    sizes: Floats
    moults_to: NDArray[np.int_]
    moult_chance: Floats
    maturity: Floats
    weight: Floats
    m: float
    season_m: float
    rolling_wave: bool

    def arriving(self, numbers: Floats) -> Stock:
        """Animals that have just reached their sizes, from numbers by class and size."""
        one_age = numbers[None, :, None, :]
        return Stock(one_age, one_age * self.moult_chance)

    def recruits(self, per_sex: float) -> Stock:
        """Spread evenly over the sizes that the smallest animal skips in its first moult."""
        widths = self.moults_to[[MALE, IMMATURE], :, 0]
        males, females = np.where(np.arange(len(self.sizes)) < widths, per_sex / widths, 0.0)
        mature = females * self.maturity
        return self.arriving(np.array([males, females - mature, mature, 0 * mature]))

    def landings(self, numbers: Floats, f: Floats) -> Floats:
        """Kilograms by rule, class and size, for F by rule and size."""
        caught = fraction_caught(f, self.season_m)[:, None] * _MAY_BE_LANDED
        return numbers.sum(axis=2) * caught * self.weight[:, 0]

    def a_year_on(self, stock: Stock, f: Floats) -> Stock:
        """Deaths, the moult, the swap of mature and berried females, then maturation."""
        survival = np.exp(-f[:, None] * _MAY_BE_LANDED - self.m)[:, :, None]
        moulting = stock.due * survival
        staying = stock.numbers * survival - moulting
        arrived = self._moved(moulting)
        numbers = (staying + arrived)[:, _NEXT_CLASS]
        if not self.rolling_wave:
            _transfer(numbers, self._share_maturing(numbers))
            return Stock(numbers, numbers * self.moult_chance)
        due = (np.minimum(moulting, staying) + arrived * self.moult_chance)[:, _NEXT_CLASS]
        share = self._share_maturing(numbers)
        _transfer(numbers, share)
        _transfer(due, share)
        # Rounding must not leave more due than there are, or numbers would go negative.
        return Stock(numbers, np.minimum(due, numbers))

    def _moved(self, moulting: Floats) -> Floats:
        rows, width = moulting.shape[:-1], len(self.sizes) + 1
        first = width * np.arange(np.prod(rows)).reshape(*rows, 1)
        sums = np.bincount((first + self.moults_to).ravel(), moulting.ravel(), first.size * width)
        return floats(sums).reshape(*rows, width)[..., :-1]

    def _share_maturing(self, numbers: Floats) -> Floats:
        immature, adult = numbers[:, IMMATURE], numbers[:, MATURE] + numbers[:, BERRIED]
        wanting = self.maturity * (immature + adult) - adult
        share = np.divide(wanting, immature, out=np.zeros_like(wanting), where=wanting > 0)
        return np.minimum(share, 1)


def _transfer(animals: Floats, share: Floats) -> None:
    maturing = animals[:, IMMATURE] * share
    animals[:, IMMATURE] -= maturing
    animals[:, MATURE] += maturing


def joined(*ages: Stock) -> Stock:
    """One stock from groups of ages, the youngest first."""
    rules = max(len(group.numbers) for group in ages)
    numbers, due = (
        np.concatenate([np.broadcast_to(a, (rules, *a.shape[1:])) for a in arrays], axis=2)
        for arrays in zip(*ages, strict=True)
    )
    return Stock(numbers, due)


@lru_cache(maxsize=8)
def life_of(biology: Biology, *, roomy: bool = False) -> Life:
    """A `roomy` life has more sizes, and its animals stop growing rather than drop out."""
    start, count = biology["start_size"], int(biology["max_size"] - biology["start_size"]) + 1
    extra = _EXTRA_SIZES if roomy else 0
    sizes = start + floats(range(count + extra))

    def coefficients(name: str, groups: tuple[str, ...]) -> Floats:
        return floats([biology.pair(f"{name}_{group}") for group in groups]).T[:, :, None, None]

    a, b = coefficients("growth", _GROWS_AS)
    after = a * sizes**b if biology.power_growth else a + b * sizes
    # Exact halves round up, whichever side of them floating point has landed.
    position = np.floor(after + 0.5 + 1e-9) - start
    if roomy:
        position = position.clip(sizes - start, len(sizes) - 1)
    else:
        _check_growth(sizes, after[:, 0], position[:, 0])
    a, b = coefficients("moult", _SEXES)
    chance = np.minimum(a * np.exp(np.minimum(b * sizes, 300)), 1)
    a, b = coefficients("weight", _SEXES)
    return Life(
        sizes=sizes,
        moults_to=np.minimum(position, len(sizes)).astype(int),
        moult_chance=chance,
        maturity=expit(biology["maturity_b"] * sizes - biology["maturity_a"]),
        weight=a * sizes**b / 1000,
        m=biology["m"],
        season_m=biology["m"] * biology["season_days"] / 365,
        rolling_wave=biology.rolling_wave,
    )


def _check_growth(sizes: Floats, after: Floats, position: Floats) -> None:
    if (shrinks := after < sizes - 1e-9).any():
        group, size = np.argwhere(shrinks)[0]
        name = f"growth_{_GROWS_AS[group]}"
        raise InputError(
            f"With this growth, a moult shrinks an animal of {sizes[size]:g} mm to "
            f"{after[group, size]:.5g} mm. Correct {name}_a and {name}_b, check that they suit "
            "linear or power growth as chosen, or model only the sizes where they hold."
        )
    for group in (MALE, IMMATURE):
        if not 1 <= position[group, 0] <= len(sizes):
            raise InputError(
                f"Recruits are spread over one moult from the start size, but growth_"
                f"{CLASSES[group]} takes {sizes[0]:g} mm to {after[group, 0]:.5g} mm. It must add "
                f"a millimetre or more, and stay within the last size ({sizes[-1]:g} mm)."
            )
