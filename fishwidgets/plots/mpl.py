"""The parts of matplotlib that methods draw with, each loaded when it is first used.

A run that draws nothing is then a quarter shorter. `Artist`, `Axes`, `Axis` and `Figure` serve only
as annotations.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from matplotlib.artist import Artist as Artist
    from matplotlib.axes import Axes as Axes
    from matplotlib.axis import Axis as Axis
    from matplotlib.figure import Figure as Figure
else:
    Artist = Axes = Axis = Figure = Any

_MODULES = ("path", "patches", "lines", "collections", "ticker", "cm", "colors", "transforms")


def __getattr__(name: str) -> Any:
    for module in _MODULES if name[:1].isupper() else ():
        if found := getattr(import_module(f"matplotlib.{module}"), name, None):
            globals()[name] = found
            return found
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
