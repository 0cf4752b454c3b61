"""Saying what a method's declaration lacks, when its class is made."""

import copy
import inspect
from collections.abc import Callable, Mapping, Sequence
from typing import Any

from ..core.errors import InputError
from ..core.results import Result
from ..core.sampling import Sampling
from ..core.terms import Term
from .declarations import About, Example
from .inputs import Input

_PARTS = {
    "name": (str, "its name on the command line"),
    "title": (str, "its heading"),
    "function": (Callable, "a function that returns a Result"),
    "examples": (Sequence, "a tuple of at least one Example"),
    "headline": (Sequence, "a tuple of the estimates to show above the plot"),
    "about": (About, "an About"),
    "sampling": (Sampling, "Rows, Fish, Series or NoSampling()"),
}


class DeclarationError(InputError, TypeError):
    """A method's class is incomplete, or its parts do not fit together."""


def check_declaration(
    method: Any, inputs: Mapping[str, Input], overrides: Callable[[str], bool]
) -> None:
    faults = []
    for part, (kind, meaning) in _PARTS.items():
        value = getattr(method, part, None)
        is_bare_text = kind is Sequence and isinstance(value, str)
        if not isinstance(value, kind) or is_bare_text or (not value and part != "headline"):  # type: ignore[arg-type]
            faults.append(f"it needs `{part}`, {meaning}")
    if not overrides("draw"):
        faults.append("it needs a method `draw(self, axes, result)`")
    if not faults:
        faults += _faults_of_names(method, inputs)
        faults += [] if overrides("arguments") else _faults_of_keywords(method.function, inputs)
    if faults:
        raise DeclarationError(f"{method.__name__} is not a whole method: {'; '.join(faults)}.")


def _faults_of_names(method: Any, inputs: Mapping[str, Input]) -> list[str]:
    if not all(isinstance(example, Example) for example in method.examples):
        return ["`examples` must hold only Example objects"]
    named = {"`takes`": method.takes.values()}
    named |= {f"the example {example.name!r}": example.values for example in method.examples}
    faults = [
        f"{where} names `{name}`, which is not an input"
        for where, names in named.items()
        for name in names
        if name not in inputs
    ]
    if (estimates := estimates_of(method.function)) is not None:
        faults += [
            f"`headline` names `{name}`, which is not an estimate of its result"
            for name in method.headline
            if name not in estimates
        ]
    return faults


def estimates_of(function: Callable[..., Any]) -> dict[str, Term] | None:
    returned = getattr(function, "__annotations__", {}).get("return")
    if isinstance(returned, str):
        returned = getattr(function, "__globals__", {}).get(returned)
    if isinstance(returned, type) and issubclass(returned, Result) and returned is not Result:
        return returned.estimate_terms()
    return None


def _faults_of_keywords(function: Callable[..., Any], inputs: Mapping[str, Input]) -> list[str]:
    keywords = inspect.signature(function).parameters
    passed = [name for name, item in inputs.items() if not item.view]
    faults = [
        f"its function needs `{name}`, which is not an input"
        for name, keyword in keywords.items()
        if name not in passed
        and keyword.default is keyword.empty
        and keyword.kind not in (keyword.VAR_KEYWORD, keyword.VAR_POSITIONAL)
    ]
    if all(keyword.kind is not keyword.VAR_KEYWORD for keyword in keywords.values()):
        faults += [
            f"its function has no argument `{name}` (an input for the plot alone needs view=True)"
            for name in passed
            if name not in keywords
        ]
    return faults


def named_apart(examples: Sequence[Example]) -> Sequence[Example]:
    """Examples made from DataFrames are all called "example", until they are numbered here."""
    renamed: list[Example] = []
    for number, example in enumerate(examples, 1):
        if example.name in [earlier.name for earlier in renamed]:
            example = copy.copy(example)
            example.name = f"{example.name}_{number}"
        renamed.append(example)
    return tuple(renamed)
