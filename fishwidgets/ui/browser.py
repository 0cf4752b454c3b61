"""The link between Python and a part of the page in the browser."""

import re
from collections.abc import Callable, Sequence
from functools import cache
from pathlib import Path
from typing import Any

import anywidget

STATIC = Path(__file__).parent / "static"
_IMPORT = re.compile(r'^import \{[^}]*\} from "([^"]+)";\n', re.MULTILINE)


@cache
def bundle(entry: Path) -> str:
    """A module and all that it imports as one text, which is what anywidget can load.

    The modules are simply joined, so their top-level names must differ.
    """
    joined: dict[Path, str] = {}

    def add(path: Path) -> None:
        if path not in joined:
            source = path.read_text(encoding="utf-8")
            for imported in _IMPORT.findall(source):
                add((path.parent / imported).resolve())
            joined[path] = _IMPORT.sub("", source)

    add(entry.resolve())
    return "\n".join(joined.values())


def styles(*paths: Path) -> str:
    return "\n".join(path.read_text(encoding="utf-8") for path in (STATIC / "theme.css", *paths))


class Channel(anywidget.AnyWidget):
    """Passes each request to `handler`, then acknowledges it.

    The browser sends one request at a time and merges those that wait, so a drag never builds a
    backlog. Large payloads arrive in chunks, because Jupyter drops messages over 10 MiB.
    """

    def __init__(self, handler: Callable[[dict[str, Any], bytes], None], most_bytes: int) -> None:
        super().__init__(layout={"width": "100%"})
        self._handler, self._most_bytes = handler, most_bytes
        self._chunks = bytearray()
        self._unacknowledged: str | None = None
        self.on_msg(self._receive)

    def push(self, parts: dict[str, Any], buffers: Sequence[bytes] = ()) -> None:
        self.send({**parts, "ack": self._unacknowledged}, list(buffers))
        self._unacknowledged = None

    def _receive(self, _: Any, request: dict[str, Any], buffers: Sequence[memoryview]) -> None:
        self._unacknowledged = request.get("id")
        try:
            if not request.get("offset"):
                self._chunks = bytearray()
            # One byte too many is kept, so that the reader refuses it with its usual message.
            self._chunks += b"".join(buffers)[: self._most_bytes + 1 - len(self._chunks)]
            if not request.get("more"):
                payload, self._chunks = bytes(self._chunks), bytearray()
                self._handler(request, payload)
        finally:
            if self._unacknowledged is not None:
                self.push({})
