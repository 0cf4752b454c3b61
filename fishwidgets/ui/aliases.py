"""Import paths of earlier releases, for modules that now live in other packages."""

import inspect
import sys
from collections.abc import Callable
from functools import wraps
from importlib import import_module
from types import ModuleType
from typing import Any

from .method import MethodWidget

MOVED = {
    "analysis": "declarations entries exports handoff inputs lists provenance uncertainty",
    "plots": "figures marks plot_view png steady_limits theme uncertainty_plots",
}
_NEED_MATPLOTLIB = ("figures", "plot_view", "steady_limits", "uncertainty_plots")
# Their functions took a widget where they now take its analysis.
_TOOK_WIDGETS = ("exports", "handoff", "provenance")


def install(package: ModuleType) -> None:
    for folder, names in MOVED.items():
        for name in names.split():
            load = _on_first_use if name in _NEED_MATPLOTLIB else import_module
            module = load(f"fishwidgets.{folder}.{name}")
            if name in _TOOK_WIDGETS:
                module = _taking_widgets(module)
            sys.modules[f"{package.__name__}.{name}"] = module
            setattr(package, name, module)


def _on_first_use(path: str) -> ModuleType:
    def member(name: str) -> Any:
        if name.startswith("__"):
            raise AttributeError(name)
        return getattr(import_module(path), name)

    alias = ModuleType(path)
    vars(alias).update(__getattr__=member, __dir__=lambda: dir(import_module(path)))
    return alias


def _taking_widgets(module: ModuleType) -> ModuleType:
    alias = ModuleType(module.__name__, module.__doc__)
    for name, member in vars(module).items():
        setattr(alias, name, _with_analyses(member) if inspect.isfunction(member) else member)
    return alias


def _with_analyses(function: Callable[..., Any]) -> Callable[..., Any]:
    def plain(value: Any) -> Any:
        return value.analysis if isinstance(value, MethodWidget) else value

    @wraps(function)
    def call(*given: Any, **named: Any) -> Any:
        if "widget" in named:
            given = (named.pop("widget"), *given)
        return function(*map(plain, given), **{key: plain(value) for key, value in named.items()})

    return call
