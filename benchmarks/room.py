"""Many visitors at once in a room that is ready, on the loopback address.

python -m benchmarks.room [VISITORS] [--browser]

A visitor asks for all that a browser does, but runs no script, as a class's own computers would.
With --browser they are real tabs, which then take most of this computer's time.
"""

import asyncio
import json
import re
import sys
import time
import uuid
from contextlib import ExitStack

import psutil
from playwright.sync_api import expect
from tornado.httpclient import AsyncHTTPClient
from tornado.websocket import websocket_connect

from tests.browser.servers import fetch, serve, wait_until
from tests.browser.tab import Tab, chromium

Z_OVER_K = 1.83896 / 0.51
CONNECTIONS_OF_A_BROWSER = 6


def megabytes(server):
    """Proportional set size: libraries that the kernels share are counted once."""
    return sum(kernel.memory_full_info().pss for kernel in server.kernels()) / 2**20


def cpu_seconds(server):
    processes = [psutil.Process(server.process.pid), *server.kernels()]
    return sum(sum(process.cpu_times()[:2]) for process in processes)


def files_of_a_page(browser, server):
    with Tab(browser) as tab:
        page = tab.visit(server.url).page
        names = page.evaluate("performance.getEntriesByType('resource').map((file) => file.name)")
    return [name.split("/", 3)[3] for name in names if name.startswith("http")]


class Line:
    """A page's connection to its kernel."""

    def __init__(self, socket):
        self.socket, self.session = socket, uuid.uuid4().hex

    async def ask(self, kind, content, answers, metadata=None):
        header = {"msg_id": uuid.uuid4().hex, "msg_type": kind, "session": self.session}
        message = {"header": header | {"version": "5.3"}, "parent_header": {}, "content": content}
        await self.socket.write_message(
            json.dumps(message | {"metadata": metadata or {}, "channel": "shell"})
        )
        while True:
            reply = await self.socket.read_message()
            if isinstance(reply, bytes):  # A count, that many offsets, the message, its buffers.
                start, end = (int.from_bytes(reply[i : i + 4], "big") for i in (4, 8))
                reply = reply[start:end]
            if found := answers(json.loads(reply)["content"].get("data", {})):
                return found

    async def states(self):
        comm = {"comm_id": uuid.uuid4().hex}
        opening = comm | {"target_name": "jupyter.widget.control", "data": {}}
        await self.ask("comm_open", opening, lambda _: True, {"version": "1.0.0"})
        request = comm | {"data": {"method": "request_states"}}
        return await self.ask("comm_msg", request, lambda data: data.get("states"))

    async def greet(self, widget, answers, **request):
        data = {"method": "custom", "content": {"type": "hello", "id": "a", **request}}
        return await self.ask("comm_msg", {"comm_id": widget, "data": data}, answers)


async def visit(url, files):
    """The connection, once the first plot has come over it."""
    root, token = url.split("?")
    client = AsyncHTTPClient(force_instance=True, max_clients=CONNECTIONS_OF_A_BROWSER)
    patient = {"request_timeout": 600, "connect_timeout": 600}
    entrance = await client.fetch(url, **patient)
    page, cookie = entrance.body.decode(), entrance.headers["Set-Cookie"].partition(";")[0]
    headers = {"Accept-Encoding": "gzip", "Cookie": cookie}
    packed = {"decompress_response": False, "headers": headers}
    loading = (client.fetch(root + name, raise_error=False, **packed, **patient) for name in files)
    failed = [reply.effective_url for reply in await asyncio.gather(*loading) if reply.error]
    assert not failed, failed
    kernel = re.search(r'"kernelId": "([\w-]+)"', page)[1]
    address = f"{root.replace('http', 'ws', 1)}api/kernels/{kernel}/channels?{token}"
    line = Line(await websocket_connect(address, compression_options={}))
    states = {key: model["state"] for key, model in (await line.states()).items()}
    menu = next(k for k, s in states.items() if s.get("_anywidget_id", "").endswith("Navigation"))
    (shown,) = await line.greet(menu, lambda data: data.get("state", {}).get("children"))
    (view,) = states[shown.removeprefix("IPY_MODEL_")]["children"]
    size = {"width": 830, "height": 560, "ratio": 1}
    await line.greet(
        view.removeprefix("IPY_MODEL_"), lambda d: "plot" in d.get("content", {}), **size
    )
    return line


async def send_visitors(server, visitors, files):
    start, spent = time.perf_counter(), cpu_seconds(server)
    lines = await asyncio.gather(*(visit(server.url, files) for _ in range(visitors)))
    print(f"{len(lines)} visitors had their plot after {time.perf_counter() - start:.1f} s.")
    print(f"Each took {(cpu_seconds(server) - spent) / visitors:.2f} s of the server's CPU time.")
    print(f"The next got status {fetch(server.url)[0]}. Kernels: {megabytes(server):.0f} MB.")


def send_tabs(server, visitors):
    with chromium() as browser, ExitStack() as room:
        tabs = [room.enter_context(Tab(browser)) for _ in range(visitors)]
        start = time.perf_counter()
        for tab in tabs:
            tab.context.set_default_timeout(600_000)
            tab.page.evaluate("url => void setTimeout(() => location.assign(url))", server.url)
        for tab in tabs:
            tab.wait_for_plot()
        print(f"{visitors} pages had their plot after {time.perf_counter() - start:.0f} s.")
        rates = [0.3 + 0.0101 * i for i in range(visitors)]
        for tab, k in zip(tabs, rates, strict=True):
            tab.type("k", str(k))
        for tab, k in zip(tabs, rates, strict=True):
            expect(tab.estimates).to_contain_text(f"{Z_OVER_K * k:.2f}")
            assert not tab.errors + tab.outside
        print(f"Each showed the Z of its own K. Kernels: {megabytes(server):.0f} MB.")


def main(visitors, with_browser):
    with serve() as server, chromium() as browser:
        files = files_of_a_page(browser, server)
    options = ("--host", "127.0.0.1", "--max-visitors", str(visitors), "--ready", str(visitors))
    start = time.perf_counter()
    with serve(*options) as server:
        said = wait_until(lambda: re.search("The room is ready.*", server.output), "ready", 900)
        print(f"After {time.perf_counter() - start:.0f} s: {said[0]}")
        if with_browser:
            send_tabs(server, visitors)
        else:
            asyncio.run(send_visitors(server, visitors, files))


if __name__ == "__main__":
    numbers = [int(word) for word in sys.argv[1:] if word.isdigit()]
    main(numbers[0] if numbers else 30, "--browser" in sys.argv)
