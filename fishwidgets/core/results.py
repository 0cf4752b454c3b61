"""The shape that every method's result has: estimates, tables, warnings and notes."""

import inspect
import math
import sys
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, fields
from functools import cache, cached_property
from html import escape
from types import FrameType
from typing import Any, ClassVar, NamedTuple

import pandas as pd

from .doubt import code_of, codes, implausible
from .errors import InputError
from .terms import Term

COMPANIONS = ("se", "lower", "upper")


class _Table(cached_property[pd.DataFrame]):
    title: str


def table(title: str) -> Callable[[Callable[[Any], Any]], cached_property[pd.DataFrame]]:
    """Mark a method of a Result as a table, built when first read. It may return None."""

    def mark(build: Callable[[Any], Any]) -> cached_property[pd.DataFrame]:
        marked = _Table(build)
        marked.title = title
        return marked

    return mark


class Estimate(NamedTuple):
    name: str
    term: Term
    value: float | None
    se: float | None
    lower: float | None
    upper: float | None
    reason: str


@cache
def _estimate_terms(kind: Any) -> dict[str, Term]:
    terms = {}
    for item in fields(kind):
        marks = getattr(kind._evaluated.get(item.name, item.type), "__metadata__", ())
        if term := next((mark for mark in marks if isinstance(mark, Term)), None):
            terms[item.name] = term
    return terms


def _evaluated(kind: type, frame: FrameType) -> dict[str, Any]:
    """Under `from __future__ import annotations` they are text, whose names only `frame` knows."""
    annotations = {}
    for name, text in inspect.get_annotations(kind).items():
        try:
            names = {**frame.f_globals, **frame.f_locals}
            annotations[name] = eval(text, names) if isinstance(text, str) else text
        except (NameError, AttributeError, TypeError) as error:
            if "Annotated" in text:
                raise TypeError(
                    f"The estimate {name} of {kind.__name__} is unclear: {error}."
                ) from None
    return annotations


@cache
def _estimate_names(kind: Any) -> tuple[str, ...]:
    present = {item.name for item in fields(kind)}
    suffixes = ("", *(f"_{companion}" for companion in COMPANIONS))
    names = (name + suffix for name in _estimate_terms(kind) for suffix in suffixes)
    return tuple(dict.fromkeys(name for name in names if name in present))


@cache
def _table_titles(kind: Any) -> dict[str, str]:
    members = (item for base in reversed(kind.__mro__) for item in vars(base).items())
    return {name: member.title for name, member in members if isinstance(member, _Table)}


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class Result:
    """Base of all results. Subclasses are declared with `@dataclass(frozen=True)`.

    A field `z: Annotated[float, TERM]` is an estimate, and plain fields `z_se`, `z_lower` and
    `z_upper` are its standard error and 95% limits. None means that there is no such value;
    `absent` then says why, unless the estimate simply was not asked for.

    A warning says that these data strain the method; a note, what was assumed or left out. An
    estimate outside its term's plausible range gets a warning that says to check the `suspects`.
    """

    suspects: ClassVar[str] = "the inputs and their units"
    _evaluated: ClassVar[Mapping[str, Any]] = {}

    warnings: tuple[str, ...] = ()
    notes: tuple[str, ...] = ()
    absent: Mapping[str, str] = field(default_factory=dict)

    def __init_subclass__(cls) -> None:
        # Set on the subclass itself, or the dataclass decorator would write versions that print
        # and compare whole arrays.
        for name in ("__repr__", "__eq__", "__hash__"):
            setattr(cls, name, getattr(Result, name))
        cls._evaluated = {**cls._evaluated, **_evaluated(cls, sys._getframe(1))}

    @classmethod
    def estimate_terms(cls) -> dict[str, Term]:
        kind: Any = cls
        return _estimate_terms(kind)

    @classmethod
    def table_titles(cls) -> dict[str, str]:
        kind: Any = cls
        return _table_titles(kind)

    def __post_init__(self) -> None:
        for name in _estimate_names(self._kind):
            value = getattr(self, name)
            if value is not None and not math.isfinite(value):
                raise InputError(
                    f"These inputs give no finite value for {name}. Look for a value that is far "
                    "too large or too small, or in the wrong unit."
                )
        for name, term in _estimate_terms(self._kind).items():
            for warning in implausible(term, getattr(self, name), self.suspects):
                if code_of(warning) not in codes(self.warnings):
                    object.__setattr__(self, "warnings", (*self.warnings, warning))

    @property
    def _kind(self) -> Any:
        return type(self)

    @property
    def estimates(self) -> dict[str, float | None]:
        """Every estimate, standard error and limit by name."""
        values = {name: getattr(self, name) for name in _estimate_names(self._kind)}
        return {
            name: value if value is None or isinstance(value, int) else float(value)
            for name, value in values.items()
        }

    @property
    def tables(self) -> dict[str, pd.DataFrame]:
        """Every table by name. Each is also an attribute."""
        built = {name: getattr(self, name) for name in _table_titles(self._kind)}
        return {name: frame for name, frame in built.items() if frame is not None}

    def table_title(self, name: str) -> str:
        return _table_titles(self._kind)[name]

    def described(self) -> list[Estimate]:
        """The estimates that have a value, or a reason for having none."""
        values = self.estimates
        found = []
        for name, term in _estimate_terms(self._kind).items():
            se, lower, upper = (values.get(f"{name}_{part}") for part in COMPANIONS)
            reason = self.absent.get(name, "")
            if values[name] is not None or reason:
                found.append(Estimate(name, term, values[name], se, lower, upper, reason))
        return found

    def summary(self) -> pd.DataFrame:
        """One row for each estimate, with its standard error and 95% limits where it has them."""
        rows = {
            item.name: [item.value, item.se, item.lower, item.upper] for item in self.described()
        }
        columns = ["estimate", *COMPANIONS]
        return pd.DataFrame.from_dict(rows, orient="index", columns=columns, dtype=float)

    def _repr_html_(self) -> str:
        table = self.summary().dropna(axis=1, how="all").to_html(na_rep="", border=0)
        remarks = [f"Warning: {text}" for text in self.warnings]
        remarks += [f"No {name}: {reason}" for name, reason in self.absent.items()]
        remarks += [f"Note: {text}" for text in self.notes]
        return table + "".join(f"<p>{escape(text)}</p>" for text in remarks)

    def __repr__(self) -> str:
        lines = [type(self).__name__, self.summary().dropna(axis=1, how="all").to_string(na_rep="")]
        lines += [f"No {name}: {reason}" for name, reason in self.absent.items()]
        lines += [f"Warning: {text}" for text in self.warnings]
        return "\n".join(lines + [f"Note: {text}" for text in self.notes])
