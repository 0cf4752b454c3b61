"""`fishwidgets serve`: Voila, with the workbench at the root."""

import asyncio
import errno
import logging
import os
import re
import shutil
import signal
import socket
import sys
import threading
import webbrowser
from pathlib import Path
from typing import Any
from urllib.parse import quote

import psutil
from jupyter_client.kernelspec import KernelSpec, KernelSpecManager
from tornado.httpserver import HTTPServer
from tornado.ioloop import PeriodicCallback
from tornado.netutil import bind_sockets
from traitlets.config import Config
from voila.app import Voila

from ..core.errors import InputError
from . import assets, capacity, light_page
from .invitation import Invitation, print_code
from .pool import Pool
from .room import Entrance, KernelSocket, Room

LOOPBACK = "127.0.0.1"
_WORKBENCH = "index.ipynb"
_PORTS_TRIED = 20
# A browser keeps six connections open after loading, and each is an open file here.
_SECONDS_IDLE = 15
# Voila's other routes list folders and serve files, which no page here needs.
_NEEDED_ROUTES = re.compile(
    r"/(api/kernels|voila/(templates|static|labextensions|api/(themes|shutdown)))/"
)


def dashboards_folder() -> Path:
    """Inside the package when installed from a wheel, beside it in a checkout."""
    here = Path(__file__).parent
    return here / "dashboards" if (here / "dashboards").is_dir() else here.parents[1] / "dashboards"


class ThisPython(KernelSpecManager):
    """A kernel named python3 that the user once installed elsewhere would lack fishwidgets."""

    def find_kernel_specs(self) -> dict[str, str]:
        return {"python3": ""}

    def get_kernel_spec(self, kernel_name: str) -> KernelSpec:
        argv = [sys.executable, "-m", "fishwidgets.app.kernel", "-f", "{connection_file}"]
        argv += ["--HistoryManager.enabled=False", "--IPKernelApp.log_level=ERROR"]
        # The matrices here are small: more threads only cost memory in every kernel.
        env = {"OPENBLAS_NUM_THREADS": "1", "OMP_NUM_THREADS": "1"}
        return KernelSpec(argv=argv, env=env, display_name="Python 3", language="python")


class Server(Voila):
    sockets: list[socket.socket]
    shared: bool
    most_visitors: int
    ready: int | None
    file: Path | None

    def init_settings(self) -> dict[str, Any]:
        settings = super().init_settings()
        self.room = Room(self.kernel_manager, self.most_visitors)
        return settings | {
            # Unless shared, refuse another site's page whose name points at the loopback address.
            "allow_remote_access": self.shared,
            "room": self.room,
            "link": self._link(),
            "compress_response": True,
            "websocket_compression_options": {"compression_level": 1},
        }

    def _link(self, page: str = "") -> str:
        host = _own_address() if self.ip in ("0.0.0.0", "::") else str(self.ip)
        address = f"http://{f'[{host}]' if ':' in host else host}:{self.port}/{page}"
        return address + (f"?token={quote(self.token)}" if self.token else "")

    def init_handlers(self) -> list[Any]:
        options = {
            "template_paths": self.template_paths,
            "config": self.config,
            "voila_configuration": self.voila_configuration,
        }
        notebooks = {path.name: path for path in Path(self.root_dir).glob("*.ipynb")}
        is_light = _WORKBENCH in notebooks and light_page.can_show(notebooks[_WORKBENCH])
        return [
            ("/", Entrance, options | {"notebook_path": _WORKBENCH, "is_light": is_light}),
            *(
                (f"/voila/render/{re.escape(name)}", Entrance, options | {"notebook_path": name})
                for name in notebooks
            ),
            light_page.ROUTE,
            (r"/api/kernels/(?P<kernel_id>[\w-]+)/channels", KernelSocket),
            ("/join", Invitation),
            *(assets.improved(r) for r in super().init_handlers() if _NEEDED_ROUTES.match(r[0])),
        ]

    def listen(self) -> None:
        HTTPServer(self.app, idle_connection_timeout=_SECONDS_IDLE).add_sockets(self.sockets)
        address = self._link()
        print(f"The workbench is at {address}", flush=True)
        if self.shared:
            who = "Hand out this link" if self.token else "Anyone on this network can use it"
            print(f"{who}; there is room for {self.most_visitors} open tabs.")
            print_code(address)
            print(f"For the projector, this code is at {self._link('join')}")
        if self.file:
            warning = " Every visitor will see its data." if self.shared else ""
            print(f"Each tab opens {self.file.name}.{warning}")
        print("Press Ctrl-C to stop.", flush=True)
        if self.open_browser:
            threading.Thread(target=webbrowser.open, args=[address], daemon=True).start()
        PeriodicCallback(self.room.free_abandoned, 3000).start()
        loop = asyncio.get_event_loop()
        filling = loop.create_task(Pool(self.room, _WORKBENCH, self.ready).keep_filled())
        stops = [
            getattr(signal, name)
            for name in ("SIGINT", "SIGTERM", "SIGHUP")
            if hasattr(signal, name)
        ]
        for stop in stops:
            signal.signal(stop, lambda *_: loop.call_soon_threadsafe(loop.stop))
        loop.run_forever()
        filling.cancel()
        for stop in stops:
            signal.signal(stop, signal.SIG_IGN)
        self.stop()

    def stop(self) -> None:
        # Voila would wait for a kernel that is due to be preheated, only to shut it down.
        for pool in self.kernel_manager._pools.values():
            for starting in [task for task in pool if not task.done()]:
                starting.cancel()
                pool.remove(starting)
        # At once: an interrupt would make a kernel that is still starting print a traceback.
        asyncio.get_event_loop().run_until_complete(self.kernel_manager.shutdown_all(now=True))
        shutil.rmtree(self.connection_dir, ignore_errors=True)


def _own_address() -> str:
    """When listening on all addresses: the one on the local network, if there is just one.

    A phone seldom finds a computer by its name.
    """
    stats = psutil.net_if_stats()
    found = [
        address.address
        for name, addresses in psutil.net_if_addrs().items()
        for address in addresses
        if address.family == socket.AF_INET and name in stats and stats[name].isup
        if not address.address.startswith(("127.", "169.254."))
    ]
    return found[0] if len(found) == 1 else socket.gethostname()


def _bind(host: str, port: int) -> list[socket.socket]:
    if not 0 <= port <= 65535:
        raise InputError(f"The port is {port}, but must be from 0 to 65535.")
    for candidate in range(port, min(port + _PORTS_TRIED, 65536)):
        try:
            sockets = bind_sockets(candidate, host)
        except OSError as error:
            if error.errno in (errno.EADDRINUSE, errno.EACCES):
                continue
            raise InputError(
                f"Cannot listen on {host}: {error.strerror}. Give an address of this computer."
            ) from None
        # Or every small message would hold the next one back for 40 ms (Nagle's algorithm).
        for listener in sockets:
            listener.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
        if candidate != port:
            print(f"Port {port} is busy, so port {candidate} is used.", flush=True)
        return sockets
    raise InputError(f"Ports {port} to {candidate} are all busy. Choose another with --port.")


def _offer_to_kernels(file: str | Path | None) -> Path | None:
    """Kernels inherit this environment. A value that was there already would be shared unsaid."""
    os.environ.pop("FISHWIDGETS_FILE", None)
    if file is None:
        return None
    path = Path(file).expanduser().absolute()
    if path.is_dir():
        raise InputError(f"{file} is a folder. Name one file in it.")
    if not path.is_file():
        raise InputError(f"There is no file {file}. Check its name and folder.")
    os.environ["FISHWIDGETS_FILE"] = str(path)
    return path


def serve(
    port: int,
    open_browser: bool,
    folder: Path | None = None,
    *,
    host: str | None = None,
    token: str = "",
    most_visitors: int = 40,
    ready: int | None = None,
    file: str | Path | None = None,
) -> None:
    """With no `host`, only this computer can connect."""
    if most_visitors < 1:
        raise InputError(f"The limit on visitors is {most_visitors}, but must be at least 1.")
    if ready is not None and not 1 <= ready <= most_visitors:
        raise InputError(
            f"--ready is {ready}, but must be from 1 to the limit on visitors, {most_visitors}."
        )
    opened = _offer_to_kernels(file)
    config = Config()
    config.VoilaConfiguration.template = "fishwidgets"
    config.VoilaConfiguration.allow_template_override = "NO"
    config.VoilaConfiguration.allow_theme_override = "NO"
    config.VoilaConfiguration.preheat_kernel = True
    config.VoilaConfiguration.kernel_spec_manager_class = ThisPython
    config.VoilaConfiguration.page_config_hook = assets.page_config
    config.VoilaKernelManager.kernel_pools_config = {"default": {"pool_size": 0}}
    server = Server(config=config, log_level=logging.ERROR, config_file_paths=[], token=token)
    server.initialize([str(folder or dashboards_folder())])
    server.sockets = _bind(host or LOOPBACK, port)
    places = capacity.make_room_for(most_visitors)
    if places < most_visitors:
        print(f"This system's limit on open files and sockets allows {places} tabs at once.")
    server.shared, server.most_visitors = host is not None, places
    server.ready = ready and min(ready, places)
    server.ip, server.port = server.sockets[0].getsockname()[:2]
    server.open_browser, server.file = open_browser, opened
    logging.getLogger("tornado.access").setLevel(logging.ERROR)
    server.start()
