"""The workbench's own page, which stands in for Voila's under `fishwidgets serve`.

Voila still runs the notebook. Its page would load all of JupyterLab's scripts, which take most of
the time to the first plot, and none of which the workbench needs.
"""

import json
from pathlib import Path

from . import assets

STATIC = Path(__file__).parent / "static"
ROUTE = r"/workbench/((?:host|kernel)\.js)", assets.Asset, {"path": str(STATIC)}
_WORKBENCH_CELL = ["import fishwidgets", "fishwidgets.Workbench()"]


def can_show(notebook: Path) -> bool:
    """Whether the notebook holds the workbench and nothing else."""
    cells = json.loads(notebook.read_text(encoding="utf-8"))["cells"]
    lines = [line for cell in cells for line in "".join(cell["source"]).splitlines() if line]
    return lines == _WORKBENCH_CELL


def beginning() -> str:
    """What shows while the kernel starts."""
    return (STATIC / "host.html").read_text(encoding="utf-8")


def ending(kernel_id: str) -> str:
    settings = json.dumps({"kernelId": kernel_id})
    return (
        f'<script id="jupyter-config-data" type="application/json">{settings}</script>\n'
        '<link rel="modulepreload" href="/workbench/kernel.js">\n'
        '<script type="module" src="/workbench/host.js"></script>\n'
    )
