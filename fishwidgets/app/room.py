"""Who gets a kernel: the token, the limit on visitors, and freeing the kernels of those who left."""

import asyncio
import math
import os
import re
import time
from contextlib import suppress
from dataclasses import dataclass, field
from typing import Any

from jupyter_server.auth.decorator import allow_unauthenticated
from jupyter_server.services.kernels.websocket import KernelWebsocketHandler
from tornado.web import HTTPError, RequestHandler
from voila.tornado.handler import TornadoVoilaHandler
from voila.tornado.kernel_websocket_handler import VoilaKernelWebsocketHandler

from . import capacity, light_page

_KERNEL_ID = re.compile(r'"kernelId": "([\w-]+)"')
# Kernels that all start at once on a few cores would time out.
STARTING_AT_ONCE = (os.cpu_count() or 1) + 1
# Long enough for a slow page to connect, or for a dropped connection to return.
_SECONDS_OF_GRACE = 180
# WebSocket codes for a close on purpose; a connection that drops has none.
_GOODBYES = (1000, 1001)
_NOTICE = """<!DOCTYPE html><html lang="en"><meta charset="utf-8"><title>fishwidgets</title>
<meta name="viewport" content="width=device-width, initial-scale=1"><link rel="icon" href="data:,">
<body style="font: 18px/1.5 system-ui, sans-serif; max-width: 32rem; margin: 20vh auto; padding: 1rem">
<h1>{}</h1><p>{}</p></body></html>"""
# Sent ahead of the page itself, which removes it.
_QUEUE = """<!DOCTYPE html><meta charset="utf-8"><link rel="icon" href="data:,">
<meta name="viewport" content="width=device-width, initial-scale=1">
<div id="fw-queue" role="status"
style="font: 18px/1.5 system-ui, sans-serif; max-width: 32rem; margin: 20vh auto; padding: 1rem">
<h1>You are in the queue</h1><p>Many people came at once, and each workbench takes a few seconds to
start. You came as number {} in the queue. This page opens by itself; a reload would send you to
the back.</p></div><!--{}-->"""
_END_OF_QUEUE = '<script>document.getElementById("fw-queue").remove()</script>'
# Safari shows nothing of a page until it has this much of it.
_PADDING = " " * 1024
NEEDS_LINK = (
    "This workbench needs its full link",
    "Ask whoever runs it for the link that ends in a token.",
)


def turn_away(handler: RequestHandler, status: int, heading: str, advice: str) -> None:
    handler.set_status(status)
    handler.set_header("Cache-Control", "no-store")
    if status == 503:
        handler.set_header("Retry-After", "30")
    handler.finish(_NOTICE.format(heading, advice))


@dataclass(eq=False)
class Seat:
    """One browser tab. `kernel_id` is empty until its kernel has started."""

    kernel_id: str = ""
    loading: bool = True
    last_seen: float = field(default_factory=time.monotonic)


class Room:
    def __init__(self, kernels: Any, size: int) -> None:
        self.kernels, self.size = kernels, size
        self.last_arrival = -math.inf
        self.queuing = 0
        self.door = asyncio.Semaphore(STARTING_AT_ONCE)
        self._seats: list[Seat] = []

    @property
    def seats(self) -> list[Seat]:
        self._seats = [s for s in self._seats if s.loading or s.kernel_id in self.kernels]
        return self._seats

    @property
    def loading(self) -> int:
        return sum(seat.loading for seat in self._seats)

    def seconds_quiet(self) -> float:
        """Since anyone's kernel last had something to do."""
        kernels = [self.kernels.get_kernel(s.kernel_id) for s in self.seats if not s.loading]
        latest = max((kernel.last_activity.timestamp() for kernel in kernels), default=-math.inf)
        return time.time() - latest

    def admit(self) -> Seat | None:
        if len(self.seats) >= self.size:
            return None
        self.last_arrival = time.monotonic()
        self._seats.append(Seat())
        return self._seats[-1]

    def leave(self, kernel_id: str) -> None:
        """No grace is needed for a tab that has said that it is going."""
        for seat in self._seats:
            if seat.kernel_id == kernel_id:
                seat.last_seen = -math.inf

    async def free_abandoned(self) -> None:
        """For tabs that vanished without a word: a closed lid, a lost network."""
        for seat in [seat for seat in self._seats if seat.kernel_id in self.kernels]:
            with suppress(HTTPError, KeyError):
                if seat.loading or self.kernels.kernel_model(seat.kernel_id)["connections"]:
                    seat.last_seen = time.monotonic()
                elif time.monotonic() - seat.last_seen > _SECONDS_OF_GRACE:
                    await self.kernels.shutdown_kernel(seat.kernel_id, now=True)


class KernelSocket(VoilaKernelWebsocketHandler):
    @property
    def ping_timeout(self) -> float:
        """Tornado, while connecting, warns if this exceeds the interval between pings. Jupyter,
        from then on, drops a live connection unless it does."""
        return float(self.ping_interval * (3 if self.ping_callback else 1))

    def write_message(self, message: Any, binary: bool = False) -> Any:
        if self.connection.subprotocol:
            return super().write_message(message, binary)
        # A socket that is closing, or whose first attempt failed, has the older protocol. Voila
        # would misread its binary messages, and never return.
        return KernelWebsocketHandler.write_message(self, message, binary)

    def on_close(self) -> None:
        """A closing tab asks for its kernel to be freed, but a browser that is quitting may not."""
        super().on_close()
        if self.close_code in _GOODBYES:
            self.settings["room"].leave(self.kernel_id)


class Entrance(TornadoVoilaHandler):
    """Serves one notebook to those who have the token, while there is room."""

    _has_left = False

    def initialize(self, is_light: bool = False, **options: Any) -> None:
        self._is_light = is_light
        super().initialize(**options)

    # So that the refusal is in our words, and not a redirect to a login page.
    @allow_unauthenticated
    async def get(self) -> None:
        room: Room = self.settings["room"]
        if not self.current_user:
            return turn_away(self, 403, *NEEDS_LINK)
        is_warm = self.should_use_rendered_notebook()
        # Someone alone is always let in, as the system may yet find the memory.
        if not is_warm and room.seats and not capacity.memory_holds(room.loading + 1):
            advice = "This computer has no memory left for another tab. Share a neighbour's, or "
            return turn_away(self, 503, "Sorry, the room is full", advice + "try in a minute.")
        if (seat := room.admit()) is None:
            return turn_away(
                self,
                503,
                "Sorry, the room is full",
                f"This workbench has places for {room.size} open tabs. Close any that you do not "
                "need, or try again in a minute.",
            )
        try:
            if is_warm:
                await self._render(seat)
            else:
                await self._render_in_turn(room, seat)
        finally:
            seat.loading, seat.last_seen = False, time.monotonic()
            if self._has_left and seat.kernel_id in room.kernels:
                await room.kernels.shutdown_kernel(seat.kernel_id, now=True)

    def on_connection_close(self) -> None:
        self._has_left = True

    async def _render(self, seat: Seat) -> None:
        if self._is_light:
            self.set_header("Cache-Control", "no-store")
            self.write(light_page.beginning() + _PADDING)
            self.flush()
        async for html in self.get_generator():
            if found := not seat.kernel_id and _KERNEL_ID.search(html):
                seat.kernel_id = found[1]
            if not self._is_light:
                self.write(html)
                self.flush()
        if self._is_light:
            self.write(light_page.ending(seat.kernel_id))

    async def _render_in_turn(self, room: Room, seat: Seat) -> None:
        must_wait = room.door.locked()
        room.queuing += 1
        if must_wait:
            self.set_header("Cache-Control", "no-store")
            self.write(_QUEUE.format(room.queuing, _PADDING))
            self.flush()
        async with room.door:
            room.queuing -= 1
            if must_wait:
                self.write(_END_OF_QUEUE)
            if not self._has_left:
                await self._render(seat)

    def should_use_rendered_notebook(self, *arguments: Any) -> bool:
        """Even a kernel that is still warming up is ahead of a new one."""
        return bool(self.kernel_manager._pools.get(self.notebook_path))
