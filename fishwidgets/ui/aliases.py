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
# Their functions took a widget where they now take its analysis.
_TOOK_WIDGETS = ("exports", "handoff", "provenance")


def install(package: ModuleType) -> None:
    for folder, names in MOVED.items():
        for name in names.split():
            module = import_module(f"fishwidgets.{folder}.{name}")
            if name in _TOOK_WIDGETS:
                module = _taking_widgets(module)
            sys.modules[f"{package.__name__}.{name}"] = module
            setattr(package, name, module)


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
