"""The toolkit from which every method's page is made. It knows no method."""

from .declarations import About, Example, Panels, Topic, action
from .inputs import Choice, Flag, Number, Numbers, Picks, Steps, TableInput, Text
from .method import MethodWidget

__all__ = [
    "About",
    "Choice",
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
]
