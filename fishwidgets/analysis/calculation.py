"""A method with its entries, and their result. `Analysis` adds all that is made from the result."""

import weakref
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from typing import Any, Self, cast

import numpy as np

from ..core.errors import InputError
from . import conversion, lists
from .entries import Entries
from .method import Method, Outcome, required
from .stand_in import StandIn


@dataclass
class _Memory:
    """What has been worked out. Analyses that differ only in their view share one."""

    outcome: Outcome | None = None
    studies: dict[str, Any] = field(default_factory=dict)
    follows_quickly: bool = False


def _no_owner() -> None:
    return None


class Calculation:
    """Immutable. If it is `strict`, an example's value is refused beside the user's data."""

    method: type[Method]
    entries: Entries
    strict: bool
    _memory: _Memory
    _owner: Callable[[], Any]

    def __init__(
        self,
        method: type[Method],
        entries: Entries,
        strict: bool = False,
        memory: _Memory | None = None,
        owner: Callable[[], Any] = _no_owner,
    ) -> None:
        vars(self).update(
            method=method, entries=entries, strict=strict, _memory=memory or _Memory(), _owner=owner
        )

    @classmethod
    def of(cls, method: type[Method], entries: Entries, *rest: Any) -> Self:
        """From entries that are complete already."""
        made = object.__new__(cls)
        Calculation.__init__(made, method, entries, *rest)
        return made

    def __setattr__(self, name: str, value: Any) -> None:
        raise AttributeError(
            f"An analysis cannot be changed. Use replace({name}=...) for a new one."
        )

    def __delattr__(self, name: str) -> None:
        raise AttributeError("An analysis cannot be changed.")

    @property
    def hooks(self) -> Method:
        """The method as its own hooks see it: `hooks.draw`, `hooks.label`."""
        return cast(Method, StandIn(self.method, self, self._owner))

    def owned_by(self, owner: object) -> Self:
        """The same, with hooks that can read `owner`'s own attributes."""
        return self.of(self.method, self.entries, self.strict, self._memory, weakref.ref(owner))

    def with_entries(self, entries: Entries, strict: bool = False) -> Self:
        """The one way in which anything changes. A result is kept if only the view differs."""
        strict = strict or self.strict
        draft = self.of(self.method, entries, strict, None, self._owner)
        entries = conversion.in_units(entries, draft.hooks.units())
        refitted = lists.refitted(self.hooks, draft.hooks, changed_inputs(self.entries, entries))
        entries = replace(entries, values={**entries.values, **refitted}) if refitted else entries
        inputs = self.method.inputs()
        changed = [name for name in changed_inputs(self.entries, entries) if not inputs[name].view]
        memory = self._memory
        if changed:
            only_quick = set(changed) <= set(self.method.quick_inputs)
            memory = _Memory(follows_quickly=only_quick and self.follows_quickly)
            if entries.uncertainty is self.entries.uncertainty:
                entries = replace(entries, uncertainty={})
        return self.of(self.method, entries, strict, memory, self._owner)

    @property
    def result(self) -> Any:
        """The core function's result. Raises InputError while the inputs allow none."""
        if self.strict and (names := self.hooks.unconfirmed()):
            raise required([self.method.inputs()[name] for name in names])
        result, error = self.outcome()
        if error is not None:
            # Or every raise would lengthen the traceback that the kept error holds.
            raise error.with_traceback(None)
        return result

    def outcome(self) -> Outcome:
        if self._memory.outcome is None:
            self._memory.outcome = self.computation()()
        return self._memory.outcome

    def computation(self) -> Callable[[], Outcome]:
        """The work, which may be done on another thread and then passed to `accept`."""
        try:
            arguments = self.hooks.arguments()
        except InputError as error:
            refused = Outcome(error=error)
            return lambda: refused
        return lambda: _attempt(self.method.function, arguments)

    def accept(self, outcome: Outcome) -> None:
        self._memory.outcome = outcome

    @property
    def is_computed(self) -> bool:
        return self._memory.outcome is not None

    @property
    def follows_quickly(self) -> bool:
        """Whether there is a result for these entries, but for the method's `quick_inputs`."""
        outcome = self._memory.outcome
        return self._memory.follows_quickly if outcome is None else outcome.error is None

    @property
    def finished_studies(self) -> dict[str, Any]:
        return self._memory.studies


def changed_inputs(before: Entries, after: Entries) -> list[str]:
    def differs(name: str) -> bool:
        if name in after.values:
            return bool(before[name] != after[name])
        return before.readings.get(name) is not after.readings.get(name)

    return list(filter(differs, after.inputs))


def _attempt(function: Callable[..., Any], arguments: Mapping[str, Any]) -> Outcome:
    try:
        with np.errstate(all="ignore"):
            return Outcome(function(**arguments))
    except InputError as error:
        return Outcome(error=error)
    except ArithmeticError:
        message = "These inputs give no finite result. Look for a value far too large or too small."
        return Outcome(error=InputError(message))
