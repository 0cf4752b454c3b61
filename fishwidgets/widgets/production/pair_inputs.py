"""Inputs that are two numbers: a prior, or a range."""

from typing import Any

from ...analysis.inputs import Input, Numbers
from ...core.errors import InputError
from ...core.terms import Term


def _two(item: Input, numbers: tuple[float, ...], meaning: str) -> tuple[float, ...]:
    if len(numbers) != 2:
        raise InputError(
            f"{item.term.mention} needs two numbers, {meaning}, but has {len(numbers)}."
        )
    return numbers


class TypedPair(Input):
    """One box for both, when no one slider's range suits them. Blank is None."""

    kind = "text"

    def __init__(self, term: Term, meaning: str, **options: Any) -> None:
        super().__init__(term, default=None, **options)
        self.meaning = meaning

    def _convert(self, value: Any) -> Any:
        return _two(self, self._numbers(value), self.meaning)


class RangeSliders(Numbers):
    def __init__(self, term: Term, **options: Any) -> None:
        super().__init__(term, per="end", labels=lambda _: ("from", "to"), sliders=True, **options)

    def _convert(self, value: Any) -> Any:
        return _two(self, self._numbers(value), "the lowest and the highest")


class PriorSliders(Numbers):
    """Blanking either box removes the prior. Setting one of none takes the other from `usual`."""

    def __init__(self, term: Term, usual: tuple[float, float], **options: Any) -> None:
        super().__init__(
            term, per="part", labels=lambda _: ("median", "spread"), sliders=True, **options
        )
        self.usual, self.optional = usual, True

    def _convert(self, value: Any) -> Any:
        if isinstance(value, list) and len(value) == 2:
            if any(isinstance(part, str) and not part.strip() for part in value):
                return None
            value = [usual if v is None else v for v, usual in zip(value, self.usual, strict=True)]
        return _two(self, self._numbers(value), "a median and the SD of its log")
