"""A pinned result, to be shown beside the present one."""

from typing import Any

from ..files.display import readable
from ..plots.ghost import Ghost
from . import status
from .host import Host


class Pin:
    def __init__(self, widget: Host, result: Any, panels: list[Any]) -> None:
        self.ghost = Ghost(panels)
        self._values = widget.entries.values
        self._estimates = {each["label"]: each["value"] for each in status.headline(widget, result)}

    def beside(self, estimates: list[dict[str, Any]]) -> list[dict[str, Any]]:
        return [each | {"pinned": self._estimates.get(each["label"], "none")} for each in estimates]

    def changes(self, widget: Host) -> str:
        """What was different when it was pinned."""
        were = [
            f"{item.term.label} {readable(self._values[name]) or 'blank'}"
            for name, item in widget.active_inputs().items()
            if name in self._values and not item.view and self._values[name] != widget.entries[name]
        ]
        return f"Pinned with {', '.join(were)}" if were else "Pinned"
