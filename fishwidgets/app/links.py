"""A link that opens a method with its settings: ?method=vpa&m=0.3"""

from collections.abc import Sequence

from ..analysis.inputs import TableInput
from ..ui import MethodWidget


def follow(widget: MethodWidget, settings: Sequence[Sequence[str]]) -> str:
    """Enter each name and value as if it were typed. Returns what could not be used, in words."""
    inputs, examples = widget.inputs(), [example.name for example in widget.examples]
    faults = []
    # An example brings values of its own, so it goes first.
    for name, value in sorted(settings, key=lambda setting: setting[0] != "example"):
        name, value = str(name), str(value)
        if name == "example" and value in examples:
            widget.page.handle({"type": "example", "name": value})
        elif name == "example":
            faults.append(f"There is no example {value[:60]!r}.")
        elif name not in inputs:
            faults.append(f"{widget.title} has no setting {name[:60]!r}.")
        elif isinstance(inputs[name], TableInput):
            faults.append(f"A link cannot give the table {name!r}: open its file on the page.")
        else:
            widget.page.handle({"type": "set", "name": name, "value": value})
    return " ".join(["Part of the link was left out.", *faults[:3]]) if faults else ""
