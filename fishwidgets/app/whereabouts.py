"""Where a method's function and widget are, by name and by file."""

import inspect
from typing import Any

from ..analysis.method import Method


def function_name(method: type[Method]) -> str:
    """As it is imported: for the package's own methods, from their topic."""
    module = method.function.__module__.split(".")
    home = module[:3] if module[:2] == ["fishwidgets", "core"] else module
    return ".".join([*home, method.function.__name__])


def widget_name(method: type[Method]) -> str:
    is_own = method.__module__.startswith("fishwidgets.")
    return f"{'fishwidgets' if is_own else method.__module__}.{method.__name__}"


def file_of(code: Any) -> str:
    """The file that defines a function or class, counted from the top of its package."""
    return code.__module__.replace(".", "/") + ".py"


def places(method: type[Method]) -> dict[str, str]:
    return {
        "widget": widget_name(method),
        "widget_file": file_of(method),
        "function": function_name(method),
        "function_file": file_of(method.function),
    }


def description(method: type[Method]) -> str:
    lines = [
        f"{method.title}. {method.summary()}",
        "",
        f"Widget:   {widget_name(method)}, in {file_of(method)}",
        f"Function: {function_name(method)}, in {file_of(method.function)}",
        f"Inputs:   {', '.join(method.inputs())}",
        f"Examples: {', '.join(example.name for example in method.examples)}",
        "",
        inspect.getdoc(method.function) or "",
    ]
    return "\n".join(lines).strip()
