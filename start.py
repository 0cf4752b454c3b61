"""Sets up an environment in .venv, then serves the workbench, runs the tests or builds the manual.

python start.py [options of `fishwidgets serve`]
python start.py test [options of pytest]
python start.py manual [options of sphinx-build]
"""

import os
import subprocess
import sys
import venv
from pathlib import Path

ROOT = Path(__file__).resolve().parent
ENVIRONMENT = ROOT / ".venv"
PYTHON = str(ENVIRONMENT / ("Scripts/python.exe" if os.name == "nt" else "bin/python"))


def install(extra: str) -> None:
    """Does nothing, and needs no network, if this very project is already installed."""
    template = sorted((ROOT / "fishwidgets/app/template").iterdir())
    sources = [ROOT / "pyproject.toml", *template]
    wanted = str(ROOT).encode() + b"".join(path.read_bytes() for path in sources)
    stamps = [ENVIRONMENT / f"installed{name}" for name in {"", extra}]
    if all(stamp.exists() and stamp.read_bytes() == wanted for stamp in stamps):
        return
    print("Installing fishwidgets into .venv. This takes a few minutes, once.", flush=True)
    try:
        if not stamps[0].with_name("installed").exists():
            venv.create(ENVIRONMENT, with_pip=True)
        command = [PYTHON, "-m", "pip", "install", "--quiet", "--editable", f".{extra}"]
        subprocess.run(command, cwd=ROOT, check=True)
    except (subprocess.CalledProcessError, OSError):
        sys.exit(
            "The installation failed; the reason is above. It needs an internet connection and, "
            "on Debian or Ubuntu, the package python3-venv."
        )
    for stamp in stamps:
        stamp.write_bytes(wanted)


def hand_over(*arguments: str) -> None:
    command = [PYTHON, "-m", *arguments]
    os.chdir(ROOT)
    if os.name != "nt":
        os.execv(PYTHON, command)
    try:
        sys.exit(subprocess.call(command))
    except KeyboardInterrupt:
        sys.exit(0)


def main(arguments: list[str]) -> None:
    if sys.version_info[:2] < (3, 11):  # noqa: UP036
        sys.exit("fishwidgets needs Python 3.11 or later.")
    if arguments[:1] == ["test"]:
        install("[dev]")
        hand_over("pytest", "--numprocesses=2", "--dist=worksteal", *arguments[1:])
    elif arguments[:1] == ["manual"]:
        install("[docs]")
        strictly = ["--fresh-env", "--nitpicky", "--fail-on-warning"]
        hand_over("sphinx", *strictly, "docs", "site", *arguments[1:])
    else:
        install("")
        hand_over("fishwidgets", "serve", *arguments)


if __name__ == "__main__":
    main(sys.argv[1:])
