"""Figures, marks, the theme and the fast redraw. Knows no method and no page."""

from . import marks, mpl, theme
from .mpl import Axes
from .panels import Panels

__all__ = ["Axes", "Panels", "marks", "mpl", "theme"]
