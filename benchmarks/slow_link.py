"""A relay on the loopback address that imitates a thin network."""

import asyncio
import threading
import time
from contextlib import contextmanager, suppress
from urllib.parse import urlparse


class SlowLink:
    """All connections share the bandwidth of each direction. `delay` is for there and back."""

    def __init__(self, port, bits_per_second, delay):
        self.port, self.bytes_per_second, self.delay = port, bits_per_second / 8, delay
        self.carried = {"up": 0, "down": 0}
        self._busy_until = {"up": 0.0, "down": 0.0}

    async def connect(self, browser_reads, browser_writes):
        server_reads, server_writes = await asyncio.open_connection("127.0.0.1", self.port)
        with suppress(ConnectionError, asyncio.CancelledError):
            await asyncio.gather(
                self._carry(browser_reads, server_writes, "up"),
                self._carry(server_reads, browser_writes, "down"),
            )

    async def _carry(self, source, target, direction):
        in_transit = asyncio.Queue()

        async def deliver():
            while True:
                due, data = await in_transit.get()
                await asyncio.sleep(due - time.monotonic())
                if not data:
                    return target.close()
                target.write(data)

        delivering, data = asyncio.create_task(deliver()), None
        while data != b"":
            data = await source.read(8192)
            self.carried[direction] += len(data)
            start = max(time.monotonic(), self._busy_until[direction])
            self._busy_until[direction] = start + len(data) / self.bytes_per_second
            in_transit.put_nowait((self._busy_until[direction] + self.delay / 2, data))
        await delivering


@contextmanager
def slow_link(url, bits_per_second=2e6, delay=0.1):
    """Gives a link whose `url` leads to the server at this one."""
    port = urlparse(url).port
    link, ready = SlowLink(port, bits_per_second, delay), threading.Event()

    async def relay():
        async with await asyncio.start_server(link.connect, "127.0.0.1", 0) as server:
            link.url = url.replace(f":{port}", f":{server.sockets[0].getsockname()[1]}", 1)
            ready.set()
            while ready.is_set():
                await asyncio.sleep(0.1)
            server.close()
            for task in asyncio.all_tasks() - {asyncio.current_task()}:
                task.cancel()

    threading.Thread(target=asyncio.run, args=[relay()], daemon=True).start()
    ready.wait()
    try:
        yield link
    finally:
        ready.clear()
