"""Figures, marks, the theme and the fast redraw. Knows no method and no page."""

from . import marks, theme
from .panels import Panels

__all__ = ["Panels", "marks", "theme"]
