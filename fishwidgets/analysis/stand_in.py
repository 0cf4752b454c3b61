"""What `self` is in a method's hooks when there is no widget."""

from collections.abc import Callable
from typing import Any

from traitlets import TraitType

from .inputs import Input


class StandIn:
    """Finds each attribute on the method's class, and runs its functions with itself as `self`.

    It reports that class as its own, which is what lets a hook call `super()`. What a subclass keeps
    on its instances, beside its inputs, comes from `owner()` if the analysis is a widget's.
    """

    def __init__(self, method: type, analysis: Any, owner: Callable[[], Any]) -> None:
        self._method, self.analysis, self._owner = method, analysis, owner
        self.entries = analysis.entries

    @property  # type: ignore[misc]
    def __class__(self) -> type:
        return self._method

    def __getattr__(self, name: str) -> Any:
        owner = self._owner()
        if owner is not None and name in vars(owner):
            return vars(owner)[name]
        member = _member(self._method, name)
        if isinstance(member, Input):
            return self.entries[name]
        if isinstance(member, TraitType):
            return member.default() if owner is None else getattr(owner, name)
        return member.__get__(self, self._method) if hasattr(member, "__get__") else member


def _member(method: type, name: str) -> Any:
    """As it is written in the class, before any descriptor has run."""
    for base in method.__mro__:
        if name in base.__dict__:
            return base.__dict__[name]
    raise AttributeError(f"{method.__name__} has no attribute {name!r} without a page.")
