"""A shared workbench, tried on the loopback address only."""

import asyncio
import json
import re
import uuid

import pytest
from tornado.httpclient import HTTPClientError
from tornado.websocket import websocket_connect

from fishwidgets.app import room
from tests.browser import servers
from tests.browser.servers import fetch, wait_until


async def replies_to_code(address, code):
    """Ask a kernel to run code, then for its version; the types of the replies up to that one."""
    socket, replies = await websocket_connect(address), []
    for kind, content in (
        ("execute_request", {"code": code, "silent": False}),
        ("kernel_info_request", {}),
    ):
        header = {"msg_id": uuid.uuid4().hex, "msg_type": kind, "session": "test", "version": "5.3"}
        message = {"header": header, "parent_header": {}, "metadata": {}, "content": content}
        await socket.write_message(json.dumps(message | {"channel": "shell"}))
    while "kernel_info_reply" not in replies:
        replies.append(json.loads(await asyncio.wait_for(socket.read_message(), 60))["msg_type"])
    socket.close()
    return replies


def test_no_token_no_page_and_with_it_neither_code_nor_files(tmp_path):
    with servers.serve("--host", "127.0.0.1") as server:
        root, token = server.url.split("?")
        (preheated,) = wait_until(server.kernels, "a kernel is preheated")
        for path in ("", "?token=guess", "voila/render/mortality.ipynb"):
            status, text = fetch(root + path)
            assert (status, "needs its full link" in text) == (403, True)
        assert server.kernels() == [preheated]

        kernel = re.search(r'"kernelId": "([\w-]+)"', fetch(server.url)[1])[1]
        channels = f"{root.replace('http', 'ws')}api/kernels/{kernel}/channels"
        code = f"open({str(tmp_path / 'ran')!r}, 'w')"
        with pytest.raises(HTTPClientError, match="403"):
            asyncio.run(replies_to_code(channels, code))
        assert "execute_reply" not in asyncio.run(replies_to_code(f"{channels}?{token}", code))
        assert not (tmp_path / "ran").exists()

        for path in (
            "voila/files/index.ipynb",
            "voila/tree",
            "voila/api/contents",
            "api/contents",
            "api/kernels",
            "voila/render/..%2Fpyproject.toml",
            "voila/static/..%2F..%2F..%2F..%2F..%2F..%2Fpyvenv.cfg",
        ):
            assert fetch(f"{root}{path}?{token}")[0] in (403, 404), path


def test_a_kernel_with_no_connection_is_freed_after_a_grace():
    class Kernels(dict):
        def kernel_model(self, kernel_id):
            return {"connections": self[kernel_id]}

        async def shutdown_kernel(self, kernel_id, now):
            del self[kernel_id]

    place = room.Room(Kernels(present=1, gone=0, recent=0), 3)
    for name in place.kernels:
        seat = place.admit()
        seat.kernel_id, seat.loading = name, False
        seat.last_seen -= 5 if name == "recent" else 1000
    assert place.admit() is None
    asyncio.run(place.free_abandoned())
    assert list(place.kernels) == ["present", "recent"]
    assert place.admit() is not None
