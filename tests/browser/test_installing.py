"""Each way to install that the README and the manual give."""

import os
import re
import shlex
import shutil
import subprocess
import sys
import venv
from pathlib import Path

import pytest
from playwright.sync_api import expect

from tests.browser import servers
from tests.browser.servers import ROOT
from tests.test_manual import PAGES


def test_the_wheel_serves_the_workbench_from_outside_the_checkout(tab, tmp_path):
    pip = [sys.executable, "-m", "pip", "--quiet"]
    subprocess.run(
        [*pip, "wheel", "--no-deps", "--no-build-isolation", "-w", tmp_path, ROOT], check=True
    )
    (wheel,) = tmp_path.glob("*.whl")
    subprocess.run([*pip, "install", "--no-deps", "--target", tmp_path / "site", wheel], check=True)
    assert (tmp_path / "site/fishwidgets/app/dashboards/index.ipynb").exists()
    assert (tmp_path / "site/share/jupyter/voila/templates/fishwidgets/index.html.j2").exists()
    with servers.serve(env={"PYTHONPATH": str(tmp_path / "site")}) as server:
        expect(tab.visit(server.url).estimates).to_contain_text("1.84")
        assert all("site" in kernel.cwd() for kernel in server.kernels())


def test_the_readmes_command_serves_the_workbench(tab):
    if not (ROOT / ".venv/installed").exists():
        pytest.skip("start.py has not made its environment, and doing so takes minutes.")
    command = [sys.executable, ROOT / "start.py", "--no-browser", "--port", "0"]
    with servers.Server(command) as server:
        expect(tab.visit(server.printed_address()).estimates).to_contain_text("1.84")


@pytest.mark.skipif(not os.environ.get("CI"), reason="It downloads 200 MB; set CI to run it.")
def test_the_manuals_pip_commands_install_a_workbench_that_serves(tab, tmp_path):
    text = "".join(page.read_text("utf-8") for page in PAGES)
    with_lab, offline, gather = sorted(set(re.findall(r"(?<=[`\n])pip [^`\n]+", text)))
    clone = shutil.copytree(ROOT, tmp_path / "clone", ignore=shutil.ignore_patterns(".*", "wheels"))
    venv.create(tmp_path / "new", with_pip=True)
    python = tmp_path / "new" / ("Scripts" if os.name == "nt" else "bin") / "python"

    def run(command):
        # Compiling every module would take longer than all the rest.
        options = {"PIP_QUIET": "1", "PIP_COMPILE": "0", "PYTHONPATH": ""}
        arguments = [python, "-m", *shlex.split(command)]
        subprocess.run(arguments, cwd=clone, env=os.environ | options, check=True)

    run(gather)
    run(offline)
    with servers.serve(python=python, env={"PYTHONPATH": ""}) as server:
        expect(tab.visit(server.url).estimates).to_contain_text("1.84")
        assert all(
            Path(kernel.cwd()).is_relative_to(tmp_path / "new") for kernel in server.kernels()
        )
    run(with_lab)
    run("jupyterlab --version")
