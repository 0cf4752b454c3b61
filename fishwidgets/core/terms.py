"""A term is a named quantity: its label, unit, valid range and help, stated once."""

import math
from collections.abc import Mapping, Sized
from dataclasses import dataclass, replace
from typing import Any, Self

import numpy as np

from .arrays import Floats, OneOrMany
from .errors import InputError

# No fishery quantity comes near these, and beyond them products leave floating-point range.
LARGEST, SMALLEST = 1e18, 1e-18


@dataclass(frozen=True)
class Term:
    """A quantity that users enter or read.

    `unit` may hold the placeholders {length}, {weight}, {catch}, {effort} and {step}, which a page
    fills in from the data. `above` and `below` are open bounds, `at_least` and `at_most` closed.
    `span` is the usual range, where a slider starts. A result outside `plausible` is warned of.

    `label` is what sentences and the headings of files call it. If that is a symbol, `words` name it
    on controls, estimates and axes.

    A value holds only together with the terms named in `goes_with`; a method that lacks such a term
    works as if it were `neutral`. `powers` say how a value depends on units that its own does not
    show: each is a kind of unit, a power, and the name of a term by which that is multiplied.
    """

    name: str
    label: str
    unit: str = ""
    help: str = ""
    above: float | None = None
    at_least: float | None = None
    below: float | None = None
    at_most: float | None = None
    whole: bool = False
    span: tuple[float, float] | None = None
    plausible: tuple[float, float] | None = None
    goes_with: tuple[str, ...] = ()
    neutral: float = 0.0
    powers: tuple[tuple[str, float, str], ...] = ()
    words: str = ""

    def but(self, **changes: Any) -> Self:
        if "label" in changes:
            changes.setdefault("words", "")
        return replace(self, **changes)

    @property
    def caption(self) -> str:
        return f"{self.words} {self.label}" if self.words else self.label

    @property
    def mention(self) -> str:
        """The label, with the name that Python and the command line use if that differs."""
        return self.label if self.label.lower() == self.name else f"{self.label} ({self.name})"

    def depends_on(self, kind: str) -> bool:
        """Whether the value changes with the unit of "length", say."""
        return f"{{{kind}}}" in self.unit or any(kind == its for its, _, _ in self.powers)

    def power_of(self, kind: str, others: Mapping[str, Any]) -> Any:
        """None if it is not known."""
        for its, power, times in self.powers:
            if its == kind:
                factor = others.get(times) if times else 1
                return None if factor is None else power * factor
        return 1 if self.unit.partition("/")[0] == f"{{{kind}}}" else None

    def check(self, value: Any, where: str = "") -> float:
        """Return `value` as a float, or raise InputError if it is not a valid one."""
        if value is None:
            raise InputError(f"A value is required for {self.mention}{where}.")
        try:
            number = float(value)
        except (TypeError, ValueError, OverflowError):
            number = math.nan
        if not math.isfinite(number):
            raise InputError(f"{self.mention}{where} must be a number, but is {value!r}.")
        rule = self._broken_rule(number)
        if rule:
            shown = number if self.allows(float(f"{number:g}")) else f"{number:g}"
            raise InputError(f"{self.mention}{where} is {shown}, but must be {rule}.")
        return number

    def allows(self, number: float) -> bool:
        return not self._broken_rule(float(number))

    def check_optional(self, value: Any) -> float | None:
        return None if value is None else self.check(value)

    def check_each(self, values: OneOrMany, labels: Any, per: str) -> Floats:
        """One valid value for each of `labels` (ages, say), from one value or a full list."""
        if not isinstance(values, Sized) or isinstance(values, str) or np.ndim(values) == 0:
            return np.full(len(labels), self.check(values))
        if len(values) == 1:
            return np.full(len(labels), self.check(values[0]))
        if len(values) != len(labels):
            raise InputError(
                f"{self.mention} has {len(values)} values, but the data have {len(labels)} "
                f"{per}s. Give one value, or one for each {per}."
            )
        names = [label if isinstance(label, str) else f"{label:g}" for label in labels]
        pairs = zip(values, names, strict=True)
        return np.array([self.check(value, f" for {per} {name}") for value, name in pairs])

    def _broken_rule(self, number: float) -> str:
        if self.above is not None and number <= self.above:
            return f"above {self.above:g}"
        if self.at_least is not None and number < self.at_least:
            return f"at least {self.at_least:g}"
        if self.below is not None and number >= self.below:
            return f"below {self.below:g}"
        if self.at_most is not None and number > self.at_most:
            return f"at most {self.at_most:g}"
        if self.whole and not number.is_integer():
            return "a whole number"
        if number and not SMALLEST <= abs(number) <= LARGEST:
            return f"of a size between {SMALLEST:g} and {LARGEST:g}"
        return ""


def check_choice(name: str, value: str, *choices: str) -> str:
    if value not in choices:
        raise InputError(f"{name} is {value!r}, but must be one of: {', '.join(choices)}.")
    return value
