"""Fish stock assessment as live Jupyter widgets and Voila dashboards.

Every method is a class here, such as `LengthCatchCurve`; `Workbench` holds them all.
"""

from importlib import import_module
from typing import Any

from .version import __version__

__all__ = ["__version__"]
_PACKAGES = {"app", "core", "datasets", "files", "ui", "widgets"}


# Loaded on first use, so that `import fishwidgets.core` needs neither ipywidgets nor matplotlib.
def __getattr__(name: str) -> Any:
    if name in _PACKAGES:
        return import_module(f".{name}", __name__)
    if name == "InputError":
        return import_module(".core", __name__).InputError
    if name == "Workbench":
        return import_module(".app.workbench", __name__).Workbench
    if name[:1].isupper():
        for method in import_module(".widgets", __name__).methods().values():
            if name.lower() == method.__name__.lower():
                return method
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")


def __dir__() -> list[str]:
    classes = [method.__name__ for method in import_module(".widgets", __name__).methods().values()]
    return sorted([*__all__, *_PACKAGES, *classes, "InputError", "Workbench"])
