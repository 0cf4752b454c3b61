"""Bias, coverage and warnings of each method's defaults, on simulated data of known truth.

Each topic's module lists its SETTINGS and its BREAKS. No simulation uses a formula of fishwidgets.
"""

from importlib import import_module
from pkgutil import iter_modules


def _collected(name):
    topics = [module.name for module in iter_modules(__path__)]
    modules = [import_module(f"{__name__}.{topic}") for topic in topics if topic != "__main__"]
    return [item for module in modules for item in getattr(module, name, ())]


def settings():
    return _collected("SETTINGS")


def breaks():
    return _collected("BREAKS")
