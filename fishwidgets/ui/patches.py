"""Only what differs between two states of a page, for `patched` in static/channel.js."""

from typing import Any


def patch(old: Any, new: Any) -> Any:
    """A list holds the new value itself. A dict holds a patch for each key or index that changed."""
    if isinstance(old, dict) and isinstance(new, dict) and list(old) == list(new):
        return {str(key): patch(old[key], new[key]) for key in new if old[key] != new[key]}
    if isinstance(old, list | tuple) and isinstance(new, list | tuple) and len(old) == len(new):
        changed = [i for i in range(len(new)) if old[i] != new[i]]
        is_nested = bool(new) and isinstance(new[0], dict | list | tuple)
        if is_nested or 2 * len(changed) <= len(new):
            return {str(i): patch(old[i], new[i]) for i in changed}
    return [new]
