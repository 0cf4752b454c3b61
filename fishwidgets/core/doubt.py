"""A warning is a sentence with a stable code, by which programs tell one from another."""

from collections.abc import Iterable
from typing import Self

from .terms import Term


class Caution(str):
    """A warning about these data. Its wording may change between releases; its `code` does not."""

    code: str

    def __new__(cls, code: str, text: str) -> Self:
        caution = super().__new__(cls, text)
        caution.code = code
        return caution

    def __getnewargs__(self) -> tuple[str, str]:  # type: ignore[override]
        return self.code, str(self)


def code_of(warning: str) -> str:
    """Empty for a plain string, which a method from outside the package may give."""
    return warning.code if isinstance(warning, Caution) else ""


def codes(warnings: Iterable[str]) -> list[str]:
    return [code_of(warning) for warning in warnings]


def prefixed(prefix: str, warning: str) -> Caution:
    """The same warning, passed on with the name of the step or stock that it is about."""
    return Caution(code_of(warning), f"{prefix}: {warning}")


def implausible(term: Term, value: float | None, suspects: str) -> list[str]:
    """For a value that no fish could have. `suspects` names the inputs to check."""
    if value is None or term.plausible is None:
        return []
    low, high = term.plausible
    if low <= value <= high:
        return []
    bound = f"above {high:g}" if value > high else f"below {low:g}"
    unit = " per year" if term.unit == "/yr" else ""
    text = f"{term.label} is {value:.3g}{unit}; hardly any fish has one {bound}. Check {suspects}."
    return [Caution(f"implausible_{term.name}", text)]
