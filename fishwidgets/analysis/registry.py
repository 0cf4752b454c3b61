"""Every method by name: the package's own, those of other packages, and those registered by hand."""

import logging
from collections.abc import Iterable, Sequence
from difflib import get_close_matches
from functools import cache
from importlib import import_module, metadata
from importlib.util import find_spec
from pathlib import Path
from typing import TypeVar

from ..core.errors import InputError
from .checks import DeclarationError
from .declarations import Topic
from .method import Method

ENTRY_POINTS = "fishwidgets.methods"
_OWN_METHODS = "fishwidgets.widgets"
_Class = TypeVar("_Class", bound=type[Method])
_registered: dict[str, type[Method]] = {}


def register(method: _Class) -> _Class:
    """Give a method the command line, the workbench and saving. It may be used as a decorator.

    Registering a name again replaces the earlier class, as when a notebook's cell is run again.
    """
    if not (isinstance(method, type) and issubclass(method, Method) and hasattr(method, "name")):
        raise DeclarationError(f"{method!r} is not a subclass of MethodWidget with a `name`.")
    own = _own_methods().get(method.name)
    if own is None:
        _registered[method.name] = method
    elif own is not method:
        raise DeclarationError(
            f"fishwidgets has a method named {method.name!r}. Give {method.__name__} another `name`."
        )
    return method


@cache
def _own_topics() -> list[Topic]:
    return import_module(_OWN_METHODS).own_topics()


def _own_methods() -> dict[str, type[Method]]:
    return {method.name: method for topic in _own_topics() for method in topic.methods}


@cache
def _load_entry_points() -> None:
    """Each names a class, or a module that registers its own. A broken one stops no other."""
    for entry in metadata.entry_points(group=ENTRY_POINTS):
        try:
            if isinstance(loaded := entry.load(), type):
                register(loaded)
        except Exception as error:
            message = "The method %s (%s) could not be loaded: %s"
            logging.getLogger("fishwidgets").warning(message, entry.name, entry.value, error)


def topics() -> list[Topic]:
    """A method from outside joins the `topic` that it names, or else a last one."""
    _load_entry_points()
    own = _own_topics()
    outside = list(_registered.values())
    joined = [
        Topic(t.name, t.title, (*t.methods, *(m for m in outside if m.topic == t.name)))
        for t in own
    ]
    others = [method for method in outside if method.topic not in [topic.name for topic in own]]
    return [*joined, Topic("other", "Your own methods", others)] if others else joined


def methods() -> dict[str, type[Method]]:
    return {method.name: method for topic in topics() for method in topic.methods}


def _squeezed(name: str) -> str:
    return name.replace("_", "").lower()


@cache
def _own_files() -> dict[str, str]:
    """The topic of each file among the package's methods, found without loading any."""
    folder = Path(find_spec(_OWN_METHODS).origin).parent  # type: ignore[union-attr, arg-type]
    return {_squeezed(path.stem): path.parent.name for path in folder.glob("*/*.py")}


def _likely_methods(name: str) -> Sequence[type[Method]]:
    """Those of the one topic that has a file of this name, as nearly every method has."""
    topic = _own_files().get(_squeezed(name))
    return import_module(f"{_OWN_METHODS}.{topic}").TOPIC.methods if topic else ()


def class_named(name: str) -> type[Method] | None:
    def among(candidates: Iterable[type[Method]]) -> type[Method] | None:
        return next((m for m in candidates if m.__name__.lower() == name.lower()), None)

    return among(_likely_methods(name)) or among(methods().values())


def method_named(name: str) -> type[Method]:
    for method in _likely_methods(name):
        if method.name == name:
            return method
    known = methods()
    if name not in known:
        close = get_close_matches(name, known, n=1)
        hint = f" Did you mean {close[0]}?" if close else ""
        raise InputError(f"There is no method {name!r}.{hint} `fishwidgets list` names them all.")
    return known[name]
