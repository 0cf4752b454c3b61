"""The estimates and messages beside the plot."""

import logging
from typing import Any

from ..analysis import exports, provenance, registry
from ..core.doubt import Caution
from ..core.errors import InputError
from ..files.display import readable
from ..files.reading import Ambiguous, BadCell
from .host import Host, Hub
from .tabs import describe_setting

Message = dict[str, Any]


def headline(
    widget: Host, result: Any, truth: dict[str, str] | None = None
) -> list[dict[str, Any]]:
    by_name = {
        estimate.name: estimate
        for estimate in exports.estimates(widget.analysis, result, widget.headline)
    }
    return [
        {
            "label": e.term.caption,
            "value": "none" if e.value is None else readable(e.value),
            "unit": "" if e.value is None else e.term.unit,
            "limits": _limits(e.lower, e.upper),
            "help": e.reason or e.term.help,
            "truth": (truth or {}).get(e.name, ""),
        }
        for e in (by_name[name] for name in widget.headline if name in by_name)
    ]


def _limits(lower: float | None, upper: float | None) -> str:
    if upper is None:
        return "" if lower is None else f"above {readable(lower)}"
    return (
        f"below {readable(upper)}" if lower is None else f"{readable(lower)} to {readable(upper)}"
    )


def failure(widget: Host, error: Exception) -> Message:
    """An error as a message, with the control that settles it if there is one."""
    if not isinstance(error, InputError):
        logging.getLogger("fishwidgets").error("Unexpected failure", exc_info=error)
        text = f"fishwidgets failed on these entries, which are kept ({type(error).__name__}: {error})."
        return {"level": "error", "text": text}
    message: Message = {"level": "error", "text": str(error)}
    for name, reading in widget.entries.readings.items():
        if reading.error is error and isinstance(error, Ambiguous):
            setting = describe_setting(name, reading.settings[error.key])
            message |= {"text": error.question, "setting": setting}
        elif reading.error is error and isinstance(error, BadCell):
            message["cell"] = {"table": name, "row": error.row, "column": error.column}
            if error.key:
                message["skip"] = {"table": name, "key": error.key, "value": "skip"}
    return message


def cautions(widget: Host, result: Any) -> list[Message]:
    """All but errors. `result` is None while there is no valid one."""
    messages: list[Message] = []
    if flag := provenance.example_flag(widget.analysis):
        messages.append({"level": "warning", "text": flag, "confirm": True})
    if result is not None:
        messages += [{"level": level, "text": text} for level, text in widget.notices(result)]
        absent = [e for e in result.described() if e.reason and e.name in widget.headline]
        messages += [
            {"level": "info", "text": f"No {e.term.label}: {e.reason}"}
            for e in absent
            if e.reason not in result.warnings
        ]
    active = widget.active_inputs()
    for name, reading in widget.entries.readings.items():
        for text, key in reading.assumptions if name in active else ():
            setting = reading.settings.get(key)
            messages.append(
                {
                    "level": "warning" if isinstance(text, Caution) else "info",
                    "text": text,
                    "setting": setting and describe_setting(name, setting),
                }
            )
    return sorted(messages, key=lambda message: message["level"] != "warning")


def newer_method(widget: Host, hub: Hub | None) -> list[Message]:
    if not widget.superseded_by:
        return []
    newer = registry.method_named(widget.superseded_by)
    message: Message = {
        "level": "info",
        "text": f"A later and better method for this: {newer.title} ({newer.name}).",
    }
    return [
        message | {"links": [["Open it", {"type": "go", "method": newer.name}]]} if hub else message
    ]
