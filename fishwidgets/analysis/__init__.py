"""What a method declares, and an analysis as a value. Knows no method and no page."""

from .analysis import Analysis
from .declarations import About, Changes, Drag, Equation, Example, action
from .inputs import Choice, Flag, Number, Numbers, Picks, Steps, TableInput, Text
from .registry import Topic, register

__all__ = [
    "About",
    "Analysis",
    "Changes",
    "Choice",
    "Drag",
    "Equation",
    "Example",
    "Flag",
    "Number",
    "Numbers",
    "Picks",
    "Steps",
    "TableInput",
    "Text",
    "Topic",
    "action",
    "register",
]
