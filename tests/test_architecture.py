import ast
import json
import subprocess
import sys
from graphlib import TopologicalSorter
from pathlib import Path

import pytest

from fishwidgets import datasets
from fishwidgets.widgets import own_topics as topics
from tools import stubs

ROOT = Path(__file__).parents[1]
LAYERS = ["version", "core", "datasets", "files", "plots", "analysis", "ui", "widgets", "app"]
NOTEBOOKS = sorted((ROOT / "dashboards").glob("*.ipynb"))


def imported_modules(path):
    package = path.relative_to(ROOT).parts[:-1]
    for node in ast.walk(ast.parse(path.read_text("utf-8"))):
        if isinstance(node, ast.Import):
            yield from (alias.name.split(".") for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            base = list(package[: len(package) - node.level + 1]) if node.level else []
            module = node.module.split(".") if node.module else []
            yield from ([*base, *module, alias.name] for alias in node.names)


@pytest.mark.parametrize("layer", LAYERS[1:])
def test_imports_run_one_way(layer):
    for path in (ROOT / "fishwidgets" / layer).rglob("*.py"):
        for top, *rest in imported_modules(path):
            if top == "fishwidgets":
                assert LAYERS.index(rest[0]) <= LAYERS.index(layer), path
            elif layer == "core":
                assert top in {"numpy", "scipy", "pandas", *sys.stdlib_module_names}, path
            elif layer in ("files", "plots", "analysis"):
                assert top not in ("ipywidgets", "anywidget", "comm"), path


def test_no_files_import_each_other_in_a_circle_even_for_types():
    paths = {
        tuple(
            part for part in path.relative_to(ROOT).with_suffix("").parts if part != "__init__"
        ): path
        for path in (ROOT / "fishwidgets").rglob("*.py")
    }

    def module_of(parts):
        return next((own for n in (0, 1) if (own := tuple(parts[: len(parts) - n])) in paths), None)

    graph = {
        name: set(filter(None, map(module_of, imported_modules(p)))) for name, p in paths.items()
    }
    assert len(list(TopologicalSorter(graph).static_order())) == len(paths)


def test_the_stub_for_editors_is_up_to_date():
    assert stubs.PATH.read_text("utf-8") == stubs.text(), "Run: python -m tools.stubs"


def test_the_core_loads_neither_widgets_nor_plots():
    script = (
        "import sys, fishwidgets.core.mortality, fishwidgets.files;"
        "print([name for name in ('ipywidgets', 'matplotlib') if name in sys.modules])"
    )
    assert subprocess.check_output([sys.executable, "-c", script], text=True).strip() == "[]"


@pytest.mark.parametrize("path", NOTEBOOKS, ids=lambda path: path.stem)
def test_notebooks_hold_no_logic_and_no_output(path):
    for cell in json.loads(path.read_text("utf-8"))["cells"]:
        if cell["cell_type"] == "code":
            assert (cell["outputs"], cell["execution_count"]) == ([], None)
            statements = ast.parse("".join(cell["source"])).body
            assert all(
                isinstance(statement, ast.Import | ast.Assign | ast.Expr)
                for statement in statements
            )


@pytest.mark.parametrize("topic", topics(), ids=lambda topic: topic.name)
def test_every_method_is_in_its_notebook_and_in_the_manual(topic):
    notebook = (ROOT / "dashboards" / f"{topic.name}.ipynb").read_text("utf-8")
    manual = (ROOT / "docs" / f"{topic.name}.md").read_text("utf-8")
    for method in topic.methods:
        assert f"fishwidgets.{method.__name__}(" in notebook or f"*{method.title}*" in notebook
        assert f"`{method.name}`" in manual


def test_every_example_table_has_a_citation():
    tables = {path.stem for path in Path(datasets.__file__).parent.glob("*.csv")}
    assert tables <= {name for name in datasets.names() if datasets.describe(name).citation}
