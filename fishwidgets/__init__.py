"""Fish stock assessment as live Jupyter widgets and Voila dashboards.

Every method is a class here, such as `LengthCatchCurve`; `Workbench` holds them all.
"""

from importlib import import_module
from typing import Any

from .version import __version__

__all__ = ["__version__"]
_PACKAGES = {"analysis", "app", "core", "datasets", "files", "plots", "ui", "widgets"}
_HOMES = {
    "Analysis": "analysis",
    "InputError": "core",
    "MethodWidget": "ui",
    "Project": "analysis.project",
    "Workbench": "app.workbench",
    "practice": "analysis.project.practice",
    "register": "analysis",
}


# Editors read __init__.pyi instead. Loaded on first use,
# so that `import fishwidgets.core` needs neither ipywidgets nor matplotlib.
def __getattr__(name: str) -> Any:
    if name in _PACKAGES:
        return import_module(f".{name}", __name__)
    if name in _HOMES:
        return getattr(import_module(f".{_HOMES[name]}", __name__), name)
    if name[:1].isupper():
        registry = import_module(".analysis.registry", __name__)
        if method := registry.class_named(name):
            return method
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")


def __dir__() -> list[str]:
    classes = [method.__name__ for method in import_module(".widgets", __name__).methods().values()]
    return sorted([*__all__, *_PACKAGES, *classes, *_HOMES])
