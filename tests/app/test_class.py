"""A class on a thin network and a small computer, imitated on the loopback address."""

import asyncio
import gzip
import re
import sys
import urllib.request
from concurrent.futures import ThreadPoolExecutor
from datetime import UTC, datetime, timedelta
from types import SimpleNamespace

import pytest
import segno

from fishwidgets.app import capacity, pool, room
from fishwidgets.app.cli import main
from tests.browser import servers
from tests.browser.servers import fetch, wait_until

# As macOS starts a program, with Windows' worst table of media types, and with one core.
SMALL_COMPUTER = """
import mimetypes, sys
from fishwidgets.app import room
from fishwidgets.app.cli import main
if sys.platform != "win32":
    import resource
    resource.setrlimit(resource.RLIMIT_NOFILE, (256, resource.getrlimit(resource.RLIMIT_NOFILE)[1]))
mimetypes.add_type("text/plain", ".js")
mimetypes.add_type("text/plain", ".css")
room.STARTING_AT_ONCE = 1
main("serve --no-browser --port 0 --host 127.0.0.1 --ready 2".split())
"""


def get(url, **headers):
    request = urllib.request.Request(url, headers=headers)
    return urllib.request.build_opener(urllib.request.ProxyHandler({})).open(request, timeout=90)


def test_a_room_is_warmed_up_shows_its_code_and_tells_those_who_must_wait():
    command = [sys.executable, "-c", SMALL_COMPUTER]
    with servers.Server(command, env={"PYTHONIOENCODING": "utf-8"}) as server:
        link = server.printed_address()
        root, token = link.split("?")
        wait_until(lambda: "The room is ready for 2" in server.output, "it is ready", 120)
        assert re.search(r"1 of 2\n.*2 of 2\n.*takes 0\.[1-9] GB", server.output)
        assert "room for 40 open tabs" in server.output
        warm = server.kernels()
        assert len(warm) == 2

        rows = [line for line in server.output.splitlines() if "█" in line]
        light = [[c in half for c in row] for row in rows for half in ("█▀", "█▄")]
        code = [[not dark for dark in row] for row in segno.make_qr(link).matrix_iter(border=2)]
        assert light == code[:-1]  # The margin's last row shares a line with nothing.
        assert fetch(f"{root}join")[0] == 403
        assert link in fetch(f"{root}join?{token}")[1]

        pages = [fetch(link)[1], fetch(f"{root}voila/render/index.ipynb?{token}")[1]]
        assets = re.findall(r'(?:src|href)="/((?:voila|workbench)/[^"]+)"', "".join(pages))
        assert server.kernels() == warm
        assert not any("in the queue" in page for page in pages)
        with ThreadPoolExecutor() as late:
            pages = [page for _, page in late.map(fetch, [link, link])]
        assert sorted("in the queue" in page for page in pages) == [False, True]
        assert all("kernelId" in page for page in pages)

        assert len(assets) == 5
        for asset in assets:
            with get(root + asset, **{"Accept-Encoding": "gzip"}) as reply:
                kind = "text/css" if ".css" in asset else "text/javascript"
                assert reply.headers.get_content_type() == kind
                assert reply.headers["Etag"]
                assert ("immutable" in reply.headers["Cache-Control"]) == asset.startswith("voila")
                assert gzip.decompress(reply.read()).decode() == fetch(root + asset)[1]


@pytest.mark.parametrize(("ceiling", "tabs"), [(256, 9), (1024, 40), (100_000, 40)])
def test_no_more_tabs_are_accepted_than_open_files_allow(ceiling, tabs, monkeypatch):
    resource = pytest.importorskip("resource")
    limits = [(256, ceiling)]
    monkeypatch.setattr(resource, "getrlimit", lambda _: limits[-1])
    monkeypatch.setattr(resource, "setrlimit", lambda _, new: limits.append(new))
    assert capacity.make_room_for(40) == tabs
    assert 24 * tabs + 20 < limits[-1][0] <= ceiling


def test_windows_takes_no_more_tabs_than_it_has_sockets_for(monkeypatch):
    monkeypatch.setattr(sys, "platform", "win32")
    assert (capacity.make_room_for(30), capacity.make_room_for(100)) == (30, 40)


class Kernels(dict):
    def __init__(self):
        self._pools, self.get_kernel = {}, self.get


def test_warming_up_stops_when_the_memory_is_full(monkeypatch, capsys):
    waiting = pool.Pool(room.Room(Kernels(), 40), "index.ipynb", 30)

    async def warm_one():
        waiting.waiting.append("kernel")
        return True

    monkeypatch.setattr(waiting, "_warm_one", warm_one)
    monkeypatch.setattr(capacity, "free_memory", lambda: (1400 - 200 * len(waiting.waiting)) << 20)
    asyncio.run(waiting.prepare(30))
    assert "The memory holds only 5 of 30" in capsys.readouterr().out


def test_no_replacement_starts_while_the_class_works():
    kernel = SimpleNamespace(last_activity=datetime.now(UTC) - timedelta(seconds=60))
    place = room.Room(Kernels(), 40)
    place.kernels["a"] = kernel
    seat = place.admit()
    seat.kernel_id, seat.loading = "a", False
    place.last_arrival -= 600
    waiting = pool.Pool(place, "index.ipynb", 30)
    assert (waiting.is_short(), waiting.is_a_good_time()) == (True, False)
    kernel.last_activity -= timedelta(minutes=10)
    assert waiting.is_a_good_time()


def test_more_ready_than_allowed_is_refused(capsys):
    assert main(["serve", "--ready", "5", "--max-visitors", "4"]) == 2
    assert "--ready is 5" in capsys.readouterr().err
