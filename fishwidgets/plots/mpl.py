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

_HOMES = {
    "matplotlib": "colormaps",
    "matplotlib.cm": "ScalarMappable",
    "matplotlib.collections": "LineCollection PathCollection PolyCollection",
    "matplotlib.colors": "Normalize to_hex to_rgb",
    "matplotlib.font_manager": "FontProperties",
    "matplotlib.lines": "Line2D",
    "matplotlib.patches": "PathPatch Polygon Rectangle",
    "matplotlib.path": "Path",
    "matplotlib.textpath": "text_to_path",
    "matplotlib.ticker": "LogLocator MaxNLocator",
    "matplotlib.transforms": "IdentityTransform",
    "mpl_toolkits.mplot3d.proj3d": "proj_transform",
}


def __getattr__(name: str) -> Any:
    for module, names in _HOMES.items():
        if name in names.split():
            globals()[name] = getattr(import_module(module), name)
            return globals()[name]
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
