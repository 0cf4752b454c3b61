"""The page that shows an analysis, and all that a method's class is declared with."""

import sys

from ..analysis import (
    About,
    Choice,
    Drag,
    Equation,
    Example,
    Flag,
    Number,
    Numbers,
    Picks,
    Steps,
    TableInput,
    Text,
    Topic,
    action,
)
from ..plots import Axes, Panels, marks, mpl, theme
from . import aliases
from .method import MethodWidget

aliases.install(sys.modules[__name__])

__all__ = [
    "About",
    "Axes",
    "Choice",
    "Drag",
    "Equation",
    "Example",
    "Flag",
    "MethodWidget",
    "Number",
    "Numbers",
    "Panels",
    "Picks",
    "Steps",
    "TableInput",
    "Text",
    "Topic",
    "action",
    "marks",
    "mpl",
    "theme",
]
