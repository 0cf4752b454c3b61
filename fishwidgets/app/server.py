"""`fishwidgets serve`: Voila on the loopback address, with the workbench at the root."""

import asyncio
import logging
import shutil
import signal
import socket
import sys
import threading
import webbrowser
from pathlib import Path
from typing import Any

from jupyter_client.kernelspec import KernelSpec, KernelSpecManager
from tornado.httpserver import HTTPServer
from tornado.netutil import bind_sockets
from traitlets.config import Config
from voila.app import Voila
from voila.tornado.handler import TornadoVoilaHandler

from ..core.errors import InputError

LOOPBACK = "127.0.0.1"
_WORKBENCH = "index.ipynb"
_PORTS_TRIED = 20


def dashboards_folder() -> Path:
    """Inside the package when installed from a wheel, beside it in a checkout."""
    here = Path(__file__).parent
    return here / "dashboards" if (here / "dashboards").is_dir() else here.parents[1] / "dashboards"


class ThisPython(KernelSpecManager):
    """A kernel named python3 that the user once installed elsewhere would lack fishwidgets."""

    def find_kernel_specs(self) -> dict[str, str]:
        return {"python3": ""}

    def get_kernel_spec(self, kernel_name: str) -> KernelSpec:
        argv = [sys.executable, "-m", "ipykernel_launcher", "-f", "{connection_file}"]
        argv += ["--HistoryManager.enabled=False", "--IPKernelApp.log_level=ERROR"]
        # The matrices here are small: more threads only cost memory in every kernel.
        env = {"OPENBLAS_NUM_THREADS": "1", "OMP_NUM_THREADS": "1"}
        return KernelSpec(argv=argv, env=env, display_name="Python 3", language="python")


class Server(Voila):
    sockets: list[socket.socket]

    def init_settings(self) -> dict[str, Any]:
        # Refuses a page of another site whose name has been pointed at the loopback address.
        return {**super().init_settings(), "allow_remote_access": False}

    def init_handlers(self) -> list[Any]:
        options = {
            "notebook_path": _WORKBENCH,
            "template_paths": self.template_paths,
            "config": self.config,
            "voila_configuration": self.voila_configuration,
        }
        return [("/", TornadoVoilaHandler, options), *super().init_handlers()]

    def listen(self) -> None:
        HTTPServer(self.app).add_sockets(self.sockets)
        address = f"http://{LOOPBACK}:{self.port}/"
        print(f"The workbench is at {address}\nPress Ctrl-C to stop.", flush=True)
        if self.open_browser:
            threading.Thread(target=webbrowser.open, args=[address], daemon=True).start()
        loop = asyncio.get_event_loop()
        stops = [
            getattr(signal, name)
            for name in ("SIGINT", "SIGTERM", "SIGHUP")
            if hasattr(signal, name)
        ]
        for stop in stops:
            signal.signal(stop, lambda *_: loop.call_soon_threadsafe(loop.stop))
        loop.run_forever()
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


def _bind(port: int) -> list[socket.socket]:
    if not 0 <= port <= 65535:
        raise InputError(f"The port is {port}, but must be from 0 to 65535.")
    for candidate in range(port, min(port + _PORTS_TRIED, 65536)):
        try:
            sockets = bind_sockets(candidate, LOOPBACK)
        except OSError:
            continue
        # Or every small message would hold the next one back for 40 ms (Nagle's algorithm).
        sockets[0].setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
        if candidate != port:
            print(f"Port {port} is busy, so port {candidate} is used.", flush=True)
        return sockets
    raise InputError(f"Ports {port} to {candidate} are all busy. Choose another with --port.")


def serve(port: int, open_browser: bool, folder: Path | None = None) -> None:
    config = Config()
    config.VoilaConfiguration.template = "fishwidgets"
    config.VoilaConfiguration.preheat_kernel = True
    config.VoilaConfiguration.kernel_spec_manager_class = ThisPython
    config.VoilaKernelManager.kernel_pools_config = {
        "default": {"pool_size": 0},
        _WORKBENCH: {"pool_size": 1},
    }
    # The next kernel waits, so that it does not compete with the page that is loading.
    config.VoilaKernelManager.fill_delay = 4
    # For tabs that vanish without a word. A short time would catch a kernel just handed out.
    config.MappingKernelManager.cull_idle_timeout = 3600
    config.Voila.tornado_settings = {"ws_ping_interval": 30_000, "ws_ping_timeout": 30_000}
    server = Server(config=config, log_level=logging.ERROR, config_file_paths=[])
    server.initialize([str(folder or dashboards_folder())])
    server.sockets = _bind(port)
    server.ip, server.port = server.sockets[0].getsockname()[:2]
    server.open_browser = open_browser
    logging.getLogger("tornado.access").setLevel(logging.ERROR)
    server.start()
