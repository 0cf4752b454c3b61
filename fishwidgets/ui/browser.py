"""The link between Python and a part of the page in the browser."""

import re
import threading
from collections.abc import Callable, Sequence
from functools import cache
from pathlib import Path
from typing import Any

import anywidget

from .patches import patch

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

    Once a part named in `patched_parts` has been sent, only its differences follow. Messages are
    numbered, so that a browser that misses one asks for everything again.
    """

    patched_parts: tuple[str, ...] = ()

    def __init__(self, handler: Callable[[dict[str, Any], bytes], None], most_bytes: int) -> None:
        super().__init__(layout={"width": "100%"})
        self._handler, self._most_bytes = handler, most_bytes
        self._chunks = bytearray()
        self._unacknowledged: str | None = None
        self._known: dict[str, Any] = {}
        self._messages_sent = 0
        self._sending = threading.Lock()
        self.is_greeted = False
        self.on_push: list[Callable[[], None]] = []
        self.on_msg(self._receive)

    def push(self, parts: dict[str, Any], buffers: Sequence[bytes] = ()) -> None:
        self.send({**parts, "ack": self._unacknowledged}, list(buffers))
        self._unacknowledged = None
        for listener in self.on_push if parts else ():
            listener()

    def send(self, content: dict[str, Any], buffers: Any = None) -> None:
        with self._sending:
            parts = {key: content[key] for key in self.patched_parts if key in content}
            patches = {k: patch(self._known[k], v) for k, v in parts.items() if k in self._known}
            whole = {key: part for key, part in content.items() if key not in patches}
            self._known |= parts
            self._messages_sent += 1
            super().send(whole | {"patches": patches, "number": self._messages_sent}, buffers)

    def _receive(self, _: Any, request: dict[str, Any], buffers: Sequence[memoryview]) -> None:
        self._unacknowledged = request.get("id")
        try:
            if request.get("type") == "alive":
                return
            if request.get("type") == "hello":
                with self._sending:
                    self._known, self.is_greeted = {}, True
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
