"""Real servers, for the tests and the benchmarks."""

import os
import re
import signal
import socket
import subprocess
import sys
import tempfile
import time
import urllib.error
import urllib.request
from contextlib import contextmanager
from pathlib import Path

import psutil

ROOT = Path(__file__).parents[2]


def free_port():
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return probe.getsockname()[1]


def wait_until(condition, what, seconds=60):
    deadline = time.monotonic() + seconds
    while not (value := condition()):
        assert time.monotonic() < deadline, f"Timed out waiting until {what}"
        time.sleep(0.1)
    return value


class Server:
    def __init__(self, command, env=None, cwd=None):
        self._folder = tempfile.TemporaryDirectory()
        self._log = Path(self._folder.name, "log")
        self.url = ""
        private = {
            f"JUPYTER_{kind}_DIR": self._folder.name for kind in ("CONFIG", "RUNTIME", "DATA")
        }
        with self._log.open("w") as log:
            self.process = subprocess.Popen(
                command,
                stdout=log,
                stderr=log,
                cwd=cwd or self._folder.name,
                env=os.environ | private | (env or {}),
            )

    @property
    def output(self):
        return self._log.read_text("utf-8", "replace")

    def printed_address(self):
        return wait_until(lambda: re.search(r"http://\S+", self.output), "it prints its address")[0]

    def kernels(self):
        children = psutil.Process(self.process.pid).children(recursive=True)
        return [child for child in children if is_alive(child)]

    def __enter__(self):
        return self

    def __exit__(self, *_):
        if self.process.poll() is None:
            leftovers = self.kernels()
            self.process.send_signal(signal.SIGTERM)
            try:
                self.process.wait(30)
            finally:
                for process in [self.process, *filter(is_alive, leftovers)]:
                    process.kill()
        self._folder.cleanup()


def is_alive(process):
    try:
        return process.status() != psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return False


@contextmanager
def serve(*options, python=sys.executable, env=None):
    """`fishwidgets serve`, by default on a free port."""
    command = [python, "-m", "fishwidgets", "serve", "--no-browser", "--port", "0", *options]
    with Server(command, env=env) as server:
        server.url = server.printed_address()
        yield server


@contextmanager
def jupyter(folder, prefix="/", python=sys.executable, env=None):
    """JupyterLab with default settings, which also serves Voila under `voila/render/`."""
    port = free_port()
    command = [
        *(python, "-m", "jupyterlab", "--no-browser", "--allow-root", "--ip=127.0.0.1"),
        *(f"--port={port}", f"--ServerApp.base_url={prefix}", "--IdentityProvider.token="),
        *("--LabApp.news_url=None", "--LabApp.extension_manager=readonly"),
        "--LabApp.check_for_updates_class=jupyterlab.NeverCheckForUpdate",
        "--LabApp.expose_app_in_browser=True",
    ]
    with Server(command, cwd=folder, env=env) as server:
        server.url = f"http://127.0.0.1:{port}{prefix}"

        def answers():
            try:
                return fetch(server.url + "api")[0] == 200
            except OSError:
                return False

        wait_until(answers, "Jupyter answers")
        yield server


def fetch(url):
    try:
        with urllib.request.build_opener(urllib.request.ProxyHandler({})).open(
            url, timeout=90
        ) as reply:
            return reply.status, reply.read().decode(errors="replace")
    except urllib.error.HTTPError as error:
        return error.code, error.read().decode()
